//! The table as a Markdown page.

use crate::row::Tolerance;
use crate::{Class, Row, Study};

const INTRODUCTION: &str = "\
# Verification

Published values beside ours. `cargo run --release --example verify` computes every row and writes
this page; do not edit it. Tolerances were fixed before the values were computed. Studies that read
other projects' files run only where `BLADEFRAME_REFERENCE_FILES` names their folder.

| Class | Meaning |
|---|---|
| match | The source gives enough to reproduce the value. |
| indicative | The source omits an input. The assumption is stated, and only a wide band is asserted. |
| calibrated | An unknown input is fitted to the value, which is therefore evidence of nothing. |
| source error | The printed value is wrong for a known reason, and the corrected one is asserted. |
| other mesh | A row again, on a coarser or finer mesh. It shows convergence, and is no further evidence. |

The values of the standard benchmarks were read second-hand, in vendors' manuals and other
programs' test suites. Their units are any consistent set unless given.
";

/// The page for these studies and their rows.
pub fn render(studies: &[(Study, Vec<Row>)]) -> String {
    let rows: Vec<&Row> = studies.iter().flat_map(|(_, rows)| rows).collect();
    let mut lines = vec![
        INTRODUCTION.to_owned(),
        "## Totals\n".into(),
        "| Class | Hold | Miss |\n|---|--:|--:|".into(),
    ];
    for class in Class::ALL {
        let count = |holds: bool| {
            rows.iter().filter(|row| row.class == class && row.holds() == holds).count()
        };
        lines.push(format!("| {} | {} | {} |", class.name(), count(true), count(false)));
    }
    for (study, rows) in studies {
        lines.push(format!("\n## {}\n\n{}\n", study.title, study.method));
        lines.push(
            "| Quantity | Source | Reference | Ours | Difference | Tolerance | Class | Result |"
                .into(),
        );
        lines.push("|---|---|--:|--:|--:|--:|---|---|".into());
        lines.extend(rows.iter().map(|row| line(study, row)));
    }
    lines.join("\n") + "\n"
}

fn line(study: &Study, row: &Row) -> String {
    let percent = (1000.0 * (row.ours / row.reference - 1.0)).round() / 10.0 + 0.0;
    let (ours, difference) = match row.tolerance {
        // Digits of rounding differ from one machine to the next.
        Tolerance::Absolute(limit) if row.reference == 0.0 && row.holds() => {
            (format!("< {limit:e}"), String::new())
        }
        _ if row.reference == 0.0
            || matches!(row.tolerance, Tolerance::Above | Tolerance::Below) =>
        {
            (figure(row.ours), String::new())
        }
        _ => (figure(row.ours), format!("{percent:+.1} %")),
    };
    let tolerance = match row.tolerance {
        Tolerance::Percent(percent) => format!("{percent} %"),
        Tolerance::Absolute(limit) => format!("± {}", figure(limit)),
        Tolerance::Between(low, high) => format!("{} to {}", figure(low), figure(high)),
        Tolerance::Above => "above".into(),
        Tolerance::Below => "below".into(),
    };
    let result = match (row.holds(), row.known_miss) {
        (true, _) => "holds".into(),
        (false, Some(cause)) => format!("**known miss**: {cause}"),
        (false, None) => "**MISS**".into(),
    };
    let (source, reference) = (row.source.unwrap_or(study.source), figure(row.reference));
    let class = row.class.name();
    format!(
        "| {} | {source} | {reference} | {ours} | {difference} | {tolerance} | {class} | {result} |",
        row.quantity
    )
}

/// Four significant digits at most.
fn figure(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_known_miss_stays_in_the_table_with_its_cause() {
        let miss = Row::within(2.0, "deflection", 1.0, 1.1);
        assert!(!miss.is_as_recorded());
        let rows = vec![
            miss.known_miss("the source omits a stiffener"),
            Row::within(2.0, "mass", 2.0, 2.02),
        ];
        assert!(rows.iter().all(Row::is_as_recorded));
        assert!(!rows[1].clone().known_miss("out of date").is_as_recorded());
        let page = render(&[(Study::new("Plate", "Author (2000)", "", || Ok(Vec::new())), rows)]);
        assert!(page.contains("| match | 1 | 1 |"));
        assert!(page.contains(
            "| 1 | 1.1 | +10.0 % | 2 % | match | **known miss**: the source omits a stiffener |"
        ));
    }
}

//! Our command and CalculiX on the same decks, in turn, each on two threads, from reading to writing.
//! Each time is the better of two runs.
//!
//! ```text
//! cargo build --release && cargo bench --bench calculix            # every job
//! cargo build --release && cargo bench --bench calculix -- tets    # those with this in their name
//! ```
//!
//! It needs `ccx` and GNU `time`, and fails if the answers differ or a target is missed.

use bladeframe_verification::Fallible;
use bladeframe_verification::speed::{
    Measured, buckling_deck, is_chosen, laminated_blade, nonlinear_deck, our_command, shell_deck,
    tet_deck,
};
use std::path::Path;
use std::process::ExitCode;

struct Race {
    name: &'static str,
    /// Writes `job.inp`, and returns the name of our own input.
    prepare: fn(&Path) -> Fallible<&'static str>,
    /// How many times faster, and how many times less memory.
    targets: [f64; 2],
    /// On the largest displacement, on every frequency, or on every buckling factor.
    tolerance: f64,
}

const RACES: [Race; 7] = [
    Race {
        name: "shells, static",
        prepare: |folder| shell_deck(folder, 0),
        targets: [12.0, 3.0],
        tolerance: 0.03,
    },
    Race {
        name: "shells, 10 modes",
        prepare: |folder| shell_deck(folder, 10),
        targets: [20.0, 0.0],
        tolerance: 0.03,
    },
    Race {
        name: "shells, buckling",
        prepare: buckling_deck,
        targets: [12.0, 0.0],
        tolerance: 0.03,
    },
    Race {
        name: "shells, nonlinear",
        prepare: nonlinear_deck,
        targets: [12.0, 0.0],
        tolerance: 0.03,
    },
    Race {
        name: "tets, static",
        prepare: |folder| tet_deck(folder, 0),
        targets: [12.0, 1.0],
        tolerance: 1e-3,
    },
    Race {
        name: "tets, 10 modes",
        prepare: |folder| tet_deck(folder, 10),
        targets: [12.0, 0.0],
        tolerance: 1e-3,
    },
    Race {
        name: "eight-ply blade",
        prepare: laminated_blade,
        targets: [30.0, 0.0],
        tolerance: 0.01,
    },
];

fn main() -> Fallible<ExitCode> {
    let (mut phases, mut all_hold) = (String::new(), true);
    println!(
        "| Job | Unknowns | CalculiX | Ours | Times faster | Times less memory | Answers differ by |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    for race in RACES.iter().filter(|race| is_chosen(race.name)) {
        let folder = tempfile::tempdir()?;
        let input = (race.prepare)(folder.path())?;
        let theirs = Measured::best_of_two(folder.path(), "ccx".as_ref(), &["job"])?;
        let ours = Measured::best_of_two(
            folder.path(),
            &our_command()?,
            &["run", input, "--json", "--threads", "2"],
        )?;
        let summary: bladeframe::Summary = serde_json::from_str(&ours.output)?;
        let difference =
            difference(&summary, &std::fs::read_to_string(folder.path().join("job.dat"))?);
        let ratios = [theirs.seconds / ours.seconds, theirs.mebibytes / ours.mebibytes];
        println!(
            "| {} | {} | {theirs} | {ours} | {:.1} | {:.1} | {:.2} % |",
            race.name,
            summary.model.unknowns,
            ratios[0],
            ratios[1],
            100.0 * difference
        );
        phases += &format!("\n{}: {}", race.name, ours.phases());
        all_hold &= difference < race.tolerance
            && ratios[0] >= race.targets[0]
            && ratios[1] >= race.targets[1];
    }
    println!("{phases}");
    Ok(if all_hold { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// From the first table that CalculiX prints.
fn difference(ours: &bladeframe::Summary, printed: &str) -> f64 {
    let numbers = |line: &str| {
        line.split_whitespace()
            .map(str::parse)
            .collect::<Result<Vec<f64>, _>>()
            .ok()
            .filter(|row| row.len() >= 2)
    };
    let rows = printed.lines().map(numbers).skip_while(Option::is_none).map_while(|row| row);
    let factors = ours.load_cases.values().find_map(|step| step.buckling_factors.as_ref());
    let pairs: Vec<(f64, f64)> = match (&ours.frequencies, factors) {
        (Some(frequencies), _) => frequencies.iter().copied().zip(rows.map(|row| row[3])).collect(),
        (_, Some(factors)) => factors.iter().copied().zip(rows.map(|row| row[1])).collect(),
        _ => vec![(
            ours.load_cases[0].max_displacement,
            rows.map(|row| row[1].hypot(row[2]).hypot(row[3])).fold(0.0, f64::max),
        )],
    };
    pairs
        .into_iter()
        .map(|(ours, theirs)| (ours / theirs - 1.0).abs())
        .reduce(f64::max)
        .unwrap_or(f64::INFINITY)
}

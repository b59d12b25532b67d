//! Lift, drag and moment against angle of attack and Reynolds number.

use super::extension::extend;

/// Angle of attack in degrees, then cl, cd, cm about the quarter chord, and the least cp.
pub(super) type Row = [f64; 5];

/// The data at one Reynolds number, by rising angle.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Table {
    pub reynolds: Option<f64>,
    pub(super) rows: Vec<Row>,
}

impl Table {
    pub fn of_drag(drag: f64) -> Self {
        Self {
            reynolds: None,
            rows: [-180.0, 180.0].map(|angle| [angle, 0.0, drag, 0.0, 0.0]).to_vec(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Coefficients {
    pub lift: f64,
    pub drag: f64,
    pub moment: f64,
    /// Zero where the polar does not give it.
    pub least_pressure: f64,
    /// Whether the angle, and whether the Reynolds number, lies outside the data.
    pub extrapolated: [bool; 2],
}

impl Coefficients {
    pub fn blend(self, other: Self, share: f64) -> Self {
        let mix = |a: f64, b: f64| a + share * (b - a);
        Self {
            lift: mix(self.lift, other.lift),
            drag: mix(self.drag, other.drag),
            moment: mix(self.moment, other.moment),
            least_pressure: mix(self.least_pressure, other.least_pressure),
            extrapolated: [0, 1].map(|k| {
                (self.extrapolated[k] && share < 1.0) || (other.extrapolated[k] && share > 0.0)
            }),
        }
    }
}

/// Tables round the whole circle, by rising Reynolds number.
#[derive(Clone, Debug)]
pub(crate) struct Polar {
    /// Each with the range of angles that is data.
    tables: Vec<(Table, [f64; 2])>,
}

impl Polar {
    /// Viterna's extension depends on the aspect ratio of the blade.
    pub fn new(tables: &[Table], aspect_ratio: f64) -> Self {
        let whole = |table: &Table| {
            let rows = mirrored(&table.rows);
            let range = [rows[0][0], rows[rows.len() - 1][0]];
            (
                Table {
                    rows: extend(rows, flat_plate_drag(aspect_ratio)),
                    reynolds: table.reynolds,
                },
                range,
            )
        };
        let mut tables: Vec<(Table, [f64; 2])> = tables.iter().map(whole).collect();
        tables.sort_by(|a, b| a.0.reynolds.unwrap_or(0.0).total_cmp(&b.0.reynolds.unwrap_or(0.0)));
        Self { tables }
    }

    /// The same drag from every side, and no lift.
    pub fn drag_alone(drag: f64) -> Self {
        Self::new(&[Table::of_drag(drag)], 1.0)
    }

    /// Linear in the angle, which is in degrees, and in the logarithm of the Reynolds number.
    pub fn at(&self, angle: f64, reynolds: f64) -> Coefficients {
        let next = self.tables.partition_point(|table| table.0.reynolds < Some(reynolds));
        let [below, above] =
            [next.saturating_sub(1), next.min(self.tables.len() - 1)].map(|k| &self.tables[k]);
        let mut found = look_up(below, angle);
        match (below.0.reynolds, above.0.reynolds) {
            (Some(low), Some(high)) if high > low => {
                found =
                    found.blend(look_up(above, angle), (reynolds / low).ln() / (high / low).ln())
            }
            (Some(nearest), _) => {
                found.extrapolated[1] =
                    !(0.5..=2.0).contains(&(reynolds / nearest)) && below.0.rows.len() > 3
            }
            _ => {}
        }
        found
    }
}

/// Viterna and Corrigan's (1982) drag of a stalled blade that stands across the flow.
pub(super) fn flat_plate_drag(aspect_ratio: f64) -> f64 {
    1.11 + 0.018 * aspect_ratio.min(50.0)
}

fn look_up((table, range): &(Table, [f64; 2]), angle: f64) -> Coefficients {
    let next = table.rows.partition_point(|row| row[0] < angle).clamp(1, table.rows.len() - 1);
    let (a, b) = (table.rows[next - 1], table.rows[next]);
    let [_, lift, drag, moment, least_pressure] =
        std::array::from_fn(|k| a[k] + (b[k] - a[k]) * (angle - a[0]) / (b[0] - a[0]));
    Coefficients {
        lift,
        drag,
        moment,
        least_pressure,
        extrapolated: [!(range[0]..=range[1]).contains(&angle), false],
    }
}

/// A table that starts at zero angle without lift is half that of a symmetric section.
fn mirrored(rows: &[Row]) -> Vec<Row> {
    let lift_at_zero =
        rows[0][1] - rows[0][0] * (rows[1][1] - rows[0][1]) / (rows[1][0] - rows[0][0]);
    if !(0.0..=2.0).contains(&rows[0][0]) || lift_at_zero.abs() > 0.05 {
        return rows.to_vec();
    }
    let negative = rows
        .iter()
        .rev()
        .filter(|row| row[0] > 0.0)
        .map(|&[angle, cl, cd, cm, cp]| [-angle, -cl, cd, -cm, cp]);
    negative.chain(rows.iter().copied()).collect()
}

//! Coordinate files: Selig, Lednicer, AeroDyn 15, and plain columns or CSV.

use super::Airfoil;
use crate::{Culprit, MeshError, has_spreadsheet_error, parse_number, split_fields};

const MAX_POINTS: usize = 20_000;
const FORMAT_REMEDY: &str = "give one point on each line: x along the chord, then y";

/// An airfoil read from a coordinate file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AirfoilFile {
    /// The shape.
    pub airfoil: Airfoil,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
}

impl AirfoilFile {
    /// Reads the text of a file, recognising its layout by content.
    pub fn parse(text: &str) -> Result<Self, MeshError> {
        let mut notes = Vec::new();
        let mut points = read_points(text)?;
        if text.to_ascii_lowercase().contains("numcoords") && !points.is_empty() {
            // AeroDyn's first pair is a reference point, not part of the outline.
            points.remove(0);
        }
        if starts_with_counts(&points) {
            points.remove(0);
        }
        if let [rest @ .., [100.0, 0.0]] = points.as_slice()
            && rest.len() > 8
            && rest.iter().all(|point| point[0] < 1.1)
        {
            notes.push(
                "its last point, (100, 0), is in percent unlike the rest and is left out".into(),
            );
            points.pop();
        }
        if !(2..=MAX_POINTS).contains(&points.len()) {
            let cause = format!("the file holds {} points, not 2 to {MAX_POINTS}", points.len());
            return Err(Culprit::Shape.error(cause, FORMAT_REMEDY));
        }
        let airfoil = Airfoil::from_points(&points)?;
        if airfoil.is_sheet() {
            notes.push("its points run one way only, so it is taken as a sheet".into());
        }
        Ok(Self { airfoil, notes })
    }
}

/// Lednicer's first row counts the points of each side. Its counts are often wrong, so only its
/// presence is used.
fn starts_with_counts(points: &[[f64; 2]]) -> bool {
    let [counts, first, rest @ ..] = points else { return false };
    let is_count = |value: &f64| *value >= 2.0 && value.fract() == 0.0;
    let starts_at_nose = rest.len() > 2 && rest.iter().all(|point| point[0] >= first[0] - 1e-3);
    counts.iter().all(is_count) && (starts_at_nose || rest.iter().all(|point| point[0] < 1.1))
}

/// The columns of x and y and the count of all, if the line is a spreadsheet's header.
fn named_columns(line: &str) -> Option<[usize; 3]> {
    let name = |cell: &str| {
        cell.split(['[', '(', '/'])
            .next()
            .unwrap_or_default()
            .trim_matches([' ', '"'])
            .to_lowercase()
    };
    let names: Vec<String> = line.split([',', ';', '\t']).map(name).collect();
    let only = |wanted: &[&str]| match (0..names.len())
        .filter(|&k| wanted.contains(&&*names[k]))
        .collect::<Vec<usize>>()[..]
    {
        [column] => Some(column),
        _ => None,
    };
    Some([only(&["x"])?, only(&["y", "z"])?, names.len()])
}

fn read_points(text: &str) -> Result<Vec<[f64; 2]>, MeshError> {
    let mut points = Vec::new();
    let (mut interruption, mut header) = (None, None);
    for (index, line) in text.lines().enumerate() {
        if has_spreadsheet_error(line) {
            return Err(
                Culprit::Line(index + 1).error("a cell holds a spreadsheet's error", FORMAT_REMEDY)
            );
        }
        let line = line.split(['!', '#']).next().unwrap_or_default().trim();
        if !points.is_empty() && line.to_ascii_lowercase().starts_with("camber line") {
            break;
        }
        let mut fields = split_fields(line);
        if points.is_empty()
            && let Some(columns) = named_columns(line)
        {
            header = Some(columns);
            continue;
        }
        if let Some([x, y, count]) = header
            && fields.len() >= count
            && (count > 2 || fields.len() == 2)
        {
            fields = vec![fields[x].clone(), fields[y].clone()];
        }
        let numbers: Vec<Option<f64>> = fields.iter().map(|field| parse_number(field)).collect();
        let unreadable = || {
            let cause = format!("`{}` is not a point", line.chars().take(40).collect::<String>());
            Culprit::Line(index + 1).error(cause, FORMAT_REMEDY)
        };
        match numbers[..] {
            [Some(x), Some(y)] | [Some(x), Some(y), Some(0.0)] => match interruption.take() {
                Some(error) => return Err(error),
                None => points.push([x, y]),
            },
            [] => {}
            // Old tables put dots where a side has no ordinate.
            [Some(_), None] if fields[1].chars().all(|c| c == '.') => {}
            [Some(_), Some(_), Some(_)] => return Err(unreadable()),
            _ if points.is_empty() => {}
            [Some(_), ..] => return Err(unreadable()),
            // Words may label a side or close the file; anything else among points is damage.
            _ if !line.contains(|c: char| c.is_ascii_digit()) => {}
            _ => interruption = interruption.or_else(|| Some(unreadable())),
        }
    }
    Ok(points)
}

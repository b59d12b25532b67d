//! Polar files: XFOIL, AeroDyn 13 and 15, QBlade, CACTUS, airfoiltools and plain CSV.
//!
//! All of them are rows of numbers between lines of words, so one reader serves: the words may
//! give a Reynolds number, a count of rows or the names of the columns.

use super::polar::{Row, Table};
use bladeframe_mesh::{has_spreadsheet_error, parse_number, split_fields};

/// The line at fault, the cause and the remedy.
pub(crate) type Fault = (usize, String, &'static str);

const ROW_REMEDY: &str =
    "give the angle of attack in degrees, cl and cd on each row, and cm if you have it";
/// A last row that lies this far beyond the rest is padding, as QBlade writes it.
const PADDING_GAP: f64 = 90.0;

/// The place of each quantity of a row, then of the Reynolds number.
type Columns = [Option<usize>; 6];

#[derive(Default)]
struct Reader {
    /// With the line of their last row.
    tables: Vec<(Table, usize)>,
    reynolds: Option<f64>,
    columns: Option<Columns>,
    in_radians: bool,
    /// How many more rows the file has promised.
    promised: usize,
    width: usize,
}

/// The tables of a file, and what the user should know about how it was read.
pub(crate) fn parse_polar(text: &str) -> Result<(Vec<Table>, Vec<String>), Fault> {
    let (mut reader, mut notes) = (Reader::default(), Vec::new());
    for (index, line) in text.lines().enumerate() {
        reader.line(index + 1, &line.to_lowercase())?;
    }
    if reader.tables.is_empty() || reader.promised > 0 {
        return Err((
            text.lines().count().max(1),
            "the file ends before its rows of coefficients do".into(),
            ROW_REMEDY,
        ));
    }
    let tables = reader
        .tables
        .into_iter()
        .map(|(table, line)| tidy(table, line, &mut notes))
        .collect::<Result<_, _>>()?;
    Ok((tables, notes))
}

impl Reader {
    fn line(&mut self, number: usize, line: &str) -> Result<(), Fault> {
        let data = line.split(['!', '#']).next().unwrap_or_default();
        let fields = split_fields(data);
        let values: Vec<f64> = fields.iter().filter_map(|field| parse_number(field)).collect();
        let has_reynolds = self.read_reynolds(line, &fields);
        let refusal = || {
            let shown: String = line.trim().chars().take(50).collect();
            Err((number, format!("`{shown}` is not a row of the polar"), ROW_REMEDY))
        };
        if has_spreadsheet_error(line) {
            return refusal();
        }
        // Words may follow the named columns, as remarks.
        let named = self
            .columns
            .and_then(|columns| columns.into_iter().max()?)
            .map_or(usize::MAX, |last| last + 1);
        let has_remark = fields.len() > named
            && fields[..named].iter().all(|field| parse_number(field).is_some());
        let is_numeric = fields.len() >= 3
            && fields.iter().all(|field| {
                field.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
            });
        match (values.len(), fields.len() - values.len()) {
            // A spreadsheet may show a negative number in brackets.
            (3.., 0) if data.contains('(') => return refusal(),
            (3.., 0) => return self.row(number, &values),
            _ if has_remark => return self.row(number, &values[..named]),
            _ if is_numeric => return refusal(),
            (1, _) if fields.get(1).is_some_and(|name| name == "numalf") => {
                (self.promised, self.width) = (values[0] as usize, 0)
            }
            (2.., 0 | 1) | (1, 0) if self.width > 0 && !has_reynolds => return refusal(),
            _ => self.read_columns(line),
        }
        Ok(())
    }

    fn read_reynolds(&mut self, line: &str, fields: &[String]) -> bool {
        let leading = |text: &str| {
            let text: String =
                text.trim_start_matches([' ', '=', ':', ',', ';', '\t', '"']).replace(" e ", "e");
            parse_number(text.split(|c: char| !(c.is_ascii_digit() || "e.+-".contains(c))).next()?)
        };
        let is_named = |name: &str| fields.get(1).is_some_and(|field| field.starts_with(name));
        let found = match fields.first().and_then(|field| parse_number(field)) {
            Some(millions)
                if fields.get(1).is_some_and(|field| field == "re")
                    || (is_named("reynolds") && line.contains("million")) =>
            {
                Some(1e6 * millions)
            }
            _ if line.contains("qblade") => line
                .split_once("_re")
                .and_then(|parts| leading(parts.1))
                .map(|millions| 1e6 * millions),
            _ if line.starts_with('!') => None,
            _ => ["reynolds number", " re =", "re="]
                .iter()
                .find_map(|key| leading(format!(" {line}").split_once(key)?.1)),
        };
        let Some(reynolds) = found.filter(|&reynolds| reynolds >= 100.0) else { return false };
        (self.reynolds, self.width) = (Some(reynolds), 0);
        true
    }

    fn read_columns(&mut self, line: &str) {
        let plain = ["(deg)", "[deg]", "(rad)", "[rad]", "(-)", "[-]", "(°)", "[°]"]
            .iter()
            .fold(line.to_owned(), |line, unit| line.replace(unit, ""));
        let plain = plain.replace("angle of attack", "alpha");
        let names: Vec<&str> = plain
            .split([',', ';', '\t', ' ', '!', '#', '"'])
            .filter(|name| !name.is_empty())
            .collect();
        if names.iter().any(|name| ["and", "for", "of", "the", "with"].contains(name)) {
            // A remark that mentions the coefficients.
            return;
        }
        let spellings: [&[&str]; 6] = [
            &["alpha", "aoa", "alfa", "angle", "α"],
            &["cl", "c_l"],
            &["cd", "c_d"],
            &["cm", "cm25", "c_m"],
            &["cpmin", "cp_min"],
            &["re", "reynolds"],
        ];
        let columns =
            spellings.map(|spellings| names.iter().position(|name| spellings.contains(name)));
        if columns[..3].iter().all(Option::is_some) {
            (self.columns, self.in_radians) = (Some(columns), line.contains("rad"));
        }
    }

    fn row(&mut self, number: usize, values: &[f64]) -> Result<(), Fault> {
        let columns = self.columns.unwrap_or([
            Some(0),
            Some(1),
            Some(2),
            Some(3).filter(|_| values.len() > 3),
            None,
            None,
        ]);
        let is_short = columns.iter().flatten().any(|&column| column >= values.len());
        if is_short
            || (self.width > 0 && values.len() != self.width)
            || (self.columns.is_none() && values.len() > 5)
        {
            return Err((
                number,
                format!("the row has {} numbers, which does not fit its table", values.len()),
                "name the columns in a header: alpha, cl, cd, cm",
            ));
        }
        let value = |k: usize| columns[k].map(|column| values[column]);
        let mut row: Row = std::array::from_fn(|k| value(k).unwrap_or(0.0));
        row[0] = if self.in_radians { row[0].to_degrees() } else { row[0] };
        if row[0].abs() > 180.001
            || row[1].abs() > 6.0
            || !(0.0..=5.0).contains(&row[2])
            || row[3].abs() > 5.0
        {
            return Err((
                number,
                "no section has these coefficients".into(),
                "give angles from -180 to 180, then cl, then a cd that is not negative",
            ));
        }
        let reynolds = value(5).or(self.reynolds);
        if self.tables.last().is_none_or(|last| last.0.reynolds != reynolds) {
            self.tables.push((Table { reynolds, rows: Vec::new() }, number));
        }
        let last = self.tables.len() - 1;
        self.tables[last].0.rows.push(row);
        (self.tables[last].1, self.width, self.promised) =
            (number, values.len(), self.promised.saturating_sub(1));
        Ok(())
    }
}

fn tidy(mut table: Table, line: usize, notes: &mut Vec<String>) -> Result<Table, Fault> {
    table.rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let disagreeing = table
        .rows
        .windows(2)
        .filter(|pair| pair[0][0] == pair[1][0] && (pair[0][1] - pair[1][1]).abs() > 0.05)
        .count();
    if disagreeing > 2 {
        return Err((
            line,
            "the table gives its angles twice, with different lift".into(),
            "keep one table for each Reynolds number, and state that number",
        ));
    }
    notes.extend(
        (disagreeing > 0)
            .then(|| "it repeats an angle with another lift; the first is used".to_owned()),
    );
    table.rows.dedup_by(|later, earlier| later[0] - earlier[0] < 1e-9);
    if let [_, _, _, .., before, last] = table.rows[..]
        && last[0] - before[0] > PADDING_GAP
        && table.rows[0][0] > -PADDING_GAP
    {
        notes.push(format!(
            "its row at {}° lies far beyond the rest, which end at {}°, and is left out",
            last[0], before[0]
        ));
        table.rows.pop();
    }
    if table.rows.len() < 3 || table.rows[table.rows.len() - 1][0] - table.rows[0][0] < 5.0 {
        return Err((
            line,
            "the polar is too short".into(),
            "give at least three angles, in degrees and over at least 5°, and if you can up to stall",
        ));
    }
    Ok(table)
}

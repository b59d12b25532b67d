//! Quantities such as `390 mm`, `1600 kg/m3` and `1.8e-5 Pa s`, in SI.

use crate::diagnostic::{Error, Result, suggest};
use bladeframe_mesh::parse_number;
use std::f64::consts::{PI, TAU};

/// The powers of length, mass, time, temperature and angle.
type Powers = [i32; 5];

/// A kind of quantity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Dimension {
    pub name: &'static str,
    pub example: &'static str,
    powers: Powers,
}

const fn dimension(name: &'static str, example: &'static str, powers: Powers) -> Dimension {
    Dimension { name, example, powers }
}

/// In m/s², where no load gives another.
pub(crate) const STANDARD_GRAVITY: f64 = 9.806_65;

pub(crate) const RATIO: Dimension = dimension("a plain number", "0.25", [0; 5]);
pub(crate) const LENGTH: Dimension = dimension("a length", "\"25 mm\"", [1, 0, 0, 0, 0]);
pub(crate) const MASS: Dimension = dimension("a mass", "\"2 kg\"", [0, 1, 0, 0, 0]);
pub(crate) const ANGLE: Dimension = dimension("an angle", "\"45 deg\"", [0, 0, 0, 0, 1]);
pub(crate) const DENSITY: Dimension = dimension("a density", "\"1600 kg/m3\"", [-3, 1, 0, 0, 0]);
pub(crate) const STRESS: Dimension =
    dimension("a stress or pressure", "\"600 MPa\"", [-1, 1, -2, 0, 0]);
pub(crate) const FORCE: Dimension = dimension("a force", "\"100 N\"", [1, 1, -2, 0, 0]);
pub(crate) const MOMENT: Dimension = dimension("a moment", "\"10 N m\"", [2, 1, -2, 0, 0]);
pub(crate) const FORCE_PER_LENGTH: Dimension =
    dimension("a force per length", "\"50 N/m\"", [0, 1, -2, 0, 0]);
pub(crate) const ACCELERATION: Dimension =
    dimension("an acceleration", "\"9.81 m/s2\"", [1, 0, -2, 0, 0]);
pub(crate) const AREA: Dimension = dimension("an area", "\"3 mm2\"", [2, 0, 0, 0, 0]);
pub(crate) const INERTIA: Dimension =
    dimension("a moment of inertia", "\"0.1 kg m2\"", [2, 1, 0, 0, 0]);
pub(crate) const MOMENT_PER_ANGLE: Dimension =
    dimension("a moment per angle", "\"100 N m/rad\"", [2, 1, -2, 0, -1]);
pub(crate) const SPEED: Dimension = dimension("a speed", "\"10 m/s\"", [1, 0, -1, 0, 0]);
pub(crate) const ROTOR_SPEED: Dimension =
    dimension("a speed of rotation", "\"120 rpm\"", [0, 0, -1, 0, 1]);
pub(crate) const VISCOSITY: Dimension =
    dimension("a dynamic viscosity", "\"1.8e-5 Pa s\"", [-1, 1, -1, 0, 0]);
pub(crate) const WARMING: Dimension =
    dimension("a change of temperature", "\"40 K\"", [0, 0, 0, 1, 0]);
pub(crate) const EXPANSION: Dimension =
    dimension("a thermal expansion", "\"23e-6 /K\"", [0, 0, 0, -1, 0]);
pub(crate) const TIME: Dimension = dimension("a time", "\"3000 h\"", [0, 0, 1, 0, 0]);
pub(crate) const FREQUENCY: Dimension = dimension("a frequency", "\"10 Hz\"", [0, 0, -1, 0, 0]);

const NAMED: &[Dimension] = &[
    RATIO,
    LENGTH,
    MASS,
    ANGLE,
    DENSITY,
    STRESS,
    FORCE,
    MOMENT,
    FORCE_PER_LENGTH,
    ACCELERATION,
    AREA,
    INERTIA,
    MOMENT_PER_ANGLE,
    SPEED,
    ROTOR_SPEED,
    VISCOSITY,
    WARMING,
    TIME,
    FREQUENCY,
];

const INCH: f64 = 0.0254;
const POUND: f64 = 0.453_592_37;
const POUND_FORCE: f64 = POUND * 9.806_65;
const PSI: f64 = POUND_FORCE / (INCH * INCH);

const UNITS: &[(Powers, &[(&str, f64)])] = &[
    (RATIO.powers, &[("%", 0.01)]),
    (
        LENGTH.powers,
        &[
            ("m", 1.0),
            ("mm", 1e-3),
            ("cm", 1e-2),
            ("km", 1e3),
            ("um", 1e-6),
            ("in", INCH),
            ("ft", 12.0 * INCH),
        ],
    ),
    (
        MASS.powers,
        &[
            ("kg", 1.0),
            ("g", 1e-3),
            ("t", 1e3),
            ("lb", POUND),
            ("lbm", POUND),
            ("slug", POUND_FORCE / (12.0 * INCH)),
        ],
    ),
    (SPEED.powers, &[("mph", 0.447_04), ("kn", 1852.0 / 3600.0)]),
    (ROTOR_SPEED.powers, &[("rpm", TAU / 60.0)]),
    (
        WARMING.powers,
        &[("K", 1.0), ("°C", 1.0), ("degC", 1.0), ("°F", 5.0 / 9.0), ("degF", 5.0 / 9.0)],
    ),
    (FREQUENCY.powers, &[("Hz", 1.0)]),
    (TIME.powers, &[("s", 1.0), ("min", 60.0), ("h", 3600.0)]),
    (ANGLE.powers, &[("deg", PI / 180.0), ("°", PI / 180.0), ("rad", 1.0), ("rev", TAU)]),
    (
        FORCE.powers,
        &[("N", 1.0), ("kN", 1e3), ("MN", 1e6), ("lbf", POUND_FORCE), ("kip", 1e3 * POUND_FORCE)],
    ),
    (MOMENT.powers, &[("Nm", 1.0), ("kNm", 1e3), ("Nmm", 1e-3)]),
    (STRESS.powers, &[("Pa", 1.0), ("kPa", 1e3), ("MPa", 1e6), ("GPa", 1e9), ("bar", 1e5)]),
    (STRESS.powers, &[("psi", PSI), ("psf", PSI / 144.0), ("ksi", 1e3 * PSI), ("Msi", 1e6 * PSI)]),
];

impl Dimension {
    /// A number without a unit is in SI, but an angle is in degrees and a speed of rotation needs one.
    pub fn bare(self, number: f64) -> Result<f64> {
        if self == ROTOR_SPEED {
            return Err(Error::input(
                "a speed of rotation needs its unit",
                "write it like \"120 rpm\" or \"12 rad/s\"",
            ));
        }
        self.in_range(if self == ANGLE { number.to_radians() } else { number })
    }

    /// A number, followed by its unit if it has one.
    pub fn parse(self, text: &str) -> Result<f64> {
        let text = text.trim();
        match split_number(text) {
            Some((number, "")) => self.bare(number),
            Some((_, unit))
                if !unit.starts_with("1/")
                    && unit.starts_with(|c: char| c == ',' || c == '\'' || c.is_ascii_digit()) =>
            {
                Err(Error::input(
                    format!("the number in \"{text}\" is ambiguous"),
                    "write it with a decimal point and without separators, as in 1250.5",
                ))
            }
            Some((number, unit)) => self.in_range(number * self.scale_of(unit)?),
            None if text.starts_with("${") => Err(Error::input(
                "the case has no [parameters]",
                "define there what the formula names",
            )),
            None => Err(Error::input(
                format!("\"{text}\" does not start with a number"),
                format!("give {}, such as {}", self.name, self.example),
            )),
        }
    }

    /// What one of `unit` is in SI.
    pub fn scale_of(self, unit: &str) -> Result<f64> {
        let (scale, powers) = parse_unit(unit)?;
        if powers == self.powers {
            return Ok(scale);
        }
        let given = NAMED.iter().find(|named| named.powers == powers);
        let cause = match given {
            Some(given) => {
                format!("the unit `{unit}` gives {}, but {} is needed", given.name, self.name)
            }
            None => format!("the unit `{unit}` does not give {}", self.name),
        };
        let pounds = if unit.contains("lb") { "; `lb` is a mass and `lbf` a force" } else { "" };
        Err(Error::input(cause, format!("write it like {}{pounds}", self.example)))
    }

    /// Products of such numbers stay far from overflow. What is smaller is round-off, and reads as zero.
    fn in_range(self, value: f64) -> Result<f64> {
        if value.abs() < 1e30 {
            return Ok(if value.abs() < 1e-30 { 0.0 } else { value });
        }
        Err(Error::input(
            format!("{value:e} is out of range"),
            format!("give {}, such as {}", self.name, self.example),
        ))
    }
}

/// The number that a text starts with, and what follows it.
pub(crate) fn split_number(text: &str) -> Option<(f64, &str)> {
    let ends = text.char_indices().map(|(k, c)| k + c.len_utf8()).take(40);
    ends.filter_map(|end| Some((parse_number(&text[..end])?, text[end..].trim()))).last()
}

/// In SI, whatever it measures. `None` for no unit, or one that is not known.
pub(crate) fn scale_of_unit(unit: &str) -> Option<f64> {
    Some(parse_unit(unit).ok().filter(|_| !unit.is_empty())?.0)
}

/// Everything after a `/` divides: `kg/m s` is kg / (m s).
fn parse_unit(unit: &str) -> Result<(f64, Powers)> {
    let unit = unit.replace(['µ', 'μ'], "u").replace('º', "°").replace("**", "^");
    let unit = unit
        .replace('¹', "1")
        .replace('²', "2")
        .replace('³', "3")
        .replace('⁴', "4")
        .replace('⁻', "-");
    let (mut scale, mut powers) = (1.0, RATIO.powers);
    for (index, product) in unit.split('/').enumerate() {
        for factor in product
            .split([' ', '\t', '*', '·', '⋅', '.', '(', ')'])
            .filter(|factor| !["", "1"].contains(factor))
        {
            let (symbol, power) = factor.split_at(
                factor
                    .find(|c: char| "^-".contains(c) || c.is_ascii_digit())
                    .unwrap_or(factor.len()),
            );
            let power =
                if power.is_empty() { Ok(1) } else { power.trim_start_matches('^').parse::<i8>() };
            let (Some((size, base)), Ok(power)) = (find(symbol), power) else {
                let symbols = UNITS.iter().flat_map(|(_, units)| units.iter().map(|unit| unit.0));
                return Err(Error::input(
                    format!("`{factor}` is not a known unit"),
                    suggest(symbol, symbols),
                ));
            };
            let power = i32::from(power) * if index == 0 { 1 } else { -1 };
            scale *= size.powi(power);
            powers
                .iter_mut()
                .zip(base)
                .for_each(|(total, base)| *total = total.saturating_add(power * base));
        }
    }
    Ok((scale, powers))
}

/// A unit whose letter case a spreadsheet's header style has changed, as it should be.
pub(crate) fn restore_case(unit: &str) -> String {
    let restore = |piece: &str| {
        let symbol = piece.trim_end_matches(|c: char| !c.is_alphabetic());
        let mut known = UNITS.iter().flat_map(|(_, units)| units.iter().map(|unit| unit.0));
        let is_styled = find(symbol).is_none() && !symbol.starts_with(char::is_lowercase);
        let proper = known.find(|known| is_styled && known.eq_ignore_ascii_case(symbol));
        proper.unwrap_or(symbol).to_owned() + &piece[symbol.len()..]
    };
    unit.split_inclusive(|c: char| !c.is_alphabetic()).map(restore).collect()
}

fn find(symbol: &str) -> Option<(f64, Powers)> {
    UNITS
        .iter()
        .find_map(|(powers, units)| Some((units.iter().find(|unit| unit.0 == symbol)?.1, *powers)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The imperial factors are those of NIST Special Publication 811.
    #[test]
    fn converts_to_si() {
        for (dimension, text, expected) in [
            (LENGTH, "390 mm", 0.39),
            (LENGTH, "0.005in", 1.27e-4),
            (LENGTH, "220 µm", 2.2e-4),
            (LENGTH, "2.5", 2.5),
            (ANGLE, "-4°", -0.069_813_17),
            (ANGLE, "90", PI / 2.0),
            (DENSITY, "1.6 g/cm³", 1600.0),
            (DENSITY, "1 lb/in^3", 2.767_990e4),
            (DENSITY, "60 kg m-3", 60.0),
            (STRESS, "7e4 N/mm2", 7e10),
            (STRESS, "1.0D+00 Msi", 6.894_757e9),
            (MOMENT, "1 lbf·ft", 1.355_818),
            (ACCELERATION, "1 ft/s/s", 0.3048),
            (RATIO, "7.14 %", 0.0714),
        ] {
            let value = dimension.parse(text).unwrap();
            assert!((value / expected - 1.0).abs() < 1e-6, "{text}: {value}");
        }
    }

    #[test]
    fn refuses_what_it_would_have_to_guess() {
        for (dimension, text, message) in [
            (STRESS, "70 Gpa", "did you mean `GPa`"),
            (STRESS, "70 mm", "gives a length"),
            (FORCE, "5 lb", "`lbf` a force"),
            (LENGTH, "1,5 m", "ambiguous"),
            (STRESS, "70 000 Pa", "ambiguous"),
            (LENGTH, "nan m", "does not start with a number"),
            (LENGTH, "1e200 m", "out of range"),
            (LENGTH, "1 m^x", "not a known unit"),
        ] {
            let error = dimension.parse(text).unwrap_err().to_string();
            assert!(error.contains(message), "{text}: {error}");
        }
    }
}

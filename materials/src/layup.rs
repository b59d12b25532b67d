//! Layup codes.
//!
//! ```text
//! code   = "[" items "]" [count] ["s" | "os" | "T"] [count]  |  items
//! items  = item { "/" item }
//! item   = [sign] angle [middle] [count]  |  "(" items ")" [count] ["s"]
//! sign   = "+" | "-" | "±" | "+-" | "+/-" | "∓" | "-+" | "-/+"
//! count  = "_2" | "₂", or "2" after a closing bracket
//! middle = an overline or "'"
//! ```

use crate::error::MaterialError;

/// The most plies that a laminate may have.
pub const MAX_PLIES: usize = 2000;
const MAX_NESTING: usize = 8;
const MIDDLE: char = '\'';

/// The ply angles of a code such as `[0_2/±45/90]2s`, in degrees, from the inside out.
pub fn parse_layup(code: &str) -> Result<Vec<f64>, MaterialError> {
    let text = normalise(code);
    if text.contains('/') && text.contains(',') {
        return Err(error(
            "the layup mixes `/` and `,`",
            "separate plies with `/`, and write decimals with a point, as in [22.5/-22.5]s",
        ));
    }
    let mut parser = Parser { rest: &text, depth: 0 };
    let stack = parser.items()?;
    if !parser.rest.is_empty() {
        return Err(parser.expected("`/` or the end of the code"));
    }
    if stack.ends_in_middle {
        return Err(misplaced_middle());
    }
    Ok(stack.angles)
}

/// Reduces the many ways of typing a code to one.
fn normalise(code: &str) -> String {
    let mut text = String::new();
    let (mut in_subscript, mut overlined) = (false, false);
    for c in code.chars().filter(|c| !matches!(c, '°' | 'º' | '{' | '}')) {
        if matches!(c, '\u{304}' | '\u{305}' | '¯' | '‾' | '\'' | '’') {
            overlined = true;
            continue;
        }
        if overlined && !(c.is_ascii_digit() || c == '.') {
            text.push(MIDDLE);
            overlined = false;
        }
        let subscript = ('₀'..='₉').position(|digit| digit == c);
        match (subscript, c) {
            (Some(digit), _) if in_subscript => text.push_str(&digit.to_string()),
            (Some(digit), _) => text.push_str(&format!("_{digit}")),
            (_, '−' | '–') => text.push('-'),
            (_, 'ₛ') => text.push('s'),
            _ => text.push(c.to_ascii_lowercase()),
        }
        in_subscript = subscript.is_some();
    }
    if overlined {
        text.push(MIDDLE);
    }
    text.trim().replace("+/-", "±").replace("+-", "±").replace("-/+", "∓").replace("-+", "∓")
}

#[derive(Default)]
struct Stack {
    angles: Vec<f64>,
    /// The last ply straddles the plane of symmetry.
    ends_in_middle: bool,
}

impl Stack {
    fn repeat(&mut self, count: usize) -> Result<(), MaterialError> {
        check_size(self.angles.len().saturating_mul(count))?;
        if self.ends_in_middle && count > 1 {
            return Err(misplaced_middle());
        }
        self.angles = self.angles.repeat(count);
        Ok(())
    }

    fn reflect(&mut self) -> Result<(), MaterialError> {
        let shared = usize::from(std::mem::take(&mut self.ends_in_middle));
        let reflection: Vec<f64> = self.angles.iter().rev().skip(shared).copied().collect();
        self.angles.extend(reflection);
        check_size(self.angles.len())
    }
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, token: &str) -> bool {
        let rest = self.rest.strip_prefix(token);
        self.rest = rest.map_or(self.rest, str::trim_start);
        rest.is_some()
    }

    fn take(&mut self, accept: fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !accept(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest.trim_start();
        taken
    }

    fn expected(&self, what: &str) -> MaterialError {
        let found = match self.rest {
            "" => "at its end".to_owned(),
            rest => format!("at `{}`", rest.chars().take(12).collect::<String>()),
        };
        error(
            format!("the layup needs {what} {found}"),
            "write it like [0/±45/90]s, [0_2/+-45/90]2s or [(0/90)3/45]T",
        )
    }

    fn items(&mut self) -> Result<Stack, MaterialError> {
        let mut stack = self.item()?;
        while self.eat("/") || self.eat(",") {
            if stack.ends_in_middle {
                return Err(misplaced_middle());
            }
            let item = self.item()?;
            stack.angles.extend(item.angles);
            stack.ends_in_middle = item.ends_in_middle;
            check_size(stack.angles.len())?;
        }
        Ok(stack)
    }

    fn item(&mut self) -> Result<Stack, MaterialError> {
        if self.eat("[") {
            self.group("]")
        } else if self.eat("(") {
            self.group(")")
        } else {
            self.plies()
        }
    }

    fn group(&mut self, closing: &str) -> Result<Stack, MaterialError> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let cause = format!("the layup nests more than {MAX_NESTING} brackets");
            return Err(error(cause, "write it with fewer"));
        }
        let mut stack = self.items()?;
        self.depth -= 1;
        if !self.eat(closing) {
            return Err(self.expected(&format!("`/` or `{closing}`")));
        }
        stack.repeat(self.group_count()?)?;
        let odd = self.eat("os") || self.eat("so");
        stack.ends_in_middle |= odd;
        if odd || self.eat("s") {
            stack.reflect()?;
            stack.repeat(self.group_count()?)?;
        } else {
            self.eat("t");
        }
        Ok(stack)
    }

    fn group_count(&mut self) -> Result<usize, MaterialError> {
        self.eat("_");
        if self.rest.starts_with(|c: char| c.is_ascii_digit()) { self.count() } else { Ok(1) }
    }

    fn count(&mut self) -> Result<usize, MaterialError> {
        match self.take(|c| c.is_ascii_digit()) {
            "" => Err(self.expected("a count after `_`")),
            digits => match digits.parse().unwrap_or(usize::MAX) {
                0 => Err(error("the layup repeats plies 0 times", "leave those plies out")),
                count => Ok(count),
            },
        }
    }

    fn plies(&mut self) -> Result<Stack, MaterialError> {
        let signs: [(&str, &[f64]); 4] =
            [("±", &[1.0, -1.0]), ("∓", &[-1.0, 1.0]), ("-", &[-1.0]), ("+", &[1.0])];
        let signs = signs.into_iter().find(|(sign, _)| self.eat(sign)).map_or(&[1.0][..], |s| s.1);
        let angle = self.angle()?;
        let angles = signs.iter().map(|sign| sign * angle + 0.0).collect();
        let mut stack = Stack { angles, ends_in_middle: self.eat("'") };
        if self.eat("_") {
            stack.repeat(self.count()?)?;
        }
        Ok(stack)
    }

    fn angle(&mut self) -> Result<f64, MaterialError> {
        let before = self.rest;
        let digits = self.take(|c| c.is_ascii_digit() || c == '.');
        let Ok(angle) = digits.parse::<f64>() else {
            self.rest = before;
            return Err(self.expected("an angle"));
        };
        // Text pasted from a paper loses its subscripts: 0₂ arrives as 02, and 45₂ as 452.
        let leading_zero = digits.len() > 1 && digits.starts_with('0') && !digits.starts_with("0.");
        if angle > 180.0 || leading_zero {
            return Err(error(
                format!("`{digits}` is not a ply angle"),
                "give angles up to 180 degrees, and write a repeat with `_`, as in 0_2",
            ));
        }
        Ok(angle)
    }
}

fn check_size(plies: usize) -> Result<(), MaterialError> {
    if plies <= MAX_PLIES {
        return Ok(());
    }
    Err(error(format!("the layup has more than {MAX_PLIES} plies"), "check its repeat counts"))
}

fn misplaced_middle() -> MaterialError {
    error(
        "a middle ply must be the last ply of a symmetric layup, and cannot be repeated",
        "write it like [0/45/90']s",
    )
}

fn error(cause: impl Into<String>, remedy: &str) -> MaterialError {
    MaterialError::new("layup", cause, remedy)
}

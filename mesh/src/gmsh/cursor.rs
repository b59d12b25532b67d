//! Reads the numbers of a `.msh` file, as text or in binary.

use crate::{Culprit, MeshError, parse_number};

pub(super) type Read<T> = Result<T, MeshError>;

pub(super) struct Cursor<'a> {
    bytes: &'a [u8],
    position: usize,
    /// In a binary file: whether it is big-endian.
    pub binary: Option<bool>,
    /// The bytes of a count or a tag in binary.
    pub size_width: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes: bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes),
            position: 0,
            binary: None,
            size_width: 4,
        }
    }

    pub fn error(&self, cause: impl Into<String>, remedy: &str) -> MeshError {
        let line = self.bytes[..self.position]
            .trim_ascii_end()
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count()
            + 1;
        if self.binary.is_some() { Culprit::Shape } else { Culprit::Line(line) }
            .error(cause, remedy)
    }

    pub fn damaged(&self, cause: impl Into<String>) -> MeshError {
        self.error(cause, "the file is damaged or cut short; export it from Gmsh again")
    }

    fn until(&mut self, ends: fn(&u8) -> bool) -> &'a [u8] {
        let rest = self.bytes[self.position..].trim_ascii_start();
        let length = rest.iter().position(ends).unwrap_or(rest.len());
        self.position = (self.bytes.len() - rest.len() + length + 1).min(self.bytes.len());
        &rest[..length]
    }

    /// The next line that is not blank; empty at the end of the file.
    pub fn line(&mut self) -> String {
        String::from_utf8_lossy(self.until(|&byte| byte == b'\n')).trim().to_owned()
    }

    /// A count that stands on a line of its own, even in a binary file.
    pub fn count_line(&mut self) -> Read<usize> {
        self.line().parse().map_err(|_| self.damaged("a count is missing"))
    }

    pub fn skip_past(&mut self, marker: &str) -> Read<()> {
        let found = self.bytes[self.position..]
            .windows(marker.len())
            .position(|window| window == marker.as_bytes());
        self.position +=
            found.ok_or_else(|| self.damaged(format!("`{marker}` is missing")))? + marker.len();
        Ok(())
    }

    /// The next binary number, as a little-endian word.
    fn word(&mut self, width: usize) -> Read<u64> {
        let bytes = self
            .bytes
            .get(self.position..self.position + width)
            .ok_or_else(|| self.damaged("the file ends early"))?;
        self.position += width;
        let join = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        Ok(if self.binary == Some(true) {
            bytes.iter().fold(0, join)
        } else {
            bytes.iter().rev().fold(0, join)
        })
    }

    fn token<T>(&mut self, parse: fn(&str) -> Option<T>) -> Read<T> {
        let token = String::from_utf8_lossy(self.until(u8::is_ascii_whitespace));
        parse(&token).ok_or_else(|| match token.chars().take(20).collect::<String>() {
            shown if shown.is_empty() => self.damaged("the file ends early"),
            shown => self.damaged(format!("`{shown}` stands where a number should")),
        })
    }

    pub fn integer(&mut self) -> Read<i32> {
        if self.binary.is_some() {
            Ok(self.word(4)? as i32)
        } else {
            self.token(|text| text.parse().ok())
        }
    }

    /// A count or a tag.
    pub fn size(&mut self) -> Read<usize> {
        if self.binary.is_some() {
            Ok(self.word(self.size_width)? as usize)
        } else {
            self.token(|text| text.parse().ok())
        }
    }

    pub fn real(&mut self) -> Read<f64> {
        if self.binary.is_some() {
            Ok(f64::from_bits(self.word(8)?))
        } else {
            self.token(|text| parse_number(text).or(text.parse().ok()))
        }
    }

    /// Grows with what is really there, whatever the count claims.
    pub fn list<T>(&mut self, count: usize, item: fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut items = Vec::new();
        for _ in 0..count {
            items.push(item(self)?);
        }
        Ok(items)
    }
}

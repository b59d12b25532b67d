//! The one place where files are read and decoded.

use crate::diagnostic::{Error, Result, Source};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

const MAX_BYTES: u64 = 16 << 20;

pub(crate) fn read(path: &Path) -> Result<Arc<Source>> {
    read_up_to(path, MAX_BYTES)
}

pub(crate) fn read_up_to(path: &Path, limit: u64) -> Result<Arc<Source>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(|error| {
            Error::input(
                format!("cannot read {}: {error}", path.display()),
                "check the path; one in a case file is relative to that file",
            )
        })?;
    if bytes.len() as u64 > limit {
        let cause = format!("{} is larger than {} MiB", path.display(), limit >> 20);
        return Err(Error::input(cause, "check that this is the file you meant"));
    }
    Ok(source(&decode(&bytes), path))
}

/// Undoes what word processors and other systems do to plain text.
pub(crate) fn source(text: &str, path: &Path) -> Arc<Source> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').replace("\r\n", "\n");
    let plain = |c: char| match c {
        '\r' => '\n',
        '−' => '-',
        '\u{a0}' | '\u{2009}' | '\u{202f}' => ' ',
        c => c,
    };
    let text = if text.is_ascii() && !text.contains('\r') {
        text
    } else {
        text.chars().map(plain).collect()
    };
    Arc::new(Source { path: path.to_owned(), text })
}

/// UTF-8 or UTF-16, with or without a byte-order mark. Bytes that are not UTF-8 are Windows-1252.
fn decode(bytes: &[u8]) -> String {
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, _)), _) => encoding,
        (None, [1..=255, 0, ..]) => UTF_16LE,
        (None, [0, 1..=255, ..]) => UTF_16BE,
        (None, _) => {
            let decode = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
            return bytes
                .utf8_chunks()
                .flat_map(|chunk| [chunk.valid().into(), decode(chunk.invalid())])
                .collect();
        }
    };
    encoding.decode(bytes).0.into_owned()
}

/// A finite number as people and old programs write it: `−1.5`, `.5` or `1.0D-03`.
pub fn parse_number(text: &str) -> Option<f64> {
    let text = text.trim();
    let parsed = text
        .parse::<f64>()
        .or_else(|_| text.replace(['−', '–'], "-").replace(['d', 'D'], "e").parse::<f64>());
    parsed.ok().filter(|number| number.is_finite())
}

/// The fields of a line that spaces, tabs, commas or semicolons separate, with any decimal commas
/// made points.
pub fn split_fields(line: &str) -> Vec<String> {
    let line = line.replace(['(', ')', '"'], " ");
    let spaced = line.split_whitespace().count() > 1
        && line.split_whitespace().all(|word| !word.starts_with(',') && !word.ends_with(','));
    let decimal_commas = line.contains(';') || (spaced && !line.contains('.'));
    let line = line.replace(',', if decimal_commas { "." } else { " " }).replace(';', " ");
    line.split_whitespace().map(str::to_owned).collect()
}

/// Whether a line holds what a spreadsheet leaves in a cell that it cannot compute, such as
/// `#REF!`. That must not pass for a comment.
pub fn has_spreadsheet_error(line: &str) -> bool {
    let is_error = |word: &str| {
        word.ends_with(['!', '?'])
            || ["N/A", "NV", "N/D", "N/B"].iter().any(|known| known.eq_ignore_ascii_case(word))
    };
    line.split([',', ';', '\t', ' ', '"'])
        .find_map(|cell| cell.strip_prefix('#'))
        .is_some_and(is_error)
}

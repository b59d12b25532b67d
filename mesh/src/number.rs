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

/// A finite number as people and old programs write it: `−1.5`, `.5` or `1.0D-03`.
pub fn parse_number(text: &str) -> Option<f64> {
    let text = text.trim();
    let parsed = text
        .parse::<f64>()
        .or_else(|_| text.replace(['−', '–'], "-").replace(['d', 'D'], "e").parse::<f64>());
    parsed.ok().filter(|number| number.is_finite())
}

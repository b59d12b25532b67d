//! `bladeframe schema`: the case file as a JSON Schema, for editors. A test holds it to the reader.

use serde_json::{Map, Value, json};
use toml::Table;

pub fn text() -> String {
    let tables: Table = include_str!("schema.toml").parse().expect("schema.toml is valid");
    let mut definitions: Map<String, Value> = tables
        .iter()
        .filter_map(|(name, table)| Some((name.clone(), definition(table.as_table()?))))
        .collect();
    let mut schema = definitions.remove("case").expect("schema.toml describes the case");
    schema["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    schema["title"] = json!("bladeframe case file");
    schema["definitions"] = definitions.into();
    format!("{schema:#}\n")
}

fn definition(table: &Table) -> Value {
    let Some(by) = table.get("by").and_then(toml::Value::as_str) else {
        return object(table.iter());
    };
    let kind = |(names, own): (&String, &toml::Value)| {
        let mut kind = object(table.iter().filter(|entry| entry.0 != "by").chain(own.as_table()?));
        kind["properties"][by] = json!({ "enum": names.split(' ').collect::<Vec<_>>() });
        kind["required"].as_array_mut()?.push(by.into());
        Some(kind)
    };
    json!({ "oneOf": table.iter().filter_map(kind).collect::<Vec<_>>() })
}

fn object<'a>(entries: impl Iterator<Item = (&'a String, &'a toml::Value)>) -> Value {
    let (mut properties, mut required) = (Map::new(), Vec::new());
    for (keys, (kind, description)) in
        entries.filter_map(|(keys, entry)| Some((keys, entry.as_str()?.split_once("; ")?)))
    {
        for key in keys.split(' ') {
            required.extend(kind.starts_with('!').then_some(key));
            let mut property = of_type(kind.trim_start_matches('!'));
            property["description"] = description.into();
            properties.insert(key.to_owned(), property);
        }
    }
    json!({ "type": "object", "properties": properties, "required": required, "additionalProperties": false })
}

fn of_type(kind: &str) -> Value {
    let inside = |open: char, close: char| {
        kind.strip_prefix(open)?.strip_suffix(close).filter(|inner| !inner.contains(open))
    };
    if let Some(item) = inside('[', ']') {
        return json!({ "anyOf": [of_type(item), { "type": "array", "items": of_type(item) }] });
    }
    if let Some(entry) = inside('{', '}') {
        return json!({ "type": "object", "additionalProperties": of_type(entry) });
    }
    match kind {
        _ if kind.starts_with('\'') => {
            json!({ "enum": kind.split('|').map(|word| word.trim_matches('\'')).collect::<Vec<_>>() })
        }
        _ if kind.contains('|') => {
            json!({ "anyOf": kind.split('|').map(of_type).collect::<Vec<_>>() })
        }
        "text" => json!({ "type": "string" }),
        "flag" => json!({ "type": "boolean" }),
        "count" => json!({ "type": ["integer", "string"] }),
        "quantity" => json!({ "type": ["number", "string"] }),
        "vector" => {
            json!({ "type": "array", "items": of_type("quantity"), "minItems": 3, "maxItems": 3 })
        }
        "any" => json!({}),
        // Beside a bare reference, a description would be ignored.
        table => json!({ "allOf": [{ "$ref": format!("#/definitions/{table}") }] }),
    }
}

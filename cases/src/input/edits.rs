//! Changes to the text of a case, as `--set` and the studies make them. Comments and layout stay,
//! so that messages still name the file's lines and an edited case is an ordinary one.

use super::{keys, text, value};
use crate::diagnostic::{Error, Place, Result, Source, suggest};
use crate::ledger::Ledger;
use std::sync::Arc;
use toml_edit::{DocumentMut, InlineTable, Item, Table, Value};

#[derive(Clone, Debug, PartialEq)]
enum Step {
    Key(String),
    /// From zero.
    Index(usize),
}

/// Such as `parts.blade.webs[1].at`, or the name of a parameter.
#[derive(Clone, Debug)]
pub(crate) struct KeyPath {
    pub text: String,
    steps: Vec<Step>,
}

/// An empty text removes the key.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    pub key: KeyPath,
    pub value: Value,
}

impl KeyPath {
    pub fn parse(text: &str) -> Result<Self> {
        let refusal = || {
            Error::input(
                format!("`{text}` names no value"),
                "write it like parts.blade.chord or supports[2].on; lists count from 1",
            )
        };
        let (mut steps, mut rest) = (Vec::new(), text.trim());
        loop {
            let (name, after) = match rest.chars().next() {
                Some(quote @ ('"' | '\'')) => rest[1..].split_once(quote).ok_or_else(refusal)?,
                _ => rest.split_at(rest.find(['.', '[']).unwrap_or(rest.len())),
            };
            steps.push(Step::Key(
                Some(name.trim()).filter(|name| !name.is_empty()).ok_or_else(refusal)?.to_owned(),
            ));
            rest = after;
            while let Some((index, after)) =
                rest.strip_prefix('[').and_then(|rest| rest.split_once(']'))
            {
                steps.push(Step::Index(
                    index
                        .trim()
                        .parse::<usize>()
                        .ok()
                        .and_then(|index| index.checked_sub(1))
                        .ok_or_else(refusal)?,
                ));
                rest = after;
            }
            match rest.strip_prefix('.') {
                Some(next) if steps.len() < 20 => rest = next,
                None if rest.is_empty() => return Ok(Self { text: text.trim().to_owned(), steps }),
                _ => return Err(refusal()),
            }
        }
    }

    /// The value that a case has there.
    pub fn value_in<'a>(&self, document: &'a DocumentMut) -> Option<&'a Value> {
        let from = |top: &'a Item| {
            let item = self.steps.iter().try_fold(top, |item, step| match step {
                Step::Key(name) => item.get(name),
                Step::Index(index) => item.get(index),
            });
            item?.as_value()
        };
        document.get("parameters").and_then(from).or_else(|| from(document.as_item()))
    }

    pub fn is_same(&self, other: &Self) -> bool {
        let parameters = [Step::Key("parameters".into())];
        self.steps.strip_prefix(&parameters).unwrap_or(&self.steps)
            == other.steps.strip_prefix(&parameters).unwrap_or(&other.steps)
    }
}

impl Change {
    pub fn new(key: &str, value: impl Into<Value>) -> Result<Self> {
        Ok(Self { key: KeyPath::parse(key)?, value: value.into() })
    }

    /// From `key=value`. What is no TOML value is text, so quotes are seldom needed.
    pub fn parse(assignment: &str) -> Result<Self> {
        let (key, value) = assignment.split_once('=').ok_or_else(|| {
            Error::input(
                format!("`{assignment}` gives no value"),
                "write it like parts.blade.chord=510mm, in quotes if it has spaces",
            )
        })?;
        Self::new(
            key,
            value
                .trim()
                .parse()
                .ok()
                .filter(|value: &Value| !value.is_datetime())
                .unwrap_or_else(|| value.trim().into()),
        )
    }

    /// Without the quotes round a text.
    pub fn shown(&self) -> String {
        self.value
            .as_str()
            .map_or_else(|| self.value.clone().decorated("", "").to_string(), str::to_owned)
    }

    fn apply(&self, document: &mut DocumentMut) -> Result<()> {
        let parameters = document.get("parameters").and_then(Item::as_table_like);
        let known: Vec<String> = parameters
            .iter()
            .flat_map(|table| table.iter())
            .map(|entry| entry.0.to_owned())
            .collect();
        let steps = match &self.key.steps[..] {
            [Step::Key(name)] if known.contains(name) => {
                vec![Step::Key("parameters".into()), Step::Key(name.clone())]
            }
            // A new parameter would change nothing, so it is a slip.
            [Step::Key(table), Step::Key(name)]
                if table == "parameters" && !known.contains(name) =>
            {
                return Err(Error::input(
                    format!("there is no parameter `{name}`"),
                    suggest(name, known),
                ));
            }
            [Step::Key(name)] if !keys::table("case").names("").contains(&&**name) => {
                let remedy = if known.is_empty() {
                    format!("give its whole path, as in parts.blade.{name}")
                } else {
                    suggest(name, known)
                };
                return Err(Error::input(
                    format!("`{name}` is neither a parameter nor a key at the top of a case"),
                    remedy,
                ));
            }
            steps => steps.to_vec(),
        };
        // New tables go to the end of the file: lines keep their numbers, and a load case follows those that it combines.
        let mut table = Some(document.as_table_mut());
        for step in steps.iter().take(steps.len() - 1).take_while(|_| {
            self.value.as_str() != Some("") && steps.iter().all(|step| matches!(step, Step::Key(_)))
        }) {
            let Step::Key(name) = step else { break };
            table = table.and_then(|table| {
                let mut new = Table::new();
                new.set_implicit(true);
                new.set_position(Some(isize::MAX));
                table.entry(name).or_insert(Item::Table(new)).as_table_mut()
            });
        }
        self.set(document.as_item_mut(), &steps).map_err(|(cause, remedy)| {
            Error::input(format!("cannot set `{}`: {cause}", self.key.text), remedy)
        })
    }

    fn set(&self, item: &mut Item, steps: &[Step]) -> std::result::Result<(), (String, String)> {
        let removes = self.value.as_str() == Some("");
        match steps {
            [] => *item = Item::Value(self.replacing(item)),
            [Step::Key(name), rest @ ..] => {
                let table = item.as_table_like_mut().ok_or_else(|| {
                    (
                        format!("what stands before `{name}` is no table"),
                        "name an entry of a list by its number, as in webs[1].at".to_owned(),
                    )
                })?;
                match (table.get_mut(name), rest) {
                    (Some(_), []) if removes => drop(table.remove(name)),
                    (Some(inner), _) => self.set(inner, rest)?,
                    (None, [] | [Step::Key(_), ..]) if !removes => {
                        // In a sweep, braces would make it one value.
                        let mut dotted = InlineTable::new();
                        dotted.set_dotted(true);
                        let mut inner = Item::Value(dotted.into());
                        self.set(&mut inner, rest)?;
                        table.insert(name, inner);
                    }
                    (None, _) => {
                        return Err((
                            format!("there is no `{name}`"),
                            suggest(name, table.iter().map(|entry| entry.0)),
                        ));
                    }
                }
            }
            [Step::Index(index), rest @ ..] => {
                if rest.is_empty() && item.is_array_of_tables() {
                    item.make_value();
                }
                let count = item
                    .as_array()
                    .map(|list| list.len())
                    .or(item.as_array_of_tables().map(|list| list.len()));
                let count = count.ok_or_else(|| {
                    ("that is no list".to_owned(), "leave the number out".to_owned())
                })?;
                match (item.as_array_mut().filter(|_| rest.is_empty()), *index) {
                    (Some(list), index) if index < count && removes => drop(list.remove(index)),
                    (Some(list), index) if index == count && !removes => {
                        list.push(self.value.clone())
                    }
                    (_, index) => match item.get_mut(index) {
                        Some(inner) => self.set(inner, rest)?,
                        None => {
                            return Err((
                                format!("the list has {count} entries"),
                                format!("count from 1; a whole entry at [{}] is added", count + 1),
                            ));
                        }
                    },
                }
            }
        }
        Ok(())
    }

    /// The layup `[0]` and the title `12` are text, though they read as TOML.
    fn replacing(&self, old: &Item) -> Value {
        let is_text = self.key.text == "title"
            || [".layup", ".name"].iter().any(|end| self.key.text.ends_with(end));
        let mut value = if is_text { self.shown().into() } else { self.value.clone() };
        *value.decor_mut() = old
            .as_value()
            .filter(|old| !old.as_inline_table().is_some_and(InlineTable::is_empty))
            .map(|old| old.decor().clone())
            .unwrap_or_default();
        value
    }
}

pub(crate) fn document(source: &Arc<Source>) -> Result<DocumentMut> {
    value::parse_document(source)?;
    source.text.parse().map_err(|error: toml_edit::TomlError| {
        Place::line_of(source, 1).error(error.message(), "correct the TOML")
    })
}

/// With a ledger of its own, in which only the file itself stands so far.
pub(crate) fn edited(source: &Arc<Source>, changes: &[Change]) -> Result<Arc<Source>> {
    let (mut document, ledger) = (document(source)?, Ledger::default());
    changes.iter().try_for_each(|change| change.apply(&mut document))?;
    source
        .ledger
        .files()
        .swap_remove(&source.path)
        .into_iter()
        .for_each(|digest| ledger.enter(&source.path, digest));
    Ok(text::source(&document.to_string(), &source.path, ledger))
}

//! One JSON object as named cells. Numbers keep their digits; none passes through a float.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::Cell;

#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

struct Members<F>(F);

impl<'de, F: FnMut(&str, Cell<'_>)> Visitor<'de> for Members<F> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("one JSON object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        while let Some((Key(key), value)) = map.next_entry::<Key<'_>, &RawValue>()? {
            (self.0)(&key, cell(value.get()));
        }
        Ok(())
    }
}

/// Calls `member` with each key and value of the object.
pub fn read_object(json: &[u8], member: impl FnMut(&str, Cell<'_>)) -> Result<(), String> {
    let text = std::str::from_utf8(json).map_err(|_| "is not UTF-8")?;
    let mut deserializer = serde_json::Deserializer::from_str(text.trim_start_matches('\u{feff}'));
    deserializer.deserialize_map(Members(member)).and_then(|()| deserializer.end()).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        format!("is not one whole JSON object: {cause} at column {}", error.column())
    })
}

pub fn cell(json: &str) -> Cell<'_> {
    match json.as_bytes().first() {
        Some(b'[') => match serde_json::from_str::<Vec<&RawValue>>(json) {
            Ok(items) => Cell::List(items.into_iter().map(|item| scalar(item.get())).collect()),
            Err(_) => Cell::Unusable("a list that cannot be read".to_owned()),
        },
        _ => scalar(json),
    }
}

fn scalar(json: &str) -> Cell<'_> {
    match json.as_bytes().first() {
        Some(b'"') if !json.contains('\\') => Cell::text(&json[1..json.len() - 1]),
        Some(b'"') => serde_json::from_str::<String>(json)
            .map_or_else(|_| Cell::Unusable("text with a broken escape".to_owned()), Cell::text),
        Some(b't') => Cell::Flag(true),
        Some(b'f') => Cell::Flag(false),
        Some(b'n') | None => Cell::Empty,
        Some(b'{' | b'[') => Cell::Unusable("nested, but events are flat".to_owned()),
        Some(_) => Cell::Number(json.into()),
    }
}

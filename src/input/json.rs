//! One JSON object as named cells. Numbers keep their digits; none passes through a float.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::Cell;

#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

struct Members<F> {
    visit: F,
}

impl<'de, F: FnMut(&str, Cell<'_>)> Visitor<'de> for Members<F> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("one JSON object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        while let Some((Key(key), value)) = map.next_entry::<Key<'_>, &RawValue>()? {
            (self.visit)(&key, Cell::from_json(value.get()));
        }
        Ok(())
    }
}

/// Calls `visit` with each key and value of the object.
pub fn read_object(json: &[u8], visit: impl FnMut(&str, Cell<'_>)) -> Result<(), String> {
    let text = std::str::from_utf8(json).map_err(|_| "is not UTF-8")?;
    let mut deserializer = serde_json::Deserializer::from_str(text.trim_start_matches('\u{feff}'));
    deserializer.deserialize_map(Members { visit }).map_err(not_an_object)?;
    deserializer.end().map_err(not_an_object)
}

/// Leaves out the parser's line number, which is not that of the file.
fn not_an_object(error: serde_json::Error) -> String {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    format!("is not one whole JSON object: {cause} at column {}", error.column())
}

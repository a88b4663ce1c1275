//! An event as a message: protobuf (`proto/`) or JSON.

use async_nats::header::HeaderMap;

use super::protobuf;
use crate::base::keyword::keywords;
use crate::base::limits;
use crate::base::names::PersonId;
use crate::cover::Record;
use crate::input::{Draft, Hints, Notation, Problem};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

keywords! {
    Wire {
        Protobuf = "protobuf",
        Json = "json",
    }
}

impl Wire {
    pub fn content_type(self) -> &'static str {
        match self {
            Self::Protobuf => "application/protobuf",
            Self::Json => "application/json",
        }
    }

    pub(super) fn headers(self) -> HeaderMap {
        let mut headers = HeaderMap::new();
        headers.insert("Content-Type", self.content_type());
        headers
    }

    pub fn encode(self, record: &Record) -> serde_json::Result<Vec<u8>> {
        match self {
            Self::Json => serde_json::to_vec(record),
            Self::Protobuf => Ok(protobuf::encode(record)),
        }
    }
}

/// Reads a message's body. `unknown` is told of JSON keys that are no field.
pub fn decode(content_type: Option<&str>, body: &[u8], unknown: impl FnMut(&str)) -> Result<Record, Vec<Problem>> {
    let refused = |cause: String| vec![Problem::of_record(cause)];
    if body.len() > limits::LINE_BYTES {
        return Err(refused(format!("is larger than the limit of {} bytes", limits::LINE_BYTES)));
    }
    let hints = Hints::none();
    let notation = Notation::new(&hints).for_json();
    let says_json = mentions(content_type, "json");
    let says_protobuf = mentions(content_type, "proto");
    // A protobuf whose id has 123 bytes starts with a line feed and a brace, so it gets the first try.
    let may_be_protobuf = !says_json && (says_protobuf || !body.starts_with(b"{"));
    if may_be_protobuf {
        match protobuf::decode(body, &notation) {
            Ok(draft) => return draft.finish(|_, _| {}),
            Err(_) if !says_protobuf && looks_like_json(body) => {}
            Err(error) => return Err(refused(format!("is neither a JSON object nor a protobuf event: {error}"))),
        }
    }
    Draft::from_json(body, &notation, unknown).finish(|_, _| {})
}

/// The person of a message or record that may have been refused, if that much can be read.
pub fn person_in(body: &[u8]) -> Option<PersonId> {
    let hints = Hints::none();
    let notation = Notation::new(&hints).for_json();
    let json = Draft::from_json(body, &notation, |_| {});
    let draft = if json.person().is_some() { json } else { protobuf::decode(body, &notation).ok()? };
    draft.person().map(PersonId::from)
}

fn mentions(content_type: Option<&str>, word: &str) -> bool {
    let Some(content_type) = content_type else { return false };
    content_type.as_bytes().windows(word.len()).any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
}

fn looks_like_json(body: &[u8]) -> bool {
    let text = body.strip_prefix(BYTE_ORDER_MARK).unwrap_or(body);
    text.trim_ascii_start().starts_with(b"{")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::keyword::Keyword;
    use crate::testing::{generated, lifecycle_records};

    #[test]
    fn events_come_back_from_both_formats_with_or_without_a_header() {
        for record in generated(1, 300).into_iter().chain(lifecycle_records("events.jsonl")).flatten() {
            for &wire in Wire::ALL {
                for header in [Some(wire.content_type()), None] {
                    assert_eq!(decode(header, &wire.encode(&record).unwrap(), |_| {}).as_ref(), Ok(&record));
                }
            }
        }
    }

    #[test]
    fn the_header_decides_where_there_is_one() {
        let json = Wire::Json.encode(&generated(1, 1)[0][0]).unwrap();
        assert!(decode(Some("Application/JSON; charset=utf-8"), &json, |_| {}).is_ok());
        assert!(decode(Some("application/x-protobuf"), &json, |_| {}).is_err());
    }
}

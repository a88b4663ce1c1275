//! Values as bytes. bincode cannot read added fields, so a stored type changes only as [`decode_extended`] allows.

use anyhow::Result;
use bincode::config::{Configuration, Limit, LittleEndian, Varint};
use bincode::{BorrowDecode, Decode, Encode};

use super::damage::damaged;

const CONFIG: Configuration<LittleEndian, Varint, Limit<{ 1 << 30 }>> = bincode::config::standard().with_limit();

pub fn append(out: &mut Vec<u8>, value: impl Encode) {
    // Only the writer could fail, and a `Vec` does not.
    let _ = bincode::encode_into_std_write(value, out, CONFIG);
}

pub fn encode(value: impl Encode) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(96);
    append(&mut bytes, value);
    bytes
}

/// Reads one value off the front.
#[inline]
pub fn take<'a, T: BorrowDecode<'a, ()>>(bytes: &mut &'a [u8]) -> Result<T> {
    let (value, length) = bincode::borrow_decode_from_slice(bytes, CONFIG).map_err(|_| undecodable())?;
    *bytes = &bytes[length..];
    Ok(value)
}

pub fn decode<'a, T: BorrowDecode<'a, ()>>(mut bytes: &'a [u8]) -> Result<T> {
    take(&mut bytes)
}

/// For a type that has gained an `Option` at its very end. An older value lacks it, and a zero is `None`.
pub fn decode_extended<T: Decode<()>>(bytes: &[u8]) -> Result<T> {
    let extended = [bytes, &[0]].concat();
    let (value, _) = bincode::decode_from_slice(&extended, CONFIG).map_err(|_| undecodable())?;
    Ok(value)
}

fn undecodable() -> anyhow::Error {
    damaged("a record cannot be decoded")
}

/// The values of a block, one after the other. An error is the last item.
pub fn items<'a, T: BorrowDecode<'a, ()>>(mut bytes: &'a [u8]) -> impl Iterator<Item = Result<T>> {
    std::iter::from_fn(move || {
        if bytes.is_empty() {
            return None;
        }
        let item = take(&mut bytes);
        if item.is_err() {
            bytes = &[];
        }
        Some(item)
    })
}

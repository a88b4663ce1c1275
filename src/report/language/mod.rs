//! German for what the program words in English.
//!
//! Notes, reasons and objections stand in JSON, in seals and in the store, where they must stay as they are. So the
//! English text is the message, and it is translated when it is shown: by the catalogue in `de/`.

mod catalogue;
mod notation;
mod pattern;
mod search;
mod speech;
#[cfg(test)]
mod tests;

pub use catalogue::Place;

//! Results for people and for other programs. A result becomes one [`Document`], which every format renders.

mod chart;
pub mod csv;
mod document;
mod html;
pub mod pages;
#[cfg(test)]
mod tests;
mod text;
mod value;
mod workbook;

pub(crate) use document::table;
pub use document::{Block, Document, Figure, Table, label};
pub use value::Value;

//! Results for people and for other programs. A result becomes one [`Document`], which every format renders.

mod chart;
pub mod csv;
mod document;
mod html;
mod label;
mod language;
pub mod pages;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod value;
mod workbook;

pub use chart::StepChart;
pub use document::{Block, Document, Figure};
pub use html::{STYLE, block_html};
pub use label::label;
pub use table::Table;
pub(crate) use table::table;
pub use value::{Value, grouped};

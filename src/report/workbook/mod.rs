//! A document as an xlsx workbook: a summary, and a sheet for each table. Text is never written as a formula.

mod book;
mod cell;
mod sheet;
mod table;

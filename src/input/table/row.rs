//! What the readers of rows have in common, whatever the kind of file.

use std::ops::ControlFlow;

use crate::base::limits;
use crate::input::{Cell, Fault, Source};

/// How many title rows may stand above the header.
pub const HEADER_SEARCH_ROWS: u64 = 100;

/// Is given each row's line and cells.
pub type RowVisitor<'v> = &'v mut dyn FnMut(u64, &[Cell<'_>]) -> ControlFlow<()>;

/// Tells whether a row is the header.
pub type HeaderTest<'t> = &'t dyn Fn(&[Cell<'_>]) -> bool;

pub fn too_many_columns(source: &Source, line: u64) -> Fault {
    source.fault(format!("has more than the limit of {} columns", limits::COLUMNS)).at(line)
}

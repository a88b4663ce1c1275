//! Bounds on input, set well above real use. They keep memory bounded and decimal arithmetic from overflowing.

use std::ops::RangeInclusive;

use rust_decimal::{Decimal, dec};

use crate::base::calendar::{Age, Year};

/// Bytes in one line of a file, and in one message from NATS.
pub const LINE_BYTES: usize = 64 * 1024;
/// Bytes in an identifier, a number or a date.
pub const FIELD_BYTES: usize = 256;
/// Columns of a table.
pub const COLUMNS: usize = 1_000;
/// Bytes in one configuration file or table.
pub const CONFIG_BYTES: u64 = 8 << 20;
/// Unpacked bytes of a workbook.
pub const WORKBOOK_BYTES: u64 = 2 << 30;
/// Unpacked bytes of any part of a workbook other than a sheet. Unlike sheets, these are held in memory.
pub const WORKBOOK_PART_BYTES: u64 = 256 << 20;
/// Merged ranges in a workbook, and formulas without a result on one sheet.
pub const WORKBOOK_MARKS: usize = 2_000_000;
/// Bytes of an xls workbook, which is held in memory.
pub const XLS_BYTES: u64 = 64 << 20;
/// Cells within the used ranges of an xls workbook's sheets.
pub const XLS_CELLS: usize = 8_000_000;
/// Bytes in the body of an HTTP request.
pub const BODY_BYTES: usize = 1 << 20;
/// Faults listed for one file.
pub const FAULTS: usize = 100;
/// Euros in one field of an event.
pub const AMOUNT: Decimal = dec!(100_000_000);
/// Euros per unit in one key of a basis, and in one age's claims.
pub const BASIS_AMOUNT: Decimal = dec!(1_000_000);
/// Euros in one actual of a year, or in one row of observed claims.
pub const ACTUAL: Decimal = dec!(1_000_000_000_000);
/// Euros in a cover's premium or in a component of its reserve. Only a degenerate table gets a cover there.
pub const BALANCE: Decimal = dec!(10_000_000_000_000);
pub const UNITS: RangeInclusive<Decimal> = dec!(0.0001)..=dec!(10_000);
/// A risk loading, as a multiple of the premium.
pub const RISK_LOADING: Decimal = dec!(10);
pub const YEARS: RangeInclusive<Year> = 1880..=2200;
/// The highest age of a table, and of an entrant.
pub const AGE: Age = 130;
pub const MERGED_COVERS: usize = 20;
pub const EVENTS_PER_COVER: u32 = 5_000;
pub const EVENTS_PER_PERSON: u32 = 20_000;

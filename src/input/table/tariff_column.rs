//! Finds the column that tells a table's tariffs apart.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::{Heading, Schema, Table};
use crate::base::keyword::is_among;
use crate::base::names::TariffCode;
use crate::input::Fault;
use crate::input::row::filled;

/// As [`fold`](crate::base::keyword::fold) leaves them, with spaces between.
const TITLES: &str = "tariff tarif tariffcode tarifcode tarifkuerzel tarifname tariffname tarifnr tarifbezeichnung";

pub fn is_tariff_title(heading: &Heading) -> bool {
    is_among(TITLES, &heading.name)
}

/// The column with such a title, or else an unread one in which every row has a name, and some row this code.
pub fn tariff_place(table: &Table<'_>, schema: &dyn Schema, code: Option<&TariffCode>) -> Result<Option<usize>, Fault> {
    let headings = table.headings();
    let titled = headings.iter().position(is_tariff_title);
    let mut unread: Vec<_> = (0..headings.len()).filter(|&place| schema.role(&headings[place]).is_none()).collect();
    // A code of digits alone could stand in any column.
    let code = code.map(TariffCode::as_str).filter(|code| code.contains(char::is_alphabetic));
    let Some(code) = code.filter(|_| titled.is_none() && !unread.is_empty()) else { return Ok(titled) };
    let mut with_code = BTreeSet::new();
    table.rows(&mut |row| {
        if row.flaw.is_none() {
            unread.retain(|&place| row.cells.get(place).is_some_and(|cell| !cell.is_empty()));
            let matching = filled(row.cells)
                .filter(|(_, cell)| cell.as_text().is_some_and(|text| text.eq_ignore_ascii_case(code)));
            with_code.extend(matching.map(|(place, _)| place));
        }
        ControlFlow::Continue(())
    })?;
    Ok(unread.into_iter().find(|place| with_code.contains(place)))
}

//! What a map expects of the table that it reads.

use super::columns::role_of;
use crate::base::keyword::fold;
use crate::input::column_map::{ColumnMap, MappedColumn};
use crate::input::table::{Content, Heading, Role, Schema};

/// A message names at most so many titles or codes.
const NAMED: usize = 20;

impl Schema for ColumnMap {
    fn expected(&self) -> String {
        format!("the columns of {} ({})", self.name, listed(&self.titles()))
    }

    /// Most of the titles are enough, so that the message can name one that is missing.
    fn is_header(&self, headings: &[Heading]) -> bool {
        let found: Vec<_> = headings.iter().map(|heading| fold(&heading.title)).collect();
        let titles = self.titles();
        2 * titles.iter().filter(|title| found.contains(&fold(title))).count() > titles.len()
    }

    fn role(&self, heading: &Heading) -> Option<Role> {
        let title = fold(&heading.title);
        let reads_it = |column: &&MappedColumn| !title.is_empty() && column.titles().any(|own| fold(own) == title);
        let columns: Vec<_> = self.columns.iter().filter(reads_it).collect();
        // Codes and the pieces of a pattern may be anything.
        let is_plain = |column: &&&MappedColumn| column.pieces.len() == 1 && column.codes.is_none();
        let content = columns.iter().find(is_plain).map_or(Content::Name, |column| role_of(column.field).content);
        let is_key = columns.iter().any(|column| column.field.is_needed());
        (!columns.is_empty()).then_some(Role { content, is_key })
    }
}

pub fn listed(names: &[&str]) -> String {
    let quoted: Vec<_> = names.iter().take(NAMED).map(|name| format!("{name:?}")).collect();
    match names.len() - quoted.len() {
        0 => quoted.join(", "),
        more => format!("{} and {more} more", quoted.join(", ")),
    }
}

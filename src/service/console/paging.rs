//! Long lists, a page at a time.

use std::ops::Range;

use super::address::Address;
use super::page::{Link, Page};
use crate::report::grouped;
use crate::service::refusal::Refusal;
use crate::service::request::whole_number;

pub const ROWS_PER_PAGE: usize = 50;

pub struct Paging<'a> {
    address: &'a Address,
    /// From 1.
    number: usize,
    rows: usize,
}

impl<'a> Paging<'a> {
    /// A list may have shrunk, so a page beyond its end is the last one.
    pub fn of(address: &'a Address, rows: usize) -> Result<Self, Refusal> {
        let asked = address.optional("page", whole_number)?.unwrap_or(1);
        Ok(Self { address, number: (asked as usize).clamp(1, pages(rows)), rows })
    }

    pub fn places(&self) -> Range<usize> {
        (self.number - 1) * ROWS_PER_PAGE..self.rows.min(self.number * ROWS_PER_PAGE)
    }

    pub fn add_links(&self, page: &mut Page) {
        let last = pages(self.rows);
        let link = |text, number| Link::new(text, self.address.with("page", number));
        let mut links = Vec::new();
        if self.number > 1 {
            links.extend([link("First page", 1), link("Previous page", self.number - 1)]);
        }
        if self.number < last {
            links.extend([link("Next page", self.number + 1), link("Last page", last)]);
        }
        let Range { start, end } = self.places();
        if last > 1 {
            page.text(format!("Rows {} to {} of {}", grouped(start + 1), grouped(end), grouped(self.rows)));
        }
        page.links("", links);
    }
}

fn pages(rows: usize) -> usize {
    rows.div_ceil(ROWS_PER_PAGE).max(1)
}

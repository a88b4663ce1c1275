//! The files in `tables/` that a basis names.

use std::collections::BTreeMap;

use super::quantity::{QUANTITIES, Quantity};
use crate::config::Files;
use crate::input::toml::Section;
use crate::input::{GivenBy, Hints, Source, encoding_named};

/// The key that names one file for all quantities.
pub const SHARED_KEY: &str = "table";

/// A file, with what the basis says about it.
pub struct Reference {
    pub source: Source,
    pub column: Option<String>,
    pub hints: Hints,
}

impl Reference {
    /// The key holds a file's name, or a table with `file` and hints.
    fn read(basis: &Section<'_>, key: &str, files: &mut Files) -> Option<Self> {
        let mut hints = Hints { given_by: GivenBy::Keys, ..Hints::default() };
        let mut column = None;
        let file = if basis.is_section(key) {
            let file = basis.section(key, |section| {
                section.require(&["file"]);
                hints.decimal = section.word("decimal");
                hints.sheet = section.text("sheet");
                hints.encoding = section.value("encoding", |cell, _| encoding_named(cell.as_str()?));
                if key != SHARED_KEY {
                    column = section.text("column");
                }
                section.text("file")
            });
            file.flatten()?
        } else {
            basis.text(key)?
        };
        let path = format!("tables/{}", file.replace('\\', "/"));
        let source = basis.accept(key, files.read(&path))?;
        Some(Self { source, column, hints })
    }
}

pub struct References {
    /// For every quantity that has no file of its own.
    pub shared: Option<Reference>,
    /// By the quantity's key.
    own: BTreeMap<&'static str, Reference>,
}

impl References {
    pub fn read(basis: &Section<'_>, files: &mut Files) -> Self {
        let shared = Reference::read(basis, SHARED_KEY, files);
        let mut own = BTreeMap::new();
        for quantity in QUANTITIES {
            if let Some(reference) = Reference::read(basis, quantity.key, files) {
                own.insert(quantity.key, reference);
            }
        }
        Self { shared, own }
    }

    pub fn own(&self, quantity: &Quantity) -> Option<&Reference> {
        self.own.get(quantity.key)
    }
}

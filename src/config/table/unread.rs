//! The columns of table files that no basis reads, so that a misspelt title does not pass unnoticed.

use std::collections::{BTreeMap, BTreeSet};

use super::quantity::{Quantity, TRANSFER, TRANSFER_SHARE, ZILLMER};
use super::series::Series;
use crate::base::keyword::fold;

/// A basis loads without these, so nothing else would show that their title was not understood.
const OPTIONAL: [&Quantity; 3] = [&TRANSFER, &TRANSFER_SHARE, &ZILLMER];
/// So many letters may be wrong, missing, added or swapped in a title that is taken for a misspelling.
const MOST_SLIPS: usize = 2;
/// A title that contains so many of a usual title's first letters hints at a quantity that the basis lacks.
const STEM_LETTERS: usize = 7;

struct File {
    /// The titles of the columns that no basis has read.
    unread: BTreeSet<String>,
    /// Whether some basis names it as its `table`. Other files, such as published ones, often hold more than is needed.
    is_shared: bool,
    /// By title, the key of the quantity that may be meant.
    suspects: BTreeMap<String, &'static str>,
}

#[derive(Default)]
pub struct Unread {
    files: BTreeMap<String, File>,
}

impl Unread {
    /// `lacks` tells which quantities the basis that read the series has in none of its files.
    pub fn note(&mut self, series: &Series, is_shared: bool, lacks: impl Fn(&Quantity) -> bool) {
        let others = series.other_titles();
        let file = self.files.entry(series.file().to_owned()).or_insert_with(|| File {
            unread: others.iter().cloned().collect(),
            is_shared,
            suspects: BTreeMap::new(),
        });
        file.is_shared |= is_shared;
        file.unread.retain(|title| others.contains(title));
        for title in &file.unread {
            if let Some(quantity) = meant_by(title, &lacks) {
                file.suspects.insert(title.clone(), quantity.key);
            }
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for (name, file) in &self.files {
            if file.is_shared && !file.unread.is_empty() {
                warnings.push(format!("{name}: ignored the columns {:?}", Vec::from_iter(&file.unread)));
            }
            for (title, key) in file.suspects.iter().filter(|(title, _)| file.unread.contains(*title)) {
                warnings.push(format!(
                    "{name}: no basis reads the column {title:?}; if it is {key}, \
                     name it in the basis, as in {key} = {{ file = \"…\", column = {title:?} }}"
                ));
            }
        }
        warnings
    }
}

/// The optional quantity whose titles are nearest, if they are near enough.
fn meant_by(title: &str, lacks: impl Fn(&Quantity) -> bool) -> Option<&'static Quantity> {
    let title = fold(title);
    let titles_of = |quantity: &Quantity| quantity.names.iter().chain(quantity.female);
    let slips = |quantity: &Quantity| titles_of(quantity).map(|name| strsim::osa_distance(name, &title)).min();
    let is_suspect = |quantity: &&Quantity| {
        let is_near = slips(quantity).is_some_and(|slips| slips <= MOST_SLIPS);
        if lacks(quantity) {
            is_near || titles_of(quantity).any(|name| shares_stem(name, &title))
        } else {
            // A usual title was passed over on purpose, for another file or column.
            is_near && slips(quantity) != Some(0)
        }
    };
    OPTIONAL.into_iter().filter(is_suspect).min_by_key(|quantity| slips(quantity))
}

fn shares_stem(name: &str, title: &str) -> bool {
    name.get(..STEM_LETTERS).is_some_and(|stem| title.contains(stem))
}

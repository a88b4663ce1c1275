//! The German entries, as the files in `de/` have them.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use anyhow::{Context, Result, ensure};
use toml_edit::{DocumentMut, Item};

use super::pattern::Pattern;
use crate::base::keyword::{By, Keyword, keywords};

pub const FILES: &[&str] = &[
    include_str!("de/advice.toml"),
    include_str!("de/closing.toml"),
    include_str!("de/commands.toml"),
    include_str!("de/console.toml"),
    include_str!("de/input.toml"),
    include_str!("de/joints.toml"),
    include_str!("de/pages.toml"),
    include_str!("de/review.toml"),
    include_str!("de/rules.toml"),
    include_str!("de/words.toml"),
];

pub static GERMAN: LazyLock<Catalogue> =
    LazyLock::new(|| Catalogue::read(FILES).expect("the files are built in, and a test reads them"));

keywords! {
    /// Where a text stands. All but the first have a table of that name, for words that differ there.
    Place {
        Anywhere = "anywhere",
        Column = "column",
        Sheet = "sheet",
        Symbol = "symbol",
    }
}

#[derive(Debug, Default)]
pub struct Entries {
    keys: HashSet<String>,
    /// Those without a hole.
    pub whole: HashMap<String, String>,
    /// The one with the most fixed text comes first.
    pub patterns: Vec<Pattern>,
}

#[derive(Debug, Default)]
pub struct Catalogue {
    pub entries: By<Place, Entries>,
}

impl Catalogue {
    pub fn read(files: &[&str]) -> Result<Self> {
        let mut catalogue = Self::default();
        for file in files {
            for (key, item) in file.parse::<DocumentMut>()?.iter() {
                catalogue.add(key, item)?;
            }
        }
        for &place in Place::ALL {
            catalogue.entries[place].patterns.sort_by_key(|pattern| Reverse(pattern.fixed_length()));
        }
        Ok(catalogue)
    }

    fn add(&mut self, key: &str, item: &Item) -> Result<()> {
        let Some(table) = item.as_table() else { return self.entries[Place::Anywhere].add(key, item) };
        let place = Place::parse(key).map_err(anyhow::Error::msg)?;
        table.iter().try_for_each(|(english, german)| self.entries[place].add(english, german))
    }
}

impl Entries {
    fn add(&mut self, english: &str, german: &Item) -> Result<()> {
        let german = german.as_str().with_context(|| format!("the German of {english:?} is no text"))?;
        let pattern = Pattern::new(english, german)?;
        ensure!(self.keys.insert(english.to_owned()), "{english:?} has two entries");
        // Otherwise its hole could be the whole text again.
        ensure!(pattern.fixed_length() > 0, "{english:?} has nothing but holes");
        if pattern.holes.is_empty() {
            self.whole.insert(english.to_owned(), german.to_owned());
        } else {
            self.patterns.push(pattern);
        }
        Ok(())
    }
}

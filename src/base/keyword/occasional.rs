//! Words that are written only where they have a value, so that files without them keep their bytes.

use serde::{Serialize, Serializer};

use super::by::By;
use super::word::Keyword;

pub trait Occasional: Keyword {
    /// Whether it is left out where its value is zero.
    fn is_occasional(self) -> bool;
}

impl<K: Occasional, V: Default + PartialEq> By<K, V> {
    /// All words but the occasional ones that are zero.
    pub fn listed(&self) -> impl Iterator<Item = (K, &V)> {
        self.iter().filter(|(word, value)| !word.is_occasional() || **value != V::default())
    }
}

impl<K: Occasional, V: Default + PartialEq + Serialize> By<K, V> {
    pub fn serialize_listed<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.listed().map(|(word, value)| (word.name(), value)))
    }
}

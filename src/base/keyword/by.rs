//! One value for each word of a set.

use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::ops::{AddAssign, Index, IndexMut};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::word::Keyword;

/// In JSON it is an object by the words' names; an absent word has the default value.
#[derive(Clone, Debug, PartialEq)]
pub struct By<K, V> {
    values: Vec<V>,
    words: PhantomData<K>,
}

impl<K: Keyword, V> By<K, V> {
    pub fn from_fn(value: impl FnMut(K) -> V) -> Self {
        Self { values: K::ALL.iter().copied().map(value).collect(), words: PhantomData }
    }

    pub fn iter(&self) -> impl Iterator<Item = (K, &V)> {
        K::ALL.iter().copied().zip(&self.values)
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.values.iter()
    }
}

impl<K: Keyword, V: Default> Default for By<K, V> {
    fn default() -> Self {
        Self::from_fn(|_| V::default())
    }
}

impl<K: Keyword, V> Index<K> for By<K, V> {
    type Output = V;

    fn index(&self, word: K) -> &V {
        &self.values[word.index()]
    }
}

impl<K: Keyword, V> IndexMut<K> for By<K, V> {
    fn index_mut(&mut self, word: K) -> &mut V {
        &mut self.values[word.index()]
    }
}

impl<K, V: AddAssign> AddAssign for By<K, V> {
    fn add_assign(&mut self, other: Self) {
        for (sum, term) in self.values.iter_mut().zip(other.values) {
            *sum += term;
        }
    }
}

impl<K: Keyword, V: Serialize> Serialize for By<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(word, value)| (word.name(), value)))
    }
}

impl<'de, K: Keyword, V: Deserialize<'de> + Default> Deserialize<'de> for By<K, V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut named = BTreeMap::<String, V>::deserialize(deserializer)?;
        Ok(Self::from_fn(|word| named.remove(word.name()).unwrap_or_default()))
    }
}

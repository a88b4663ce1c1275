//! One value for each word of a set.

use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::ops::{AddAssign, Index, IndexMut};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Keyword;

/// In JSON it is an object by the words' names; an absent word has the default value.
#[derive(Clone, Debug, PartialEq)]
pub struct By<K, V>(Vec<V>, PhantomData<K>);

impl<K: Keyword, V> By<K, V> {
    pub fn from_fn(value: impl FnMut(K) -> V) -> Self {
        Self(K::ALL.iter().copied().map(value).collect(), PhantomData)
    }

    pub fn iter(&self) -> impl Iterator<Item = (K, &V)> {
        K::ALL.iter().copied().zip(&self.0)
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.0.iter()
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
        &self.0[word.index()]
    }
}

impl<K: Keyword, V> IndexMut<K> for By<K, V> {
    fn index_mut(&mut self, word: K) -> &mut V {
        &mut self.0[word.index()]
    }
}

impl<K, V: AddAssign> AddAssign for By<K, V> {
    fn add_assign(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(sum, term)| *sum += term);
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

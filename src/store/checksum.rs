//! Tells whether two collections hold the same, in whatever order.

use xxhash_rust::xxh3::xxh3_64_with_seed;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Checksum(u64);

impl Checksum {
    /// `seed` stands for where the bytes belong.
    pub fn add(&mut self, bytes: &[u8], seed: u64) {
        self.merge(Self(xxh3_64_with_seed(bytes, seed)));
    }

    pub fn merge(&mut self, other: Self) {
        self.0 = self.0.wrapping_add(other.0);
    }
}

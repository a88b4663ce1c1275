//! What the program needs of the operating system: files that appear whole, threads, and caught panics.

pub mod absence;
pub mod files;
pub mod guard;
pub mod hashing;
pub mod locks;
pub mod ownership;
pub mod parallel;

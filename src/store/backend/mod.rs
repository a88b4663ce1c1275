//! The two ways to the store's values: sled in this process, and a socket to the service that has it open.

mod access;
mod local;
mod pieces;
mod remote;
mod sled_files;
pub mod socket;

pub use access::{Backend, Batch, Change, Lease, Right};
pub use local::{Local, Settling};
pub use remote::Remote;

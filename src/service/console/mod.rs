//! The pages in the browser. They only read, and are rendered here from the documents that the commands show too.

mod address;
mod advice;
mod download;
mod form;
mod frame;
mod page;
mod paging;
mod parameters;
mod preference;
mod routes;
mod sessions;
mod sign_in;
mod state;
mod views;
mod visit;
mod works;

pub use address::sign_in_link;
pub use routes::router;

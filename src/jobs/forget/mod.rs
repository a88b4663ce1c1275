//! Erasure (Art. 17 GDPR): the store is written anew without some persons, and the old one is deleted.

mod erase;
mod forgetting;
mod refusals;
mod seals;
mod selection;

pub use erase::forget;
pub use forgetting::Forgetting;
pub use selection::Whom;

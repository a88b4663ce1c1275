//! What an attached cover knows of its main cover.

use serde::{Deserialize, Serialize};

use crate::base::names::CoverId;
use crate::tariff::{FormColumn, NotesKind};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attachment {
    pub main: CoverId,
    /// The main cover's, as it is now.
    pub heading: Heading,
    /// Likewise.
    pub notes_kind: NotesKind,
}

/// Where form F.230 counts a cover.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Heading {
    pub column: FormColumn,
    pub group: bool,
    pub beihilfe: bool,
}

//! The languages of pages, workbooks and terminal tables.

use super::keyword::keywords;

keywords! {
    #[derive(Default)]
    Language {
        #[default]
        English = "en",
        German = "de",
    }
}

impl Language {
    pub fn own_name(self) -> &'static str {
        match self {
            Self::English => "English",
            Self::German => "Deutsch",
        }
    }

    pub fn is_english(&self) -> bool {
        *self == Self::English
    }
}

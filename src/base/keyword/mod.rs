//! Closed sets of words, each with its canonical name and the other spellings that files use.

mod by;

pub use by::By;

/// The spellings of each word of a set; the first is the canonical one.
pub type Spellings = &'static [&'static [&'static str]];

pub trait Keyword: Copy + 'static {
    const ALL: &'static [Self];
    const SPELLINGS: Spellings;

    fn index(self) -> usize;

    fn name(self) -> &'static str {
        Self::SPELLINGS[self.index()][0]
    }

    fn find(text: &str) -> Option<Self> {
        find(Self::SPELLINGS, text).map(|index| Self::ALL[index])
    }

    fn parse(text: &str) -> Result<Self, String> {
        Self::find(text).ok_or_else(|| unknown(Self::SPELLINGS, text))
    }
}

/// Reduces a word to its letters and digits in lower case, with umlauts spelt out.
pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for letter in text.chars().flat_map(char::to_lowercase) {
        match letter {
            'ä' => folded.push_str("ae"),
            'ö' => folded.push_str("oe"),
            'ü' => folded.push_str("ue"),
            'ß' => folded.push_str("ss"),
            '\u{308}' => folded.push('e'),
            _ if letter.is_alphanumeric() => folded.push(letter),
            _ => {}
        }
    }
    folded
}

pub fn find(spellings: Spellings, text: &str) -> Option<usize> {
    spellings.iter().position(|word| word[0] == text).or_else(|| {
        let folded = fold(text);
        let matches = |spelling: &&str| spelling.bytes().filter(|&byte| byte != b'_').eq(folded.bytes());
        spellings.iter().position(|word| word.iter().any(matches))
    })
}

pub fn unknown(spellings: Spellings, text: &str) -> String {
    let names: Vec<_> = spellings.iter().map(|word| word[0]).collect();
    format!("{text:?} is not one of {}", names.join(", "))
}

/// The known name that is closest to a misspelt one.
pub fn nearest<'a>(text: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let text: String = text.to_lowercase().chars().take(64).collect();
    let likeness = |name: &str| strsim::jaro_winkler(&text, &name.to_lowercase());
    known.into_iter().max_by(|left, right| likeness(left).total_cmp(&likeness(right)))
}

/// Declares a [`Keyword`] enum. Other spellings are written as [`fold`] leaves them.
///
/// The store keeps a word's place in its list, so new words go at the end.
macro_rules! keywords {
    ($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $($spelling:literal)|+,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $name { $($(#[$doc])* $variant,)+ }

        impl $crate::base::keyword::Keyword for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const SPELLINGS: $crate::base::keyword::Spellings = &[$(&[$($spelling),+]),+];

            fn index(self) -> usize {
                self as usize
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad($crate::base::keyword::Keyword::name(*self))
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str($crate::base::keyword::Keyword::name(*self))
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let text = <String as serde::Deserialize>::deserialize(deserializer)?;
                $crate::base::keyword::Keyword::parse(&text).map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use keywords;

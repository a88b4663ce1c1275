//! The macros that declare a set of words.

/// Declares a `Keyword` enum, whose order is that of its list. Other spellings are written as `fold` leaves them.
///
/// Words that the store keeps need [`coded_keywords`].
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

        $crate::base::keyword::written_by_name!($name);
    };
}
pub(crate) use keywords;

/// Declares a `Coded` enum: like [`keywords`], with each word's code after its name, as in `Male(1) = "m"`.
///
/// The codes give the order of `ALL`, of `SPELLINGS` and of comparisons, so the list's own order means nothing.
/// A new word takes the next free code. A code that is missing, repeated or skipped does not compile.
macro_rules! coded_keywords {
    ($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident($code:literal) = $($spelling:literal)|+,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        pub enum $name { $($(#[$doc])* $variant = $code,)+ }

        const _: () = {
            let count = [$($code),+].len();
            $(assert!($code < count, concat!("a code below that of ", stringify!($variant), " has no word"));)+
        };

        impl $crate::base::keyword::Keyword for $name {
            const ALL: &'static [Self] = &$crate::base::keyword::in_code_order([$(Self::$variant),+], [$($code),+]);
            const SPELLINGS: $crate::base::keyword::Spellings =
                &$crate::base::keyword::in_code_order::<&[&str], _>([$(&[$($spelling),+]),+], [$($code),+]);

            fn index(self) -> usize {
                self as usize
            }
        }

        impl $crate::base::keyword::Coded for $name {
            fn code(self) -> u8 {
                self as u8
            }
        }

        $crate::base::keyword::written_by_name!($name);
    };
}
pub(crate) use coded_keywords;

/// Text and JSON have a word's canonical name.
macro_rules! written_by_name {
    ($name:ident) => {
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
pub(crate) use written_by_name;

//! The identifiers that users give things. They are text and are compared exactly: `007` is not `7`.

use std::fmt;
use std::hash::{Hash, Hasher};

use compact_str::CompactString;
use serde::{Deserialize, Serialize};

macro_rules! name {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        #[serde(transparent)]
        pub struct $name(CompactString);

        impl $name {
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        /// A fold compares them at each step. They are short and mostly differ at the end, so this beats a call.
        impl PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.0.len() == other.0.len() && self.0.bytes().rev().eq(other.0.bytes().rev())
            }
        }

        impl Hash for $name {
            fn hash<H: Hasher>(&self, hasher: &mut H) {
                self.0.hash(hasher);
            }
        }

        impl<T: Into<CompactString> + AsRef<str>> From<T> for $name {
            fn from(text: T) -> Self {
                Self(text.into())
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(self.as_str())
            }
        }
    };
}

name! {
    /// Unique among all events.
    EventId
}
name! {
    /// An insured person.
    PersonId
}
name! {
    /// One person in one tariff (Tarifposition); unique within the person.
    CoverId
}
name! {
    /// The `code` of a tariff.
    TariffCode
}

//! The sex of a person, or of a basis.

use crate::base::keyword::keywords;

keywords! {
    Sex {
        Female = "f" | "w" | "female" | "weiblich" | "frau" | "frauen",
        Male = "m" | "male" | "maennlich" | "mann" | "maenner",
        Diverse = "d" | "diverse" | "divers",
    }
}

//! The sex of a person, or of a basis.

use crate::base::keyword::coded_keywords;

coded_keywords! {
    Sex {
        Female(0) = "f" | "w" | "female" | "weiblich" | "frau" | "frauen",
        Male(1) = "m" | "male" | "maennlich" | "mann" | "maenner",
        Diverse(2) = "d" | "diverse" | "divers",
    }
}

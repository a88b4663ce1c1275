//! What the actuary says of the triggers.

use crate::base::keyword::{fold, keywords};
use crate::base::names::TariffCode;
use crate::review::trigger::Unit;

keywords! {
    Trigger {
        Claims = "claims" | "claims15kvav" | "schaden" | "leistungen" | "versicherungsleistungen",
        Mortality = "mortality" | "mortality16kvav" | "sterblichkeit",
    }
}

impl Trigger {
    pub fn of(unit: &Unit) -> Self {
        if unit.is_of_claims() { Self::Claims } else { Self::Mortality }
    }
}

pub struct Comment {
    /// Of its file.
    pub line: u64,
    pub tariff: TariffCode,
    /// Without one, it is for every unit.
    pub unit: Option<String>,
    /// Tells units of one name apart.
    pub basis: Option<String>,
    /// Without one, it is for both.
    pub trigger: Option<Trigger>,
    pub text: String,
}

impl Comment {
    pub fn is_on(&self, tariff: &TariffCode, unit: &Unit) -> bool {
        self.tariff.as_str().eq_ignore_ascii_case(tariff.as_str())
            && self.unit.as_ref().is_none_or(|name| fold(name) == fold(&unit.unit))
            && self.basis.as_ref().is_none_or(|label| fold(label) == fold(&unit.basis))
            && self.trigger.is_none_or(|trigger| trigger == Trigger::of(unit))
    }
}

//! What the fold has calculated as it was told, although the input may be wrong.

use serde::{Deserialize, Serialize};

use crate::base::calendar::Date;
use crate::base::names::{CoverId, TariffCode};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Doubt {
    pub cover: CoverId,
    pub day: Date,
    pub matter: Matter,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Matter {
    /// The tariff is portable only by default, but the cover began in it before there were transfer values.
    PortableByDefault(TariffCode),
    /// The standard tariff is closed to those who were first insured once there were transfer values.
    NewcomerInStandardTariff,
    /// A migrated reserve in the basic tariff was scaled to another share.
    BasicReserveScaled,
    /// The change back from the basic tariff restores nothing, since the need had not ended before it.
    ReturnInNeed,
}

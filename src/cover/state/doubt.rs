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
    /// The standby starts anew, so its price and reserve are not those of one that was running.
    RiskStandbyOnMigrationDay,
    /// An attached cover on standby lies dormant with its main cover, and so will resume as an active one.
    StandbyEndsInDormancy,
    LateReinstatement,
    /// The cover is past this training tariff's last band, and stays in it.
    StaysInTraining(TariffCode),
    /// This tariff has no premium for a child whose free cover has ended, so it stays free.
    StaysFree(TariffCode),
    /// A layer stays active beside its main cover's standby, for which its basis of this tariff has no price.
    LayerStaysActive(TariffCode),
}

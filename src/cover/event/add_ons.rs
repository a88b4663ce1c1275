//! What is added to or taken off the tariff's premium, and how events change it.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::base::calendar::Date;
use crate::base::money::Cents;
use crate::base::names::CoverId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AddOns {
    pub risk_loading: Decimal,
    /// Monthly.
    pub fixed_risk_loading: Cents,
    pub group_discount: Decimal,
    pub exclusion_discount: Decimal,
    /// For yearly payment (Skonto).
    pub payment_discount: Decimal,
    /// Hilfebedürftig (§ 152(4) VAG).
    pub in_need: bool,
    /// The part of the highest premium that applies. Absent if it is the whole.
    pub cap_share: Option<Decimal>,
    /// The first capped day in compulsory care, if an event has named it.
    pub cap_from: Option<Date>,
    /// A child's last free day in compulsory care. Absent once it has passed.
    pub free_until: Option<Date>,
}

impl AddOns {
    pub fn discounts(&self) -> Decimal {
        self.group_discount + self.exclusion_discount
    }
}

/// What an event names of the add-ons and the main cover. The rest stays as it is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arrangement {
    pub risk_loading: Option<Decimal>,
    pub fixed_risk_loading: Option<Cents>,
    pub group_discount: Option<Decimal>,
    pub exclusion_discount: Option<Decimal>,
    pub payment_discount: Option<Decimal>,
    pub in_need: Option<bool>,
    pub cap_share: Option<Decimal>,
    pub cap_from: Option<Date>,
    pub free_until: Option<Date>,
    pub part_of: Option<CoverId>,
}

impl Arrangement {
    /// The add-ons from `day` on.
    pub fn applied_to(&self, before: AddOns, day: Date) -> AddOns {
        AddOns {
            risk_loading: self.risk_loading.unwrap_or(before.risk_loading),
            fixed_risk_loading: self.fixed_risk_loading.unwrap_or(before.fixed_risk_loading),
            group_discount: self.group_discount.unwrap_or(before.group_discount),
            exclusion_discount: self.exclusion_discount.unwrap_or(before.exclusion_discount),
            payment_discount: self.payment_discount.unwrap_or(before.payment_discount),
            in_need: self.in_need.unwrap_or(before.in_need),
            cap_share: self.cap_share.or(before.cap_share),
            cap_from: self.cap_from.or(before.cap_from),
            free_until: self.free_until.or(before.free_until).filter(|last_day| *last_day >= day),
        }
    }
}

//! Whether a cover is active, on standby or dormant.

use rust_decimal::Decimal;

use super::{Cover, Plan, Standby};
use crate::base::keyword::coded_keywords;
use crate::tariff::StandbyTerms;

coded_keywords! {
    Status {
        Active(0) = "active",
        StandbyFull(1) = "standby_full",
        StandbyRisk(2) = "standby_risk",
        StandbyPartial(3) = "standby_partial",
        Emergency(4) = "emergency",
        Dormant(5) = "dormant",
    }
}

impl<'a> Cover<'a> {
    pub fn status(&self) -> Status {
        match self.standby {
            None => Status::Active,
            Some(Standby::Full) => Status::StandbyFull,
            Some(Standby::Risk { .. }) => Status::StandbyRisk,
            Some(Standby::Partial(_)) => Status::StandbyPartial,
            Some(Standby::Dormant { emergency: Some(_), .. }) => Status::Emergency,
            Some(Standby::Dormant { emergency: None, .. }) => Status::Dormant,
        }
    }

    /// Its own tariff pays no claims, and it takes no add-ons: on any standby but a partial one.
    pub fn rests(&self) -> bool {
        !matches!(self.standby, None | Some(Standby::Partial(_)))
    }

    pub fn is_on_risk_standby(&self) -> bool {
        matches!(self.standby, Some(Standby::Risk { .. }))
    }

    pub fn is_on_partial_standby(&self) -> bool {
        matches!(self.standby, Some(Standby::Partial(_)))
    }

    /// With or without the emergency tariff.
    pub fn lies_dormant(&self) -> bool {
        matches!(self.standby, Some(Standby::Dormant { .. }))
    }

    pub fn emergency_plan(&self) -> Option<&Plan<'a>> {
        match &self.standby {
            Some(Standby::Dormant { emergency, .. }) => emergency.as_ref(),
            _ => None,
        }
    }

    /// `V(u)` of a cover that pays no net premium: on risk standby, or dormant.
    pub fn carried_reserve(&self) -> Option<Decimal> {
        match self.standby {
            Some(Standby::Risk { reserve, .. } | Standby::Dormant { reserve, .. }) => Some(reserve),
            _ => None,
        }
    }

    pub fn carries_reserve(&self) -> bool {
        self.carried_reserve().is_some()
    }

    pub fn standby_terms(&self) -> Option<&'a StandbyTerms> {
        self.plan.standby_terms()
    }
}

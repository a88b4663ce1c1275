//! The ways in which a cover can stand by (Anwartschaft) or lie dormant (Ruhen).

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::base::calendar::Date;

/// Each `reserve` is `V(u)`, which no longer follows from `Z`, and so is carried here.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Standby<P> {
    Full,
    Risk {
        since: Date,
        reserve: Decimal,
    },
    /// The cover's plan is the target's; this is the one that pays claims meanwhile.
    Partial(P),
    Dormant {
        reserve: Decimal,
        /// The emergency tariff on the basis in force, if this is the cover that bears it.
        emergency: Option<P>,
    },
}

impl<P> Standby<P> {
    pub(super) fn with_plans<Q, E>(self, convert: impl Fn(P) -> Result<Q, E>) -> Result<Standby<Q>, E> {
        Ok(match self {
            Self::Full => Standby::Full,
            Self::Risk { since, reserve } => Standby::Risk { since, reserve },
            Self::Partial(insured) => Standby::Partial(convert(insured)?),
            Self::Dormant { reserve, emergency } => {
                Standby::Dormant { reserve, emergency: emergency.map(convert).transpose()? }
            }
        })
    }

    pub fn carried_reserve_mut(&mut self) -> Option<&mut Decimal> {
        match self {
            Self::Risk { reserve, .. } | Self::Dormant { reserve, .. } => Some(reserve),
            Self::Full | Self::Partial(_) => None,
        }
    }
}

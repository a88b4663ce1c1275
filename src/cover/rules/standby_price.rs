//! What a standby costs each month (Anwartschaftsbeitrag).

use rust_decimal::Decimal;

use crate::base::formula::formula;
use crate::base::formula::operations::cents;
use crate::base::money::Cents;
use crate::cover::event::{Held, StandbyKind};
use crate::cover::observation::Notes;
use crate::cover::state::{Cover, Plan, Standby};

formula! {
    AtRate: "Monthly amount on standby", "§ 204(5) VVG, technical basis";
    given rate as "rate", gross as "b";
    "premium": Cents = cents(rate * cents(gross / 12))
}

formula! {
    Flat: "Flat monthly amount on standby", "§ 204(5) VVG, technical basis";
    given flat as "flat";
    "premium": Cents = cents(flat)
}

formula! {
    /// The insured tariff `i` without its reserve, and a full standby on the target `j`.
    PartialGross: "Gross premium in partial standby", "§ 204(5) VVG, technical basis";
    given insured_rate as "rateᵢ", insured_gross as "bᵢ", target_rate as "rateⱼ", target_gross as "bⱼ";
    "b" = (1 - insured_rate) * insured_gross + target_rate * target_gross
}

pub fn require(plan: &Plan, kind: StandbyKind) -> Result<(), Held> {
    let is_priced = plan.standby_terms().is_some_and(|terms| match kind {
        StandbyKind::Full | StandbyKind::Partial => terms.full_rate.is_some(),
        StandbyKind::Risk => terms.risk_rate.or(terms.risk_flat).is_some(),
        StandbyKind::Emergency | StandbyKind::Dormant => true,
    });
    if is_priced { Ok(()) } else { Err(Held::NoStandbyPrice(plan.tariff.code.clone(), kind)) }
}

/// Whether `plan` prices the standby that the cover is on, if any.
pub fn require_present(cover: &Cover, plan: &Plan) -> Result<(), Held> {
    match cover.standby {
        None | Some(Standby::Dormant { .. }) => Ok(()),
        Some(Standby::Full) => require(plan, StandbyKind::Full),
        Some(Standby::Risk { .. }) => require(plan, StandbyKind::Risk),
        Some(Standby::Partial(_)) => require(plan, StandbyKind::Partial),
    }
}

/// On full or risk standby. [`require`] has let no cover onto a standby without a price.
pub fn monthly(cover: &Cover, gross: Decimal, notes: Notes) -> Cents {
    if !cover.is_on_risk_standby() {
        return notes.work(AtRate { rate: full_rate(&cover.plan), gross });
    }
    let terms = cover.standby_terms();
    if let Some(rate) = terms.and_then(|terms| terms.risk_rate) {
        return notes.work(AtRate { rate, gross });
    }
    let flat = terms.and_then(|terms| terms.risk_flat).unwrap_or_default();
    notes.work(Flat { flat: cover.plan.terms.scale(flat) })
}

pub fn partial_gross(cover: &Cover, insured: &Plan, target_gross: Decimal, notes: Notes) -> Decimal {
    notes.work(PartialGross {
        insured_rate: full_rate(insured),
        insured_gross: insured.gross(cover.age()),
        target_rate: full_rate(&cover.plan),
        target_gross,
    })
}

fn full_rate(plan: &Plan) -> Decimal {
    plan.standby_terms().and_then(|terms| terms.full_rate).unwrap_or_default()
}

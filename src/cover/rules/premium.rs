//! The amount payable on the first of a month (Zahlbeitrag).

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::{options, premium_cap, standby_price, standby_savings, surcharge};
use crate::base::formula::formula;
use crate::base::formula::operations::cents;
use crate::base::money::Cents;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::observation::{Notes, OptionLoading, Premium, Step};
use crate::cover::state::{Cover, Standby};
use crate::tariff::{Line, Role, Rules};

formula! {
    Monthly: "Monthly premium", "technical basis";
    given gross as "b", refund_loading as "refund", option_loading as "option", discounts as "discounts";
    "premium": Cents = cents((gross + refund_loading + option_loading) / 12 * (1 - discounts))
}

formula! {
    /// With the Risikozuschlag.
    Due: "Amount payable each month", "§ 203(1) VVG";
    given premium: Cents as "premium", surcharge: Cents as "surcharge", risk_loading as "risk loading";
    "payable": Cents = premium + surcharge + cents(premium * risk_loading)
}

impl Cover<'_> {
    /// What is due on the first of a month in the present state.
    pub fn premium(&self, rules: &Rules) -> Premium {
        explain(self, rules, Notes::Discarded)
    }
}

/// [`Cover::premium`], with its formulas.
pub fn explain(cover: &Cover, rules: &Rules, notes: Notes) -> Premium {
    let gross = gross(cover, notes);
    if cover.is_dormant() {
        let price = standby_price::monthly(cover, gross, notes);
        return Premium {
            gross,
            option_loading: OptionLoading::default(),
            premium: price,
            surcharge: Cents::ZERO,
            risk_loading: Cents::ZERO,
            payable: premium_cap::capped(price, cover, rules, notes),
        };
    }
    let insured = cover.insured();
    let option_loading = options::loading(cover, notes);
    let premium = notes.work(Monthly {
        gross,
        refund_loading: insured.terms.scale(insured.spec().refund_loading),
        option_loading: option_loading.total,
        discounts: cover.add_ons.discounts(),
    });
    let surcharge = surcharge::on(premium, cover, notes);
    let due = notes.work_unless(premium, Due { premium, surcharge, risk_loading: risk_loading(cover, notes) });
    Premium {
        gross,
        option_loading,
        premium,
        surcharge,
        risk_loading: due - premium - surcharge,
        payable: premium_cap::capped(due, cover, rules, notes),
    }
}

/// The cover keeps a loading that is not charged, for a later tariff (§ 204(1) no. 1 VVG).
fn risk_loading(cover: &Cover, notes: Notes) -> Decimal {
    let agreed = cover.add_ons.risk_loading;
    if agreed.is_zero() {
        return agreed;
    }
    let tariff = cover.tariff();
    if tariff.role == Some(Role::Basic) {
        notes.remark("The basic tariff charges no risk loading", "§ 203(1) VVG");
        return Decimal::ZERO;
    }
    if tariff.line == Line::CareSubsidised {
        notes.remark("Subsidised care charges no risk loading", "§ 127(2) no. 3 SGB XI");
        return Decimal::ZERO;
    }
    agreed
}

/// The yearly gross premium that the monthly one rests on.
fn gross(cover: &Cover, notes: Notes) -> Decimal {
    let own = || notes.work(cover.plan.terms.gross_formula(cover.age(), cover.plan.net));
    match &cover.standby {
        None | Some(Standby::Full) => own(),
        Some(Standby::Risk { start_age, .. }) => cover.plan.terms.new_gross(*start_age),
        Some(Standby::Partial(insured)) => standby_price::partial_gross(cover, insured, own(), notes),
    }
}

/// The same premium falls due on the first of each of these months.
pub fn collect(cover: &mut CoverBooks, months: RangeInclusive<u32>) {
    let count = months.end() + 1 - months.start();
    let due = cover.premium(cover.rules());
    cover.apply(Effect::CollectSurcharges(due.surcharge.times(count)));
    if let Some(monthly) = standby_savings::monthly(cover, due.premium) {
        cover.apply(Effect::CollectStandbySavings(monthly * Decimal::from(count)));
    }
    cover.report(Step::Due(months, &due));
}

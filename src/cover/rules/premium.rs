//! The amount payable on the first of a month (Zahlbeitrag).

use std::ops::RangeInclusive;

use chrono::Datelike;
use rust_decimal::Decimal;

use super::{offset, options, premium_cap, standby_price, standby_savings, surcharge};
use crate::base::calendar::tariff_age;
use crate::base::formula::formula;
use crate::base::formula::operations::cents;
use crate::base::money::Cents;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::observation::{Notes, Premium, Step};
use crate::cover::state::{Cover, Plan, Standby};
use crate::tariff::{Line, Role, Rules};

formula! {
    [remembered] Monthly: "Monthly premium", "technical basis";
    given gross as "b", refund_loading as "refund", option_loading as "option", discounts as "discounts";
    "premium": Cents = cents((gross + refund_loading + option_loading) / 12 * (1 - discounts))
}

formula! {
    /// It is uniform, and has no add-ons.
    Emergency: "Monthly premium in the emergency tariff", "§ 153(2) VAG";
    given gross as "b";
    "premium": Cents = cents(gross / 12)
}

formula! {
    /// With the Risikozuschlag.
    Due: "Amount payable each month", "§ 203(1) VVG";
    given premium: Cents as "premium", surcharge: Cents as "surcharge", risk_loading as "risk loading";
    "payable": Cents = premium + surcharge + cents(premium * risk_loading)
}

formula! {
    WithFixedLoading: "Amount payable with the risk loading in euros", "§ 203(1) VVG";
    given due: Cents as "payable", loading: Cents as "fixed risk loading";
    "payable": Cents = due + loading
}

formula! {
    /// Skonto.
    PaidYearly: "Amount payable less the discount for yearly payment", "technical basis";
    given due: Cents as "payable", discount as "payment discount";
    "payable": Cents = due - cents(due * discount)
}

impl Cover<'_> {
    /// What is due on the first of a month in the present state.
    pub fn premium(&self, rules: &Rules) -> Premium {
        explain(self, rules, Notes::Discarded)
    }
}

/// [`Cover::premium`], with its formulas.
pub fn explain(cover: &Cover, rules: &Rules, notes: Notes) -> Premium {
    let Some(uncapped) = before_cap(cover, notes) else { return Premium::default() };
    let capped = premium_cap::capped(uncapped.payable, cover, rules, notes);
    let payable = offset::deducted(capped, cover, notes);
    Premium { shortfall: uncapped.payable - capped, offset: capped - payable, payable, ..uncapped }
}

/// Absent if the cover costs nothing.
fn before_cap(cover: &Cover, notes: Notes) -> Option<Premium> {
    if cover.is_free() {
        notes.remark("A child is free in compulsory care", "§§ 110(1) no. 2f, (3) no. 6, 25(2) SGB XI");
        return None;
    }
    let age = cover.age();
    let gross_of = |plan: &Plan| notes.work(plan.terms.gross_formula(age, plan.net));
    let plain = |gross, premium| Premium { gross, premium, payable: premium, ..Premium::default() };
    let on_standby = |gross| plain(gross, standby_price::monthly(cover, gross, notes));
    Some(match &cover.standby {
        None => with_add_ons(cover, gross_of(&cover.plan), notes),
        Some(Standby::Partial(insured)) => {
            with_add_ons(cover, standby_price::partial_gross(cover, insured, gross_of(&cover.plan), notes), notes)
        }
        Some(Standby::Full) => on_standby(gross_of(&cover.plan)),
        Some(Standby::Risk { since, .. }) => {
            on_standby(cover.plan.terms.new_gross(tariff_age(cover.contract.birth_date, since.year())))
        }
        Some(Standby::Dormant { emergency, .. }) => {
            let plan = emergency.as_ref()?;
            notes.remark(
                format_args!("The premium is that of tariff {}, basis {}", plan.tariff.code, plan.spec().valid_from),
                "§ 193(7) VVG",
            );
            let gross = gross_of(plan);
            plain(gross, notes.work(Emergency { gross }))
        }
    })
}

fn with_add_ons(cover: &Cover, gross: Decimal, notes: Notes) -> Premium {
    let insured = cover.insured();
    let option_loading = options::loading(cover, notes);
    let premium = notes.work(Monthly {
        gross,
        refund_loading: insured.terms.scale(insured.spec().refund_loading),
        option_loading: option_loading.total,
        discounts: cover.add_ons.discounts(),
    });
    let surcharge = surcharge::on(premium, cover, notes);
    let due = with_risk_loadings(cover, premium, surcharge, notes);
    Premium {
        gross,
        option_loading,
        premium,
        surcharge,
        risk_loading: due - premium - surcharge,
        payable: notes.work_unless(due, PaidYearly { due, discount: cover.add_ons.payment_discount }),
        ..Premium::default()
    }
}

fn with_risk_loadings(cover: &Cover, premium: Cents, surcharge: Cents, notes: Notes) -> Cents {
    let agreed = &cover.add_ons;
    let has_loading = !agreed.risk_loading.is_zero() || !agreed.fixed_risk_loading.is_zero();
    if !has_loading || !charges_risk_loadings(cover, notes) {
        return notes.work_unless(premium, Due { premium, surcharge, risk_loading: Decimal::ZERO });
    }
    let due = notes.work_unless(premium, Due { premium, surcharge, risk_loading: agreed.risk_loading });
    notes.work_unless(due, WithFixedLoading { due, loading: agreed.fixed_risk_loading })
}

/// The cover keeps a loading that is not charged, for a later tariff (§ 204(1) no. 1 VVG).
fn charges_risk_loadings(cover: &Cover, notes: Notes) -> bool {
    let tariff = cover.tariff();
    if tariff.role == Some(Role::Basic) {
        notes.remark("The basic tariff charges no risk loading", "§ 203(1) VVG");
        return false;
    }
    if tariff.line == Line::CareSubsidised {
        notes.remark("Subsidised care charges no risk loading", "§ 127(2) no. 3 SGB XI");
        return false;
    }
    true
}

/// The same premium falls due on the first of each of these months. In the emergency tariff it is a single month.
pub fn collect(cover: &mut CoverBooks, months: RangeInclusive<u32>) {
    let count = months.end() + 1 - months.start();
    let due = cover.premium(cover.rules());
    cover.apply(Effect::CollectSurcharges(due.surcharge.times(count)));
    if let Some(monthly) = standby_savings::monthly(cover, due.premium) {
        cover.apply(Effect::CollectStandbySavings(monthly * Decimal::from(count)));
    }
    cover.report(Step::Due(months, &due));
    offset::draw(cover, &due);
}

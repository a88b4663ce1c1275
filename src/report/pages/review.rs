//! The results of the actuary's round.

use rust_decimal::Decimal;

use super::{reserve_chart, reserve_table, with_reserve};
use crate::base::keyword::Keyword;
use crate::base::money::Cents;
use crate::cover::Limit;
use crate::report::chart::{Chart, Marks};
use crate::report::{Block, Document, Value, label, table};
use crate::review::adjust::Preview;
use crate::review::calibrate::{Claims, UnitCosts};
use crate::review::compare::Comparison;
use crate::review::project::{Figure, Projection};
use crate::review::quote::{PersonQuote, TariffQuote};
use crate::review::standby::Rates;
use crate::review::trigger::{Triggers, Working};

fn euros(amount: impl Into<Option<Cents>>) -> Option<Decimal> {
    amount.into().map(Cents::euros)
}

fn points(rate: Option<Decimal>) -> Option<Decimal> {
    rate.map(|rate| rate.saturating_mul(Decimal::ONE_HUNDRED))
}

pub fn tariff_quote(quote: &TariffQuote) -> Document {
    let interest = Value::Percent(quote.interest).shown(false);
    let subtitle = format!(
        "Basis {} at {interest}; units: {}; euros a year unless called monthly, before add-ons",
        quote.basis, quote.units
    );
    Document::new(format!("Tariff {}: {}", quote.tariff, quote.name), subtitle).with(table!("ages", "New business by entry age", row in &quote.ages => {
        age: row.age, annuity: row.annuity, claims_value: row.claims_value, claims: row.claims, savings: row.savings,
        zillmer_premium: row.zillmer_premium, net_premium: row.net_premium, unit_costs: row.unit_costs,
        proportional_loadings: row.proportional_loadings, gross_premium: row.gross_premium, monthly_premium: row.monthly_premium,
    }))
}

pub fn person_quote(quote: &PersonQuote) -> Document {
    let mut document = Document::new(
        format!("Quote for person {} at {}", quote.person, quote.at),
        "Nothing is stored. Reserves are those at the attained age, in euros",
    );
    let mut cases = reserve_table(
        "cases",
        "Cases",
        &["cover", "case", "tariff", "monthly_premium", "exact_price"],
        "total_reserve",
    );
    for case in &quote.cases {
        let first = [
            (&case.cover).into(),
            (&case.case).into(),
            (&case.tariff).into(),
            case.monthly_premium.into(),
            case.exact_monthly_premium.into(),
        ];
        case.holdings.into_iter().for_each(|holdings| cases.push(with_reserve(first.clone(), holdings), false));
    }
    document.add(cases);
    for case in &quote.cases {
        case.obstacle.iter().for_each(|obstacle| {
            document
                .add(Block::Warning(format!("Cover {}, {}: not possible, because {obstacle}.", case.cover, case.case)))
        });
    }
    document.with(table!("transfer", "What a change of insurer would pass on (§ 14 KVAV)", row in quote.transfer.as_slice() => {
        from_reserve: row.from_reserve, from_surcharge_fund: row.from_surcharge_fund, transfer_value: row.transfer_value,
    }))
}

pub fn triggers(triggers: &Triggers) -> Document {
    let kind = |working: &Working| {
        if matches!(working, Working::Claims { .. }) { "claims (§ 15 KVAV)" } else { "mortality (§ 16 KVAV)" }
    };
    let verdict = if triggers.review_due { "A review of the premiums is due." } else { "No review is due." };
    let mut document = Document::new(format!("Triggers of tariff {}", triggers.tariff), verdict).with(table!("triggers", "By observation unit", unit in &triggers.units => {
        unit: &unit.unit, trigger: kind(&unit.working), basis: &unit.basis, factor: unit.factor, threshold: Value::Percent(unit.threshold), review_due: unit.review_due,
    }));
    for (number, unit) in (1..).zip(&triggers.units) {
        let name = format!("working_{number}");
        match &unit.working {
            Working::Claims { years, extrapolated_base_claim: extrapolated, calculated_base_claim: calculated } => {
                document.add(table!(&name, format!("Claims of {}: G = S / Σ L(x)·profile(x)", unit.unit), row in years => {
                    year: row.year, claims: row.claims, weighted_exposure: row.weighted_exposure, base_claim: row.base_claim,
                }));
                if let [first, second, third] = years.iter().map(|year| year.base_claim).collect::<Vec<_>>()[..] {
                    let factor = unit.factor;
                    document.add(Block::Code(format!(
                        "extrapolated = 3/2 · ({third} − {first}) + ({first} + {second} + {third}) / 3 = {extrapolated}\nfactor = {extrapolated} / {calculated} = {factor}"
                    )));
                }
            }
            Working::Mortality { ranges } => document.add(table!(&name, format!("Mortality of {}: A with the newest table over A with the tariff's", unit.unit), row in ranges => {
                first_age: row.first_age, last_age: row.last_age, mean: row.mean,
            })),
        }
    }
    document
}

fn to_paste(document: Document, lines: &str) -> Document {
    document.with(Block::Text("For the basis:".to_owned())).with(Block::Code(lines.to_owned()))
}

pub fn claims(title: &str, claims: &Claims) -> Document {
    let line = claims
        .intercept
        .zip(claims.slope)
        .map(|(intercept, slope)| format!("Line: {intercept} + {slope} · age. "))
        .unwrap_or_default();
    let document = Document::new(
        title,
        format!("{line}Euros a year and person. As CSV, the table is a file for the basis's key `profile`."),
    );
    to_paste(document.with(table!("profile", "Profile", row in &claims.ages => { age: row.age, profile: row.profile, calculated: row.calculated, observed: row.observed })), &claims.basis)
}

pub fn unit_costs(costs: &UnitCosts) -> Document {
    let rounds = table!("rounds", "Shares until they stay", (number, row) in (1..).zip(&costs.rounds) => {
        round: number, share: Value::Percent(row.share), junior_share: Value::Percent(row.junior_share), junior_premium: row.junior_premium, senior_premium: row.senior_premium,
    });
    let figures = Block::figures([
        ("Unit costs of juniors", costs.junior.into()),
        ("Unit costs of seniors", costs.senior.into()),
    ]);
    to_paste(
        Document::new("Unit costs", "Euros a year, at the representative age").with(rounds).with(figures),
        &costs.basis,
    )
}

pub fn standby_rates(rates: &Rates) -> Document {
    let ages = table!("ages", "Rates on the net premium", row in &rates.ages => {
        age: row.age, covers: row.covers, full: Value::percent(row.full_on_net), risk: Value::percent(row.risk_on_net),
    });
    let figures = Block::figures([
        ("Covers", rates.covers.into()),
        ("Full standby, mean on the gross premium", Value::Percent(rates.full_mean)),
        ("Risk standby, mean on the gross premium", Value::percent(rates.risk_mean)),
        ("Risk standby, highest", Value::percent(rates.risk_highest)),
    ]);
    to_paste(
        Document::new("Standby rates", format!("Exact prices for {} years over normal premiums", rates.years))
            .with(ages)
            .with(figures),
        &rates.basis,
    )
}

pub fn comparison(comparison: &Comparison) -> Document {
    let Comparison { tariff, first_basis, second_basis, duration, entry_ages, curve_entry_age, reserves } = comparison;
    let (later, switched) =
        (format!("Adjusted after {duration} years"), format!("Second basis after {duration} years"));
    let changes =
        entry_ages.iter().map(|row| (row.entry_age, [points(row.new_business_change), points(row.in_force_change)]));
    let curves = reserves.iter().map(|row| (row.age, [row.first_basis, row.second_basis, row.adjusted].map(euros)));
    let curve_title = format!("Reserve after entry at {curve_entry_age}, in euros");
    Document::new(format!("Two bases of tariff {tariff}"), format!("First: {first_basis}. Second: {second_basis}."))
        .with(Chart::series("Change of the premium, in percent", Marks::Lines, "Entry age", ["New business", &later], changes))
        .with(Chart::series(&curve_title, Marks::Lines, "Tariff age", ["First basis", "Second basis", &switched], curves))
        .with(table!("premiums", format!("Monthly premiums in euros: new business, and covers in force for {duration} years"), row in entry_ages => {
            entry_age: row.entry_age, new_before: row.new_business_before, new_after: row.new_business_after, new_change: Value::percent(row.new_business_change),
            in_force_before: row.in_force_before, in_force_after: row.in_force_after, in_force_change: Value::percent(row.in_force_change),
        }))
        .with(table!("reserves", curve_title, row in reserves => { age: row.age, first_basis: row.first_basis, second_basis: row.second_basis, adjusted: row.adjusted }))
}

fn limit(limit: Limit) -> String {
    let euros = limit.max_increase.map(|euros| format!("{} € a month", Cents::of(euros)));
    let parts: Vec<_> =
        euros.into_iter().chain(limit.max_increase_rate.map(|rate| Value::Percent(rate).shown(false))).collect();
    if parts.is_empty() { "none".to_owned() } else { parts.join(" and ") }
}

pub fn preview(preview: &Preview) -> Document {
    let total = &preview.total;
    let subtitle = "Premiums are monthly amounts payable, and a limit applies before their add-ons. Funds and RfB give single premiums. In euros";
    let mut document = Document::new(format!("Adjustment of tariff {} on {}", preview.tariff, preview.at), subtitle)
        .with(Block::figures([
            ("Covers adjusted", total.covers.into()),
            ("Premiums before", total.premiums_before.into()),
            ("Premiums after", total.premiums_after.into()),
            ("Increase", Value::percent(total.increase_rate)),
            ("Limit", limit(preview.limit).into()),
            ("Covers limited", total.limited_covers.into()),
            ("Absorbed by the funds", (total.from_surcharge_fund + total.from_credit_fund).into()),
            ("Cost to the RfB", total.rfb_cost.into()),
        ]));
    preview.left_out.iter().for_each(|(reason, count)| {
        document.add(Block::Warning(format!("{count} covers are left out, because {reason}.")))
    });
    if total.covers == 0 {
        return document.with(Block::Warning("No cover can be moved to a newer basis on this day.".to_owned()));
    }
    let increases = preview.ages.iter().map(|row| (&row.ages, [row.mean_increase, row.highest_increase].map(euros)));
    let sources = preview
        .ages
        .iter()
        .map(|row| (&row.ages, [row.from_surcharge_fund, row.from_credit_fund, row.rfb_cost].map(euros)));
    let classes = preview.classes.iter().map(|row| (&row.increase, [Some(row.covers.into())]));
    document
        .with(Chart::series("Increase a month, in euros", Marks::Lines, "Tariff age", ["Mean", "Highest"], increases))
        .with(Chart::series("Single premiums that soften it, in euros", Marks::Stacked, "Tariff age", ["Surcharge fund", "Credit fund", "RfB"], sources))
        .with(Chart::series("Covers by their increase", Marks::Stacked, "Increase", ["Covers"], classes))
        .with(
            table!("ages", "By age", row in preview.ages.iter().chain([total]) => {
                ages: &row.ages, covers: row.covers, premiums_before: row.premiums_before, premiums_after: row.premiums_after,
                increase: Value::percent(row.increase_rate), mean_increase: row.mean_increase, highest_increase: row.highest_increase,
                surcharge_fund: row.from_surcharge_fund, credit_fund: row.from_credit_fund, rfb_cost: row.rfb_cost,
            })
            .with_strong_last_row(),
        )
        .with(table!("increases", "By increase", row in &preview.classes => { increase: &row.increase, covers: row.covers }))
        .with(table!("limits", "What other limits would cost", row in &preview.other_limits => { limit: limit(row.limit), rfb_cost: row.rfb_cost }))
}

pub fn projection(projection: &Projection) -> Document {
    let (assumptions, years) = (&projection.assumptions, &projection.years);
    let rate = |rate: Option<Decimal>| rate.map_or("none".to_owned(), |rate| Value::Percent(rate).shown(false));
    let subtitle = format!(
        "Lapses × {}, mortality × {}; net return: {}; claims inflation: {}. Expected values in euros, without new business",
        assumptions.lapse_factor,
        assumptions.mortality_factor,
        rate(assumptions.net_return),
        rate(assumptions.claims_inflation)
    );
    let chart = |title: &str, figures: [Figure; 2]| {
        let names = figures.map(|figure| label(figure.name()));
        Chart::series(
            title,
            Marks::Lines,
            "Year",
            names.each_ref().map(String::as_str),
            years.iter().map(|row| (row.year, figures.map(|figure| euros(row.figures[figure])))),
        )
    };
    let mut flows = crate::report::Table::new(
        "flows",
        "Each year",
        ["year"].into_iter().chain(Figure::ALL.iter().map(|figure| figure.name())),
    );
    let mut reserves = reserve_table("reserves", "Reserve on 31 December", &["year"], "total_reserve");
    for row in years {
        flows.push([row.year.into()].into_iter().chain(row.figures.values().map(|amount| (*amount).into())), false);
        reserves.push(with_reserve([row.year.into()], row.reserve), false);
    }
    let title = "Present values at the start: under the bases' own decrements, the first two add up to the last two";
    Document::new(format!("Run-off of the portfolio of 31 December {}", assumptions.from), subtitle)
        .with(reserve_chart("Reserve, in euros", "Year", years.iter().map(|row| (row.year, row.reserve))))
        .with(chart("Premiums and claims, in euros", [Figure::Premiums, Figure::Claims]))
        .with(chart("Statutory surcharge, in euros", [Figure::SurchargeIncome, Figure::SurchargeFundUsed]))
        .with(chart("Persons and covers", [Figure::Persons, Figure::Covers]))
        .with(flows)
        .with(reserves)
        .with(table!("present_values", title, (item, amount) in projection.present_values.iter() => { item: label(item.name()), amount: *amount }))
}

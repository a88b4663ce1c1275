//! One `[[basis]]` of a tariff file.

use rust_decimal::{Decimal, dec};

use super::table::{Reader, Tables};
use super::{Files, special};
use crate::base::limits;
use crate::input::Unit;
use crate::input::toml::Section;
use crate::tariff::{
    Band, Basis, BasisSpec, Calculation, Conventions, Line, Loadings, OptionChoice, OptionTerms, Role, StandbyTerms,
    Table, Tariff,
};

/// § 4 KVAV.
pub const HIGHEST_INTEREST: Decimal = dec!(0.035);
/// § 7 KVAV.
const LEAST_SAFETY: Decimal = dec!(0.05);
const HIGHEST_SHARE: Decimal = dec!(0.99);

fn euros(section: &Section<'_>, key: &str) -> Option<Decimal> {
    section.number(key, Unit::Euros, Decimal::ZERO..=limits::BASIS_AMOUNT)
}

fn share(section: &Section<'_>, key: &str) -> Decimal {
    section.number(key, Unit::Rate, Decimal::ZERO..=HIGHEST_SHARE).unwrap_or_default()
}

fn rate(section: &Section<'_>, key: &str) -> Option<Decimal> {
    section.number(key, Unit::Rate, Decimal::ZERO..=Decimal::ONE)
}

fn months(section: &Section<'_>, key: &str) -> Decimal {
    section.number(key, Unit::Plain, Decimal::ZERO..=dec!(120)).unwrap_or_default()
}

/// The basis; `None` if it has a fault, which is then recorded. `codes` are those of all tariffs.
pub fn read(
    section: &Section<'_>,
    tariff: &Tariff,
    codes: &[String],
    files: &mut Files,
    tables: &mut Tables,
) -> Option<Basis> {
    let faults_before = section.fault_count();
    let saves = tariff.calculation == Calculation::Life;
    if saves {
        section.require(&["valid_from", "interest", "base_claim", "junior"]);
    } else {
        section.require(&["valid_from", "bands", "junior"]);
    }
    let spec = read_spec(section, tariff, codes, files, tables);
    if !saves && section.has("table") {
        section.refuse("table", "a tariff with calculation = \"risk\" has bands only");
    }
    check_interest(section, spec.interest);
    if section.fault_count() > faults_before || (saves && spec.table.is_none()) {
        return None;
    }
    check_loadings(section, &spec, tariff.line);
    check_bands(section, &spec);
    special::check_bands(section, tariff, &spec.bands);
    check_transfers(section, &spec, tariff);
    match Basis::new(spec) {
        Ok(basis) => Some(basis),
        Err(flaw) => {
            section.refuse(flaw.key, flaw.cause);
            None
        }
    }
}

/// A wrong key has its fault recorded, and its default lets the reading go on.
fn read_spec(
    section: &Section<'_>,
    tariff: &Tariff,
    codes: &[String],
    files: &mut Files,
    tables: &mut Tables,
) -> BasisSpec {
    let saves = tariff.calculation == Calculation::Life;
    let sex = section.word("sex");
    BasisSpec {
        valid_from: section.date("valid_from").unwrap_or_default(),
        sex,
        interest: section.number("interest", Unit::Rate, Decimal::ZERO..=dec!(100)).unwrap_or_default(),
        table: if saves { tables.read(section, Reader { tariff: &tariff.code, sex }, files) } else { None },
        base_claim: euros(section, "base_claim").unwrap_or_default(),
        junior: section.section("junior", loadings).unwrap_or_default(),
        children: section.section("children", loadings),
        senior: section.section("senior", loadings),
        senior_age: section.integer("senior_age", 0..=limits::AGE).unwrap_or(65),
        bands: section.sections("bands", band),
        change_cost_months: months(section, "change_cost_months"),
        adjustment_cost_months: months(section, "adjustment_cost_months"),
        refund_loading: euros(section, "refund_loading").unwrap_or_default(),
        level_after_peak: section.flag("level_after_peak").unwrap_or_default(),
        standby: section.section("standby", standby),
        options: section.section("options", |section| options(section, codes)),
        conventions: section.section("conventions", conventions).unwrap_or_default(),
        first_year_acquisition: share(section, "first_year_acquisition"),
        selection_savings_months: section
            .numbers("selection_savings_months", Decimal::ZERO..=dec!(12))
            .unwrap_or_default(),
        expires: tariff.expires,
        cost_rate_for_adults: tariff.form_column.is_daily_allowance() || tariff.line == Line::CareCompulsory,
    }
}

fn check_interest(section: &Section<'_>, interest: Decimal) {
    if interest > HIGHEST_INTEREST {
        let percent = (interest * Decimal::ONE_HUNDRED).normalize();
        let cause = format!("{percent} % is above the 3.5 % that § 4 KVAV allows; write 2.5 % as 0.025");
        section.refuse("interest", cause);
    }
}

fn check_loadings(section: &Section<'_>, spec: &BasisSpec, line: Line) {
    let check = |key: &str, loadings: &Loadings, may_have_cost_rate: bool| {
        let safety = loadings.safety - spec.first_year_acquisition;
        if safety < LEAST_SAFETY && line != Line::CareCompulsory {
            let cause =
                format!("the safety loading, less first_year_acquisition, is {safety}; § 7 KVAV asks for 5 % or more");
            section.refuse(key, cause);
        }
        if !loadings.cost_rate.is_zero() && !may_have_cost_rate {
            let cause =
                "§ 8(4) KVAV allows a cost_rate only for children, tariffs without savings and daily allowances";
            section.refuse(key, cause);
        }
        if !loadings.pool_levy.is_zero() && line != Line::CareCompulsory {
            section.refuse(key, "only compulsory care has a pool_levy (§ 111 SGB XI)");
        }
    };
    let adults_may_have_cost_rate = spec.table.is_none() || spec.cost_rate_for_adults;
    let covers_children = !spec.bands.is_empty() && spec.children.is_none();
    check("junior", &spec.junior, adults_may_have_cost_rate || covers_children);
    if let Some(children) = &spec.children {
        check("children", children, true);
    }
    if let Some(senior) = &spec.senior {
        check("senior", senior, adults_may_have_cost_rate);
    }
}

fn check_transfers(section: &Section<'_>, spec: &BasisSpec, tariff: &Tariff) {
    let is_barred = tariff.line == Line::CareCompulsory || tariff.role == Some(Role::Basic);
    if is_barred && spec.table.as_ref().is_some_and(Table::has_transfers) {
        let key = if section.has("w_transfer") { "w_transfer" } else { "table" };
        let cause = "has transfer probabilities (w_transfer), which § 5(2) KVAV allows neither in compulsory care \
                     nor in the basic tariff";
        section.refuse(key, cause);
    }
}

fn check_bands(section: &Section<'_>, spec: &BasisSpec) {
    if spec.children.is_some() && spec.bands.is_empty() {
        section.refuse("children", "applies at the ages of the bands, and the basis has none");
    }
    if !spec.bands.is_sorted_by(|left, right| left.to_age < right.to_age) {
        section.refuse("bands", "to_age must rise from band to band");
        return;
    }
    let bands_end = spec.bands.last().map(|band| band.to_age);
    let table_start = spec.table.as_ref().map(|table| table.first_age);
    match (bands_end, table_start) {
        (None, None) => section.refuse("bands", "needs at least one band"),
        (Some(end), Some(start)) if end + 1 < start => {
            let cause = format!("there is a gap in the ages: the bands end at {end}, and the table starts at {start}");
            section.refuse("bands", cause);
        }
        _ => {}
    }
}

fn loadings(section: &Section<'_>) -> Loadings {
    let euros = |key| euros(section, key).unwrap_or_default();
    Loadings {
        safety: share(section, "safety"),
        basic_tariff: share(section, "basic_tariff"),
        standard_tariff: share(section, "standard_tariff"),
        cost_rate: share(section, "cost_rate"),
        direct_acquisition: euros("direct_acquisition"),
        indirect_acquisition: euros("indirect_acquisition"),
        claims_handling: euros("claims_handling"),
        administration: euros("administration"),
        refund: euros("refund"),
        pool_levy: euros("pool_levy"),
    }
}

fn band(section: &Section<'_>) -> Option<Band> {
    section.require(&["to_age", "claim"]);
    let to_age = section.integer("to_age", 0..=limits::AGE);
    let claim = euros(section, "claim");
    Some(Band { to_age: to_age?, claim: claim? })
}

fn standby(section: &Section<'_>) -> StandbyTerms {
    if section.has("risk_rate") && section.has("risk_flat") {
        section.refuse("risk_flat", "give either risk_rate or risk_flat");
    }
    StandbyTerms {
        full_rate: rate(section, "full_rate"),
        risk_rate: rate(section, "risk_rate"),
        risk_flat: euros(section, "risk_flat"),
        safety: share(section, "safety"),
        unit_cost: euros(section, "unit_cost").unwrap_or_default(),
        extra_monthly: euros(section, "extra_monthly"),
    }
}

fn options(section: &Section<'_>, codes: &[String]) -> OptionTerms {
    OptionTerms {
        trend: section.number("trend", Unit::Rate, Decimal::ZERO..=Decimal::TEN).unwrap_or(Decimal::ONE),
        safety: share(section, "safety"),
        unit_cost: euros(section, "unit_cost").unwrap_or_default(),
        flat: euros(section, "flat"),
        choices: section.sections("choices", |section| choice(section, codes)),
    }
}

fn choice(section: &Section<'_>, codes: &[String]) -> Option<OptionChoice> {
    section.require(&["after_years", "tariff", "probability", "extra_monthly"]);
    let tariff = section.text("tariff");
    if let Some(code) = &tariff
        && !codes.iter().any(|known| known.eq_ignore_ascii_case(code))
    {
        section.refuse("tariff", format!("there is no tariff {code:?}"));
    }
    let after_years = section.integer("after_years", 1..=60);
    let probability = rate(section, "probability");
    let extra_monthly = euros(section, "extra_monthly");
    Some(OptionChoice {
        after_years: after_years?,
        tariff: tariff?.into(),
        probability: probability?,
        extra_monthly: extra_monthly?,
    })
}

fn conventions(section: &Section<'_>) -> Conventions {
    let places = |key| section.integer(key, 0..=20).map(i32::unsigned_abs);
    Conventions {
        discount_places: places("discount_places"),
        present_value_places: places("present_value_places"),
        round_premium: section.flag("round_premium").unwrap_or_default(),
        at_senior_age: section.word("at_senior_age").unwrap_or_default(),
        cap_at_new_business: section.flag("cap_at_new_business").unwrap_or_default(),
        funds_inherit: section.word("funds_inherit").unwrap_or_default(),
        credit_on_deterioration: section.flag("credit_on_deterioration").unwrap_or_default(),
        surcharge_paid: section.word("surcharge_paid").unwrap_or_default(),
        floor_beyond_reserve: section.flag("floor_beyond_reserve").unwrap_or_default(),
    }
}

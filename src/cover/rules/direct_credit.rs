//! The direct credit (Direktgutschrift, § 150(1), (2) VAG), on last year's balances under `mean`.

use rust_decimal::Decimal;

use crate::base::calendar::{Age, Year};
use crate::base::formula::operations::max;
use crate::base::formula::{expression, formula};
use crate::base::money::Cents;
use crate::cover::books::CoverBooks;
use crate::cover::observation::{DirectCredit, Notes};
use crate::cover::state::Cover;
use crate::tariff::{Rules, YearRules};

expression! {
    /// § 150(1): 90 % of the excess interest (Überzins), on positive reserves.
    excess_interest(net_return, interest, reserves) = 0.9 * max(0, net_return - interest) * max(0, reserves)
}

/// Through the year of this age, the surcharge fund has its own credit. Later it counts among the other reserves.
const OWN_CREDIT_AGE: Age = 65;

formula! {
    /// § 150(2) sentence 1: the surcharge fund gets all that falls on it.
    SurchargeCredit: "Direct credit on the surcharge fund", "§ 150(2) sentence 1 VAG";
    given net_return as "net return", interest as "i", surcharge_fund as "S₀";
    "credit_S" = excess_interest(net_return, interest, surcharge_fund)
}

formula! {
    /// § 150(2) sentence 2: a share of the rest. The year's factor hands on what fell on leavers.
    GeneralCredit: "Direct credit on the other reserves", "§ 150(2) sentence 2 VAG, § 20 KVAV";
    given share as "share", factor as "factor", net_return as "net return", interest as "i", reserves as "reserves₀";
    "credit_C" = share * factor * excess_interest(net_return, interest, reserves)
}

formula! {
    /// The convention `credit_on_deterioration`.
    WithDeterioration: "Other reserves with the deterioration reserve", "our choice, after § 341f(3) HGB, § 150(1) VAG";
    given reserves as "reserves₀", deterioration as "E₀";
    "reserves₀" = reserves + deterioration
}

/// § 150(2) sentences 2 and 3: 50 % up to 2000, and two points more each year.
pub fn direct_share(year: Year) -> Decimal {
    let percent = 50 + 2 * i64::from(year - 2000);
    Decimal::new(percent.clamp(50, 100), 2)
}

/// A year in which the cover's reserves earn excess interest.
struct GoodYear<'r> {
    declared: &'r YearRules,
    net_return: Decimal,
}

/// Absent where the line gets no credit, or the year has no excess interest.
fn good_year<'r>(cover: &Cover, rules: &'r Rules) -> Option<GoodYear<'r>> {
    if !cover.tariff().line.gets_direct_credit() {
        return None;
    }
    let declared = rules.year(cover.year)?;
    let net_return = declared.net_return?;
    (net_return > cover.interest()).then_some(GoodYear { declared, net_return })
}

/// The year's credit on a surcharge fund of the cover that opened the year with that amount. Absent if there is none.
pub fn on_surcharge_fund(cover: &Cover, rules: &Rules, opening: Decimal) -> Option<SurchargeCredit> {
    let GoodYear { net_return, .. } = good_year(cover, rules).filter(|_| cover.age() <= OWN_CREDIT_AGE)?;
    Some(SurchargeCredit { net_return, interest: cover.interest(), surcharge_fund: opening })
}

/// Absent where the line gets none, or the year has no excess interest. Only a cover that `stays` is credited.
pub fn of(cover: &CoverBooks, stays: bool) -> Option<DirectCredit> {
    let GoodYear { declared, net_return } = good_year(cover, cover.rules())?;
    let interest = cover.interest();
    let base = cover.credit_base;
    let with_own_credit = if cover.age() <= OWN_CREDIT_AGE { base.surcharge_fund } else { Cents::ZERO };
    let surcharge_fund = with_own_credit.euros();
    let mut reserves = (base.tariff_reserve + base.credit_fund + base.surcharge_fund - with_own_credit).euros();
    let notes = if stays { cover.notes() } else { Notes::Discarded };
    if cover.plan.spec().conventions.credit_on_deterioration && !base.deterioration_reserve.is_zero() {
        reserves = notes.work(WithDeterioration { reserves, deterioration: base.deterioration_reserve.euros() });
    }

    let share = direct_share(cover.year);
    let factor = declared.credit_factor(interest);
    let on_fund = SurchargeCredit { net_return, interest, surcharge_fund };
    let on_reserves = GeneralCredit { share, factor, net_return, interest, reserves };
    Some(DirectCredit {
        net_return,
        interest,
        surcharge_fund,
        other_reserves: reserves,
        stays,
        to_surcharge_fund: if stays { notes.work_unless(Decimal::ZERO, on_fund) } else { Decimal::ZERO },
        to_credit_fund: if stays { notes.work_unless(Decimal::ZERO, on_reserves) } else { Decimal::ZERO },
    })
}

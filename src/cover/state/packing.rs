//! How a saved person is packed. Only the same build reads it back, so these lists are no format of the store.

use rust_decimal::Decimal;

use super::accounts::{Account, Accounts};
use super::attachment::{Attachment, Heading};
use super::balance::{Balance, Components};
use super::contract::{Contract, End, Origin, Period, Presence, Start};
use super::cover::{CoverState, MONTH_AFTER_DECEMBER};
use super::doubt::Doubt;
use super::options::{Choice, ChoiceYear, Options};
use super::person::{HeldEvent, PersonState};
use super::portable::{MigratedReserve, Portable, PortableFund, Remainder};
use super::reductions::{BasicStay, Need, Reductions};
use super::saved::{NamedPlan, SavedPerson};
use super::standby::Standby;
use crate::base::calendar::year_end;
use crate::base::money::Cents;
use crate::base::pack::{packed_as_json, packed_fields, packed_keywords, packed_sparsely, packed_variants};
use crate::cover::event::{AddOns, Discount, ExitReason, Grant, Reduction};
use crate::tariff::{FormColumn, NotesKind, Pricing, Sex};

packed_fields!(SavedPerson { year, person });
packed_fields!(PersonState<P> { covers, held, doubts });

packed_sparsely!(CoverState<P> {
    id, start, contract, origin, year, closed, plan;
    portable = Some(as_it_began(&origin, &contract)),
    add_ons = AddOns::default(),
    options = Options::default(),
    credit_base = closed.unwrap_or_default(),
    accounts = with_balances_of(credit_base),
    attachment = None,
    presence = Presence::InForce,
    exit = None,
    today = year_end(year),
    next_month = MONTH_AFTER_DECEMBER,
    begin = Components::default(),
    accruing_since = start.day,
    standby = None,
    reductions = Reductions::default(),
    cap_taken = None,
    discount = None,
    remainder = None,
    credit_from_others = Decimal::ZERO,
});

#[inline]
fn as_it_began(origin: &Origin, contract: &Contract) -> Portable {
    let Origin { date, age, zillmer_amount, .. } = *origin;
    Portable { age, zillmer_amount, brought_in: contract.transfer_value, ..Portable::since(date) }
}

#[inline]
fn with_balances_of(balance: Balance) -> Accounts {
    // A fund that was never used has no places.
    let euros = |fund: Cents| if fund.is_zero() { Decimal::ZERO } else { fund.euros() };
    let surcharge_fund = Account::with_balance(euros(balance.surcharge_fund));
    Accounts { surcharge_fund, credit_fund: euros(balance.credit_fund), ..Accounts::default() }
}

packed_sparsely!(NamedPlan {
    net, tariff, valid_from;
    sex = None,
    units = Decimal::ONE,
    pricing = Pricing::AttainedAge,
});
packed_fields!(Start { migrated, event, day });
packed_sparsely!(Contract {
    birth_date, sex;
    surcharge = true,
    beihilfe = false,
    group = false,
    newborn = false,
    phased_surcharge = false,
    transfer_value = Decimal::ZERO,
    first_entry_age = None,
    full_cover = None,
});
packed_sparsely!(Origin { date, age, zillmer_amount; line_since = date, former_full = None });
packed_fields!(Period { since, until });
packed_fields!(End { last_day, reason });
packed_fields!(Portable { since, age, zillmer_amount, brought_in, basic_reserve, locked_annuity, fund });
packed_fields!(MigratedReserve { year, amount });
packed_fields!(PortableFund { account, credit_base });
packed_fields!(Remainder { released_reserve, passed_reserve, released_funds, passed_funds, taken_by });
packed_fields!(Reductions { compulsory, into_basic });
packed_fields!(Reduction { day, former_tariff, former_units, amount });
packed_fields!(BasicStay { change, need });
packed_sparsely!(AddOns {
    ;
    risk_loading = Decimal::ZERO,
    payment_discount = Decimal::ZERO,
    group_discount = Decimal::ZERO,
    exclusion_discount = Decimal::ZERO,
    fixed_risk_loading = Cents::ZERO,
    free_until = None,
    cap_from = None,
    cap_share = None,
    in_need = false,
});
packed_fields!(Attachment { main, heading, notes_kind });
packed_fields!(Heading { column, group, beihilfe });
packed_fields!(Accounts { standby_savings, extra_claims, surcharge_fund, credit_fund });
packed_fields!(Account { paid, balance });
packed_fields!(Components<T> { tariff_reserve, surcharge_fund, credit_fund, deterioration_reserve });
packed_fields!(Options { grant, interest, trend, safety, unit_cost, flat, choices });
packed_fields!(Grant { day, basis });
packed_fields!(Choice { target, entry_age, exercise_age, extra_monthly, premium, years });
packed_fields!(ChoiceYear { value, decrement });
packed_fields!(Discount { monthly, last_year });

packed_variants!(Presence { 0 => InForce, 1 => Released, 2 => Dissolved });
packed_variants!(Need { 0 => Absent, 1 => Lasting, 2 => Ended(day) });
packed_variants!(Pricing { 0 => AttainedAge, 1 => EntryAge(age), 2 => Free });
packed_variants!(Standby<P> {
    0 => Full,
    1 => Risk { since, reserve },
    2 => Partial(insured),
    3 => Dormant { reserve, emergency },
});

packed_keywords!(ExitReason, FormColumn, NotesKind, Sex);
packed_as_json!(Doubt, HeldEvent);

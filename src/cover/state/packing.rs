//! How a saved person is packed. Only the same build reads it back, so these lists are no format of the store.

use super::accounts::{Account, Accounts};
use super::attachment::{Attachment, Heading};
use super::balance::Components;
use super::contract::{Contract, End, Origin, Period, Presence, Start};
use super::cover::CoverState;
use super::doubt::Doubt;
use super::options::{Choice, ChoiceYear, Options};
use super::person::{HeldEvent, PersonState};
use super::portable::{MigratedReserve, Portable, PortableFund, Remainder};
use super::reductions::{BasicStay, Need, Reductions};
use super::saved::{NamedPlan, SavedPerson};
use super::standby::Standby;
use crate::base::pack::{packed_as_json, packed_fields, packed_keywords, packed_variants};
use crate::cover::event::{AddOns, Discount, ExitReason, Grant, Reduction};
use crate::tariff::{FormColumn, NotesKind, Pricing, Sex};

packed_fields!(SavedPerson { year, person });
packed_fields!(PersonState<P> { covers, held, doubts });

// What many covers have in common comes first, since long runs of equal bytes compress best.
packed_fields!(CoverState<P> {
    year, today, next_month, presence, exit, remainder, reductions, attachment, cap_taken, standby, discount,
    credit_from_others, options, add_ons, id, contract, plan, start, accruing_since, origin, portable, accounts,
    begin, credit_base, closed,
});

packed_fields!(NamedPlan { tariff, valid_from, sex, units, pricing, net });
packed_fields!(Start { migrated, event, day });
packed_fields!(Contract {
    surcharge,
    phased_surcharge,
    group,
    beihilfe,
    newborn,
    transfer_value,
    first_entry_age,
    full_cover,
    sex,
    birth_date,
});
packed_fields!(Origin { date, line_since, former_full, age, zillmer_amount });
packed_fields!(Period { since, until });
packed_fields!(End { last_day, reason });
packed_fields!(Portable { since, age, zillmer_amount, brought_in, basic_reserve, locked_annuity, fund });
packed_fields!(MigratedReserve { year, amount });
packed_fields!(PortableFund { account, credit_base });
packed_fields!(Remainder { released_reserve, passed_reserve, released_funds, passed_funds, taken_by });
packed_fields!(Reductions { compulsory, into_basic });
packed_fields!(Reduction { day, former_tariff, former_units, amount });
packed_fields!(BasicStay { change, need });
packed_fields!(AddOns {
    fixed_risk_loading,
    exclusion_discount,
    in_need,
    cap_share,
    cap_from,
    free_until,
    group_discount,
    payment_discount,
    risk_loading,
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

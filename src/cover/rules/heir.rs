//! The funds are saved for the person's old age, so they stay with the person when one cover of several ends.
//! That they go to a single cover, the heir, is our choice.

use crate::base::formula::formula;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::ExitReason;
use crate::cover::observation::{Cause, Step};
use crate::cover::state::{Cover, Person, Place};
use crate::tariff::Line;

formula! {
    JoinedSurchargeFund: "Surcharge fund with that of the ended cover", "§ 149 VAG; our choice";
    given own as "S", leavers as "S ended";
    "S" = own + leavers
}

formula! {
    JoinedSurcharges: "This year's surcharges with those of the ended cover", "§ 149 VAG; our choice";
    given own as "paid", leavers as "paid ended";
    "paid" = own + leavers
}

formula! {
    JoinedCreditFund: "Credit fund with that of the ended cover", "§ 150(2) VAG; our choice";
    given own as "C", leavers as "C ended";
    "C" = own + leavers
}

/// A full cover if there is one, then the earliest entry, then the lowest id.
pub fn of(person: &Person) -> Option<Place> {
    let fit = person.places().filter(|&place| is_fit(&person[place]));
    fit.min_by_key(|&place| {
        let cover = &person[place];
        let is_not_full = cover.tariff().line != Line::Full;
        (is_not_full, cover.origin.date, &cover.id)
    })
}

fn is_fit(cover: &Cover) -> bool {
    let lasts = cover.stays() && !cover.plan.spec().expires && cover.attachment.is_none();
    lasts && cover.saves() && cover.tariff().line.gets_direct_credit()
}

/// Absent if the cover that leaves has no funds, or they are released.
pub fn of_leaver(person: &Person, leaver: Place, reason: ExitReason) -> Option<Place> {
    let accounts = &person[leaver].accounts;
    let has_funds = !accounts.surcharge_fund.is_empty() || !accounts.credit_fund.is_zero();
    let stays_insured = !matches!(reason, ExitReason::Death | ExitReason::Transfer);
    if has_funds && stays_insured { of(person) } else { None }
}

pub fn pass_funds(leaver: &mut CoverBooks, heir: Place) {
    let heir_id = &leaver.person()[heir].id;
    leaver.notes().remark(format_args!("The funds go to cover {heir_id}"), "§§ 149, 150(2) VAG; our choice");
    let leaver_id = leaver.id.clone();
    let passed = leaver.accounts;
    leaver.other(heir).explain(|heir, notes| {
        let own = heir.accounts.surcharge_fund;
        let credit_fund = heir.accounts.credit_fund;
        notes.remark(
            format_args!("They come from cover {leaver_id}, and earn no direct credit this year"),
            "our choice",
        );
        notes
            .work_unless(own.balance, JoinedSurchargeFund { own: own.balance, leavers: passed.surcharge_fund.balance });
        notes.work_unless(own.paid, JoinedSurcharges { own: own.paid, leavers: passed.surcharge_fund.paid });
        notes.work_unless(credit_fund, JoinedCreditFund { own: credit_fund, leavers: passed.credit_fund });
    });
    leaver.apply(Effect::PassFundsTo(heir));
    leaver.other(heir).report(Step::Changed(Cause::FundsJoined));
}

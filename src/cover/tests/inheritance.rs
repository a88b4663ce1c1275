//! Funds and direct credit that go to another cover of the person.

use std::ops::RangeInclusive;

use super::sampler::*;
use super::*;

/// A migrated cover with a credit fund of 1000, and no more.
const LEAVER: &str = "2018-12-31 opening_balance tariff=SMALL cover=9 entry_date=2000-01-01 monthly_premium=400 \
                      surcharge=false credit_fund=1000";

/// The covers that have its fund after it has left.
fn heirs(others: &str, reason: &str) -> Vec<String> {
    let case = Case::of(&format!("{others}\n{LEAVER}\n2019-06-30 exit cover=9 reason={reason}"));
    let life = life_in(&SAMPLER, case.0, "2019-07-01");
    let with_fund = life.covers().filter(|cover| cover.accounts.credit_fund == dec!(1000));
    with_fund.map(|cover| cover.id.to_string()).collect()
}

#[test]
fn the_heir_is_a_full_cover_and_then_the_oldest_and_then_the_first() {
    let dental = "2001-01-01 entry tariff=DENTAL cover=2";
    assert_eq!(heirs(&format!("{dental}\n2015-01-01 entry tariff=BIG cover=3"), "lapse"), ["3"]);
    assert_eq!(heirs(&format!("{dental}\n2002-01-01 entry tariff=DENTAL"), "insurer"), ["2"]);
    assert_eq!(heirs(&format!("{dental}\n2001-01-01 entry tariff=DENTAL"), "other"), ["1"]);
}

#[test]
fn without_an_heir_the_funds_are_released() {
    let nobody: [&str; 0] = [];
    for tariff in ["DAILY", "CARE", "CURE"] {
        assert_eq!(heirs(&format!("2001-01-01 entry tariff={tariff}"), "lapse"), nobody, "{tariff}");
    }
    for reason in ["death", "transfer"] {
        assert_eq!(heirs("2001-01-01 entry tariff=DENTAL", reason), nobody, "{reason}");
    }
    let leaves_too =
        "2001-01-01 entry tariff=BIG\n2019-06-30 exit reason=lapse\n2002-01-01 entry tariff=DENTAL cover=2";
    assert_eq!(heirs(leaves_too, "lapse"), ["2"]);
}

#[test]
fn the_funds_grow_with_the_heir_but_earn_no_credit_in_that_year() {
    let alone = "2010-01-01 entry tariff=DENTAL";
    let rows = format!("{alone}\n2010-01-01 entry tariff=BIG cover=2\n2024-06-30 exit reason=lapse cover=2");
    let case = Case::of(&rows);
    let left = case.cover("2", "2024-06-30").accounts;
    let fund = left.surcharge_fund;
    assert!(fund.balance > Decimal::ZERO && fund.paid > Decimal::ZERO && left.credit_fund > Decimal::ZERO);

    let closing = case.year_end("1", 2024);
    let half_grown = (Decimal::ONE + growth()) / Decimal::TWO;
    assert_eq!(closing.surcharge_fund, Cents::of(fund.balance * growth() + fund.paid * half_grown));
    let own = Case::of(alone).year_end("1", 2024).credit_fund;
    assert_near((closing.credit_fund - own).euros(), left.credit_fund * growth(), dec!(0.01));
    assert_same(case.books("2024-07-01").sum(Item::Released), -built("BIG", 40, 54));
}

#[test]
fn no_valuation_loses_sight_of_the_funds() {
    let lapse =
        "2001-01-01 entry tariff=DENTAL\n2001-01-01 entry tariff=BIG cover=2\n2025-01-31 exit reason=lapse cover=2";
    let case = Case::of(lapse);
    let opening = case.year_end("1", 2024) + case.year_end("2", 2024);
    let closing = case.year_end("1", 2025);
    let valued = case.valued("2025-03-14");
    for fund in [Component::Surcharge, Component::Credit] {
        assert!(opening[fund].euros() > dec!(3000));
        assert_eq!(valued[fund], opening[fund] + (closing[fund] - opening[fund]).scaled_by(dec!(73) / dec!(365)));
    }
}

#[test]
fn an_heir_of_80_spends_the_funds_only_once_they_have_come() {
    let case = Case::of(
        "2001-01-01 entry tariff=DENTAL birth_date=1930-05-05
         2018-12-31 opening_balance tariff=SICKNESS cover=2 birth_date=1930-05-05 entry_date=2000-01-01 \
                    monthly_premium=0 credit_fund=100
         2019-06-30 exit reason=lapse cover=2",
    );
    let mut collected = Premiums::default();
    Life::on(case.0, date("2019-12-31"), &mut Context::observed(&SAMPLER, Method::Mean, &mut collected));
    let [first_half, second_half] = &collected.0[..] else { panic!("{:?}", collected.0) };
    assert_eq!([first_half, second_half], [&(1..=6), &(7..=12)]);
    assert!(case.cover("1", "2019-07-01").plan.net < first("DENTAL").new_net(71));
}

/// The months of 2019 in which cover 1 paid one and the same premium.
#[derive(Default)]
struct Premiums(Vec<RangeInclusive<u32>>);

impl Observer for Premiums {
    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        if let Step::Due(months, _) = step
            && cover.year == 2019
            && cover.id.as_str() == "1"
        {
            self.0.push(months);
        }
    }
}

#[test]
fn an_expiring_tariffs_credit_goes_to_the_heir() {
    let dental = "2010-01-01 entry tariff=DENTAL cover=2";
    let case = Case::of(&format!("2010-01-01 entry tariff=CURE\n{dental}"));
    let opening = case.year_end("1", 2019).tariff_reserve + case.year_end("2", 2019).tariff_reserve;
    // The share is 90 % in 2020.
    assert_eq!(case.year_end("2", 2020).credit_fund, opening.scaled_by(dec!(0.9) * EXCESS));
    assert_eq!(case.year_end("1", 2020).credit_fund, Cents::ZERO);
    assert!(case.cites("§ 20(2) KVAV"));
}

#[test]
fn without_an_heir_it_lowers_the_tariffs_own_premium() {
    let leaves_that_night = "2010-01-01 entry tariff=DENTAL cover=2\n2020-12-31 exit reason=lapse cover=2";
    for others in ["", "2010-01-01 entry tariff=DAILY cover=2", leaves_that_night] {
        let case = Case::of(&format!("2010-01-01 entry tariff=CURE\n{others}"));
        let credit = case.year_end("1", 2019).tariff_reserve.scaled_by(dec!(0.9) * EXCESS);
        assert_eq!(case.year_end("1", 2020).credit_fund, credit);
        let after = case.cover("1", "2021-01-01");
        assert_same(after.plan.net, first("CURE").new_net(40) - credit.euros() / first("CURE").at(51).annuity);
        assert_eq!(after.accounts.credit_fund, Decimal::ZERO);
    }
}

#[test]
fn the_deterioration_reserve_earns_credit_by_convention_under_either_method() {
    let credit = |tariff, method| {
        let case = Case::of(&format!(
            "2024-12-31 opening_balance tariff={tariff} entry_date=2000-01-01 monthly_premium=80 \
             deterioration_reserve=5000"
        ));
        let life = Life::on(case.0, date("2026-01-01"), &mut Context::silent(&SAMPLER, method));
        life.covers().next().unwrap().accounts.credit_fund
    };
    for method in [Method::Mean, Method::Exact] {
        assert_eq!(credit("WORSE", method) - credit("DENTAL", method), dec!(5000) * EXCESS);
    }
}

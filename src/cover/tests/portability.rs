//! Transfer values by the day, beside Beihilfe, of older cover and after a merger, and what they leave.

use super::sampler::*;
use super::*;

fn leaving(rows: &str, last_day: &str) -> TransferValue {
    Case::of(&format!("{rows}\n{last_day} exit reason=transfer")).transfer_value()
}

fn total(value: TransferValue) -> Decimal {
    value.from_reserve + value.from_surcharge_fund
}

#[test]
fn the_value_accrues_by_the_day() {
    let entry = "2012-01-01 entry tariff=SMALL";
    let elapsed = dec!(73) / dec!(365);
    let value = leaving(entry, "2025-03-14");
    let attained = built("SMALL", 42, 55);
    assert_same(value.from_reserve, attained + elapsed * (built("SMALL", 42, 56) - attained));

    let fund = Case::of(entry).cover("1", "2025-03-14").accounts.surcharge_fund;
    let grown = elapsed * (growth() - Decimal::ONE);
    let expected =
        fund.balance * (Decimal::ONE + grown + elapsed * EXCESS) + fund.paid * (Decimal::ONE + grown / dec!(2));
    assert_eq!(value.from_surcharge_fund, Cents::of(expected).euros());
}

#[test]
fn the_last_day_of_the_year_adds_no_more_than_any_other() {
    for entry in ["2012-01-01 entry tariff=BIG", "2023-01-01 entry tariff=SMALL", "2000-01-01 entry tariff=CARE"] {
        let [before, last_but_one, last] =
            ["2025-12-29", "2025-12-30", "2025-12-31"].map(|day| total(leaving(entry, day)));
        assert!(last > last_but_one);
        assert_near(last - last_but_one, last_but_one - before, dec!(0.02));
    }
}

#[test]
fn beside_beihilfe_the_basic_tariff_counts_at_the_share() {
    let half_of_basic = built("BASIC", 42, 56) / dec!(2);
    assert_same(leaving("2012-01-01 entry tariff=HALF", "2025-12-31").from_reserve, half_of_basic);
    assert_same(leaving("2012-01-01 entry tariff=BIG units=0.5", "2025-12-31").from_reserve, half_of_basic);
    assert_same(leaving("2012-01-01 entry tariff=BIG units=3", "2025-12-31").from_reserve, built("BASIC", 42, 56));
    let two_covers = "2012-01-01 entry tariff=HALF units=0.6
                      2012-01-01 entry tariff=HALF cover=2
                      2025-12-31 exit reason=transfer cover=2";
    assert_same(leaving(two_covers, "2025-12-31").from_reserve, half_of_basic);
}

#[test]
fn a_migrated_reserve_in_the_basic_tariff_follows_the_share() {
    let opening = "2020-12-31 opening_balance tariff=BIG entry_date=2010-01-01 monthly_premium=500 units=0.5 \
                   basic_tariff_reserve=9000";
    let reduced = format!("{opening}\n2022-01-01 tariff_change tariff=BIG units=0.3");
    let before = leaving(opening, "2025-12-31").from_reserve;
    assert_same(leaving(&reduced, "2025-12-31").from_reserve, before * dec!(0.6));
    assert_eq!(Case::of(&reduced).doubts(), [Matter::BasicReserveScaled]);
    assert_eq!(Case::of(&format!("{opening}\n2022-01-01 tariff_change tariff=NEW")).doubts(), []);
}

const OLD: &str = "2000-01-01 entry tariff=SMALL\n2015-07-01 tariff_change tariff=NEW";

#[test]
fn older_cover_passes_on_what_it_builds_after_its_change_into_a_portable_tariff() {
    let case = Case::of(OLD);
    let changed = case.cover("1", "2015-07-01");
    // The one-off cost makes the reserve after the change the lower one.
    assert!(changed.reserve() < built("SMALL", 30, 45));
    assert_same(changed.locked_reserve(45), changed.reserve());

    let locked = changed.reserve() * first("NEW").at(47).annuity / first("NEW").at(45).annuity;
    let built_since = reserve(first("NEW"), 47, changed.plan.net) - locked;
    let value = leaving(OLD, "2016-12-31");
    assert!(built_since > built("BASIC", 45, 47));
    assert_same(value.from_reserve, built("BASIC", 45, 47));

    let monthly = changed.premium(&SAMPLER).surcharge.euros();
    let half_grown = (Decimal::ONE + growth()) / dec!(2);
    let first_year = Cents::of(dec!(6) * monthly * half_grown).euros();
    assert_eq!(value.from_surcharge_fund, Cents::of(first_year * growth() + dec!(12) * monthly * half_grown).euros());
}

#[test]
fn below_the_cap_it_passes_on_the_reserve_less_the_locked_part() {
    let rows = "2000-01-01 entry tariff=SMALL\n2015-07-01 tariff_change tariff=NEW units=0.4";
    let terms = Terms::new(first("NEW").basis, dec!(0.4));
    let changed = Case::of(rows).cover("1", "2015-07-01");
    let locked = changed.reserve() * terms.at(50).annuity / terms.at(45).annuity;
    let with_whole_basic =
        format!("{rows}\n2000-01-01 entry tariff=BIG cover=2\n2019-12-31 exit reason=transfer cover=2");
    let expected = terms.reserve(50, changed.plan.net) - locked;
    assert_same(leaving(&with_whole_basic, "2019-12-31").from_reserve, expected);
}

#[test]
fn other_changes_give_older_cover_no_transfer_value() {
    for change in ["2015-07-01 tariff_change tariff=BIG", "2015-07-01 tariff_change tariff=CLOSED"] {
        let case = Case::of(&format!("2008-12-31 entry tariff=SMALL\n{change}\n2025-12-31 exit reason=transfer"));
        assert!(case.books("2026-01-01").transfer_values.is_empty(), "{change}");
        assert!(case.cites("§ 14(1), (4) KVAV"));
    }
}

#[test]
fn a_conversion_keeps_the_locked_reserve() {
    let before = Case::of(OLD).cover("1", "2024-01-01").locked_reserve(54);
    for event in ["premium_adjustment", "tariff_change tariff=SMALL", "tariff_change tariff=BASIC"] {
        let after = Case::of(&format!("{OLD}\n2024-01-01 {event}")).cover("1", "2024-01-01");
        assert_same(after.locked_reserve(54), before);
        assert_eq!(after.portable.unwrap().since, date("2015-07-01"));
    }
}

#[test]
fn the_portable_fund_earns_credit_on_itself_and_never_exceeds_the_fund() {
    let opening = "2022-12-31 opening_balance tariff=NEW entry_date=2000-01-01 monthly_premium=900 \
                   birth_date=1958-05-05 portable_since=2015-01-01 surcharge_fund=1000 portable_fund=900";
    assert_eq!(leaving(opening, "2023-12-31").from_surcharge_fund, Cents::of(dec!(900) * (growth() + EXCESS)).euros());
    // The adjustment at 65 spends the whole fund.
    let adjusted = format!("{opening}\n2024-01-01 premium_adjustment");
    assert_eq!(leaving(&adjusted, "2024-06-30").from_surcharge_fund, Decimal::ZERO);
}

#[test]
fn an_opening_balance_carries_the_locked_state() {
    let at_migration = Case::of(OLD).cover("1", "2019-01-01");
    let balance = at_migration.begin;
    let locked = (at_migration.locked_reserve(48) + at_migration.locked_reserve(49)) / dec!(2);
    let opening = format!(
        "2018-12-31 opening_balance tariff=NEW entry_date=2000-01-01 monthly_premium={} surcharge_fund={} \
         portable_since=2015-07-01 locked_reserve={} portable_fund={}",
        (at_migration.plan.gross(48) / TWELVE).round_dp(10),
        balance.surcharge_fund,
        locked.round_dp(10),
        at_migration.portable.unwrap().fund.unwrap().account.balance,
    );
    let migrated = Case::of(&opening);
    assert_eq!(migrated.year_end("1", 2018), balance);
    assert_near(migrated.cover("1", "2019-01-01").locked_reserve(49), at_migration.locked_reserve(49), dec!(0.0001));
    assert_eq!(Cents::of(total(leaving(&opening, "2023-08-17"))), Cents::of(total(leaving(OLD, "2023-08-17"))));
    assert_eq!(migrated.doubts(), []);
}

#[test]
fn a_tariff_that_is_portable_only_by_default_is_doubted() {
    let doubts = |tariff| {
        Case::of(&format!("2020-12-31 opening_balance tariff={tariff} entry_date=2008-01-01 monthly_premium=500"))
            .doubts()
    };
    assert_eq!(doubts("NEW"), [Matter::PortableByDefault("NEW".into())]);
    assert_eq!(doubts("CLOSED"), []);
    assert_eq!(doubts("BIG"), []);
}

#[test]
fn a_merger_with_another_line_keeps_the_start_of_the_full_cover() {
    let rows = "2000-01-01 entry tariff=DENTAL cover=2
                2012-01-01 entry tariff=SMALL
                2020-07-01 tariff_change tariff=BIG from_covers=2";
    let value = leaving(rows, "2025-12-31");
    assert_same(value.from_reserve, built("BASIC", 42, 56));
    assert_eq!(value.from_surcharge_fund, Case::of(rows).year_end("1", 2025).surcharge_fund.euros());
}

#[test]
fn a_merger_locks_older_full_cover_whichever_of_the_two_stays() {
    for [old, new] in [["1", "2"], ["2", "1"]] {
        let apart = format!("2000-01-01 entry tariff=HALF cover={old}\n2012-01-01 entry tariff=HALF cover={new}");
        let own_fund = Case::of(&apart).cover(new, "2020-07-01").accounts.surcharge_fund.balance;
        let merged = Case::of(&format!("{apart}\n2020-07-01 tariff_change tariff=BIG from_covers=2"));
        let after = merged.cover("1", "2020-07-01");
        let portable = after.portable.unwrap();
        assert_same(after.locked_reserve(50), built("HALF", 30, 50));
        assert_eq!(portable.since, date("2012-01-01"));
        assert_eq!(portable.zillmer_amount, first("HALF").zillmer_amount(42));
        assert_eq!(portable.fund.unwrap().account.balance, own_fund);
    }
}

#[test]
fn cover_of_another_line_builds_a_transfer_value_from_the_day_that_it_becomes_full() {
    let rows = "2000-01-01 entry tariff=DENTAL\n2020-01-01 tariff_change tariff=BIG by_agreement=true";
    assert_same(leaving(rows, "2025-12-31").from_reserve, built("BASIC", 50, 56));
}

const LEFT: &str = "2012-01-01 entry tariff=BIG\n2024-12-31 exit reason=transfer";

#[test]
fn what_the_transfer_value_leaves_goes_into_a_supplement() {
    let case = Case::of(&format!("{LEFT}\n2025-01-01 entry tariff=DENTAL cover=2 units=4 remainder_from=1"));
    let left = built("BIG", 42, 55) - built("BASIC", 42, 55);
    let supplement = case.cover("2", "2025-01-01");
    assert_same(supplement.reserve(), dec!(4) * built("DENTAL", 55, 55) + left);
    let credit_fund = Case::of("2012-01-01 entry tariff=BIG").year_end("1", 2024).credit_fund;
    assert!(credit_fund > Cents::ZERO);
    assert_eq!(supplement.accounts.credit_fund, credit_fund.euros());
    assert_near(case.valued("2025-01-01").credit_fund.euros(), credit_fund.euros(), dec!(1));
    assert!(case.cites("§ 204(1) sentence 2 VVG"));
}

#[test]
fn a_partial_standby_keeps_the_remainder() {
    let entered = format!("{LEFT}\n2025-01-01 entry tariff=DENTAL cover=2 units=4 remainder_from=1");
    let on_standby = format!("{entered}\n2025-01-01 standby_start cover=2 kind=partial tariff=WORSE");
    let holdings = |rows: &str| Case::of(rows).cover("2", "2025-01-01").holdings().map(Cents::of);
    assert_eq!(holdings(&on_standby), holdings(&entered));
}

#[test]
fn covers_that_leave_together_leave_their_remainder_together_or_in_parts() {
    let left = format!("{LEFT}\n2012-01-01 entry tariff=SMALL cover=2\n2024-12-31 exit reason=transfer cover=2");
    let taken = |named: &str| {
        let case = Case::of(&format!("{left}\n2025-01-01 entry tariff=DENTAL cover=3 units=9 remainder_from={named}"));
        case.cover("3", "2025-01-01").reserve() - dec!(9) * built("DENTAL", 55, 55)
    };
    assert_same(taken("1|2"), built("BIG", 42, 55) + built("SMALL", 42, 55) - built("BASIC", 42, 55));
    assert_same(taken("1") + taken("2"), taken("1|2"));
}

#[test]
fn a_remainder_is_there_once_on_the_next_day_for_a_supplement() {
    let entry = "2025-01-01 entry tariff=DENTAL cover=2 remainder_from=1";
    let unfit = [
        format!("{LEFT}\n{entry}\n{}", entry.replace("cover=2", "cover=3")),
        format!("{LEFT}\n{}", entry.replace("01-01", "01-02")),
        format!("{LEFT}\n{}", entry.replace("DENTAL", "DAILY")),
        format!("{LEFT}\n{entry}|7"),
        format!("{}\n{entry}", LEFT.replace("transfer", "lapse")),
        format!("{}\n{entry}", LEFT.replace("BIG", "CARE")),
    ];
    for rows in unfit {
        assert_eq!(Case::of(&rows).held(), ["no_remainder"], "{rows}");
    }
}

#[test]
fn a_tariff_without_a_reserve_takes_no_remainder() {
    let rows = "2015-01-01 entry tariff=KOMFORT birth_date=1980-05-05
                2024-12-31 exit reason=transfer
                2025-01-01 entry tariff=REISE birth_date=1980-05-05 cover=2 remainder_from=1";
    assert_eq!(held(rows), [Held::NoRemainder("1".into())]);
    assert_eq!(held(&rows.replace("REISE", "ZAHN")), []);
}

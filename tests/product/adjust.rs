//! `adjust` on synthetic tariffs whose figures can be worked out by hand.
//!
//! They have no interest or decrements, and level claims from 39 to 41. So a cover has no reserve, `a` is 2 at 40 and 1
//! at 41, and a euro less a month costs `12 · 0.8 · a`.

use serde_json::Value;

use crate::support::Site;

/// The monthly premium of a unit is `base_claim / 9.6`.
fn tariff(code: &str, terms: &str, first_claim: u32, second_claim: u32) -> String {
    let basis = |day, claim| {
        format!(
            "[[basis]]\nvalid_from = {day}\ninterest = 0\nbase_claim = {claim}\ntable = 'level.csv'\n\
             junior = {{ safety = 0.2 }}\nbands = [{{ to_age = 20, claim = {claim} }}, {{ to_age = 38, claim = 0 }}]\n"
        )
    };
    let bases = basis("2020-01-01", first_claim) + &basis("2026-01-01", second_claim);
    format!("code = '{code}'\nname = 'Synthetic'\n{terms}\n{bases}")
}

/// A and W rise from 100 to 150, B from 200 to 230, and C falls from 100 to 90.
fn site(events: &str) -> Site {
    let site = Site::empty();
    site.write("config/tables/level.csv", "age,q,w,profile\n39,0,0,1\n40,0,0,1\n41,0,0,1\n");
    site.write("config/tariffs/A.toml", tariff("A", "line = 'supplementary'", 960, 1440));
    site.write("config/tariffs/B.toml", tariff("B", "line = 'supplementary'", 1920, 2208));
    site.write("config/tariffs/C.toml", tariff("C", "line = 'supplementary'", 960, 864));
    site.write("config/tariffs/S.toml", tariff("S", "line = 'full'\nrole = 'standard'", 960, 960));
    site.write("config/tariffs/W.toml", tariff("W", "line = 'daily_sickness'\nwithin_cap = true", 960, 1440));
    site.write("config/years/2026.toml", "statutory_maximum = 170");
    let relief = tariff("R", "line = 'supplementary'\nrole = 'relief'", 12, 12);
    site.write("config/tariffs/R.toml", relief.replace("level.csv", "relief.csv"));
    site.write("config/tables/relief.csv", "age,q,w,profile\n39,0,0,0\n40,0,0,1\n41,0,0,1\n");
    site.write("events.csv", events);
    site.ok("import events.csv");
    site
}

/// In 2026, P40 is 40 and P41 is 41.
fn two_persons() -> Site {
    site(
        "id,person,cover,type,effective,birth_date,tariff
1,P40,a,entry,2025-01-01,1986-01-01,A
2,P40,b,entry,2025-01-01,1986-01-01,B
3,P40,c,entry,2025-01-01,1986-01-01,C
4,P41,a,entry,2025-01-01,1985-01-01,A
",
    )
}

/// Such as `P40 a 28.57 -`: person, cover, and the two limits.
fn written_limits(site: &Site) -> Vec<String> {
    let shown = |line| {
        let event: Value = serde_json::from_str(line).unwrap();
        let field = |name| event[name].as_str().unwrap_or("-");
        ["person", "cover", "max_increase", "max_increase_rate"].map(field).join(" ")
    };
    site.read("new.jsonl").lines().map(shown).collect()
}

/// The monthly premiums of all covers on the day, once the written events are imported.
fn premiums_after_import(site: &Site) -> Value {
    site.ok("import new.jsonl");
    site.json("value --at 2026-01-01")["total"]["monthly_premium"].clone()
}

#[test]
fn several_tariffs_are_shown_apart_and_together() {
    let site = two_persons();
    let together = site.json("adjust A B --at 2026-01-01 --max-increase 35");
    assert_eq!([&together["total"]["premiums_before"], &together["total"]["premiums_after"]], ["400.00", "500.00"]);
    assert_eq!(together["total"]["rfb_cost"], "432.00");
    assert_eq!(together["persons"]["highest_increase"], "65.00");
    for (place, code) in ["A", "B"].into_iter().enumerate() {
        let alone = site.json(&format!("adjust {code} --at 2026-01-01 --max-increase 35"));
        assert_eq!(alone["tariff"], code);
        for key in ["tariff", "total", "ages"] {
            assert_eq!(together["tariffs"][place][key], alone[key]);
        }
    }
}

#[test]
fn a_persons_limit_is_shared_out_after_the_limits_by_age() {
    let site = two_persons();
    site.write(
        "limits.csv",
        b"Limitierung\r\nAlter von;Alter bis;H\xf6chsterh\xf6hung;Limitsatz\r\n41;;;12,5 %\r\n;40;40,00 \x80;\r\n",
    );
    let preview =
        site.json("adjust A B C --at 2026-01-01 --limits limits.csv --person-max-increase 50 --events new.jsonl");
    // P40's rises of 40 and 30 are cut to 5/7; the fall makes no room for them.
    assert_eq!(written_limits(&site), ["P40 a 28.57 -", "P40 b 21.42 -", "P40 c 0 -", "P41 a - 0.125"]);
    // (21.43 + 8.58) · 19.2 + 37.5 · 9.6
    assert_eq!(preview["total"]["rfb_cost"], "936.19");
    assert_eq!(preview["total"]["premiums_after"], "552.49");
    assert_eq!(preview["persons"]["limited"], 1);
    assert_eq!(premiums_after_import(&site), "552.49");
}

#[test]
fn the_lower_of_a_flag_and_an_ages_limit_wins_and_a_budget_pays_for_both() {
    let site = two_persons();
    site.write("limits.csv", "from_age,to_age,max_increase\n0,30,1\n41,41,10\n");
    let (page, warnings) =
        site.run("adjust A --at 2026-01-01 --limits limits.csv --max-increase 45 --events new.jsonl", 0);
    assert_eq!(written_limits(&site), ["P40 a 45 -", "P41 a 10 -"]);
    assert!(warnings.contains("limits.csv: no row has the ages 31 to 40"), "{warnings}");
    assert!(page.contains("1 covers have an age for which the file of limits has no row"), "{page}");

    // P41's limit costs 40 · 9.6 = 384, which leaves 192 for ten euros of P40's.
    let budgeted = site.json("adjust A --at 2026-01-01 --limits limits.csv --budget 576");
    assert_eq!([&budgeted["limit"]["max_increase"], &budgeted["total"]["rfb_cost"]], ["40.00", "576.00"]);
    site.fails("adjust A --at 2026-01-01 --limits limits.csv --budget 383", "the other limits alone cost 384.00");
}

#[test]
fn a_child_that_no_limit_reaches_is_reported() {
    let site = site("id,person,cover,type,effective,birth_date,tariff\n1,K,a,entry,2025-01-01,2015-01-01,A\n");
    let preview = site.json("adjust A --at 2026-01-01 --person-max-increase 20");
    assert_eq!(preview["total"]["premiums_after"], "150.00");
    assert_eq!(preview["persons"]["above_limit"], 1);
}

#[test]
fn limits_that_contradict_themselves_are_refused() {
    let site = two_persons();
    for (rows, expected) in [
        ("0,40,10,\n40,60,20,", "line 3, field from_age: age 40 is also in line 2"),
        ("50,40,10,", "line 2, field to_age: 40 is below the row's first age"),
        ("0,40.5,10,", "line 2, field to_age: 40.5 is not a whole age"),
        ("0,40,-1,", "line 2, field max_increase:"),
        ("0,40,,15", "line 2, field max_increase_rate:"),
        ("", "line 1: has no rows"),
    ] {
        site.write("limits.csv", format!("from_age,to_age,max_increase,max_increase_rate\n{rows}"));
        site.fails("adjust A --limits limits.csv", &format!("limits.csv, {expected}"));
    }
    site.write("limits.csv", "from_age,to_age,euros\n0,40,10\n");
    site.fails("adjust A --limits limits.csv", "has neither max_increase nor max_increase_rate");
    site.fails("adjust A --budget 5 --person-max-increase 5", "--budget cannot be combined with --person-max-increase");
    site.fails("adjust A a", "is named twice");
    site.write("config/tariffs/B.toml", site.read("config/tariffs/B.toml").replace("2026-01-01", "2025-07-01"));
    site.fails("adjust A B", "(A on 2026-01-01, B on 2025-07-01); choose one with --at");
}

#[test]
fn a_limit_as_a_discount_costs_only_its_years() {
    let site = two_persons();
    // Both get 15 a month, and P41 has only one year left.
    for (last_year, cost) in [(2027, "540.00"), (2026, "360.00")] {
        let flags = format!("--at 2026-01-01 --discount-until {last_year}");
        let preview = site.json(&format!("adjust A {flags} --max-increase 35 --events new.jsonl"));
        assert_eq!([&preview["total"]["rfb_cost"], &preview["total"]["premiums_after"]], [cost, "270.00"]);
        assert_eq!(site.json(&format!("adjust A {flags} --budget {cost}"))["limit"]["max_increase"], "35.00");
    }
    assert_eq!(premiums_after_import(&site), "570.00");
    assert!(site.covers("--at 2027-01-01").lines().any(|row| row.starts_with("P40,a,") && row.contains(",150.00,")));

    site.fails("adjust A --at 2026-01-01 --discount-until 2026", "there is none");
    site.fails("adjust A --at 2026-01-01 --max-increase 1 --discount-until 2025", "lies before the adjustment");
}

#[test]
fn a_running_discount_is_replaced_only_where_a_limit_applies() {
    let site = site(
        "id,person,cover,type,effective,birth_date,tariff,entry_date,monthly_premium,temporary_discount,discount_until
1,P40,a,opening_balance,2025-12-31,1986-01-01,A,2025-01-01,100,20,2027
",
    );
    site.write("limits.csv", "from_age,to_age,max_increase\n65,,10\n");
    let kept = site.json("adjust A --at 2026-01-01 --limits limits.csv --discount-until 2026 --events new.jsonl");
    assert_eq!([&kept["total"]["premiums_before"], &kept["total"]["premiums_after"]], ["80.00", "130.00"]);
    assert!(!site.read("new.jsonl").contains("discount_until"));

    // The old discount's 480 euros bring the premium to 125, so 35 more are needed for 90.
    for flag in ["--max-increase", "--person-max-increase"] {
        let replaced = site.json(&format!("adjust A --at 2026-01-01 {flag} 10 --discount-until 2026"));
        assert_eq!([&replaced["total"]["premiums_after"], &replaced["total"]["rfb_cost"]], ["90.00", "420.00"]);
    }
    let other = &kept["other_limits"][1];
    assert_eq!([&other["max_increase"], &other["rfb_cost"]], ["10.00", "420.00"]);
}

#[test]
fn layers_share_their_main_covers_event_and_dormant_covers_get_none() {
    let site = site(
        "id,person,cover,type,effective,birth_date,tariff,units,part_of,kind
1,P40,a,entry,2025-01-01,1986-01-01,A,1,,
2,P40,layer,entry,2025-06-01,1986-01-01,A,3,a,
3,P40,other,entry,2025-06-01,1986-01-01,B,1,a,
4,P41,a,entry,2025-01-01,1985-01-01,A,,,
5,P41,a,standby_start,2025-09-01,,,,,dormant
",
    );
    let preview = site.json("adjust A B --at 2026-01-01 --budget 3072 --events new.jsonl");
    // The rises of 50 and 150 are cut to 10 and 30, at 19.2 for each euro.
    assert_eq!(written_limits(&site), ["P40 a 40 -", "P40 other 40 -"]);
    assert_eq!(preview["total"]["covers"], 3);
    assert_eq!([&preview["total"]["premiums_after"], &preview["total"]["rfb_cost"]], ["670.00", "3072.00"]);
    assert_eq!(preview["left_out"]["a dormant cover is adjusted when it resumes (§ 193(9) VVG)"], 1);

    site.ok("adjust A B --at 2026-01-01 --person-max-increase 46 --events new.jsonl");
    assert_eq!(written_limits(&site), ["P40 a 40 -", "P40 other 6 -"]);
    assert_eq!(premiums_after_import(&site), "646.00");
}

#[test]
fn a_shared_cap_and_a_negative_relief_show_rightly() {
    let site = site(
        "id,person,cover,type,effective,birth_date,tariff,entry_date,monthly_premium,surcharge,units,part_of
1,P40,s,opening_balance,2025-12-31,1986-01-01,S,2025-01-01,100,false,,
2,P40,w,opening_balance,2025-12-31,1986-01-01,W,2025-01-01,100,,,s
3,P40,r,opening_balance,2025-12-31,1986-01-01,R,2025-01-01,100,,120,s
",
    );
    // Of the cap of 170, W leaves 70 and then 20.
    let within_cap = site.json("adjust W --at 2026-01-01");
    assert_eq!([&within_cap["other_covers_increase"], &within_cap["persons"]["highest_increase"]], ["-50.00", "0.00"]);

    let relief = site.json("adjust R --at 2026-01-01");
    assert_eq!(relief["total"]["premiums_after"], "-20.00");
    assert_eq!(relief["classes"][0]["covers"], 1);
}

//! What the commands say of input that contradicts itself, may be wrong, or needs a special right.

use serde_json::Value;

use crate::support::{Site, project};

fn starter() -> Site {
    Site::with_config(&project("config"))
}

const OPENING: &str = "id,person,cover,type,effective,birth_date,tariff,entry_date,monthly_premium,surcharge_fund";

#[test]
fn an_opening_balance_that_contradicts_itself_is_refused_with_line_and_field() {
    let site = starter();
    let faults = [
        ("first_entry_age", "55", "first_entry_age: lies above the person's tariff age"),
        ("first_entry_age", "20.5", "first_entry_age: 20.5 is not a whole number"),
        ("portable_since", "2025-01-01", "portable_since: must lie between entry_date and the effective date"),
        ("portable_since", "2008-12-31", "portable_since: there are no transfer values before 2009"),
        ("locked_reserve", "100", "locked_reserve: needs portable_since"),
        ("portable_since,portable_fund", "2015-01-01,501", "portable_fund: is a part of surcharge_fund"),
        ("reduced_amount", "100", "reduced_on: is missing"),
        ("reduced_on", "2020-01-01", "reduced_from: is missing"),
        ("reduced_on,reduced_from", "1999-01-01,KOMPAKT", "reduced_on: must lie between entry_date and"),
        (
            "reduced_on,reduced_from,need_ended",
            "2022-01-01,KOMPAKT,2021-01-01",
            "need_ended: must lie between reduced_on",
        ),
        ("reduced_on,reduced_from,need_ended,in_need", "2022-01-01,KOMPAKT,2023-01-01,ja", "contradicts in_need"),
        ("kind,carried_reserve", "risk,900", "standby_since: is missing"),
        ("kind", "dormant", "carried_reserve: is missing"),
        ("kind,carried_reserve", "emergency,900", "standby_tariff: is missing"),
        ("kind,standby_tariff", "partial,KOMPAKT", "standby_premium: is missing"),
        ("standby_since", "2020-01-01", "standby_since: needs the kind full or risk"),
        ("kind,carried_reserve", "full,900", "carried_reserve: needs the kind risk or emergency or dormant"),
        ("kind,options_since", "full,2020-01-01", "options_since: contradicts kind"),
        ("options_basis", "2020-01-01", "options_since: is missing"),
        ("temporary_discount", "20", "discount_until: is missing"),
        ("temporary_discount,discount_until", "20,2023", "discount_until: lies before the year"),
        ("entry_age", "55", "entry_age: lies above the person's tariff age"),
    ];
    for (columns, cells, cause) in faults {
        let row = format!("E1,P,1,opening_balance,2024-12-31,1970-05-05,KOMFORT,2000-01-01,400,500,{cells}");
        site.write("opening.csv", format!("{OPENING},{columns}\n{row}\n"));
        let (_, message) = site.run("import opening.csv", 1);
        assert!(message.contains("opening.csv, line 2") && message.contains(cause), "{message}");
    }
}

#[test]
fn check_warns_once_of_each_doubt_and_names_the_covers() {
    let site = starter();
    let mut events = "id,person,cover,type,effective,birth_date,tariff,entry_date,monthly_premium,units,\
                      basic_tariff_reserve\n"
        .to_owned();
    for person in 10..22 {
        events += &format!("O{person},O{person},1,opening_balance,2024-12-31,1970-05-05,BASIS,2000-01-01,400,,\n");
    }
    events += "N1,N,1,entry,2012-01-01,1955-05-05,KOMFORT,,,,\n\
               N2,N,1,tariff_change,2025-01-01,,STANDARD,,,,\n\
               S1,S,1,opening_balance,2024-12-31,1970-05-05,KOMFORT,2010-01-01,400,0.5,9000\n\
               S2,S,1,tariff_change,2025-03-01,,KOMFORT,,,0.3,\n";
    site.write("events.csv", events);
    let before = warnings(&site);
    site.ok("import events.csv");
    let [portable, standard, scaled] = &warnings(&site)[before.len()..] else { panic!("{:?}", warnings(&site)) };
    assert!(portable.starts_with("tariff BASIS is portable by default"), "{portable}");
    assert!(portable.ends_with("person O19, cover 1 on 2024-12-31; and 2 more"), "{portable}");
    assert!(standard.ends_with("no family_member. Cases: person N, cover 1 on 2025-01-01"), "{standard}");
    assert!(scaled.contains("basic_tariff_reserve") && scaled.contains("person S, cover 1"), "{scaled}");

    let with_key = site.read("config/tariffs/BASIS.toml").replacen("role =", "portable = true\nrole =", 1);
    site.write("config/tariffs/BASIS.toml", with_key);
    assert_eq!(warnings(&site).len(), before.len() + 2);
}

fn warnings(site: &Site) -> Vec<String> {
    serde_json::from_value(site.json("check --at 2025-12-31")["warnings"].take()).unwrap()
}

#[test]
fn quote_asks_with_the_rights_that_an_event_can_state() {
    let site = starter();
    site.write(
        "events.csv",
        "id,person,cover,type,effective,birth_date,tariff\n\
         E1,P,1,entry,2005-01-01,1980-05-05,KOMFORT\n\
         E2,D,1,entry,2005-01-01,1980-05-05,ZAHN\n",
    );
    site.ok("import events.csv");
    let obstacle =
        |question: &str| site.json(&format!("quote {question} --at 2025-07-01"))["cases"][1]["obstacle"].take();
    for (question, right) in [
        ("STANDARD --person P --income 20000", "--pensioner"),
        ("STANDARD --person P", "--family-member"),
        ("KOMFORT --person D", "--by-agreement"),
    ] {
        assert!(obstacle(question).is_string(), "{question}");
        assert_eq!(obstacle(&format!("{question} {right}")), Value::Null, "{question}");
    }
}

#[test]
fn explain_gives_the_source_of_a_rule_that_has_no_figure() {
    let site = starter();
    site.write(
        "events.csv",
        "id,person,cover,type,effective,birth_date,tariff,risk_loading\nE1,P,1,entry,2024-01-01,1980-05-05,BASIS,0.3\n",
    );
    site.ok("import events.csv");
    let remark = &site.json("explain P --at 2024-01-01")["covers"][0]["steps"][0]["remarks"][0];
    assert_eq!(remark["statute"], "§ 203(1) VVG");
    assert!(site.ok("explain P --at 2024-01-01").contains("The basic tariff charges no risk loading (§ 203(1) VVG)"));
}

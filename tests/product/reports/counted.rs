//! Each report's figures, counted in the events.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{Datelike, NaiveDate};
use rust_decimal::{Decimal, dec};

use super::portfolio::{Cover, Person, Portfolio, YEAR, date};
use super::{add_to_year, number, report, rows};
use crate::support::{amount, last_cell};

/// Figures by the cells that name their row, with commas between those.
#[derive(Debug, Default, PartialEq)]
struct Figures(BTreeMap<String, Decimal>);

impl Figures {
    fn add(&mut self, key: impl Into<String>, figure: impl Into<Decimal>) {
        let figure = figure.into();
        if !figure.is_zero() {
            *self.0.entry(key.into()).or_default() += figure;
        }
    }

    fn of(rows: &[super::Row], keys: &[&str], column: &str) -> Self {
        let mut figures = Self::default();
        for row in rows.iter().filter(|row| !row[column].is_empty()) {
            figures.add(Vec::from_iter(keys.iter().map(|key| row[*key].as_str())).join(","), number(row, column));
        }
        figures
    }
}

#[test]
fn statistics_count_persons_deaths_and_lapses() {
    let portfolio = Portfolio::new();
    let mut persons = Figures::default();
    let mut exits = Figures::default();
    for person in &portfolio.persons {
        let sex = if person.sex.is_empty() { "unknown" } else { person.sex };
        let key = |table: &str, group: &str| format!("{table},{group},{sex},{}", YEAR - person.born.year());
        let opening: Vec<_> = person.covers_on(date(YEAR, 1, 1)).filter(|cover| cover.entry.year() < YEAR).collect();
        let deaths: Vec<_> =
            person.covers.iter().filter_map(Cover::exit_in_year).filter(|exit| exit.reason == "death").collect();
        if opening.iter().any(|cover| cover.tariff != "REISE") {
            let key = key("deaths", if person.beihilfe { "beihilfe" } else { "other" });
            persons.add(&key, 1);
            exits.add(key, u8::from(!deaths.is_empty()));
        }
        let full = if person.beihilfe { "full_beihilfe" } else { "full_other" };
        for (tariff, group) in [("KOMPAKT", full), ("KT", "daily_sickness"), ("PPV", "care")] {
            let covers = || person.covers.iter().filter(|cover| cover.tariff == tariff);
            if opening.iter().any(|cover| cover.tariff == tariff) {
                let mut given_up = covers()
                    .filter_map(Cover::exit_in_year)
                    .filter(|exit| ["lapse", "insurer", "transfer"].contains(&exit.reason));
                let has_lapsed = given_up.any(|exit| {
                    let stays = |cover: &Cover| {
                        cover.is_in_force(exit.last_day) && cover.is_in_force(exit.last_day.succ_opt().unwrap())
                    };
                    !covers().any(stays) && deaths.iter().all(|death| death.last_day != exit.last_day)
                });
                persons.add(key("lapses", group), 1);
                exits.add(key("lapses", group), u8::from(has_lapsed));
            }
            let is_counted = |cover: &Cover| {
                cover.is_in_force(date(YEAR, 12, 31)) && cover.entry.year() < YEAR - 2 && !cover.on_standby
            };
            persons.add(key("insured", tariff), u8::from(covers().any(is_counted)));
        }
    }
    let rows = report(&portfolio.site, &format!("statistics {YEAR}"), "table,group,sex,age,persons,exits");
    let keys = ["table", "group", "sex", "age"];
    assert_eq!(Figures::of(&rows, &keys, "persons"), persons);
    assert_eq!(Figures::of(&rows, &keys, "exits"), exits);
    assert!(exits.0.len() > 50 && rows.iter().all(|row| (row["table"] == "insured") == row["exits"].is_empty()));
}

/// The columns of F.603 that have the cover's amounts.
fn columns_of(cover: &Cover) -> [&'static str; 2] {
    match cover.tariff {
        "KOMPAKT" => ["SP0010", "SP0020"],
        "REISE" => ["SP0010", "SP0040"],
        _ => ["SP0010", "SP0030"],
    }
}

/// Travel cover, and the tariff that the test makes a replacement of Beihilfe, are not in the total of persons.
fn count_person<'a>(figures: &mut Figures, row: &str, covers: impl Iterator<Item = &'a Cover>) {
    let counting = |cover: &'a Cover| {
        columns_of(cover).into_iter().filter(|column| *column != "SP0010" || !["REISE", "ZAHN"].contains(&cover.tariff))
    };
    for column in BTreeSet::from_iter(covers.flat_map(counting)) {
        figures.add(format!("{row},{column}"), 1);
    }
}

fn replace_beihilfe(portfolio: &Portfolio) {
    let path = "config/tariffs/ZAHN.toml";
    portfolio.site.write(path, format!("notes_kind = \"beihilfe_replacement\"\n{}", portfolio.site.read(path)));
}

/// The days of the year up to `last_day` on which the person comes, with no cover since the night before.
fn days_as_new(person: &Person, last_day: NaiveDate) -> BTreeSet<NaiveDate> {
    let entries = person.covers.iter().map(|cover| cover.entry).filter(|day| day.year() == YEAR && *day <= last_day);
    entries.filter(|&day| !person.group && person.covers_on(day).all(|cover| cover.entry == day)).collect()
}

#[test]
fn the_quarterly_form_counts_entrants_stock_and_premiums() {
    let portfolio = Portfolio::new();
    replace_beihilfe(&portfolio);
    let mut payable = BTreeMap::new();
    for last_day in [date(YEAR, 6, 30), date(YEAR, 12, 31)] {
        let mut expected = Figures::default();
        let mut add_premiums = |expected: &mut Figures, row: &str, person: &Person, day| {
            let payable = payable.entry(day).or_insert_with(|| portfolio.payable("data", day));
            for cover in person.covers_on(day) {
                for column in columns_of(cover) {
                    expected.add(format!("{row},{column}"), payable.of(person, cover));
                }
            }
        };
        for person in &portfolio.persons {
            for day in days_as_new(person, last_day) {
                count_person(&mut expected, "ZE0030", person.covers_on(day));
                add_premiums(&mut expected, "ZE0040", person, day);
            }
            count_person(&mut expected, "ZE0060", person.covers_on(last_day));
            add_premiums(&mut expected, "ZE0070", person, last_day);
        }
        portfolio.each_premium(last_day.month(), |_, cover, premium| {
            for column in columns_of(cover) {
                expected.add(format!("ZE0080,{column}"), premium);
            }
        });
        let rows = report(&portfolio.site, &format!("quarter {last_day}"), "table,row,column,amount");
        assert!(expected.0.len() == 20 && rows.iter().all(|row| row["table"] == "F.603.01.01"));
        assert_eq!(Figures::of(&rows, &["row", "column"], "amount"), expected);
    }
    assert!(portfolio.site.ok("report quarter 2024-03-31").contains("booked figure may differ"));
    assert!(portfolio.site.run("report quarter 2024-03-30", 2).1.contains("is not a quarter's last day"));
}

fn kind_of(cover: &Cover) -> &'static str {
    match cover.tariff {
        "KOMPAKT" => "full",
        "KT" => "daily_sickness",
        "PPV" => "care_compulsory",
        "KHT" => "hospital_daily",
        "ZAHN" => "beihilfe_replacement",
        _ => "travel",
    }
}

const BLOCK_AND_ACTUALS: &str = r#"
[[external]]
code = "FOREIGN"
segment = "non_substitutive"
form_column = "other"
closing = 1040.00
movement = { migrated = 1000.00, limit_funds = 40.00 }
premiums = { claims = 700.00, surcharge = 30.00 }
persons = 12
monthly_premiums = 60.00

[actuals.substitutive]
booked_premiums = 2000000.00
rfb_opening = 50000.00
seniors_pot_single_premiums = 100.00
"#;

#[test]
fn the_notes_split_premiums_and_count_persons() {
    let portfolio = Portfolio::new();
    let site = &portfolio.site;
    replace_beihilfe(&portfolio);
    let without_actuals = report(site, &format!("notes {YEAR}"), "item,group,amount");
    assert!(without_actuals.iter().all(|row| row["group"] != "unallocated"));
    assert!(site.json(&format!("report notes {YEAR}"))["notes"][0].as_str().unwrap().contains("no [actuals]"));

    add_to_year(site, YEAR, BLOCK_AND_ACTUALS);
    let stays = |cover: &&Cover| cover.tariff == "KOMPAKT" && cover.exit.is_none() && !cover.on_standby;
    let members = portfolio.persons.iter().filter(|person| person.group);
    let (person, cover) =
        members.filter_map(|person| Some((person, person.covers.iter().find(stays)?))).next().unwrap();
    site.write(
        "gift.csv",
        format!(
            "id,person,cover,type,effective,amount\ngift,{},{},single_premium,{YEAR}-12-31,250.00\n",
            person.id, cover.id
        ),
    );
    site.ok("import gift.csv");

    let mut expected = Figures::default();
    let mut add = |item: &str, groups: [&str; 3], amount: Decimal| {
        groups.map(|group| expected.add(format!("{item},{group}"), amount))
    };
    let mut premiums = dec!(730);
    add("premiums", ["individual", "regular", "other_partial"], dec!(730));
    add("rfb_premiums", ["individual", "regular", "other_partial"], dec!(40));
    add("rfb_premiums", ["group", "regular", "full"], dec!(250));
    portfolio.each_premium(12, |person, cover, premium| {
        let contract = if person.group { "group" } else { "individual" };
        add(
            "premiums",
            [contract, if cover.tariff == "REISE" { "single" } else { "regular" }, kind_of(cover)],
            premium,
        );
        premiums += premium;
    });
    expected.add("premiums,unallocated", dec!(2000000) - premiums);
    expected.add("rfb_premiums,unallocated", -100);
    expected.add("persons,other_partial", 12);
    expected.add("persons,total", 12);
    for person in &portfolio.persons {
        let kinds: BTreeSet<_> =
            person.covers_on(date(YEAR, 12, 31)).map(kind_of).filter(|kind| *kind != "travel").collect();
        kinds.iter().for_each(|kind| expected.add(format!("persons,{kind}"), 1));
        expected.add("persons,total", u8::from(kinds.iter().any(|kind| *kind != "beihilfe_replacement")));
    }

    add_to_year(site, YEAR, "[actuals.care_compulsory]\nclaims = 1\n");
    assert!(site.ok(&format!("report notes {YEAR}")).contains("no rfb_opening for care_compulsory"));
    let mut rows = report(site, &format!("notes {YEAR}"), "item,group,amount");
    site.ok(&format!("close {YEAR} --out package"));
    let of = |item: &str| {
        Figures::of(&Vec::from_iter(rows.iter().filter(|row| row["item"] == item).cloned()), &["group"], "amount")
    };
    let surcharge = last_cell(site, "package/forms.csv", "F.232.01.01,ZE0050,SP0010");
    let surcharges = of("surcharge").0;
    assert_eq!([surcharges["individual"] + surcharges["group"], surcharges["regular"]], [surcharge; 2]);
    assert_eq!(surcharges["full"] + dec!(30), surcharge);
    let mut in_form = Figures::default();
    for cell in super::rows(site, "package/forms.csv").iter().filter(|cell| cell["table"].starts_with("F.130")) {
        in_form.add(format!("{} {} {}", cell["table"], cell["row"], cell["column"]), number(cell, "amount"));
    }
    assert!(of("rfb") == in_form && in_form.0["F.130.01.01 ZE0070 SP0010"] == dec!(190));
    rows.retain(|row| !["surcharge", "rfb"].contains(&row["item"].as_str()));
    assert_eq!(Figures::of(&rows, &["item", "group"], "amount"), expected);
}

#[test]
fn premium_increases_are_the_difference_to_a_store_without_the_adjustments() {
    let portfolio = Portfolio::new();
    portfolio.import("unadjusted", |event| !event.starts_with("premium_adjustment"));
    let mut expected = "column,effective,covers,monthly_increase,months,extra_premiums\n".to_owned();
    for (day, months) in [(date(YEAR, 1, 1), 12), (date(YEAR, 3, 15), 9), (date(YEAR, 12, 2), 0)] {
        let [before, after] = ["unadjusted", "data"].map(|store| portfolio.payable(store, day));
        let mut increases = Vec::new();
        for person in &portfolio.persons {
            let adjusted = person.covers.iter().filter(|cover| cover.adjusted == Some(day));
            increases.extend(adjusted.map(|cover| after.of(person, cover) - before.of(person, cover)));
        }
        increases.retain(|increase| *increase > Decimal::ZERO);
        let monthly: Decimal = increases.iter().sum();
        expected +=
            &format!("full,{day},{},{monthly},{months},{:.2}\n", increases.len(), monthly * Decimal::from(months));
    }
    portfolio.site.ok(&format!("report premium-increases {YEAR} --out report.csv"));
    assert_eq!(portfolio.site.read("report.csv"), expected);
    assert!(report(&portfolio.site, "premium-increases 2020", expected.lines().next().unwrap()).is_empty());
}

#[test]
fn transfer_values_are_what_the_next_closing_pays_if_everybody_leaves() {
    let portfolio = Portfolio::new();
    let site = &portfolio.site;
    let last_day = date(YEAR, 12, 31);
    let values =
        report(site, &format!("transfer-values {YEAR}"), "person,line,from_reserve,from_surcharge_fund,transfer_value");
    let mut insured = Vec::new();
    let mut exits = "id,person,cover,type,effective,reason\n".to_owned();
    for person in &portfolio.persons {
        for (tariff, line) in [("KOMPAKT", "full"), ("PPV", "care_compulsory")] {
            let covers: Vec<_> = person.covers_on(last_day).filter(|cover| cover.tariff == tariff).collect();
            insured.extend(covers.first().map(|_| format!("{},{line}", person.id)));
            for Cover { id, .. } in covers {
                exits += &format!("X-{0}-{id},{0},{id},exit,{last_day},transfer\n", person.id);
            }
        }
    }
    assert_eq!(Vec::from_iter(values.iter().map(|row| format!("{},{}", row["person"], row["line"]))), insured);

    portfolio.import("gone", |event| !event.starts_with(&format!("exit,{last_day}")));
    site.write("exits.csv", exits);
    site.ok("import exits.csv --store gone");
    site.ok(&format!("close {} --out package --store gone", YEAR + 1));
    let total = |column| values.iter().map(|row| number(row, column)).sum::<Decimal>();
    assert_eq!(total("transfer_value"), last_cell(site, "package/forms.csv", "F.233.01.01,ZE0130,SP0010"));
    assert_eq!(total("from_reserve") + total("from_surcharge_fund"), total("transfer_value"));
    let mut movements = rows(site, "package/movement_by_tariff.csv").into_iter();
    let funds = movements.find(|row| row["tariff"] == "KOMPAKT" && row["item"] == "opening").unwrap();
    assert_eq!(total("from_surcharge_fund"), number(&funds, "surcharge_fund"));

    // Cover from before 2009 passes nothing on, and the person is told so.
    site.write(
        "old.csv",
        "id,person,cover,type,effective,birth_date,tariff\nOLD,OLD,1,entry,2005-01-01,1970-01-01,KOMPAKT\n",
    );
    site.ok("import old.csv");
    site.ok(&format!("report transfer-values {YEAR} --out report.csv"));
    assert!(site.read("report.csv").contains("\nOLD,full,0.00,0.00,0.00\n"));
}

#[test]
fn the_cash_flows_start_from_the_closing_and_are_those_of_project() {
    let portfolio = Portfolio::new();
    let site = &portfolio.site;
    add_to_year(site, YEAR, BLOCK_AND_ACTUALS);
    let columns = "segment,line,interest,year,covers,net_premiums,gross_premiums,claims,costs,safety,surcharges,\
                   tariff_reserve,surcharge_fund,credit_fund,deterioration_reserve";
    let flows = report(site, &format!("inbv {YEAR}"), columns);
    let in_year = |year: usize| Vec::from_iter(flows.iter().filter(|row| row["year"] == year.to_string()).cloned());
    let total = |year, column| in_year(year).iter().map(|row| number(row, column)).sum::<Decimal>();

    let mut covers = Figures::default();
    for cover in portfolio.persons.iter().flat_map(|person| person.covers_on(date(YEAR, 12, 31))) {
        let is_supplementary = ["ZAHN", "REISE"].contains(&cover.tariff);
        covers.add(if is_supplementary { "supplementary" } else { kind_of(cover) }, 1);
    }
    assert_eq!(Figures::of(&in_year(0), &["line"], "covers"), covers);
    let closing = site.json(&format!("close {YEAR} --out package"));
    let components = ["tariff_reserve", "surcharge_fund", "credit_fund", "deterioration_reserve"];
    assert_eq!(
        components.map(|component| total(0, component)).iter().sum::<Decimal>(),
        amount(&closing["balance_sheet_reserve"])
    );

    // Each group is rounded by itself.
    let groups = in_year(100).len();
    let rounding = dec!(0.005) * Decimal::from(groups + 1);
    let projection = site.json(&format!("project --from {YEAR} --years 100"));
    let alike = ["covers", "net_premiums", "claims"].into_iter().chain(components).map(|column| (column, column));
    for (ours, theirs) in alike.chain([("gross_premiums", "premiums"), ("surcharges", "surcharge_income")]) {
        for (year, projected) in (1..).zip(projection["years"].as_array().unwrap()) {
            assert!((total(year, ours) - amount(&projected[theirs])).abs() <= rounding, "{ours} in year {year}");
        }
    }
    assert!(groups > 6 && flows.len() == groups * 101 + 1);
}

use rust_decimal::{Decimal, dec};

use crate::config::{Config, Reader, read_mortality};
use crate::input::{Faults, Hints, Source};
use crate::tariff::{AgeValues, Transfers};
use crate::testing::{assert_same, config_of};

const TARIFF: &str = "code = 'T'
name = 'Test'
line = 'full'
[[basis]]
valid_from = 2020-01-01
interest = 0.02
base_claim = 1000
table = 't.csv'
junior = { safety = 0.1, administration = 50 }
";
const PLAIN: &str = "age,q,w,profile\n40,0.02,0.3,1\n41,0.02,0.3,2\n";
const WITH_TRANSFERS: &str = "age,q,w,profile,w_transfer,transfer_share\n40,0.02,0.3,1,0.17,0.4\n41,0.02,0.3,2,,\n";

/// `other` is the file `o.csv`.
fn load(tariff: &str, table: &str, other: &str) -> Result<Config, Faults> {
    config_of(&[
        ("tariffs/T.toml", tariff.as_bytes()),
        ("tables/t.csv", table.as_bytes()),
        ("tables/o.csv", other.as_bytes()),
    ])
}

fn with(keys: &str) -> String {
    format!("{TARIFF}{keys}\n")
}

fn at(config: &Config, age: i32) -> &AgeValues {
    config.rules.tariffs[0].bases[0].at(age)
}

fn transfers_at_40(config: &Config) -> Transfers {
    config.rules.tariffs[0].bases[0].spec.table.as_ref().unwrap().row(40).transfers
}

#[test]
fn what_leavers_take_along_is_not_inherited() {
    let config = load(TARIFF, WITH_TRANSFERS, "").unwrap();
    let values = at(&config, 40);
    // 68 % stay, and 17 % take 40 % along.
    assert_eq!(values.decrement, dec!(0.252));
    assert_same(values.growth, dec!(1.02) / dec!(0.748));
    assert_same(values.annuity, Decimal::ONE + dec!(0.748) / dec!(1.02));
    assert_same(values.fund_growth.standby_savings, values.growth);
    assert_eq!(values.fund_growth.surcharge_fund, dec!(1.2));
    assert_eq!(values.fund_growth.credit_fund, dec!(1.5));
    assert_eq!(config.warnings, [""; 0]);
}

#[test]
fn funds_that_inherit_from_deaths_only_ignore_transfers() {
    let config = load(&with("conventions = { funds_inherit = 'deaths' }"), WITH_TRANSFERS, "").unwrap();
    let funds = at(&config, 40).fund_growth;
    for growth in [funds.surcharge_fund, funds.credit_fund, funds.standby_savings] {
        assert_same(growth, dec!(1.02) / dec!(0.98));
    }
}

#[test]
fn transfers_come_in_every_way_that_a_table_does() {
    let expected = Transfers { rate: dec!(0.17), share: dec!(0.4) };
    let own = "w_transfer = 'o.csv'\ntransfer_share = 'o.csv'";
    let by_sex = "Alter,w_transfer_x,w_transfer_y,transfer_share\n40,0.1,0.17,0.4\n41,0,0,1\n";
    let named =
        "w_transfer = { file = 'o.csv', column = 'PKV' }\ntransfer_share = { file = 'o.csv', column = 'Quote' }";
    for (keys, other) in [
        (own, "Alter;Übertrittswahrscheinlichkeit;Übertragungsanteil\r\n40;170 ‰;40 %\r\n41;0,1;1\r\n"),
        (&format!("sex = 'f'\n{own}"), by_sex),
        (named, "age,PKV,Quote\n40,0.17,0.4\n41,0,1\n"),
    ] {
        let config = load(&with(keys), PLAIN, other).unwrap();
        assert_eq!(transfers_at_40(&config), expected, "{other}");
        assert_eq!(config.warnings, [""; 0]);
    }
    let men = load(&with("sex = 'm'\nw_transfer = 'o.csv'"), PLAIN, by_sex).unwrap();
    assert_eq!(transfers_at_40(&men), Transfers { rate: dec!(0.1), share: Decimal::ONE });
}

#[test]
fn transfers_that_cannot_be_are_refused() {
    let survivors = "age,survivors,profile,w_transfer\n40,100,1,0.1\n41,80,2,0\n";
    let above_lapses = WITH_TRANSFERS.replace("0.17", "0.31");
    let above_one = WITH_TRANSFERS.replace("0.4", "1.1");
    let care = TARIFF.replace("'full'", "'care_compulsory'");
    let basic = TARIFF.replace("'full'", "'full'\nrole = 'basic'");
    for (tariff, table, expected) in [
        (
            TARIFF,
            &*above_lapses,
            "t.csv, line 2, field w_transfer: w_transfer is 0.31 at age 40, but it is a part of w",
        ),
        (TARIFF, &above_one, "t.csv, line 2, field transfer_share:"),
        (TARIFF, survivors, "t.csv, line 2, field w_transfer: w_transfer is a part of w, so it needs q and w"),
        (&care, WITH_TRANSFERS, "T.toml, line 8, field table: has transfer probabilities"),
        (&basic, WITH_TRANSFERS, "T.toml, line 9, field table: has transfer probabilities"),
    ] {
        let message = load(tariff, table, "").err().expect(expected).to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_column_that_looks_like_a_known_one_is_warned_of() {
    let warnings = |keys: &str, table: &str, other: &str| load(&with(keys), table, other).unwrap().warnings.join("\n");
    let misspelt = warnings("", &WITH_TRANSFERS.replace("w_transfer", "w_tranfser"), "");
    assert!(misspelt.contains("no basis reads the column \"w_tranfser\"; if it is w_transfer,"), "{misspelt}");
    assert!(misspelt.contains("transfer_share has no effect"), "{misspelt}");

    let beside_lapses = |title: &str| warnings("w = 'o.csv'", PLAIN, &format!("age,w,{title}\n40,0.3,0.1\n41,0.3,0\n"));
    for (title, key) in [
        ("w_transfer", "w_transfer"),
        ("Übertritte zur PKV", "w_transfer"),
        ("transfer_shar", "transfer_share"),
        ("Zilmermonate", "zillmer_months"),
    ] {
        let found = beside_lapses(title);
        assert!(found.contains(&format!("o.csv: no basis reads the column {title:?}; if it is {key},")), "{found}");
    }
    assert!(!beside_lapses("Beamte").contains("o.csv"));
}

#[test]
fn the_childrens_loadings_replace_the_juniors_in_the_bands() {
    let children = "children = { safety = 0.05, cost_rate = 0.15, administration = 20 }";
    let tariff = with(&format!("bands = [{{ to_age = 39, claim = 380 }}]\n{children}"));
    let config = load(&tariff, PLAIN, "").unwrap();
    assert_eq!(at(&config, 39).gross_premium, dec!(500));
    assert_eq!([at(&config, 40).loadings, at(&config, 40).costs], [dec!(0.1), dec!(50)]);

    for (tariff, expected) in [
        (with(children), "field children: applies at the ages of the bands"),
        (tariff.replace("0.05", "0.04"), "field children: the safety loading"),
        (tariff.replace("0.15", "0.95"), "field children: no premium is possible at age 0"),
        (tariff.replace("safety = 0.1", "safety = 0.1, cost_rate = 0.1"), "field junior: § 8(4) KVAV"),
    ] {
        let message = load(&tariff, PLAIN, "").err().expect(expected).to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_file_with_several_tariffs_gives_each_its_own_rows() {
    let lapses = "Tarif;Alter;Storno\nU;40;0,5\nU;41;0,5\nT;40;0,1\nT;41;0,1\n";
    let own = with("w = 'o.csv'");
    let other = own.replace("'T'", "'U'");
    let files =
        [("tariffs/T.toml", &*own), ("tariffs/U.toml", &other), ("tables/t.csv", PLAIN), ("tables/o.csv", lapses)];
    let config = config_of(&files.map(|(path, text)| (path, text.as_bytes()))).unwrap();
    let decrements: Vec<_> = config.rules.tariffs.iter().map(|tariff| tariff.bases[0].at(40).decrement).collect();
    assert_eq!(decrements, [dec!(0.12), dec!(0.52)]);

    for (lapses, expected) in [
        (lapses.replace("T;", "V;"), "line 1, field Tarif: has the tariffs [\"U\", \"V\"], but not T"),
        (
            lapses.replace("Tarif", "Gruppe").replace("T;", "V;"),
            "age 40 is given twice; if one of [\"Gruppe\"] tells tables apart",
        ),
    ] {
        let message = load(&own, PLAIN, &lapses).err().expect(expected).to_string();
        assert!(message.contains(expected), "{message}");
    }
    assert_eq!(at(&load(&own, PLAIN, &lapses.replace("Tarif", "Gruppe")).unwrap(), 40).decrement, dec!(0.12));
    let shared_ages = load(&own, PLAIN, "Tarif;Alter;Storno\nJUNG;40;0,1\nALT;41;0,1\n").unwrap();
    assert_eq!(at(&shared_ages, 40).decrement, dec!(0.12));
}

#[test]
fn a_column_ends_at_its_last_value_or_at_an_open_age() {
    for table in [
        format!("{PLAIN}42,,0.3,\n"),
        format!("{PLAIN}42,-,0.3,-\n"),
        PLAIN.replace("41", "41+") + "Quelle: synthetisch\n",
    ] {
        let config = load(TARIFF, &table, "").unwrap();
        assert_eq!(config.rules.tariffs[0].bases[0].last_age(), 41);
        assert_eq!(config.warnings, [""; 0]);
    }
    let message = load(TARIFF, &PLAIN.replace("40", "ab 40"), "").err().unwrap().to_string();
    assert!(message.contains("line 2, field age: stands for all higher ages too"), "{message}");
}

#[test]
fn a_column_that_may_be_cut_off_is_warned_of() {
    let short_profile = format!("{PLAIN}42,0.02,0.3,\n");
    let config = load(TARIFF, &short_profile, "").unwrap();
    assert_eq!(config.rules.tariffs[0].bases[0].last_age(), 41);
    assert!(config.warnings[0].contains("line 3, field profile: ends at age 41"), "{:?}", config.warnings);
    assert_eq!(load(&with("last_age = 41"), &short_profile, "").unwrap().warnings, [""; 0]);

    let warnings = load(TARIFF, &format!("{PLAIN}42,0,0.3,2\n43,0,0.3,2\n"), "").unwrap().warnings;
    assert!(warnings[0].contains("line 4, field q: is 0 from age 42 on"), "{warnings:?}");
    assert_eq!(load(TARIFF, &format!("{PLAIN}42,0,0.3,2\n"), "").unwrap().warnings, [""; 0]);
}

#[test]
fn a_published_table_is_read_up_to_its_last_value_unless_that_comes_too_early() {
    let published = |last_value: i32| {
        let rows = (21..=102).map(|age| format!("{age};0,5;{}\n", if age <= last_value { "2,5" } else { "" }));
        let text = format!("Alter;alt;qx in ‰\n{}", rows.collect::<String>());
        let reader = Reader { tariff: &"T".into(), sex: None };
        read_mortality(&Source::memory("file", text.as_bytes().into()), &Hints::default(), None, reader, 21..=102)
    };
    assert_eq!(published(100).unwrap().newest.rates, [dec!(0.0025); 80]);
    let message = published(60).err().unwrap().to_string();
    assert!(message.contains("line 41, field qx in ‰: ends at age 60"), "{message}");
}

/// Each of these loaded in release 0.1.
#[test]
fn what_is_only_doubtful_in_a_table_is_a_warning() {
    let short_row =
        "age,q,w,profile,zillmer_months,w_transfer\n40,0.02,0.3,1,0,0\n41,0.02,0.3,1,0\n42,0.02,0.3,1,0,0\n";
    let named = with("profile = { file = 'o.csv', column = 'K1' }");
    for (tariff, table, expected) in [
        (TARIFF, short_row, "t.csv, line 3: has fewer cells"),
        (TARIFF, "age,q,,w,profile\n40,0.02,5,0.3,1\n", "t.csv, line 2: has a figure in column 3 (C)"),
        (TARIFF, &format!("Werte in Promille\n{PLAIN}"), "t.csv, line 1: gives the unit ‰"),
        (&named, PLAIN, "o.csv: only a column that is not read shows the decimal mark"),
    ] {
        let warnings = load(tariff, table, "age,K1,K2\n40,1.000,0.5\n41,1.250,0.5\n").unwrap().warnings.join("\n");
        assert!(warnings.contains(expected), "{expected}: {warnings}");
    }
    for table in ["age,q,w,profile\n40,0.02,0.3,1.250\n", "age;q;w;Profil in €\n40;0,02;0,3;1,25\n"] {
        let config = load(TARIFF, table, "").unwrap();
        assert_eq!(config.rules.tariffs[0].bases[0].spec.table.as_ref().unwrap().row(40).profile, dec!(1.25));
        assert_eq!(config.warnings, [""; 0]);
    }
}

#[test]
fn a_no_break_space_beside_a_key_is_a_space() {
    let spaced =
        TARIFF.replace("'Test'", "'Test\u{a0}1'").replace(" = ", "\u{a0}=\u{202f}").replace("\nline", "\n\u{a0}line");
    let config = load(&spaced, PLAIN, "").unwrap();
    assert_eq!(config.rules.tariffs[0].name, "Test\u{a0}1");
    assert_eq!(at(&config, 40).gross_premium, at(&load(TARIFF, PLAIN, "").unwrap(), 40).gross_premium);
}

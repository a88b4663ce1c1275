use rust_decimal::{Decimal, dec};

use crate::config::Config;
use crate::input::Faults;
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

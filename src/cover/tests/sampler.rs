//! A synthetic configuration with one plain tariff for each special rule, and ways to look at a history under it.
//!
//! All share one table from age 20 to 100, where `r` is `1.025 / 0.97`. From 2020 on, the excess interest is 1.8 %.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::*;
use crate::explain::Explanation;
use crate::testing::config_of;

pub const EXCESS: Decimal = dec!(0.018);

struct Sample {
    code: &'static str,
    keys: &'static str,
    since: i32,
    base_claim: u32,
    basis_keys: &'static str,
}

const fn sample(code: &'static str, keys: &'static str, since: i32, base_claim: u32) -> Sample {
    Sample { code, keys, since, base_claim, basis_keys: "" }
}

const SAMPLES: [Sample; 16] = [
    sample("BIG", "line = 'full'", 1990, 3000),
    sample("SMALL", "line = 'full'", 1990, 1200),
    sample("NEW", "line = 'full'", 2013, 3300),
    sample("CLOSED", "line = 'full'\nportable = false", 2013, 3300),
    sample("HALF", "line = 'full'\ninsured_share = 0.5", 1990, 1500),
    sample("BASIC", "line = 'full'\nrole = 'basic'", 2009, 2000),
    sample("STANDARD", "line = 'full'\nrole = 'standard'", 1990, 1800),
    sample("DENTAL", "line = 'supplementary'", 1990, 300),
    sample("DAILY", "line = 'hospital_daily'", 1990, 40),
    sample("SICKNESS", "line = 'daily_sickness'", 1990, 90),
    sample("CARE", "line = 'care_compulsory'", 1990, 400),
    sample("SUBSIDISED", "line = 'care_subsidised'", 2013, 100),
    Sample { basis_keys: "sex = 'f'", ..sample("WOMEN", "line = 'full'", 1990, 3600) },
    Sample { basis_keys: "last_age = 65", ..sample("CURE", "line = 'supplementary'\nexpires = true", 1990, 200) },
    Sample {
        basis_keys: "conventions = { at_senior_age = 'keep_premium' }",
        ..sample("KEEP", "line = 'full'", 1990, 1200)
    },
    Sample {
        basis_keys: "conventions = { credit_on_deterioration = true }",
        ..sample("WORSE", "line = 'supplementary'", 1990, 300)
    },
];

impl Sample {
    fn file(&self) -> String {
        let Self { code, keys, since, base_claim, basis_keys } = self;
        let mut file = format!("code = '{code}'\nname = '{code}'\n{keys}\n{}", basis(*since, *base_claim, basis_keys));
        // One tariff has a second basis, for adjustments.
        if *code == "NEW" {
            file += &basis(2024, 3600, "").replace("0.025", "0.02");
        }
        file
    }
}

fn basis(since: i32, base_claim: u32, keys: &str) -> String {
    let costs = base_claim / 10;
    format!(
        "[[basis]]\nvalid_from = {since}-01-01\ninterest = 0.025\nbase_claim = {base_claim}\ntable = 'table.csv'\n\
         change_cost_months = 2\njunior = {{ safety = 0.1, administration = {costs} }}\n\
         senior = {{ safety = 0.05, administration = {costs} }}\nstandby = {{ full_rate = 0.3, risk_rate = 0.05 }}\n{keys}\n"
    )
}

fn table() -> String {
    let row = |age: i64| {
        let profile = Decimal::new(age * age, 3);
        let zillmer_months = if age < 55 { 3 } else { 0 };
        format!("{age},0.01,0.02,{profile},{zillmer_months}\n")
    };
    format!("age,q,w,profile,zillmer_months\n{}", (20..=100).map(row).collect::<String>())
}

pub static SAMPLER: LazyLock<Rules> = LazyLock::new(|| {
    let mut files = BTreeMap::from([("tables/table.csv".to_owned(), table())]);
    for sample in &SAMPLES {
        files.insert(format!("tariffs/{}.toml", sample.code), sample.file());
    }
    for year in 2020..=2026 {
        files.insert(format!("years/{year}.toml"), "net_return = 0.045".to_owned());
    }
    let limits = "net_return = 0.045\nincome_limit = 60000\nstatutory_maximum = 800";
    files.insert("years/2025.toml".to_owned(), limits.to_owned());
    let files: Vec<_> = files.iter().map(|(path, text)| (path.as_str(), text.as_bytes())).collect();
    config_of(&files).unwrap().rules
});

/// `r` below the last age.
pub fn growth() -> Decimal {
    dec!(1.025) / dec!(0.97)
}

/// The tariff's first basis, for one unit.
pub fn first(code: &str) -> Terms<'static> {
    Terms::per_unit(&SAMPLER.tariff(&code.into()).unwrap().bases[0])
}

/// The reserve at `age` of someone who entered at `entry_age`, and stayed.
pub fn built(code: &str, entry_age: Age, age: Age) -> Decimal {
    reserve(first(code), age, first(code).new_net(entry_age))
}

/// A woman born in May 1970, so her tariff age is the year less 1970.
pub struct Case(pub &'static History);

impl Case {
    pub fn of(rows: &str) -> Self {
        let with_birth = |row: &str| {
            let starts_cover = row.contains(" entry ") || row.contains(" opening_balance ");
            let lacks_birth = starts_cover && !row.contains("birth_date");
            format!("{row}{}\n", if lacks_birth { " birth_date=1970-05-05 sex=f" } else { "" })
        };
        Self(Box::leak(Box::new(history(&rows.lines().map(with_birth).collect::<String>()))))
    }

    /// Nothing may be held.
    #[track_caller]
    pub fn cover(&self, id: &str, day: &str) -> Cover<'static> {
        let life = life_in(&SAMPLER, self.0, day);
        assert_eq!(life.held(), []);
        life.covers().find(|cover| cover.id.as_str() == id).expect("the cover in force").clone()
    }

    pub fn year_end(&self, id: &str, year: i32) -> Balance {
        self.cover(id, &format!("{}-01-01", year + 1)).begin
    }

    /// All covers together.
    pub fn valued(&self, day: &str) -> Balance {
        let positions = life_in(&SAMPLER, self.0, day).positions(&mut Context::silent(&SAMPLER, Method::Mean));
        positions.iter().map(|cover| cover.position.balance_on(date(day))).sum()
    }

    /// The codes.
    pub fn held(&self) -> Vec<&'static str> {
        life_in(&SAMPLER, self.0, "2030-01-01").held().iter().map(|held| held.reason.code()).collect()
    }

    pub fn doubts(&self) -> Vec<Matter> {
        life_in(&SAMPLER, self.0, "2030-01-01").doubts().iter().map(|doubt| doubt.matter.clone()).collect()
    }

    pub fn books(&self, day: &str) -> Books {
        let mut books = Books::default();
        Life::on(self.0, date(day), &mut Context::observed(&SAMPLER, Method::Mean, &mut books));
        books
    }

    /// The only one.
    #[track_caller]
    pub fn transfer_value(&self) -> TransferValue {
        assert_eq!(self.held(), [""; 0]);
        let [value] = self.books("2030-01-01").transfer_values[..] else { panic!("not exactly one transfer value") };
        value
    }

    /// Whether a line or a remark of the explanation has that source.
    pub fn cites(&self, statute: &str) -> bool {
        let explanation = Explanation::new(self.0, Vec::new(), date("2026-08-16"), &SAMPLER, Method::Mean);
        explanation.covers.iter().flat_map(|story| &story.steps).any(|moment| {
            let workings = moment.workings.iter().map(|working| working.statute);
            let remarks = moment.remarks.iter().map(|remark| remark.statute);
            workings.chain(remarks).any(|source| source.contains(statute))
        })
    }
}

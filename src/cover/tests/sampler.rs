//! A synthetic configuration with one plain tariff for each special rule.
//!
//! All share one table from age 20 to 100, where `r` is `1.025 / 0.97`. From 2020 on, the excess interest is 1.8 %.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

pub use super::case::Case;
use super::*;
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

const SAMPLES: [Sample; 22] = [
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
    Sample {
        basis_keys: "last_age = 65",
        ..sample("SICKPAY", "line = 'daily_sickness'\nexpires = true\nwithin_cap = true", 1990, 90)
    },
    Sample {
        basis_keys: "bands = [{ to_age = 19, claim = 30 }]",
        ..sample("NURSING", "line = 'care_compulsory'", 1990, 900)
    },
    Sample { basis_keys: "bands = [{ to_age = 19, claim = 900 }]", ..sample("FAMILY", "line = 'full'", 1990, 2400) },
    Sample {
        basis_keys: "options = { flat = 60, safety = 0.1, choices = [{ after_years = 5, tariff = 'BIG', probability = 0.2, extra_monthly = 9 }] }",
        ..sample("CHOICE", "line = 'full'", 1990, 1500)
    },
    Sample {
        basis_keys: "conventions = { round_premium = true, surcharge_paid = 'yearly_in_advance', floor_beyond_reserve = true }",
        ..sample("ADVANCE", "line = 'full'", 1990, 1000)
    },
    sample("LAYERED", "line = 'care_supplementary'", 1990, 60),
];

/// These have a second basis, for adjustments: from 2024, at 2 %, with that base claim.
const DEARER: [(&str, u32); 5] =
    [("NEW", 3600), ("FAMILY", 3000), ("NURSING", 1000), ("ADVANCE", 1300), ("LAYERED", 80)];

/// Tariffs that do not use the common table.
const OTHER_FILES: [(&str, &str); 6] = [
    (
        "tariffs/URGENT.toml",
        "code = 'URGENT'\nname = 'URGENT'\nline = 'full'\nrole = 'emergency'\ncalculation = 'risk'
         [[basis]]\nvalid_from = 2013-08-01\njunior = { safety = 0.1, administration = 80 }\nbands = [{ to_age = 20, claim = 1000 }]
         [[basis]]\nvalid_from = 2023-07-15\njunior = { safety = 0.1, administration = 80 }\nbands = [{ to_age = 20, claim = 1216 }]",
    ),
    (
        "tariffs/STUDENT.toml",
        "code = 'STUDENT'\nname = 'STUDENT'\nline = 'full'\ncalculation = 'risk'\nsuccessor = 'FAMILY'
         [[basis]]\nvalid_from = 1990-01-01\njunior = { safety = 0.1 }\nstandby = { full_rate = 0.3, risk_rate = 0.05 }
         bands = [{ to_age = 25, claim = 540 }, { to_age = 30, claim = 756 }]",
    ),
    (
        "tariffs/TRAINEE.toml",
        "code = 'TRAINEE'\nname = 'TRAINEE'\nline = 'full'\ncalculation = 'risk'\nsuccessor = 'CHOICE'\nband_by = 'entry_age'
         [[basis]]\nvalid_from = 1990-01-01\njunior = { safety = 0.1 }
         bands = [{ to_age = 25, claim = 540 }, { to_age = 30, claim = 756 }]",
    ),
    (
        "tariffs/RELIEF.toml",
        "code = 'RELIEF'\nname = 'RELIEF'\nline = 'supplementary'\nrole = 'relief'
         [[basis]]\nvalid_from = 1990-01-01\ninterest = 0.025\nbase_claim = 12\ntable = 'relief.csv'\njunior = { safety = 0.05 }",
    ),
    (
        "tariffs/LEVEL.toml",
        "code = 'LEVEL'\nname = 'LEVEL'\nline = 'supplementary'
         [[basis]]\nvalid_from = 1990-01-01\ninterest = 0.025\nbase_claim = 300\ntable = 'peak.csv'\nlevel_after_peak = true
         junior = { safety = 0.05 }",
    ),
    ("years/2024.toml", "net_return = 0.045\ncare_maximum = { '01-01' = 100, '07-01' = 120 }"),
];

impl Sample {
    fn file(&self) -> String {
        let Self { code, keys, since, base_claim, basis_keys } = self;
        let mut file = format!("code = '{code}'\nname = '{code}'\n{keys}\n{}", basis(*since, *base_claim, basis_keys));
        if let Some((_, base_claim)) = DEARER.iter().find(|(dearer, _)| dearer == code) {
            file += &basis(2024, *base_claim, basis_keys).replace("0.025", "0.02");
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

/// With a profile of 1 at those ages, and of 0 at all others.
fn plain_table(ages: RangeInclusive<Age>) -> String {
    let row = |age| format!("{age},0.01,0.02,{}\n", u8::from(ages.contains(&age)));
    format!("age,q,w,profile\n{}", (20..=100).map(row).collect::<String>())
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
    files.insert("tables/relief.csv".to_owned(), plain_table(65..=100));
    files.insert("tables/peak.csv".to_owned(), plain_table(20..=70));
    files.extend(OTHER_FILES.map(|(path, text)| (path.to_owned(), text.to_owned())));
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

//! Histories under the [`SAMPLER`] whose events are drawn blindly. Many of them are held.

use fastrand::Rng;

use super::sampler::SAMPLER;
use super::*;

const COVERS: i32 = 4;

pub fn random_life(seed: u64) -> History {
    history(&random_rows(seed))
}

pub fn random_rows(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let birth = format!("birth_date={}-05-05 sex=f", rng.i32(1935..=2002));
    let mut rows = Vec::new();
    let mut main_tariff = None;
    for cover in 1..=COVERS {
        let tariff = match (main_tariff, rng.u8(..8)) {
            (Some(main_tariff), 0 | 1) => main_tariff,
            (Some(_), 2) => "RELIEF",
            _ => random_tariff(rng),
        };
        let year = if main_tariff.is_some() { rng.i32(2008..=2023) } else { rng.i32(2003..=2015) };
        let attached = if main_tariff.is_some() && rng.bool() { "part_of=1" } else { "" };
        main_tariff.get_or_insert(tariff);
        let start = random_start(rng, tariff, year);
        let is_group = rng.u8(..4) == 0;
        rows.push(format!("{start} cover={cover} tariff={tariff} group={is_group} {attached} {birth}"));
        if rng.u8(..12) == 0 {
            rows.push(format!("{year}-04-01 standby_start kind=partial tariff={} cover={cover}", random_tariff(rng)));
        }
    }
    for _ in 0..16 {
        let year = rng.i32(2019..=2025);
        let day = rng.choice(["01-01", "06-30", "07-01", "12-31"]).unwrap();
        let cover = if rng.bool() { 1 } else { rng.i32(1..=COVERS) };
        rows.push(format!("{year}-{day} {} cover={cover}", random_event(rng, year, main_tariff.unwrap())));
    }
    for year in 2019..=2025 {
        let named = rng.i32(1..=COVERS);
        let day = rng.choice(["01-01", "07-01"]).unwrap();
        rows.push(format!("{year}-{day} entry cover={year} tariff=DENTAL remainder_from={named} {birth}"));
    }
    rows.join("\n")
}

fn random_tariff(rng: &mut Rng) -> &'static str {
    rng.choice(&SAMPLER.tariffs).unwrap().code.as_str()
}

fn random_start(rng: &mut Rng, tariff: &str, year: i32) -> String {
    if tariff == "NURSING" && rng.bool() {
        return format!(
            "{year}-04-01 entry free_until={}-{}",
            rng.i32(2019..=2025),
            rng.choice(["05-04", "12-31"]).unwrap()
        );
    }
    if rng.bool() {
        let more =
            rng.choice(["", "surcharge_fund=500 transfer_value=900", "family_member=true beihilfe=true"]).unwrap();
        return format!("{year}-04-01 entry {more}");
    }
    let state = match rng.u8(..8) {
        0 => format!("temporary_discount=15 discount_until={}", rng.i32(2023..=2030)),
        1 => "kind=risk standby_since=2002-06-01 carried_reserve=4000 standby_savings=70".to_owned(),
        2 => "kind=dormant carried_reserve=4000".to_owned(),
        3 => "basic_tariff_reserve=3000 deterioration_reserve=200".to_owned(),
        _ => String::new(),
    };
    let entry_date = if year > 2009 && rng.bool() && !state.contains("since") { "2009-07-01" } else { "2002-06-01" };
    format!(
        "{year}-12-31 opening_balance entry_date={entry_date} monthly_premium=300 credit_fund=900 surcharge_fund=500 {state}"
    )
}

fn random_event(rng: &mut Rng, year: i32, main_tariff: &str) -> String {
    match rng.u8(..24) {
        0..6 => {
            let tariff = rng
                .choice([main_tariff, "BASIC", "STANDARD"])
                .filter(|_| rng.bool())
                .unwrap_or_else(|| random_tariff(rng));
            let units = rng.choice(["0.3", "0.5", "1", "1.5"]).unwrap();
            let more =
                ["", "compulsory=true", "from_covers=2", "from_covers=1|3", "family_member=true", "cap_share=0.75"];
            format!("tariff_change tariff={tariff} units={units} by_agreement=true {}", rng.choice(more).unwrap())
        }
        6 | 7 => format!("amendment in_need={}", rng.bool()),
        8 => {
            let named = [
                "part_of=2",
                "fixed_risk_loading=7.5 payment_discount=0.03",
                "cap_from=2024-03-15",
                "free_until=2024-02-10",
            ];
            format!("amendment {}", rng.choice(named).unwrap())
        }
        9 => "premium_adjustment".to_owned(),
        10 | 11 => format!("premium_adjustment max_increase=3 discount_until={}", year + rng.i32(0..=3)),
        12..15 => format!(
            "standby_start kind={}",
            rng.choice(["full", "risk", "dormant", "emergency tariff=URGENT"]).unwrap()
        ),
        15..18 => "standby_end".to_owned(),
        18 => rng.choice(["single_premium amount=800", "option_exercise tariff=BIG"]).unwrap().to_owned(),
        19 => format!("reversal reverses=E{}", rng.i32(5..=20)),
        20 | 21 => "reinstatement".to_owned(),
        _ => format!("exit reason={}", rng.choice(["lapse", "lapse", "transfer", "death"]).unwrap()),
    }
}

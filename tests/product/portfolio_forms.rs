//! Draws, caps, levies and reinstatements in the forms and the journal.
//!
//! The synthetic tariffs have no interest, costs or leavers. Claims of 1200, 1200, 1200 and 6000 from age 40 give a
//! net premium of 2400, and reserves of 1200 at 41 and 2400 at 42. A fifth of each gross premium is safety loading.

use rust_decimal::dec;

use crate::support::{Site, account, assert_package, last_cell};

const TABLE: &str = "age,q,w,profile\n40,0,0,1\n41,0,0,1\n42,0,0,1\n43,1,0,5\n";
const COLUMNS: &str = "id,person,cover,type,effective,birth_date,tariff,kind,reason,cap_from";
const ENTRY: &str = "1,P,1,entry,2024-01-01,1984-01-01,FULL,,,";

fn tariff(site: &Site, code: &str, terms: &str, basis: &str) {
    let text =
        format!("code = '{code}'\nname = '{code}'\n{terms}\n[[basis]]\nvalid_from = 2020-01-01\ninterest = 0\n{basis}");
    site.write(format!("config/tariffs/{code}.toml"), text);
}

fn site_with(events: &[&str]) -> Site {
    let site = Site::empty();
    let ageing = "table = 'ages.csv'\nbase_claim = 1200";
    site.write("config/tables/ages.csv", TABLE);
    tariff(&site, "FULL", "line = 'full'", &format!("{ageing}\njunior = {{ safety = 0.2 }}"));
    tariff(
        &site,
        "CARE",
        "line = 'care_compulsory'",
        &format!("{ageing}\njunior = {{ safety = 0.2, pool_levy = 120 }}"),
    );
    let emergency = "line = 'full'\nrole = 'emergency'\ncalculation = 'risk'";
    tariff(&site, "NEED", emergency, "junior = { safety = 0.2 }\nbands = [{ to_age = 120, claim = 960 }]");
    for year in 2024..=2026 {
        let declared = "statutory_maximum = 80\ncare_maximum = 150\n[actuals.substitutive]\nclaims = 500\n";
        site.write(format!("config/years/{year}.toml"), declared);
    }
    site.write("events.csv", format!("{COLUMNS}\n{}\n", events.join("\n")));
    site.ok("import events.csv");
    site
}

#[test]
fn a_draw_lowers_risk_income_and_the_reserve_and_the_emergency_cap_goes_to_the_pool_result() {
    let site = site_with(&[ENTRY, "2,P,1,standby_start,2025-01-01,,NEED,emergency,,"]);
    site.ok("close 2025 --out package");
    // Of 100 a month, the cap takes 20 and the reserve pays 20. The reserve goes from 600 to 1200 − 240.
    assert_package(
        &site,
        "package",
        "premium_split FULL,cap_shortfall -240
         premium_split FULL,from_reserve -240
         movement savings 360
         forms F.232.01.01,ZE0040,SP0010 480
         forms F.233.01.01,ZE0110,SP0010 360
         forms F.233.01.01,ZE0190,SP0010 0
         forms F.233.01.02,ZE0460,SP0010 240
         forms F.233.01.01,ZE0250,SP0010 -140
         forms F.237.01.02,ZE0480,SP0010 240
         forms F.231.01.01,ZE0170,SP0010 -140",
    );
    assert_eq!(account(&site, "package/journal.csv", "3100"), dec!(360));
}

#[test]
fn the_care_cap_less_the_levy_moves_from_the_risk_result_to_the_pool_result() {
    let site = site_with(&["1,P,1,entry,2024-01-01,1984-01-01,CARE,,,2024-01-01"]);
    site.ok("close 2025 --out package");
    // Of 262.50 a month, the cap takes 112.50. The reserve goes from 600 to 1800, and the segment has no claims.
    assert_package(
        &site,
        "package",
        "premium_split CARE,pool_levy 120
         forms F.233.01.01,ZE0190,SP0010 1230
         forms F.233.01.01,ZE0200,SP0010 0
         forms F.233.01.02,ZE0510,SP0020 1200
         forms F.237.01.01,ZE0210,SP0010 1230
         forms F.237.01.02,ZE0520,SP0020 -1230",
    );
}

#[test]
fn a_reinstatement_is_booked_like_the_release_that_it_undoes() {
    let site = site_with(&[ENTRY, "2,P,1,exit,2025-03-31,,,,lapse,", "3,P,1,reinstatement,2026-01-01,,,,,"]);
    site.ok("close 2025 --out left");
    // The reserve at 41, and fifteen surcharges of 25.
    assert_package(&site, "left", "movement released -1575");
    assert!(!site.read("left/movement.csv").contains("reinstated"));

    site.ok("close 2026 --out back");
    // The 1200 at 42 make the net premium (7200 − 1200)/2 = 3000, so the reserve at 43 is 3000 and the surcharge 31.25.
    assert_package(
        &site,
        "back",
        "movement reinstated 1575
         movement rounding 0
         movement closing 2850
         forms F.233.01.01,ZE0110,SP0010 2850
         forms F.230.01.04,ZE1070,SP0010 1
         surcharge reserve_increase 750
         surcharge risk_result -375",
    );
    assert_eq!(account(&site, "back/journal.csv", "6100"), dec!(-2850));
    assert!(site.read("back/journal.csv").contains("3110,,375.00,Surcharge fund: reinstated"));
    assert_eq!(last_cell(&site, "back/movement_by_tariff.csv", "substitutive,FULL,reinstated"), dec!(1575));
    assert!(site.read("back/closing.html").contains(">Reinstated</text>"));
}

//! A synthetic basis in which 2 % die, 30 % lapse, and 17 % take 40 % of their reserve to another insurer.

use crate::support::Site;

#[test]
fn each_component_inherits_what_its_leavers_leave() {
    let site = Site::empty();
    let rows = "39,0.02,0.3,0.17,0.4,1\n40,0.02,0.3,0.17,0.4,1\n41,1,0,0,1,2\n";
    site.write("config/tables/t.csv", format!("age,q,w,w_transfer,transfer_share,profile\n{rows}"));
    site.write(
        "config/tariffs/T.toml",
        "code = 'T'\nname = 'Synthetic'\nline = 'full'\n[[basis]]\nvalid_from = 2020-01-01\ninterest = 0.02\n\
         base_claim = 960\ntable = 't.csv'\njunior = { safety = 0.2 }",
    );
    site.write(
        "events.csv",
        "id,person,cover,type,effective,birth_date,tariff,entry_date,monthly_premium,surcharge,surcharge_fund,credit_fund
1,P,1,opening_balance,2024-12-31,1985-01-01,T,2024-01-01,100,false,1000,1000",
    );
    site.ok("import events.csv");

    // With Z = 960, V(41) is 960, and V(40) is 960 · 0.748 / 1.02 = 704.
    let total = &site.json("value --at 2025-12-31")["total"];
    let components = ["tariff_reserve", "surcharge_fund", "credit_fund"];
    assert_eq!(components.map(|component| &total[component]), ["832.00", "1200.00", "1500.00"]);

    // The tariff reserve inherits 0.252 · (704 + 960) / 2.
    let closing = site.json("close 2025 --out closing");
    let movement = closing["movement"]["total"].as_array().unwrap();
    let inheritance = movement.iter().find(|row| row["item"] == "inheritance").unwrap();
    assert_eq!(components.map(|component| &inheritance[component]), ["209.66", "180.00", "480.00"]);
}

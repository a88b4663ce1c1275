use super::trials::Transfer;
use super::{PersonQuote, Questions};
use crate::base::money::Cents;
use crate::cover::{Context, Life, Method, TariffChange};
use crate::testing::{STARTER, date, history};

const ENTRY: &str = "2015-01-01 entry tariff=KOMPAKT birth_date=1980-05-05";
const DAY: &str = "2025-06-01";

fn premium_after(event: &str) -> Option<Cents> {
    let history = history(&format!("{ENTRY}\n{DAY} {event}"));
    let life = Life::on(&history, date(DAY), &mut Context::silent(&STARTER, Method::Mean));
    life.covers().next().map(|cover| cover.premium(&STARTER).payable)
}

#[test]
fn a_quote_is_what_the_event_would_give() {
    let questions = Questions {
        cover: None,
        change: Some(TariffChange::to("KOMFORT".into())),
        standby_years: Some(3),
        transfer: true,
    };
    let quote = PersonQuote::new(&history(ENTRY), date(DAY), &questions, &STARTER).unwrap();
    let [as_it_is, changed, full_standby, risk_standby] = &quote.cases[..] else { panic!("{:?}", quote.cases) };
    assert_eq!(changed.monthly_premium, premium_after("tariff_change tariff=KOMFORT"));
    assert_eq!(full_standby.monthly_premium, premium_after("standby_start kind=full"));
    assert_eq!(risk_standby.monthly_premium, premium_after("standby_start kind=risk"));
    assert_eq!(as_it_is.monthly_premium, premium_after("amendment"));

    let mut paid = Transfer::default();
    let leaver = history(&format!("{ENTRY}\n{DAY} exit reason=transfer"));
    Life::on(&leaver, date("2025-06-02"), &mut Context::observed(&STARTER, Method::Mean, &mut paid));
    assert!(paid.from_surcharge_fund > Cents::ZERO);
    assert_eq!(quote.transfer, Some(paid));
}

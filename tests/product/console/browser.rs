//! Signing in, finding a person and downloading a closing, as users do it.

use std::fs;

use calamine::{Reader, Xlsx};
use fantoccini::Locator;
use fantoccini::key::Key;
use serde_json::Value;

use super::chromium::Chromium;
use super::{company, in_english, in_german, serve};
use crate::support::{READ_TOKEN, mark_as_run};

const STYLE_OF_BAR: &str = "getComputedStyle(document.querySelector('.bar')).display";

/// What a visitor reads in one language.
struct Words {
    tag: &'static str,
    browser: &'static str,
    amount: fn(&Value) -> String,
    leap_day: &'static str,
    sign_in: &'static str,
    unknown_token: &'static str,
    overview: &'static str,
    persons: &'static str,
    explanation: &'static str,
    component: &'static str,
    closings: &'static str,
    closing: &'static str,
    movement: &'static str,
    workbook: &'static str,
    first_sheet: &'static str,
    switch: &'static str,
}

const ENGLISH: Words = Words {
    tag: "en",
    browser: "en-GB,en",
    amount: in_english,
    leap_day: "2024-02-29",
    sign_in: "Sign in",
    unknown_token: "This token is not known.",
    overview: "Night by night",
    persons: "Persons",
    explanation: "Every step of the calculation",
    component: "Surcharge fund",
    closings: "Closings and reports",
    closing: "Closing 2024",
    movement: "Inheritance",
    workbook: "Workbook",
    first_sheet: "Contents",
    switch: "Deutsch",
};

const GERMAN: Words = Words {
    tag: "de",
    browser: "de-DE,de,en",
    amount: in_german,
    leap_day: "29.02.2024",
    sign_in: "Anmelden",
    unknown_token: "Dieses Token ist nicht bekannt.",
    overview: "Von Nacht zu Nacht",
    persons: "Personen",
    explanation: "Berechnung Schritt für Schritt",
    component: "Zuschlagsrückstellung",
    closings: "Abschlüsse und Berichte",
    closing: "Jahresabschluss 2024",
    movement: "Vererbung",
    workbook: "Arbeitsmappe",
    first_sheet: "Inhalt",
    switch: "English",
};

async fn a_visit(words: &Words, other: &Words) {
    let site = company();
    let service = serve(&site);
    let home = format!("http://{}/", service.address());
    let browser = Chromium::start(words.browser).await;
    let enter = Key::Enter;

    browser.client.goto(&home).await.unwrap();
    assert!(!browser.await_text(words.sign_in).await.contains(|letter: char| letter.is_ascii_digit()));
    browser.type_keys(&format!("wrong{enter}")).await;
    browser.await_text(words.unknown_token).await;
    browser.type_keys(&format!("{READ_TOKEN}{enter}")).await;
    let reserve = (words.amount)(&site.json("value --at 2025-06-03")["balance_sheet_reserve"]);
    assert!(browser.await_text(words.overview).await.contains(&reserve));
    assert_eq!(browser.evaluate("document.cookie").await, "");
    assert_eq!(browser.evaluate(STYLE_OF_BAR).await, "flex");

    browser.click_link(words.persons).await;
    browser.type_keys(&format!("P00000001{enter}")).await;
    let day = browser.find(Locator::Css("input[name=at]")).await;
    day.clear().await.unwrap();
    day.send_keys(&format!("{}{enter}", words.leap_day)).await.unwrap();
    browser.await_text(&(words.amount)(&"20786.65".into())).await;
    browser.click_link(words.explanation).await;
    let explanation = browser.await_text(words.component).await;
    assert!(explanation.contains(words.leap_day) && explanation.contains(&(words.amount)(&"20786.65".into())));

    browser.click_link(words.closings).await;
    browser.click_link(words.closing).await;
    browser.await_text(words.movement).await;
    browser.click_link("closing.xlsx").await;
    let sealed = fs::read(site.path("sealed/closing.xlsx")).unwrap();
    assert!(fs::read(browser.download("2024-closing.xlsx")).unwrap() == sealed);
    browser.click_link(words.workbook).await;
    let workbook: Xlsx<_> = calamine::open_workbook(browser.download("closing-2024.xlsx")).unwrap();
    assert_eq!(workbook.sheet_names()[0], words.first_sheet);

    browser.emulate_medium("print").await;
    assert_eq!(browser.evaluate(STYLE_OF_BAR).await, "none");
    browser.emulate_medium("screen").await;
    browser.client.set_window_size(400, 800).await.unwrap();
    for view in ["", "person/explanation?id=P00000001", "person/quote?id=P00000001", "valuations", "closing?year=2024"]
    {
        browser.client.goto(&format!("{home}{view}")).await.unwrap();
        let fits = "innerWidth <= 500 && document.documentElement.scrollWidth <= innerWidth";
        assert_eq!(browser.evaluate(fits).await, true, "/{view} is wider than a narrow window");
    }

    browser.click_link(words.switch).await;
    browser.await_text(other.movement).await;
    browser.click_link(other.persons).await;
    browser.find(Locator::Css("input[type=search]")).await;
    browser.find(Locator::Css(".bar button")).await.click().await.unwrap();
    browser.await_text(other.sign_in).await;
    browser.client.goto(&home).await.unwrap();
    browser.await_text(other.sign_in).await;
    assert!(!service.log().contains("no translation"), "{}", service.log());
    mark_as_run(&format!("browser-{}", words.tag));
}

#[tokio::test]
#[ignore = "needs Chromium and chromedriver, which tests/run looks for"]
async fn in_english_a_user_signs_in_finds_a_person_and_downloads_a_closing() {
    a_visit(&ENGLISH, &GERMAN).await;
}

#[tokio::test]
#[ignore = "needs Chromium and chromedriver, which tests/run looks for"]
async fn in_german_a_user_signs_in_finds_a_person_and_downloads_a_closing() {
    a_visit(&GERMAN, &ENGLISH).await;
}

//! `demo --serve`, and every kind of view that its links lead to.

use std::collections::BTreeSet;

use regex_lite::Regex;

use super::visitor::Visitor;
use crate::support::{Service, Site, eventually};

#[test]
fn the_link_signs_in_and_every_view_is_whole_in_german() {
    let site = Site::empty();
    let (mut service, link) = Service::demo(&site, 600);
    let path = link.strip_prefix(&format!("http://{}", service.address())).unwrap();
    let welcome = Visitor::stranger(&service).get(path);
    assert_eq!((welcome.status, welcome.header("location")), (303, "/"));
    let visitor = || Visitor::stranger(&service).keeping(&welcome);
    visitor().page("/").assert_has(&[
        "The service is up to date.",
        "events that arrived since",
        "no figure includes: 3.",
    ]);
    assert!(site.json("runs").as_array().unwrap().len() >= 31);
    assert_eq!(site.json("close 2025 --verify")["verified"], true);

    let visitor = visitor().with("Accept-Language", "fr, de;q=0.8, en;q=0.5");
    // Views that differ only in these are of one kind.
    let particulars = Regex::new(r"(id|at|from|to|year|page)=[^&]*").unwrap();
    let english_figure = Regex::new(r">[^<>„]*(\d{4}-\d\d-\d\d[^.]|\d,\d{3}\.\d\d)").unwrap();
    let mut kinds = BTreeSet::new();
    let mut waiting = vec!["/".to_owned(), "/persons?id=P1-00001".to_owned(), "/closing?year=2025".to_owned()];
    while let Some(path) = waiting.pop() {
        if path.contains("lang=") || !kinds.insert(particulars.replace_all(&path, "").into_owned()) {
            continue;
        }
        let page = visitor.page(&path);
        if page.header("content-disposition").is_empty() {
            page.assert_has(&["<html lang=\"de\">"]);
            // A refused record is quoted as it came.
            let text = page.text();
            let found = english_figure.find(&text).filter(|_| !path.starts_with("/events/refused"));
            assert_eq!(found.map(|found| found.as_str()), None, "{path}");
            waiting.extend(page.links());
        }
    }
    visitor.page("/closing?year=2026").assert_has(&["Dies ist eine Vorschau."]);
    let gains = "/report?kind=gains&year=2026";
    let lacking = eventually("the refusal", || Some(visitor.get(gains)).filter(|answer| answer.status == 422));
    lacking.assert_has(&["KOMPAKT.csv: hat keine Zeilen für 2026", "shares=yes"]);
    visitor.page(&format!("{gains}&shares=yes"));
    assert!(kinds.len() > 70, "{kinds:#?}");
    assert!(!service.log().contains("no translation"), "{}", service.log());
    service.stop();
}

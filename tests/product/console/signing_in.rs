//! Who gets to see what, and what is recorded of it.

use std::thread;

use super::visitor::Visitor;
use super::{company, serve};
use crate::support::{READ_TOKEN, SEAL, Site, WRITE_TOKEN, eventually};

const OF_TOTALS: &[&str] = &[
    "/",
    "/valuations",
    "/valuation?at=2025-06-01",
    "/valuation?at=2025-06-01&as=xlsx",
    "/run?at=2025-06-02",
    "/difference?from=2025-06-01&to=2025-06-03",
    "/kept-back",
    "/closings",
    "/closing?year=2024",
    "/closing?year=2025",
    "/closing/file?year=2024&name=movement.csv",
    "/report?kind=notes&year=2024",
];
const OF_PERSONS: &[&str] = &[
    "/persons?id=P0",
    "/person?id=P00000001",
    "/person/explanation?id=P00000001",
    "/person/quote?id=P00000001",
    "/valuation/covers?at=2025-06-01",
    "/closing/file?year=2024&name=covers.csv",
    "/closing/package?year=2024",
    "/report?kind=transfer-values&year=2024",
    "/report?kind=transfer-values&year=2024&as=csv",
    "/events",
    "/events/held?code=ended",
];

#[test]
fn each_view_needs_its_right_and_a_stranger_gets_only_the_form() {
    let site = company();
    site.name_tokens(&[("books", "'totals'"), ("desk", "'persons'")]);
    let service = serve(&site);
    let books = Visitor::bearing(&service, "secret-books");
    for path in OF_TOTALS.iter().chain(OF_PERSONS) {
        let form = Visitor::stranger(&service).get(path);
        assert!(form.status == 401 && !form.text().contains("<table") && !form.text().contains('€'), "{path}");
        form.assert_has(&["type=\"password\""]);
        assert!(form.header("content-security-policy").starts_with("default-src 'none'; style-src 'self';"));
        assert_eq!(Visitor::bearing(&service, WRITE_TOKEN).get(path).status, 403, "{path}");
        assert_eq!(Visitor::reader(&service).page(path).header("cache-control"), "no-store");
    }
    for path in OF_TOTALS {
        let page = books.page(path);
        assert!(!page.text().contains("P000"), "{path}");
        for link in page.links().iter().filter(|link| !link.starts_with("/report")) {
            assert_eq!(books.get(link).status, 200, "{path} leads to {link}");
        }
    }
    for path in OF_PERSONS {
        assert_eq!(books.get(path).status, 403, "{path}");
    }
    assert_eq!(Visitor::stranger(&service).post("/sign-in", "token=secret-desk").header("location"), "/persons");
    assert_eq!(site.json("access --name books"), serde_json::json!([]));
}

#[test]
fn a_cookie_opens_the_pages_until_the_sign_out_or_the_revocation() {
    let site = company();
    site.name_tokens(&[("audit", "'read'")]);
    site.write("config/bestand.toml", format!("[http]\nsession_minutes = 30\n{}", site.read("config/bestand.toml")));
    let service = serve(&site);
    let stranger = || Visitor::stranger(&service);
    let answer = stranger().post("/sign-in", "token=secret-audit&next=%2Fperson%3Fid%3DP00000001");
    assert_eq!((answer.status, answer.header("location")), (303, "/person?id=P00000001"));
    let cookie = answer.header("set-cookie");
    assert!(cookie.ends_with("; Max-Age=1800; Path=/; HttpOnly; SameSite=Lax") && !cookie.contains("secret"));
    let visitor = stranger().keeping(&answer);
    visitor.page("/person?id=P00000001");
    assert_eq!(visitor.get("/v1/valuations").status, 401);
    assert_eq!(stranger().keeping(&answer).with("Sec-Fetch-Site", "cross-site").post("/sign-out", "").status, 403);
    assert!(visitor.post("/sign-out", "").header("set-cookie").contains("=; Max-Age=0"));
    assert_eq!(visitor.get("/").status, 401);

    let answer = stranger().with("X-Forwarded-Proto", "https").post("/sign-in", "token=secret-audit");
    assert!(answer.header("set-cookie").ends_with("; Secure"));
    let visitor = stranger().keeping(&answer);
    visitor.page("/");
    std::fs::remove_file(site.path("config/audit.token")).unwrap();
    eventually("the revocation", || (visitor.get("/closings").status == 401).then_some(()));
    assert!(!service.log().contains("secret"));
}

#[test]
fn signing_in_takes_no_other_site_no_link_and_no_flood_of_guesses() {
    let site = Site::lifecycle();
    let service = serve(&site);
    let stranger = || Visitor::stranger(&service);
    let right = format!("token={READ_TOKEN}");
    for next in ["//elsewhere.example", "/%5Celsewhere.example", "https://elsewhere.example", "/%0D%0Aa:b", "/%09/a"] {
        assert_eq!(stranger().post("/sign-in", &format!("{right}&next={next}")).header("location"), "/");
    }
    for refused in [
        stranger().with("Sec-Fetch-Site", "cross-site").post("/sign-in", &right),
        stranger().get(&format!("/sign-in?{right}")),
        stranger().post("/sign-in", &format!("token={WRITE_TOKEN}")),
    ] {
        assert_eq!((refused.status, refused.header("set-cookie")), (403, ""));
    }

    let statuses = thread::scope(|scope| {
        let guess = |number| match number % 2 {
            0 => stranger().post("/sign-in", "token=wrong").status,
            _ => Visitor::bearing(&service, "wrong").get("/v1/held").status,
        };
        let guesses = Vec::from_iter((0..100).map(|number| scope.spawn(move || guess(number))));
        assert_eq!(Visitor::reader(&service).get("/").status, 200);
        Vec::from_iter(guesses.into_iter().map(|guess| guess.join().unwrap()))
    });
    assert!(statuses.contains(&429) && statuses.iter().all(|status| [401, 429].contains(status)), "{statuses:?}");
}

#[test]
fn each_look_at_a_person_is_recorded_and_none_is_given_without() {
    let site = company();
    let service = serve(&site);
    let reader = Visitor::reader(&service);
    for path in OF_PERSONS {
        reader.page(path);
    }
    assert_eq!(reader.get("/person?id=nobody").status, 404);
    let looks = site.json("access --person P00000001");
    let routes = Vec::from_iter(looks.as_array().unwrap().iter().map(|look| look["route"].as_str().unwrap()));
    for route in ["/persons", "/person", "/person/explanation", "/person/quote", "/valuation/covers", "/closing/file"] {
        assert!(routes.contains(&route), "{route} is not in {routes:?}");
    }
    assert!(routes.contains(&"/closing/package") && routes.contains(&"/report"));
    assert!(!site.ok("access").contains("nobody"));

    std::fs::remove_dir_all(site.path("data/access")).unwrap();
    site.write("data/access", "no folder");
    let unrecorded = reader.get("/person?id=P00000001");
    assert!(unrecorded.status == 500 && !unrecorded.text().contains("<table"));
}

#[test]
fn a_finding_names_its_person_only_to_those_who_may_see_persons() {
    let site = Site::lifecycle();
    site.write(
        "opening.csv",
        "id,person,cover,type,effective,birth_date,tariff,entry_date,monthly_premium,legacy_reserve\n\
         o,Mustermann,1,opening_balance,2024-12-31,1975-03-02,KV1,2014-01-01,380.00,1.00",
    );
    site.ok("import opening.csv");
    site.name_tokens(&[("books", "'totals'")]);
    let service = serve(&site);
    let books = Visitor::bearing(&service, "secret-books");
    for is_sealed in [false, true] {
        if is_sealed {
            site.ok(&format!("close 2024 --out sealed {SEAL}"));
        }
        Visitor::reader(&service).page("/closing?year=2024&lang=de").assert_has(&["Mustermann"]);
        let page = books.page("/closing?year=2024&lang=de");
        page.assert_has(&["die dieses Token nicht sehen darf"]);
        for link in page.links().iter().filter(|link| link.starts_with("/closing") || link.contains("notes")) {
            assert!(!books.page(link).text().contains("Mustermann"), "{link}");
        }
    }
    for name in ["closing.html", "closing.xlsx", "closing.json", "ledger.json"] {
        assert_eq!(books.get(&format!("/closing/file?year=2024&name={name}")).status, 403);
    }
    assert!(!site.json("access --person Mustermann")[0].is_null());
    assert!(!service.log().contains("no translation"), "{}", service.log());
}

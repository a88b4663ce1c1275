//! What accounting's books hold if it takes accruals and each year's package, and last year's figures in a closing.

use calamine::{Data, Reader, Xlsx};
use rust_decimal::Decimal;
use serde_json::Value;

use crate::support::{Nats, SEAL, Site, amount, assert_books_follow, last_cell, published, reserve};

const RESERVE: [&str; 5] = ["3100", "3110", "3120", "3130", "3190"];
const PRIOR_YEARS: [&str; 1] = ["6190"];

struct Line {
    date: String,
    account: String,
    /// A debit is negative.
    credit: Decimal,
}

#[derive(Default)]
struct Books(Vec<Line>);

impl Books {
    fn book(&mut self, date: &str, account: &str, [debit, credit]: [&str; 2]) {
        let side = |cell: &str| if cell.is_empty() { Decimal::ZERO } else { cell.parse().unwrap() };
        self.0.push(Line { date: date.to_owned(), account: account.to_owned(), credit: side(credit) - side(debit) });
    }

    fn book_file(&mut self, site: &Site, path: &str) {
        for line in site.read(path).lines().skip(1) {
            let cells: Vec<_> = line.split(',').collect();
            self.book(cells[0], cells[1], [cells[2], cells[3]]);
        }
    }

    fn book_package(&mut self, site: &Site, folder: &str) {
        self.book_file(site, &format!("{folder}/journal.csv"));
        self.book_file(site, &format!("{folder}/reversal.csv"));
    }

    fn book_runs(&mut self, runs: &[Value]) {
        for line in runs.iter().flat_map(|run| run["journal"].as_array().unwrap()) {
            let text = |key: &str| line[key].as_str().unwrap_or("");
            self.book(text("date"), text("account"), [text("debit"), text("credit")]);
        }
    }

    fn in_year(&self, year: u32, accounts: &[&str]) -> Decimal {
        let lines = self.0.iter().filter(|line| line.date.starts_with(&year.to_string()));
        lines.filter(|line| accounts.contains(&line.account.as_str())).map(|line| line.credit).sum()
    }
}

fn moved(site: &Site, folder: &str, item: &str) -> Decimal {
    last_cell(site, &format!("{folder}/movement.csv"), item)
}

fn run_nights(site: &Site, nats: &Nats, until: &str) {
    site.ok(&format!("serve --until-idle --nats {} --nightly-from 2023-12-30 --nightly-until {until}", nats.url));
}

/// A person who has been insured since 2010 becomes known.
fn come_late(site: &Site, person: &str) {
    site.write(
        "late.csv",
        format!(
            "id,person,cover,type,effective,birth_date,tariff\n{person},{person},1,entry,2010-01-01,1970-01-01,KV1\n"
        ),
    );
    site.ok("import late.csv");
}

#[test]
fn the_reversal_leaves_of_a_years_accruals_and_its_package_just_the_closings_journal() {
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    // The lifecycle case has opening balances of 2021.
    site.ok(&format!("close 2020 --out 2020 {SEAL}"));
    come_late(&site, "LATE");
    site.ok(&format!("close 2021 --out 2021 {SEAL}"));
    site.ok("journal --from 2020-12-31 --to 2021-12-31 --monthly --out accruals.csv");
    let mut books = Books::default();
    books.book_file(&site, "accruals.csv");
    books.book_file(&site, "2021/reversal.csv");
    for line in &books.0 {
        assert_eq!(books.in_year(2021, &[&line.account]), Decimal::ZERO, "account {}", line.account);
    }
    assert!(!moved(&site, "2021", "prior_years").is_zero());
    assert!(["3100", "6100", "6190"].iter().all(|account| site.read("2021/reversal.csv").contains(account)));
}

#[test]
fn a_journal_less_the_booked_ones_has_what_was_dated_back_since() {
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    site.ok(&format!("close 2023 --out 2023 {SEAL}"));
    let journal = |to: &str, name: &str, booked: &str| {
        site.ok(&format!("journal --from 2023-12-31 --to {to} --out {name}.csv --out {name}.json {booked}"));
    };
    journal("2024-03-31", "spring", "--monthly");
    come_late(&site, "LATE");
    journal("2024-12-31", "autumn", "--booked spring.json");
    come_late(&site, "LATER");
    site.ok(&format!("close 2024 --out 2024 {SEAL}"));
    journal("2024-12-31", "last", "--booked spring.json autumn.json");
    let mut books = Books::default();
    for file in ["spring.csv", "autumn.csv", "last.csv", "2024/reversal.csv"] {
        assert!(site.read(file).lines().count() > 2, "{file}");
        books.book_file(&site, file);
    }
    for line in &books.0 {
        assert_eq!(books.in_year(2024, &[&line.account]), Decimal::ZERO, "account {}", line.account);
    }

    assert!(site.run("journal --from 2024-03-31 --to 2024-04-30", 0).1.contains("give --booked"));
    for (arguments, fault) in [
        ("--from 2024-01-31 --booked spring.json", "spring.json has a line of 2024-01-31"),
        ("--from 2023-12-31 --booked spring.json spring.json", "names spring.json twice"),
        ("--from 2023-12-31 --booked spring.csv", "takes the JSON files"),
    ] {
        site.fails(&format!("journal --to 2024-12-31 {arguments}"), fault);
    }
}

#[test]
fn what_came_late_for_the_year_before_the_first_seal_is_prior_years_in_the_books() {
    let nats = Nats::start();
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    run_nights(&site, &nats, "2024-01-02");
    let booked = reserve(&site.json("value --at 2023-12-31"));
    come_late(&site, "LATE");
    run_nights(&site, &nats, "2025-01-01");
    site.ok(&format!("close 2024 --out 2024 {SEAL}"));
    run_nights(&site, &nats, "2025-01-02");
    let mut books = Books::default();
    books.book_runs(&published(&nats));
    books.book_file(&site, "2024/reversal.csv");
    let late = moved(&site, "2024", "opening") - booked;
    assert!(late > Decimal::ZERO);
    let balances = [&RESERVE[..], &PRIOR_YEARS, &["6100"]].map(|accounts| books.in_year(2024, accounts));
    assert_eq!(balances, [late, -late, Decimal::ZERO]);
}

#[test]
fn nights_book_what_comes_late_as_prior_years_and_add_up_with_the_packages() {
    let nats = Nats::start();
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    let nights_until = |day: &str| run_nights(&site, &nats, day);
    let late_for_2023 = || reserve(&site.json("value --at 2023-12-31")) - moved(&site, "2023", "closing");
    let opening = reserve(&site.json("value --at 2023-12-30"));
    nights_until("2024-01-02");
    come_late(&site, "BEFORE-THE-SEAL");
    nights_until("2024-01-03");
    site.ok(&format!("close 2023 --out 2023 {SEAL}"));
    come_late(&site, "AFTER-THE-SEAL");
    nights_until("2024-01-05");

    let mut books = Books::default();
    books.book_runs(&published(&nats));
    assert_eq!(opening + books.in_year(2023, &RESERVE), moved(&site, "2023", "closing"));
    assert!(late_for_2023() > Decimal::ZERO && -books.in_year(2024, &PRIOR_YEARS) == late_for_2023());
    site.ok("journal --from 2023-12-31 --to 2024-01-05 --out accruals.csv");
    let mut by_command = Books::default();
    by_command.book_file(&site, "accruals.csv");
    for account in ["3100", "3110", "3120", "6100", "6190"] {
        assert_eq!(books.in_year(2024, &[account]), by_command.in_year(2024, &[account]), "account {account}");
    }

    nights_until("2025-01-01");
    come_late(&site, "IN-THE-NEW-YEAR");
    nights_until("2025-01-02");
    site.ok(&format!("close 2024 --out 2024 {SEAL}"));
    nights_until("2025-01-03");
    let runs = published(&nats);
    assert_books_follow(&runs);
    let mut books = Books::default();
    books.book_runs(&runs);
    books.book_package(&site, "2024");
    let mut closing = Books::default();
    closing.book_file(&site, "2024/journal.csv");
    for line in &books.0 {
        let account = [line.account.as_str()];
        assert_eq!(books.in_year(2024, &account), closing.in_year(2024, &account), "account {account:?}");
    }
    assert_eq!(-books.in_year(2024, &PRIOR_YEARS), moved(&site, "2024", "prior_years"));
    assert_eq!(books.in_year(2025, &PRIOR_YEARS), Decimal::ZERO);
}

fn row_of(book: &mut Xlsx<impl std::io::Read + std::io::Seek>, sheet: &str, name: &str) -> Vec<Data> {
    book.worksheet_range(sheet).unwrap().rows().find(|row| row[0] == name).unwrap().to_vec()
}

fn float(amount: Decimal) -> Data {
    Data::Float(amount.to_string().parse().unwrap())
}

#[test]
fn page_and_workbook_show_the_sealed_last_year_also_after_a_merge() {
    let nats = Nats::start();
    let site = Site::lifecycle();
    for year in [2023, 2024] {
        let path = format!("config/years/{year}.toml");
        site.write(&path, site.read(&path) + &format!("\n[actuals.substitutive]\nclaims = {year}00.00\n"));
    }
    site.ok("import events.jsonl");
    site.ok("close 2024 --out unsealed");
    assert!(!site.read("unsealed/closing.html").contains("Last year"));
    let last_year = site.json(&format!("close 2023 --out 2023 {SEAL}"));
    site.ok(&format!("close 2024 --out 2024 {SEAL}"));
    assert_eq!(site.json("close 2024 --verify")["different"].as_array().unwrap().len(), 0);

    let mut book: Xlsx<_> = calamine::open_workbook(site.path("2024/closing.xlsx")).unwrap();
    let names = book.sheet_names();
    let contents = book.worksheet_range(&names[0]).unwrap();
    assert_eq!(Vec::from_iter(contents.rows().skip(2).map(|row| row[0].to_string())), names[1..]);
    let surplus = float(amount(&last_year["statement"]["surplus"]));
    assert_eq!(row_of(&mut book, "Summary", "Surplus (Zwischenergebnis 3)")[2], surplus);
    assert_eq!(row_of(&mut book, "Sources", "Surplus")[2], surplus);
    assert_eq!(
        row_of(&mut book, "Income statement", "Claims")[1..],
        [Data::Float(-202_400.0), Data::Float(-202_300.0)]
    );
    assert_eq!(row_of(&mut book, "Movement", "Savings")[6], float(moved(&site, "2023", "savings")));
    assert!(site.read("2024/closing.html").contains(&format!("Last year: {}", last_year["persons"])));

    site.ok(&format!("publish events.jsonl --nats {}", nats.url));
    for (store, partitions) in [("low", "0-31"), ("high", "32-63")] {
        site.ok(&format!("serve --until-idle --store {store} --partitions {partitions} --nats {}", nats.url));
        site.ok(&format!("close 2023 --out {store}-2023 --store {store} {SEAL}"));
        site.ok(&format!("close 2024 --out {store}-2024 --store {store} {SEAL}"));
    }
    assert_eq!(site.json("close 2024 --verify --store low")["verified"], true);
    site.ok("merge closings low-2024 high-2024 --out merged");
    for file in ["closing.html", "reversal.csv"] {
        assert!(site.read(&format!("merged/{file}")) == site.read(&format!("2024/{file}")), "{file}");
    }
}

//! Figures in the CSV files of a closing's package.

use rust_decimal::Decimal;

use super::Site;

/// The last cell of the line that begins with these cells.
#[track_caller]
pub fn last_cell(site: &Site, file: &str, start: &str) -> Decimal {
    let text = site.read(file);
    let line = text.lines().find(|line| line.starts_with(&format!("{start},")));
    line.unwrap_or_else(|| panic!("{file} has no {start}")).rsplit(',').next().unwrap().parse().unwrap()
}

/// Each line of `expected` has a file of the package, the first cells of one of its lines, and that line's last cell.
#[track_caller]
pub fn assert_package(site: &Site, folder: &str, expected: &str) {
    for line in expected.lines() {
        let [file, start, amount] = line.split_whitespace().collect::<Vec<_>>()[..] else { panic!("{line}") };
        assert_eq!(last_cell(site, &format!("{folder}/{file}.csv"), start), amount.parse().unwrap(), "{line}");
    }
}

/// Credits less debits.
pub fn account(site: &Site, journal: &str, number: &str) -> Decimal {
    let side = |cell: &str| if cell.is_empty() { Decimal::ZERO } else { cell.parse().unwrap() };
    let text = site.read(journal);
    let lines = text.lines().map(|line| line.split(',').collect::<Vec<_>>());
    lines.filter(|cells| cells[1] == number).map(|cells| side(cells[3]) - side(cells[2])).sum()
}

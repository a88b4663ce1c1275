//! What cannot be right about a block.

use super::{POOL_2024, POOL_2025, declare, edit, without_covers};

#[test]
fn a_faulty_block_is_refused_with_file_line_key_and_cause() {
    let site = without_covers();
    let twice = format!("170.00{}", POOL_2024.replace("POOL", "pool"));
    for (old, new, line, key, cause) in [
        ("persons = 12", "persons = 12\nreserve = 1", 10, "reserve", "is not a known key"),
        ("interest", "intrest", 7, "intrest", "the nearest known one is interest"),
        ("claims", "claim", 8, "claim", "the nearest known one is claims"),
        ("migrated", "opening", 7, "opening", "is last year's closing"),
        ("migrated", "closing", 7, "closing", "is a key of the block itself"),
        ("170.00", &twice, 12, "code", "another block of this year also has the code"),
        ("column = \"care_compulsory\"", "column = \"full\"", 5, "form_column", "does not belong to the segment"),
        ("segment = \"care_compulsory\"", "segment = \"non_life\"", 5, "form_column", "does not belong to the segment"),
        ("8700.00", "8700.001", 6, "closing", "is not in whole cents"),
        ("closing = 8700.00", "", 2, "closing", "is missing"),
        ("persons = 12", "persons = 1.5", 9, "persons", "is not a whole number"),
        ("170.00", "-170.00", 10, "monthly_premiums", "-170"),
        ("claims =", "cap_shortfall =", 8, "cap_shortfall", "must be negative"),
        ("[[external]]", "[external]", 2, "external", "must be a list of tables"),
    ] {
        declare(&site, 2024, POOL_2024);
        edit(&site, 2024, old, new);
        let (_, message) = site.run("close 2024 --out package", 1);
        let place = format!("2024.toml, line {line}, field {key}: ");
        assert!(
            message.lines().any(|fault| fault.contains(&place) && fault.contains(cause)),
            "{place}{cause}: {message}"
        );
    }
}

#[test]
fn a_block_that_does_not_add_up_fails_its_own_year_and_nothing_else() {
    let site = without_covers();
    declare(&site, 2024, &POOL_2024.replace("500.00, interest", "499.99, interest"));
    declare(&site, 2025, POOL_2025);
    site.fails(
        "close 2024 --out package",
        "block POOL in years/2024.toml closes with 8700.00, but its opening of 0.00",
    );
    site.fails("close 2024 --out package", "give 8699.99, a difference of 0.01");
    assert!(!site.path("package").exists());
    site.ok("value --at 2024-12-31");
    site.ok("close 2025 --out package");

    edit(&site, 2025, "released", "transfers");
    site.fails("close 2025 --out package", "the transfers of POOL in years/2025.toml add up to -400.00 instead of 0");
}

#[test]
fn a_balance_cannot_vanish_in_a_year_without_a_file() {
    let site = without_covers();
    declare(&site, 2023, POOL_2024);
    std::fs::remove_file(site.path("config/years/2024.toml")).unwrap();
    let missing = "block POOL closes 2023 with 8700.00, but is missing in years/2024.toml";
    site.ok("close 2023 --out package");
    site.fails("close 2024 --out package", missing);
    for later in ["", POOL_2024, POOL_2025] {
        declare(&site, 2025, later);
        site.fails("close 2025 --out package", missing);
    }
}

//! Ids that a program has changed.

use super::{assert_has, entries, read};
use crate::input::{Hints, IdCheck, Source};

fn doubts(file: &str, hints: &Hints) -> String {
    let source = Source::memory("file", file.as_bytes().into());
    let check = IdCheck::new(&source, hints);
    let doubts = read(file).unwrap().into_iter().flat_map(|record| check.doubts(&record));
    doubts.map(|doubt| doubt.problem.to_string()).collect()
}

#[test]
fn a_mangled_id_is_found_in_every_field_of_ids() {
    let file = entries(";Teil von;Rest aus", &[";H;R|S"]);
    for (id, cause) in [
        ("1001.0", "added decimals"),
        ("1001,00", "added decimals"),
        ("1,001", "thousands apart"),
        ("1e+05", "exponent"),
        ("1.0E7", "exponent"),
        ("'1001", "begins with a quote"),
        ("#NV", "no value"),
        ("1001_x000D_", "line end"),
        ("KÃ¶ln-17", "encoded twice"),
        ("StraÃŸe", "encoded twice"),
        ("K√∂ln", "encoded twice"),
    ] {
        for (sound, field) in [("E1", "id"), ("1001", "person"), ("H", "part_of")] {
            let mangled = file.replace(&format!("{sound};"), &format!("{id};"));
            let found = doubts(&mangled, &Hints::default());
            assert_has(&found, &format!("field {field}: {id:?}"));
            assert_has(&found, cause);
            assert_eq!(doubts(&mangled, &Hints { ids_as_written: true, ..Hints::default() }), "");
        }
    }
    assert_has(&doubts(&file.replace("|S", "|2.0"), &Hints::default()), "field remainder_from: \"2.0\"");
    for placeholder in ["-", "?", "undefined"] {
        assert_has(&doubts(&file.replace("1001", placeholder), &Hints::default()), "field person");
    }
    assert_eq!(doubts(&file.replace(";1;", ";-;"), &Hints::default()), "");
    for word in ["NULL", "\\N", "NA", "nan"] {
        assert_has(&doubts(&file.replace(";1;", &format!(";{word};")), &Hints::default()), "field cover");
    }
}

#[test]
fn true_ids_raise_no_doubt() {
    let file = entries("", &["", ""]);
    for id in ["1001.10", "1001.1", "12E45", "NULL-7", "Köln-17", "SÃO-1", "O'Neill", "#17", "007", "A+B", "1.0.0"] {
        assert_eq!(doubts(&file.replace("1001", id), &Hints::default()), "", "{id}");
    }
    let numbered = file.replace("1001", "77.0").replace("1002", "77.1");
    assert_eq!(doubts(&numbered, &Hints::default()), "");
    assert_has(&doubts(&numbered.replace(";1;", ";1.0;"), &Hints::default()), "field cover");
}

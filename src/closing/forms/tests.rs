//! Every name and code that the code, the rules and the layout use must exist.

use std::fmt::Debug;

use super::codes::{ColumnCode, FormCode, TableCode};
use super::layout::{self, TABLES, Table};
use super::rules::{self, RULES};
use super::terms::{Calculated, IncomeLine, Operand, Pot, SheetRow};
use super::{ActualKey, columns, labels, rows};
use crate::base::keyword::Keyword;
use crate::closing::stock::Business;
use crate::tariff::{FormColumn, Segment};

#[test]
fn each_named_row_is_in_the_forms_under_its_label() {
    for &(row, words) in rows::LABELLED {
        let found = layout::row(row).unwrap_or_else(|| panic!("the forms have no {row}"));
        assert!(found.label.contains(words), "{row} is {:?}, not {words:?}", found.label);
        let names = rows::LABELLED.iter().filter(|(other, _)| *other == row);
        assert_eq!(names.count(), 1, "{row} has several names");
    }
}

#[test]
fn each_named_row_outside_the_portfolio_movement_has_a_rule() {
    for &(row, _) in rows::LABELLED.iter().filter(|(row, _)| row.form != FormCode::STOCK) {
        let in_each_pot = Pot::ALL.iter().all(|&pot| rules::rule_of(SheetRow::Pot(pot, row.code)).is_some());
        let is_of_pots = row.form == FormCode::RFB && in_each_pot;
        assert!(is_of_pots || rules::rule_of(row.into()).is_some(), "{row} has no rule");
    }
}

#[test]
fn each_calculated_figure_and_income_line_is_in_the_rules() {
    let operands: Vec<_> = RULES.iter().flat_map(|rule| &rule.terms).map(|term| term.operand).collect();
    for &figure in Calculated::ALL {
        assert!(operands.contains(&Operand::Calculated(figure)), "no rule uses portfolio.{figure}");
    }
    for &line in IncomeLine::ALL {
        assert!(rules::rule_of(line.into()).is_some(), "income.{line} has no rule");
    }
    assert_eq!(rules::income_lines().last(), Some(IncomeLine::Surplus));
}

#[test]
fn each_actual_has_one_input_row_unless_the_code_reads_it() {
    let read_by_the_code = [
        ActualKey::EarnedPremiums,
        ActualKey::RfbAllocation,
        ActualKey::DirectAcquisitionGroup,
        ActualKey::BookedPremiums,
        ActualKey::PreviousEarnedPremiums,
        ActualKey::Equity,
        ActualKey::InvestmentsOpening,
        ActualKey::InvestmentsClosing,
    ];
    for &key in ActualKey::ALL {
        let expected = if read_by_the_code.contains(&key) { 0 } else { 1 };
        assert_eq!(rules::input_rows(key).count(), expected, "{key}");
    }
}

#[test]
fn a_mistake_in_the_rules_is_refused() {
    for (text, cause) in [
        ("[231]\n0225 = actual.claims", "F.231.01.01 has no row ZE0225"),
        ("[231]\n0220 = 233.0055", "F.233.01.01 has no row ZE0055"),
        ("[239]\n0030 = actual.claims", "F.239.01.01 has no row ZE0030"),
        ("[130]\n0310 = actual.claims", "F.130.01.01 has no row ZE0310"),
        ("[care]\n0050 = actual.claims", "F.130.01.02 has no row ZE0050"),
        ("[cares]\n0310 = actual.claims", "\"cares\" is no code"),
        ("[231]\n0220 = 0210", "has no rule"),
        ("[231]\n0220 = actual.claim", "\"claim\" is not one of"),
        ("[231]\n0220 = portfolio.premium", "\"premium\" is not one of"),
        ("[income]\nprofit = actual.claims", "\"profit\" is not one of"),
        ("[231]\n0220 = actual.claims\n0220 = actual.taxes", "has a rule already"),
        ("[231]\n    + actual.claims", "no rule to continue"),
    ] {
        let refusal = rules::parse(text).err().unwrap_or_else(|| panic!("{text:?} was accepted"));
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_mistake_in_the_layout_is_refused() {
    let columns = "table,column,label\nF.231.01.01,SP0010,gesamt\nF.231.01.01,SP0020,";
    for (row, cause) in [
        ("F.231.01.02,ZE0030,Risiko,SP0010", "F.231.01.02 has no columns"),
        ("F.231.01.01,ZE0030,Risiko,SP0020", "F.231.01.01 has no column SP0020"),
        ("F.231.01.01,ZE003O,Risiko,SP0010", "\"ZE003O\" is no code"),
        ("F.231.01.01,ZE0030,Risiko,0010", "does not begin with SP"),
        ("F.231.01.01,ZE0030,Risiko", "3 fields"),
    ] {
        let rows = format!("table,row,label,open_columns\n{row}");
        let refusal = layout::parse(columns, &rows).err().unwrap_or_else(|| panic!("{row:?} was accepted"));
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn the_layout_has_each_cell_once_and_in_the_order_of_the_codes() {
    assert!(TABLES.iter().flat_map(Table::open_cells).is_sorted_by(|left, right| left < right));
    for table in TABLES.iter() {
        assert_eq!(table.code.to_string(), table.name);
        assert!(table.rows.iter().all(|row| row.code.is_none() == row.open.is_empty()), "{}", table.code);
    }
}

#[test]
fn each_row_that_a_label_refers_to_exists() {
    for table in TABLES.iter() {
        for row in &table.rows {
            let sums = [labels::cross_reference(table, row), labels::own_sum(table, row)];
            for sum in sums.into_iter().flatten() {
                let all_exist = sum.rows.iter().all(|term| sum.table.row(term.code).is_some());
                assert!(all_exist && !sum.rows.is_empty(), "{}: {}", table.code, row.label);
            }
        }
    }
}

/// `expected` has the first words of each column's title, and what the column stands for.
#[track_caller]
fn assert_columns<T: Debug + PartialEq>(code: TableCode, meaning: fn(ColumnCode) -> Option<T>, expected: &[(&str, T)]) {
    let table = layout::table(code).unwrap();
    assert_eq!(table.columns.len(), expected.len(), "{code}");
    for (words, expected) in expected {
        let column = table.columns.iter().find(|column| column.title.starts_with(words)).unwrap();
        assert_eq!(meaning(column.code).as_ref(), Some(expected), "{code}: {}", column.title);
    }
}

#[test]
fn the_columns_of_the_portfolio_movement_stand_for_what_their_titles_say() {
    let businesses = [
        ("gesamtes VG", Business::All),
        ("gesamtes VG nach Art der LebensV", Business::Life),
        ("gesamtes VG nach Art der SchadenV", Business::NonLife),
    ];
    let life = [
        ("KrankheitskostenvollV", FormColumn::Full),
        ("KrankentagegeldV", FormColumn::DailySickness),
        ("KrankenhaustagegeldV", FormColumn::HospitalDaily),
        ("geförderte Pflegevorsorge", FormColumn::CareSubsidised),
        ("Pflegekosten", FormColumn::CareCosts),
        ("Pflegetagegeld", FormColumn::CareDaily),
        ("Pflege-PflichtV", FormColumn::CareCompulsory),
        ("Sonstige", FormColumn::Other),
    ];
    let non_life = [
        ("ReisekrankenV", FormColumn::Travel),
        ("RestschuldV", FormColumn::ResidualDebt),
        ("Sonstige", FormColumn::OtherNonLife),
    ];
    assert_columns(TableCode::PREMIUMS_BY_BUSINESS, columns::business, &businesses);
    assert_columns(TableCode::PERSONS_BY_BUSINESS, columns::business, &businesses);
    assert_columns(TableCode::LIFE_PREMIUMS, columns::life_cover, &life);
    assert_columns(TableCode::LIFE_PERSONS, columns::life_cover, &life);
    assert_columns(TableCode::NON_LIFE_PREMIUMS, columns::non_life_cover, &non_life);
    assert_eq!(life.len() + non_life.len(), FormColumn::ALL.len());
    assert!(life.iter().all(|(_, column)| column.is_life()));
    assert!(non_life.iter().all(|(_, column)| !column.is_life()));
}

#[test]
fn the_columns_of_the_amounts_stand_for_what_their_titles_say() {
    use Segment::{CareCompulsory, CareSubsidised, NonLife, NonSubstitutive, Substitutive};
    let rfb = [
        ("insgesamt", Segment::ALL),
        ("Pflege-PflichtV", &[CareCompulsory]),
        ("geförderte Pflegevorsorge", &[CareSubsidised]),
        ("ohne Pflege-PflichtV", &[Substitutive, NonSubstitutive, NonLife]),
    ];
    let pots = [
        ("insgesamt", Pot::ALL),
        ("Pflege-PflichtV", &[Pot::Care]),
        ("tarifliche", &[Pot::Refund]),
        ("für Gruppenversicherungsverträge", &[Pot::Group]),
        ("festzulegender Betrag", &[Pot::Seniors]),
    ];
    let totals = [
        ("gesamt", Segment::ALL),
        ("nach Art der Lebensversicherung", &[Substitutive, CareCompulsory, NonSubstitutive, CareSubsidised]),
        ("nach Art der Schadenversicherung", &[NonLife]),
    ];
    let segments = [
        ("substitutiv", Substitutive),
        ("Pflege-PflichtV", CareCompulsory),
        ("nicht-substitutiv", NonSubstitutive),
        ("geförderte Pflegevorsorge", CareSubsidised),
    ];
    assert_columns(TableCode::RFB_BY_SEGMENT, columns::rfb_segments, &rfb);
    assert_columns(TableCode::RFB_BY_POT, columns::pots, &pots);
    for form in (231..=238).map(FormCode) {
        assert_columns(form.first_table(), columns::summed_segments, &totals);
        assert_columns(form.second_table(), columns::life_segment, &segments);
    }
}

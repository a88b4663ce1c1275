//! The items of the notes, and their checks.

use std::ops::Neg;

use serde::Serialize;

use super::amounts::{Amounts, Group};
use super::sums::{Sums, whole};
use crate::base::keyword::{Keyword, keywords};
use crate::base::money::Cents;
use crate::closing::{ActualKey, Actuals, Closing, Figure, FormCode, Forms, Part, TableCode, layout, rows};
use crate::cover;
use crate::filings::assurance::{Assurance, listed};
use crate::filings::gathered::Gathered;
use crate::tariff::{NotesKind, Segment};

keywords! {
    Item {
        Premiums = "premiums",
        RfbPremiums = "rfb_premiums",
        Surcharge = "surcharge",
        Persons = "persons",
        Rfb = "rfb",
    }
}

#[derive(Serialize)]
pub struct Row {
    pub item: Item,
    pub group: String,
    pub amount: Figure,
}

#[derive(Serialize)]
pub struct Notes {
    #[serde(skip)]
    pub premiums: Amounts,
    #[serde(skip)]
    pub rfb_premiums: Amounts,
    #[serde(skip)]
    pub surcharge: Amounts,
    /// For F.130.01 as it is printed.
    #[serde(skip)]
    pub forms: Forms,
    pub rows: Vec<Row>,
}

impl Notes {
    /// `actuals` are those that `closing` was drawn with.
    pub fn draw(
        gathered: &Gathered<Sums>,
        closing: &Closing,
        actuals: Option<&Actuals>,
        assurance: &mut Assurance,
    ) -> Self {
        let mut sums = gathered.sums.clone();
        if gathered.is_whole_company() {
            gathered.ledger.external.declared.iter().for_each(|block| sums.add_block(block));
        }
        let mut premiums = Amounts::of(&sums, |income| whole(income.premiums), None);
        let booked = actuals.and_then(|actuals| actuals.total(ActualKey::BookedPremiums));
        premiums.unallocated = booked.map(|booked| booked - premiums.total);
        let from_pots = closing.forms.amount(rows::POT_SINGLE_PREMIUMS, TableCode::RFB_BY_POT);
        let rfb_premiums = Amounts::of(&sums, |income| income.rfb_premiums, from_pots.map(Cents::neg));
        let surcharge = Amounts::of(&sums, |income| whole(income.surcharge), None);

        let mut rows: Vec<_> = amount_rows(Item::Premiums, &premiums).collect();
        rows.extend(amount_rows(Item::RfbPremiums, &rfb_premiums));
        rows.extend(amount_rows(Item::Surcharge, &surcharge));
        rows.extend(person_rows(&sums));
        rows.extend(rfb_rows(&closing.forms));
        let notes = Self { premiums, rfb_premiums, surcharge, forms: closing.forms.clone(), rows };
        notes.check(&sums, closing, assurance);
        if gathered.is_whole_company() {
            note_missing(closing, actuals, assurance);
        }
        assurance.remark(
            "Premiums are the year's amounts payable, with external blocks. Only travel cover counts as single.",
        );
        assurance.remark(
            "The RfB stands as in F.130.01, not as in Muster 6 of the RechVersV. The reinsurance balance is accounting's.",
        );
        notes
    }

    fn check(&self, sums: &Sums, closing: &Closing, assurance: &mut Assurance) {
        let splits = || closing.premium_split.iter();
        let premiums = splits().map(|split| split.premiums).sum();
        assurance.check("The premiums are those of the premium split", self.premiums.total, premiums);
        let surcharge = splits().map(|split| split.parts[Part::Surcharge]).sum();
        assurance.check("The surcharge is that of the premium split", self.surcharge.total, surcharge);
        let limit_funds = closing.movement.total.items[cover::Item::LimitFunds].total();
        assurance.check(
            "The premiums from the RfB are the movement's limit funds",
            self.rfb_premiums.total,
            limit_funds,
        );
        let name = "With what is unallocated, they are F.130.01.01 ZE0070";
        let in_form = closing.forms.amount(rows::RFB_SINGLE_PREMIUMS, TableCode::RFB_BY_SEGMENT);
        match self.rfb_premiums.unallocated.zip(in_form) {
            Some((unallocated, in_form)) => assurance.check(name, self.rfb_premiums.total + unallocated, in_form),
            None => assurance.skip(name, "it needs actuals"),
        }
        let insured = closing.persons as i64 + closing.external.iter().map(|block| block.persons).sum::<i64>();
        let name = "The total of persons, and those with only the last three kinds, are all insured persons";
        assurance.check(name, sums.total_persons + sums.other_persons, insured);
    }
}

fn amount_rows(item: Item, amounts: &Amounts) -> impl Iterator<Item = Row> {
    let unallocated = amounts.unallocated.map(|amount| Group { name: "unallocated", amount });
    let groups = amounts.splits().into_iter().flatten().chain(unallocated);
    groups.map(move |Group { name, amount }| Row { item, group: name.to_owned(), amount: amount.into() })
}

fn person_rows(sums: &Sums) -> impl Iterator<Item = Row> {
    let is_listed = |kind: NotesKind| !matches!(kind, NotesKind::ResidualDebt | NotesKind::Travel);
    let kinds =
        sums.persons.iter().filter(move |(kind, _)| is_listed(*kind)).map(|(kind, count)| (kind.name(), *count));
    let groups = kinds.chain([("total", sums.total_persons)]);
    groups.map(|(group, count)| Row { item: Item::Persons, group: group.to_owned(), amount: count.into() })
}

fn rfb_rows(forms: &Forms) -> impl Iterator<Item = Row> {
    let tables = layout::TABLES.iter().filter(|table| table.code.form == FormCode::RFB);
    tables.flat_map(layout::Table::open_cells).filter_map(|cell| {
        let group = format!("{} {} {}", cell.table, cell.row, cell.column);
        Some(Row { item: Item::Rfb, group, amount: forms.get(cell)? })
    })
}

fn note_missing(closing: &Closing, actuals: Option<&Actuals>, assurance: &mut Assurance) {
    let file = format!("years/{}.toml", closing.year);
    let Some(actuals) = actuals else {
        return assurance.note(format!(
            "{file} has no [actuals]. Missing are what is unallocated of booked_premiums and of the premiums from the \
             RfB, and most of the RfB's movement."
        ));
    };
    let segments = || closing.movement.segments.iter().map(|part| part.segment);
    let silent: Vec<_> =
        segments().filter(|&segment| actuals.get(segment, ActualKey::BookedPremiums).is_none()).collect();
    if actuals.total(ActualKey::BookedPremiums).is_none() {
        assurance
            .note(format!("{file} has no booked_premiums, so what the books have beyond the premiums is missing."));
    } else if !silent.is_empty() {
        let silent = listed(silent);
        assurance
            .note(format!("{file} has no booked_premiums for {silent}. The others' sum is taken as the company's."));
    }
    for segment in segments() {
        if !actuals.has(segment) {
            assurance.note(format!("{file} has no [actuals.{segment}], so the RfB lacks that segment's figures."));
        } else if segment != Segment::NonLife && actuals.get(segment, ActualKey::RfbOpening).is_none() {
            assurance.note(format!("{file} has no rfb_opening for {segment}, so the RfB lacks that balance."));
        }
    }
}

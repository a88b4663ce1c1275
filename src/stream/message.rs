//! An event as a message: protobuf (`proto/`) or JSON.

use prost::Message;

use crate::base::keyword::keywords;
use crate::base::limits;
use crate::cover::{Field, Record, Spelt, Value};
use crate::input::{Cell, Draft, Hints, Notation, Problem};

mod proto {
    include!(concat!(env!("OUT_DIR"), "/bestand.v1.rs"));
}

keywords! {
    Wire {
        Protobuf = "protobuf",
        Json = "json",
    }
}

/// How one field of the schema holds a value.
trait Slot {
    fn cell(&self) -> Cell<'_>;
    fn fill(&mut self, field: Field, value: &Value);
}

impl Slot for String {
    fn cell(&self) -> Cell<'_> {
        Cell::text(self.as_str())
    }

    fn fill(&mut self, field: Field, value: &Value) {
        *self = Spelt(field, value).to_string();
    }
}

impl Slot for Option<bool> {
    fn cell(&self) -> Cell<'_> {
        self.map_or(Cell::Empty, Cell::Flag)
    }

    fn fill(&mut self, _: Field, value: &Value) {
        *self = Some(*value == Value::Flag(true));
    }
}

impl Slot for Option<i64> {
    fn cell(&self) -> Cell<'_> {
        self.map_or(Cell::Empty, |number| Cell::Number(number.to_string().into()))
    }

    fn fill(&mut self, field: Field, value: &Value) {
        *self = Spelt(field, value).to_string().parse().ok();
    }
}

impl Slot for Vec<String> {
    fn cell(&self) -> Cell<'_> {
        if self.is_empty() { Cell::Empty } else { Cell::List(self.iter().map(Slot::cell).collect()) }
    }

    fn fill(&mut self, _: Field, value: &Value) {
        if let Value::Names(names) = value {
            *self = names.iter().map(ToString::to_string).collect();
        }
    }
}

macro_rules! slots {
    ($($field:ident $name:ident),+) => {
        impl proto::Event {
            fn slot(&mut self, field: Field) -> &mut dyn Slot {
                match field { $(Field::$field => &mut self.$name,)+ }
            }

            fn each_cell(&self, mut visit: impl FnMut(Field, Cell<'_>)) {
                $(visit(Field::$field, self.$name.cell());)+
            }
        }
    };
}

slots!(
    Id id, Person person, Cover cover, Type r#type, Effective effective, Seq seq, BilledPremium billed_premium,
    BirthDate birth_date, Tariff tariff, Sex sex, RiskLoading risk_loading, Surcharge surcharge, Units units,
    GroupDiscount group_discount, ExclusionDiscount exclusion_discount, TransferValue transfer_value,
    SurchargeFund surcharge_fund, Group group, Beihilfe beihilfe, Newborn newborn, EntryDate entry_date,
    MonthlyPremium monthly_premium, CreditFund credit_fund, DeteriorationReserve deterioration_reserve,
    BasicTariffReserve basic_tariff_reserve, Basis basis, LegacyReserve legacy_reserve, Compulsory compulsory,
    FromCovers from_covers, Income income, JointIncome joint_income, MaxIncrease max_increase,
    MaxIncreaseRate max_increase_rate, Amount amount, InNeed in_need, Kind kind, Reason reason, Reverses reverses
);

impl Wire {
    pub fn content_type(self) -> &'static str {
        match self {
            Self::Protobuf => "application/protobuf",
            Self::Json => "application/json",
        }
    }

    pub fn encode(self, record: &Record) -> Vec<u8> {
        match self {
            Self::Json => serde_json::to_vec(record).unwrap_or_default(),
            Self::Protobuf => {
                let mut event = proto::Event::default();
                record.fields().for_each(|(field, value)| event.slot(field).fill(field, value));
                event.encode_to_vec()
            }
        }
    }
}

/// Reads a message's body. `unknown` is told of JSON keys that are no field.
pub fn decode(content_type: Option<&str>, body: &[u8], unknown: impl FnMut(&str)) -> Result<Record, Vec<Problem>> {
    let refused = |cause: String| vec![Problem::of_record(cause)];
    if body.len() > limits::LINE_BYTES {
        return Err(refused(format!("is larger than the limit of {} bytes", limits::LINE_BYTES)));
    }
    let says = |word: &str| {
        content_type.is_some_and(|name| {
            name.as_bytes().windows(word.len()).any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
        })
    };
    let looks_like_json = body.strip_prefix(b"\xef\xbb\xbf").unwrap_or(body).trim_ascii_start().starts_with(b"{");
    let hints = Hints::default();
    let notation = Notation::new(&hints).for_json();
    // A protobuf whose id has 123 bytes starts with a line feed and a brace, so it gets the first try.
    let draft = match (!says("json") && (says("proto") || !body.starts_with(b"{"))).then(|| proto::Event::decode(body))
    {
        Some(Ok(event)) => {
            let mut draft = Draft::default();
            event.each_cell(|field, cell| draft.set(field, &cell, &notation));
            draft
        }
        Some(Err(error)) if says("proto") || !looks_like_json => {
            return Err(refused(format!("is neither a JSON object nor a protobuf event: {error}")));
        }
        _ => Draft::from_json(body, &notation, unknown),
    };
    draft.finish(|_, _| {})
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::keyword::Keyword;
    use crate::testing::{generated, lifecycle_records};

    #[test]
    fn events_come_back_from_both_formats_with_or_without_a_header() {
        for record in generated(1, 300).into_iter().chain(lifecycle_records("events.jsonl")).flatten() {
            for &wire in Wire::ALL {
                for header in [Some(wire.content_type()), None] {
                    assert_eq!(decode(header, &wire.encode(&record), |_| {}).as_ref(), Ok(&record));
                }
            }
        }
    }

    #[test]
    fn a_fields_number_in_the_schema_never_changes() {
        let schema = include_str!("../../proto/bestand/v1/event.proto");
        for field in Field::ALL {
            assert!(schema.contains(&format!(" {field} = {};", field.index() + 1)), "{field}");
        }
    }

    #[test]
    fn the_header_decides_where_there_is_one() {
        let json = Wire::Json.encode(&generated(1, 1)[0][0]);
        assert!(decode(Some("Application/JSON; charset=utf-8"), &json, |_| {}).is_ok());
        assert!(decode(Some("application/x-protobuf"), &json, |_| {}).is_err());
    }
}

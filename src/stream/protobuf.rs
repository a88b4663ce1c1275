//! An event in the schema of `proto/`.

use prost::{DecodeError, Message};

use crate::cover::{Field, Record, Spelt, Value};
use crate::input::{Cell, Draft, Notation};

mod proto {
    include!(concat!(env!("OUT_DIR"), "/bestand.v1.rs"));
}

pub fn encode(record: &Record) -> Vec<u8> {
    let mut event = proto::Event::default();
    for (field, value) in record.fields() {
        event.slot(field).fill(field, value);
    }
    event.encode_to_vec()
}

pub fn decode(body: &[u8], notation: &Notation<'_>) -> Result<Draft, DecodeError> {
    let event = proto::Event::decode(body)?;
    let mut draft = Draft::default();
    event.each_cell(|field, cell| draft.set(field, &cell, notation));
    Ok(draft)
}

/// How one field of the schema holds a value.
trait Slot {
    fn is_set(&self) -> bool;
    fn cell(&self) -> Cell<'_>;
    fn fill(&mut self, field: Field, value: &Value);
}

impl Slot for String {
    fn is_set(&self) -> bool {
        !self.is_empty()
    }

    fn cell(&self) -> Cell<'_> {
        Cell::text(self.as_str())
    }

    fn fill(&mut self, field: Field, value: &Value) {
        *self = match value {
            Value::Name(name) => name.as_str().to_owned(),
            _ => Spelt { field, value }.to_string(),
        };
    }
}

impl Slot for Option<bool> {
    fn is_set(&self) -> bool {
        self.is_some()
    }

    fn cell(&self) -> Cell<'_> {
        self.map_or(Cell::Empty, Cell::Flag)
    }

    fn fill(&mut self, _: Field, value: &Value) {
        *self = Some(*value == Value::Flag(true));
    }
}

impl Slot for Option<i64> {
    fn is_set(&self) -> bool {
        self.is_some()
    }

    fn cell(&self) -> Cell<'_> {
        self.map_or(Cell::Empty, |number| Cell::Number(number.to_string().into()))
    }

    fn fill(&mut self, field: Field, value: &Value) {
        // Input admits only whole numbers of 64 bits to such a field.
        *self = Spelt { field, value }.to_string().parse().ok();
    }
}

impl Slot for Vec<String> {
    fn is_set(&self) -> bool {
        !self.is_empty()
    }

    fn cell(&self) -> Cell<'_> {
        if self.is_empty() { Cell::Empty } else { Cell::List(self.iter().map(Slot::cell).collect()) }
    }

    fn fill(&mut self, _: Field, value: &Value) {
        if let Value::Names(names) = value {
            *self = names.iter().map(ToString::to_string).collect();
        }
    }
}

/// Pairs each field of an event with that of the schema.
macro_rules! slots {
    ($($field:ident => $name:ident,)+) => {
        impl proto::Event {
            fn slot(&mut self, field: Field) -> &mut dyn Slot {
                match field { $(Field::$field => &mut self.$name,)+ }
            }

            fn each_cell(&self, mut visit: impl FnMut(Field, Cell<'_>)) {
                // An event has few of the fields.
                $(if self.$name.is_set() {
                    visit(Field::$field, self.$name.cell());
                })+
            }
        }
    };
}

slots! {
    Id => id,
    Person => person,
    Cover => cover,
    Type => r#type,
    Effective => effective,
    Seq => seq,
    BilledPremium => billed_premium,
    BirthDate => birth_date,
    Tariff => tariff,
    Sex => sex,
    RiskLoading => risk_loading,
    Surcharge => surcharge,
    Units => units,
    GroupDiscount => group_discount,
    ExclusionDiscount => exclusion_discount,
    TransferValue => transfer_value,
    SurchargeFund => surcharge_fund,
    Group => group,
    Beihilfe => beihilfe,
    Newborn => newborn,
    EntryDate => entry_date,
    MonthlyPremium => monthly_premium,
    CreditFund => credit_fund,
    DeteriorationReserve => deterioration_reserve,
    BasicTariffReserve => basic_tariff_reserve,
    Basis => basis,
    LegacyReserve => legacy_reserve,
    Compulsory => compulsory,
    FromCovers => from_covers,
    Income => income,
    JointIncome => joint_income,
    MaxIncrease => max_increase,
    MaxIncreaseRate => max_increase_rate,
    Amount => amount,
    InNeed => in_need,
    Kind => kind,
    Reason => reason,
    Reverses => reverses,
    ByAgreement => by_agreement,
    Pensioner => pensioner,
    FamilyMember => family_member,
    RemainderFrom => remainder_from,
    PhasedSurcharge => phased_surcharge,
    FirstEntryAge => first_entry_age,
    PortableSince => portable_since,
    LockedReserve => locked_reserve,
    PortableFund => portable_fund,
    ReducedOn => reduced_on,
    ReducedFrom => reduced_from,
    ReducedUnits => reduced_units,
    ReducedAmount => reduced_amount,
    NeedEnded => need_ended,
    FixedRiskLoading => fixed_risk_loading,
    PaymentDiscount => payment_discount,
    CapShare => cap_share,
    CapFrom => cap_from,
    FreeUntil => free_until,
    PartOf => part_of,
    StandbySince => standby_since,
    StandbyTariff => standby_tariff,
    StandbyPremium => standby_premium,
    StandbyBasis => standby_basis,
    CarriedReserve => carried_reserve,
    StandbySavings => standby_savings,
    OptionsSince => options_since,
    OptionsBasis => options_basis,
    TemporaryDiscount => temporary_discount,
    DiscountUntil => discount_until,
    EntryAge => entry_age,
    ZillmerAmount => zillmer_amount,
    PortableEntryAge => portable_entry_age,
    PortableZillmerAmount => portable_zillmer_amount,
    BasicTariffReserveYear => basic_tariff_reserve_year,
    ReducedInNeed => reduced_in_need,
    ReducedCompulsory => reduced_compulsory,
    FullCoverSince => full_cover_since,
    NetPremium => net_premium,
}

#[cfg(test)]
mod tests {
    use rust_decimal::Decimal;

    use super::*;
    use crate::base::calendar::Date;
    use crate::base::keyword::{Coded, Keyword};
    use crate::cover::Shape;
    use crate::testing::records;

    fn number(field: Field) -> u32 {
        u32::from(field.code()) + 1
    }

    #[test]
    fn a_fields_number_in_the_schema_never_changes() {
        let schema = include_str!("../../proto/bestand/v1/event.proto");
        for &field in Field::ALL {
            assert!(schema.contains(&format!(" {field} = {};", number(field))), "{field}");
        }
        let declared = schema.lines().filter(|line| line.starts_with("  ") && !line.trim_start().starts_with("//"));
        assert_eq!(declared.count(), Field::ALL.len());
    }

    #[test]
    fn each_field_is_sent_under_its_number() {
        for &field in Field::ALL {
            let value = match field.shape() {
                Shape::Name => "A".into(),
                Shape::Names => Value::Names(vec!["A".into()]),
                Shape::Date => Date::default().into(),
                Shape::Flag => true.into(),
                Shape::Word(_) => Value::Word(0),
                Shape::Integer | Shape::Age | Shape::Year => Decimal::ONE.into(),
                Shape::Amount(_) | Shape::Rate(_) | Shape::Units => Decimal::ONE.into(),
            };
            let body = encode(&Record::new().with(field, value));
            let (sent, _wire_type) = prost::encoding::decode_key(&mut &body[..]).unwrap();
            assert_eq!(sent, number(field), "{field}");
        }
    }

    #[test]
    fn the_bytes_of_a_message_never_change() {
        let record = &records("2025-12-31 exit reason=lapse seq=3")[0];
        let golden = "0a024531 120150 1a0131 220465786974 2a0a323032352d31322d3331 3003 aa02056c61707365";
        assert_eq!(hex::encode(encode(record)), golden.replace(' ', ""));
    }
}

//! Stores and messages hold these codes and bytes. A row may be added, but never changed.

use std::collections::BTreeSet;

use crate::base::keyword::{Coded, Keyword};
use crate::cover::{EventType, ExitReason, Field, Method, Record, StandbyKind, Status};
use crate::store::event::{self, Encoded};
use crate::tariff::Sex;
use crate::testing::records;

/// The table has every word of the set.
#[track_caller]
fn assert_codes<K: Coded>(table: &[(u8, &str)]) {
    for &(code, name) in table {
        assert_eq!(K::find(name).map(K::code), Some(code), "{name}");
        assert_eq!(K::from_code(code).map(K::name), Some(name));
    }
    let pinned: Vec<_> = table.iter().map(|&(_, name)| name).collect();
    let declared: Vec<_> = K::ALL.iter().map(|word| word.name()).collect();
    assert_eq!(declared, pinned);
}

#[test]
fn the_codes_of_fields_never_change() {
    assert_codes::<Field>(&[
        (0, "id"),
        (1, "person"),
        (2, "cover"),
        (3, "type"),
        (4, "effective"),
        (5, "seq"),
        (6, "billed_premium"),
        (7, "birth_date"),
        (8, "tariff"),
        (9, "sex"),
        (10, "risk_loading"),
        (11, "surcharge"),
        (12, "units"),
        (13, "group_discount"),
        (14, "exclusion_discount"),
        (15, "transfer_value"),
        (16, "surcharge_fund"),
        (17, "group"),
        (18, "beihilfe"),
        (19, "newborn"),
        (20, "entry_date"),
        (21, "monthly_premium"),
        (22, "credit_fund"),
        (23, "deterioration_reserve"),
        (24, "basic_tariff_reserve"),
        (25, "basis"),
        (26, "legacy_reserve"),
        (27, "compulsory"),
        (28, "from_covers"),
        (29, "income"),
        (30, "joint_income"),
        (31, "max_increase"),
        (32, "max_increase_rate"),
        (33, "amount"),
        (34, "in_need"),
        (35, "kind"),
        (36, "reason"),
        (37, "reverses"),
        (38, "by_agreement"),
        (39, "pensioner"),
        (40, "family_member"),
        (41, "remainder_from"),
        (42, "phased_surcharge"),
        (43, "first_entry_age"),
        (44, "portable_since"),
        (45, "locked_reserve"),
        (46, "portable_fund"),
        (47, "reduced_on"),
        (48, "reduced_from"),
        (49, "reduced_units"),
        (50, "reduced_amount"),
        (51, "need_ended"),
        (52, "fixed_risk_loading"),
        (53, "payment_discount"),
        (54, "cap_share"),
        (55, "cap_from"),
        (56, "free_until"),
        (57, "part_of"),
        (58, "standby_since"),
        (59, "standby_tariff"),
        (60, "standby_premium"),
        (61, "standby_basis"),
        (62, "carried_reserve"),
        (63, "standby_savings"),
        (64, "options_since"),
        (65, "options_basis"),
        (66, "temporary_discount"),
        (67, "discount_until"),
        (68, "entry_age"),
        (69, "zillmer_amount"),
        (70, "portable_entry_age"),
        (71, "portable_zillmer_amount"),
        (72, "basic_tariff_reserve_year"),
        (73, "reduced_in_need"),
        (74, "reduced_compulsory"),
        (75, "full_cover_since"),
        (76, "net_premium"),
    ]);
}

#[test]
fn the_codes_of_the_words_in_events_never_change() {
    assert_codes::<EventType>(&[
        (0, "entry"),
        (1, "opening_balance"),
        (2, "tariff_change"),
        (3, "premium_adjustment"),
        (4, "single_premium"),
        (5, "amendment"),
        (6, "standby_start"),
        (7, "standby_end"),
        (8, "option_exercise"),
        (9, "exit"),
        (10, "reversal"),
        (11, "reinstatement"),
    ]);
    assert_codes::<Sex>(&[(0, "f"), (1, "m"), (2, "d")]);
    assert_codes::<StandbyKind>(&[(0, "full"), (1, "risk"), (2, "partial"), (3, "emergency"), (4, "dormant")]);
    assert_codes::<ExitReason>(&[
        (0, "death"),
        (1, "lapse"),
        (2, "insurer"),
        (3, "transfer"),
        (4, "expiry"),
        (5, "other"),
    ]);
}

#[test]
fn the_codes_of_the_words_in_views_never_change() {
    assert_codes::<Status>(&[
        (0, "active"),
        (1, "standby_full"),
        (2, "standby_risk"),
        (3, "standby_partial"),
        (4, "emergency"),
        (5, "dormant"),
    ]);
    assert_codes::<Method>(&[(0, "mean"), (1, "exact")]);
}

struct Sample {
    row: &'static str,
    /// The version and the three names, then each further field: its code, its kind of value, and the value.
    hex: &'static str,
}

impl Sample {
    fn record(&self) -> Record {
        records(self.row).remove(0)
    }

    fn digits(&self) -> String {
        self.hex.replace(' ', "")
    }
}

const SAMPLES: &[Sample] = &[
    Sample {
        row: "2025-12-31 tariff_change tariff=KV1 risk_loading=0.25 compulsory=true from_covers=2|3 seq=-1",
        hex: "0102453101500131 030402 0402fbca9f 05050100 0800034b5631 0a053202 1b0301 1c010201320133",
    },
    Sample {
        row: "2025-12-31 tariff_change tariff=ST income=30000 joint_income=45000.5 units=2",
        hex: "0102453101500131 030402 0402fbca9f 0800025354 0c050400 1d05fb60ea00 1e05fcaabb0d0001",
    },
    Sample {
        row: "2025-01-01 entry birth_date=1969-12-31 tariff=KV1 sex=d surcharge=false billed_premium=529.05",
        hex: "0102453101500131 030400 0402fbf29c 0605fc529d010002 070201 0800034b5631 090402 0b0300",
    },
    Sample {
        row: "2025-01-01 entry birth_date=1980-05-17 tariff=KV1 sex=f transfer_value=1200 surcharge_fund=80.1",
        hex: "0102453101500131 030400 0402fbf29c 0702fb9a1d 0800034b5631 090400 0f05fb600900 1005fb420601",
    },
    Sample {
        row: "2025-01-01 entry birth_date=2025-01-01 tariff=KV1 group=true beihilfe=false newborn=true",
        hex: "0102453101500131 030400 0402fbf29c 0702fbf29c 0800034b5631 110301 120300 130301",
    },
    Sample {
        row: "2024-12-31 opening_balance birth_date=1960-02-29 tariff=KV1 sex=m entry_date=1990-07-01 \
              monthly_premium=610.4 credit_fund=900 deterioration_reserve=12.34 basic_tariff_reserve=-5 \
              basis=2020-01-01 legacy_reserve=48000",
        hex: "0102453101500131 030401 0402fbf09c 0702fb131c 0800034b5631 090401 1402fb7c3a 1505fbb02f01 \
              1605fb080700 1705fba40902 18050900 1902fbac8e 1a05fc0077010000",
    },
    Sample {
        row: "2025-01-01 premium_adjustment max_increase=50 max_increase_rate=0.1",
        hex: "0102453101500131 030403 0402fbf29c 1f056400 20050201",
    },
    Sample { row: "2025-03-01 single_premium amount=10000", hex: "0102453101500131 030404 0402fb689d 2105fb204e00" },
    Sample {
        row: "2025-03-01 amendment group_discount=0.05 exclusion_discount=0.02 in_need=true",
        hex: "0102453101500131 030405 0402fb689d 0d050a02 0e050402 220301",
    },
    Sample { row: "2025-03-01 standby_start kind=risk", hex: "0102453101500131 030406 0402fb689d 230401" },
    Sample { row: "2025-09-01 standby_end", hex: "0102453101500131 030407 0402fbd89e" },
    Sample { row: "2025-09-01 option_exercise tariff=KV2", hex: "0102453101500131 030408 0402fbd89e 0800034b5632" },
    Sample { row: "2025-12-31 exit reason=transfer", hex: "0102453101500131 030409 0402fbca9f 240403" },
    Sample { row: "2025-12-31 reversal reverses=E0", hex: "0102453101500131 03040a 0402fbca9f 2500024530" },
    Sample {
        row: "2025-12-31 tariff_change tariff=ST by_agreement=true pensioner=true family_member=false",
        hex: "0102453101500131 030402 0402fbca9f 0800025354 260301 270301 280300",
    },
    Sample {
        row: "2025-01-01 entry birth_date=1969-12-31 tariff=KV1 remainder_from=2|3",
        hex: "0102453101500131 030400 0402fbf29c 070201 0800034b5631 29010201320133",
    },
    Sample {
        row: "2024-12-31 opening_balance birth_date=1960-02-29 tariff=KV1 entry_date=1990-07-01 surcharge_fund=80.1 \
              monthly_premium=610.4 phased_surcharge=true first_entry_age=25 portable_since=2020-01-01 \
              locked_reserve=48000 portable_fund=12.34 reduced_on=2020-01-01 reduced_from=KV2 reduced_units=2 \
              reduced_amount=900 need_ended=2024-12-31",
        hex: "0102453101500131 030401 0402fbf09c 0702fb131c 0800034b5631 1005fb420601 1402fb7c3a 1505fbb02f01 \
              2a0301 2b053200 2c02fbac8e 2d05fc0077010000 2e05fba40902 2f02fbac8e 3000034b5632 31050400 \
              3205fb080700 3302fbf09c",
    },
    Sample {
        row: "2024-12-31 opening_balance birth_date=1960-02-29 tariff=KV1 entry_date=1990-07-01 monthly_premium=0 \
              net_premium=-5",
        hex: "0102453101500131 030401 0402fbf09c 0702fb131c 0800034b5631 1402fb7c3a 15050000 4c050900",
    },
    Sample { row: "2025-09-01 reinstatement", hex: "0102453101500131 03040b 0402fbd89e" },
    Sample {
        row: "2025-03-01 amendment fixed_risk_loading=12.34 payment_discount=0.05 cap_share=0.1 cap_from=2020-01-01 \
              free_until=2024-12-31 part_of=E0",
        hex: "0102453101500131 030405 0402fb689d 3405fba40902 35050a02 36050201 3702fbac8e 3802fbf09c 3900024530",
    },
    Sample {
        row: "2024-12-31 opening_balance birth_date=1960-02-29 tariff=KV1 entry_date=1990-07-01 monthly_premium=610.4 \
              kind=partial standby_since=2020-01-01 standby_tariff=KV2 standby_premium=900 standby_basis=2020-01-01 \
              carried_reserve=0 standby_savings=12.34",
        hex: "0102453101500131 030401 0402fbf09c 0702fb131c 0800034b5631 1402fb7c3a 1505fbb02f01 230402 \
              3a02fbac8e 3b00034b5632 3c05fb080700 3d02fbac8e 3e050000 3f05fba40902",
    },
    Sample {
        row: "2024-12-31 opening_balance birth_date=1960-02-29 tariff=KV1 entry_date=1990-07-01 monthly_premium=610.4 \
              basic_tariff_reserve=-5 reduced_on=2020-01-01 reduced_from=KV2 options_since=2020-01-01 \
              options_basis=2020-01-01 temporary_discount=12.34 discount_until=2025 entry_age=25 zillmer_amount=900 \
              portable_entry_age=25 portable_zillmer_amount=900 basic_tariff_reserve_year=2020 reduced_in_need=false \
              reduced_compulsory=true full_cover_since=1990-07-01",
        hex: "0102453101500131 030401 0402fbf09c 0702fb131c 0800034b5631 1402fb7c3a 1505fbb02f01 18050900 \
              2f02fbac8e 3000034b5632 4002fbac8e 4102fbac8e 4205fba40902 4305fbd20f00 44053200 4505fb080700 \
              46053200 4705fb080700 4805fbc80f00 490300 4a0301 4b02fb7c3a",
    },
];

#[test]
fn the_bytes_of_a_stored_event_never_change() {
    for sample in SAMPLES {
        let record = sample.record();
        assert_eq!(hex::encode(Encoded::from(&record).bytes()), sample.digits(), "{}", sample.row);
        let bytes = hex::decode(sample.digits()).unwrap();
        assert_eq!(event::record(&bytes).unwrap(), record);
    }
}

#[test]
fn the_bytes_do_not_depend_on_the_order_in_which_fields_are_set() {
    for sample in SAMPLES {
        let record = sample.record();
        let fields: Vec<_> = record.fields().collect();
        let mut backwards = Record::new();
        for (field, value) in fields.into_iter().rev() {
            backwards.set(field, value.clone());
        }
        assert_eq!(hex::encode(Encoded::from(&backwards).bytes()), sample.digits(), "{}", sample.row);
    }
}

#[test]
fn the_samples_have_every_field_and_every_type_of_event() {
    let mut fields = BTreeSet::new();
    let mut types = BTreeSet::new();
    for record in SAMPLES.iter().map(Sample::record) {
        fields.extend(record.fields().map(|(field, _)| field));
        types.extend(record.word::<EventType>(Field::Type));
    }
    assert_eq!(Vec::from_iter(fields), Field::ALL);
    assert_eq!(Vec::from_iter(types), EventType::ALL);
}

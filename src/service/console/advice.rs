//! What to do about a held event.

pub struct Advice {
    pub code: &'static str,
    pub title: &'static str,
    pub remedy: &'static str,
}

const fn advice(code: &'static str, title: &'static str, remedy: &'static str) -> Advice {
    Advice { code, title, remedy }
}

/// One for each reason, in the order of their declaration.
pub const ADVICE: &[Advice] = &[
    advice(
        "no_entry",
        "The cover has no entry",
        "Send the missing entry or opening balance, or mend it if it is held. If this event names the wrong cover or \
         day, reverse it and send a corrected one with a new id.",
    ),
    advice(
        "already_entered",
        "The cover is entered twice",
        "Reverse the entry or opening balance that is wrong. A further cover needs a cover id of its own.",
    ),
    advice(
        "ended",
        "The cover has ended",
        "Reverse the exit if it is wrong, or send the missing reinstatement. Otherwise reverse this event.",
    ),
    advice(
        "unknown_tariff",
        "The tariff is not configured",
        "Add the tariff to the configuration, and the event applies by itself. If the code is wrong, reverse the event \
         and send a corrected one with a new id.",
    ),
    advice(
        "no_basis",
        "The tariff has no basis on that day",
        "Add a basis that is in force on that day for the person's sex. If the day or the sex is wrong or missing, \
         reverse the event that states it and send a corrected one with a new id.",
    ),
    advice(
        "unknown_basis",
        "The named basis does not exist",
        "Add the basis with that valid_from, which must not be later than the opening balance. If the date is wrong, \
         reverse the event and send a corrected one with a new id.",
    ),
    advice(
        "age_not_insurable",
        "The tariff does not insure that age",
        "Check the ages of the tariff's table and bands. If the birth date or the tariff is wrong, reverse the event \
         that states it and send a corrected one with a new id.",
    ),
    advice(
        "reserve_would_be_lost",
        "The reserve would be lost",
        "If the tariff should build a reserve at that age, mend its basis. Otherwise reverse the event, and send an \
         exit and a new entry if the reserve is really given up.",
    ),
    advice(
        "unisex_to_sex_specific",
        "A unisex cover must stay unisex",
        "Reverse the event, and send a change into a unisex tariff with a new id if that was meant.",
    ),
    advice(
        "on_standby",
        "The cover is on standby",
        "Send the missing standby_end, dated no later than this event. If the standby goes on, reverse the event.",
    ),
    advice(
        "not_on_standby",
        "There is no standby to end",
        "Send the missing standby_start, or mend it if it is held. Otherwise reverse this event.",
    ),
    advice(
        "no_standby_price",
        "The standby has no price",
        "Give the basis a standby price: full_rate for a full or partial standby, risk_rate or risk_flat for a risk \
         standby. If the kind is wrong, reverse the event and send a corrected one with a new id.",
    ),
    advice(
        "partial_standby_after_entry",
        "The partial standby starts too late",
        "Reverse the event, and send it with a new id for the day of the entry. A migrated cover states its standby in \
         the opening balance instead.",
    ),
    advice(
        "no_option",
        "The cover has no such option",
        "Check the options of the basis at entry, and a migrated cover's options_since. If it was an ordinary change, \
         reverse the event and send a tariff_change with a new id.",
    ),
    advice(
        "cannot_merge",
        "The covers cannot be merged",
        "Send the other cover's entry or standby_end if it is missing. Otherwise reverse the event, and send it with a \
         new id and corrected from_covers.",
    ),
    advice(
        "merge_on_migration_day",
        "The merger falls on the day of migration",
        "Reverse the event, and send it with a new id for 1 January or later.",
    ),
    advice(
        "too_few_insured_years",
        "The standard tariff needs ten insured years",
        "Check that the person's earlier full covers are there, with the right entry_date. Otherwise reverse the \
         event; for a family member, send it with a new id and family_member.",
    ),
    advice(
        "not_eligible_for_standard",
        "The standard tariff is not open to the person",
        "Check the year's income_limit. Otherwise reverse the event, and send it with a new id if it lacked income, \
         joint_income, pensioner or family_member.",
    ),
    advice(
        "no_income_limit",
        "The year has no income limit",
        "Add income_limit to that year's file in the configuration, and the event is judged again by itself.",
    ),
    advice(
        "no_reserve",
        "The cover builds no reserve",
        "If the tariff should build a reserve at that age, mend it. Otherwise reverse the event, and send it with a \
         new id for the right cover or without that amount.",
    ),
    advice(
        "discounts_above_one",
        "The discounts exceed the premium",
        "Reverse the event with the wrong group_discount or exclusion_discount, and send a corrected one with a new \
         id. Together they may be at most 100 %.",
    ),
    advice(
        "nothing_to_reverse",
        "The event to reverse is missing",
        "Send the missing event. If the reversal names the wrong id or cover, reverse it and send a corrected one with \
         a new id.",
    ),
    advice(
        "circular_reversal",
        "Reversals reverse each other",
        "Reverse each reversal of the circle. Then send the one that was meant, with a new id.",
    ),
    advice(
        "beyond_limit",
        "The amounts are too large to calculate",
        "Check the tariff's tables for implausible deaths, lapses or claims, and mend them.",
    ),
    advice(
        "unlike_lines",
        "The tariffs are of different lines",
        "Check the line of both tariffs, or reverse the event. An agreed change needs a new id and by_agreement, which \
         is not open to compulsory care or into the standard tariff.",
    ),
    advice(
        "no_remainder",
        "There is no remainder to take",
        "Send the full cover's exit by transfer for the day before, if it is missing. Otherwise reverse the entry, and \
         send it with a new id and the right day, tariff and remainder_from.",
    ),
    advice(
        "emergency_tariff",
        "The emergency tariff cannot be entered directly",
        "Reverse the event. Keep the cover in its own tariff, and send a standby_start of the kind emergency that \
         names the emergency tariff.",
    ),
    advice(
        "no_emergency_tariff",
        "The tariff is no emergency tariff",
        "If it is the emergency tariff, give it the role emergency in the configuration. Otherwise reverse the event \
         and send a corrected one with a new id.",
    ),
    advice(
        "emergency_on_one_full_cover",
        "Only one full cover takes the emergency tariff",
        "Reverse the event, and send it with a new id and the kind dormant.",
    ),
    advice(
        "in_need",
        "The person is in need",
        "If the need had ended, send an amendment that ends in_need for each cover that has it. Otherwise reverse the \
         event.",
    ),
    advice(
        "care_never_dormant",
        "Compulsory care cannot lie dormant",
        "Reverse the event. If it is an opening balance, send it with a new id and without that kind.",
    ),
    advice(
        "no_main_cover",
        "The main cover does not fit",
        "Send the main cover's entry or reinstatement if it is missing. Otherwise reverse the event, and send it with \
         a new id and a corrected part_of.",
    ),
    advice(
        "has_attached_covers",
        "A main cover cannot be attached",
        "First move its attached covers to another main cover, by amendments with part_of. Otherwise reverse the \
         event, and send it with a new id and without part_of.",
    ),
    advice(
        "relief_without_main",
        "The relief has no main cover",
        "Reverse the event, and send it with a new id and part_of. If it is a partial standby, only a relief can have \
         a relief as its target.",
    ),
    advice(
        "main_on_standby",
        "The main cover is still on standby",
        "Reverse the event. If the standby has ended, send a standby_end for the main cover, which this one follows.",
    ),
    advice(
        "layer_on_standby",
        "A layer is on standby",
        "Send the layer's standby_end, dated no later than the change. Otherwise reverse the change.",
    ),
    advice(
        "free_outside_care",
        "The cover is free outside compulsory care",
        "Check the tariff's line. If it is right, reverse the event that states free_until or the wrong tariff, and \
         send a corrected one with a new id.",
    ),
    advice(
        "free_with_reserve",
        "A free cover would have a reserve",
        "Reverse the event. Send it with a new id, either without free_until or without what gives the cover a \
         reserve.",
    ),
    advice(
        "no_options_offered",
        "The basis grants no options",
        "Add the options to the basis that granted them. Otherwise reverse the opening balance, and send it with a new \
         id and with options_since and options_basis corrected or left out.",
    ),
    advice(
        "not_reinstatable",
        "The cover cannot be reinstated",
        "Send the exit if it is missing, or reverse and correct it if its reason or day is wrong. Otherwise reverse \
         the reinstatement.",
    ),
];

#[test]
fn each_reason_has_its_advice() {
    assert_eq!(Vec::from_iter(ADVICE.iter().map(|advice| advice.code)), crate::cover::Held::CODES);
}

//! The fields of an event: their names in files, and what each may hold.

use rust_decimal::Decimal;

use crate::base::keyword::{Coded, Vocabulary, coded_keywords};
use crate::base::limits;
use crate::tariff::Sex;

coded_keywords! {
    /// A field's code, plus one, is its number in `proto/`.
    Field {
        Id(0) = "id" | "eventid" | "ereignisid" | "ereignisnummer" | "ereignisnr" | "vorgangsnummer",
        Person(1) = "person" | "personid" | "personennummer" | "personennr" | "versichertennummer" | "versicherteperson",
        Cover(2) = "cover" | "coverid" | "tarifposition" | "position" | "deckung",
        Type(3) = "type" | "typ" | "art" | "ereignis" | "ereignisart" | "ereignistyp" | "vorgang",
        Effective(4) = "effective" | "wirksam" | "wirksamab" | "wirksamkeit" | "wirksamkeitsdatum" | "gueltigab" | "datum" | "stichtag",
        Seq(5) = "seq" | "folge" | "folgenummer" | "reihenfolge",
        BilledPremium(6) = "billed_premium" | "sollbeitrag" | "zahlbeitrag",
        BirthDate(7) = "birth_date" | "geburtsdatum" | "geburtstag" | "gebdatum",
        Tariff(8) = "tariff" | "tarif" | "zieltarif",
        Sex(9) = "sex" | "geschlecht",
        RiskLoading(10) = "risk_loading" | "risikozuschlag",
        Surcharge(11) = "surcharge" | "gesetzlicherzuschlag" | "zuschlag",
        Units(12) = "units" | "einheiten",
        GroupDiscount(13) = "group_discount" | "gruppenrabatt" | "gruppennachlass",
        ExclusionDiscount(14) = "exclusion_discount" | "ausschlussrabatt" | "ausschlussnachlass",
        TransferValue(15) = "transfer_value" | "uebertragungswert",
        SurchargeFund(16) = "surcharge_fund" | "zuschlagsrueckstellung",
        Group(17) = "group" | "gruppe" | "gruppenversicherung",
        Beihilfe(18) = "beihilfe" | "beihilfeberechtigt",
        Newborn(19) = "newborn" | "neugeboren" | "neugeborenes",
        EntryDate(20) = "entry_date" | "eintrittsdatum" | "versicherungsbeginn" | "eintritt",
        MonthlyPremium(21) = "monthly_premium" | "monatsbeitrag" | "monatspraemie",
        CreditFund(22) = "credit_fund" | "direktgutschrift" | "praemienermaessigung",
        DeteriorationReserve(23) = "deterioration_reserve" | "risikoverschlechterung",
        BasicTariffReserve(24) = "basic_tariff_reserve" | "basistarifrueckstellung",
        Basis(25) = "basis" | "rechnungsgrundlage" | "rechnungsgrundlagen",
        LegacyReserve(26) = "legacy_reserve" | "altrueckstellung",
        Compulsory(27) = "compulsory" | "pflichtherabsetzung",
        FromCovers(28) = "from_covers" | "auspositionen" | "austarifpositionen",
        Income(29) = "income" | "einkommen",
        JointIncome(30) = "joint_income" | "gesamteinkommen" | "gemeinsameseinkommen",
        MaxIncrease(31) = "max_increase" | "hoechsterhoehung" | "limit",
        MaxIncreaseRate(32) = "max_increase_rate" | "hoechsterhoehungssatz" | "limitsatz",
        Amount(33) = "amount" | "betrag" | "einmalbeitrag",
        InNeed(34) = "in_need" | "hilfebeduerftig",
        Kind(35) = "kind" | "anwartschaft" | "anwartschaftsart",
        Reason(36) = "reason" | "grund" | "abgangsgrund",
        Reverses(37) = "reverses" | "storniert" | "stornovon",
        ByAgreement(38) = "by_agreement" | "einvernehmlich" | "vereinbart",
        Pensioner(39) = "pensioner" | "rentner" | "rentenbezieher",
        FamilyMember(40) = "family_member" | "familienangehoeriger" | "familienmitglied",
        RemainderFrom(41) = "remainder_from" | "restaus" | "restrueckstellungaus",
        PhasedSurcharge(42) = "phased_surcharge" | "gestaffelterzuschlag",
        FirstEntryAge(43) = "first_entry_age" | "ersteseintrittsalter" | "niedrigsteseintrittsalter",
        PortableSince(44) = "portable_since" | "uebertragbarseit" | "portabelseit",
        LockedReserve(45) = "locked_reserve" | "gebundenerueckstellung",
        PortableFund(46) = "portable_fund" | "uebertragbarezuschlagsrueckstellung",
        ReducedOn(47) = "reduced_on" | "herabgesetztam",
        ReducedFrom(48) = "reduced_from" | "herabgesetztaus",
        ReducedUnits(49) = "reduced_units" | "einheitenvorherabsetzung",
        ReducedAmount(50) = "reduced_amount" | "herabsetzungsbetrag",
        NeedEnded(51) = "need_ended" | "endehilfebeduerftigkeit",
    }
}

coded_keywords! {
    EventType {
        Entry(0) = "entry" | "zugang" | "neuzugang" | "eintritt" | "beginn",
        OpeningBalance(1) = "opening_balance" | "anfangsbestand" | "eroeffnungsbestand" | "bestandsuebernahme" | "migration",
        TariffChange(2) = "tariff_change" | "tarifwechsel" | "umstufung",
        PremiumAdjustment(3) = "premium_adjustment" | "beitragsanpassung" | "praemienanpassung" | "bap",
        SinglePremium(4) = "single_premium" | "einmalbeitrag",
        Amendment(5) = "amendment" | "aenderung" | "vertragsaenderung" | "nachtrag",
        StandbyStart(6) = "standby_start" | "anwartschaftsbeginn" | "anwartschaftbeginn",
        StandbyEnd(7) = "standby_end" | "anwartschaftsende" | "anwartschaftende",
        OptionExercise(8) = "option_exercise" | "optionsausuebung",
        Exit(9) = "exit" | "abgang" | "austritt",
        // "Storno" is left out on purpose: insurers use it both for a lapse and for a reversal.
        Reversal(10) = "reversal" | "stornierung" | "ruecknahme",
    }
}

coded_keywords! {
    StandbyKind {
        Full(0) = "full" | "gross" | "grosse" | "grosseanwartschaft",
        Risk(1) = "risk" | "klein" | "kleine" | "kleineanwartschaft" | "risiko",
        Partial(2) = "partial" | "teil" | "teilanwartschaft",
    }
}

coded_keywords! {
    ExitReason {
        Death(0) = "death" | "tod",
        Lapse(1) = "lapse" | "kuendigung" | "storno",
        Insurer(2) = "insurer" | "versicherer" | "kuendigungdesversicherers",
        Transfer(3) = "transfer" | "wechsel" | "uebertragung" | "versichererwechsel",
        Expiry(4) = "expiry" | "ablauf",
        Other(5) = "other" | "sonstiges" | "sonstige",
    }
}

/// What a field holds.
#[derive(Clone, Copy)]
pub enum Shape {
    Name,
    Names,
    Date,
    Flag,
    Word(&'static Vocabulary),
    Integer,
    /// Whole years, up to the highest age of a table.
    Age,
    /// Euros, from the given amount up.
    Amount(Decimal),
    /// A share of the premium, from zero to the given one.
    Rate(Decimal),
    Units,
}

impl Field {
    /// The fields that every event has.
    pub const NEEDED: [Self; 5] = [Self::Id, Self::Person, Self::Cover, Self::Type, Self::Effective];

    pub fn is_needed(self) -> bool {
        Self::NEEDED.contains(&self)
    }

    pub fn shape(self) -> Shape {
        use Field as F;
        match self {
            F::Id | F::Person | F::Cover | F::Tariff | F::Reverses | F::ReducedFrom => Shape::Name,
            F::FromCovers | F::RemainderFrom => Shape::Names,
            F::Effective | F::BirthDate | F::EntryDate | F::Basis => Shape::Date,
            F::PortableSince | F::ReducedOn | F::NeedEnded => Shape::Date,
            F::Surcharge | F::Group | F::Beihilfe | F::Newborn | F::Compulsory | F::InNeed => Shape::Flag,
            F::ByAgreement | F::Pensioner | F::FamilyMember | F::PhasedSurcharge => Shape::Flag,
            F::Type => Shape::Word(EventType::VOCABULARY),
            F::Sex => Shape::Word(Sex::VOCABULARY),
            F::Kind => Shape::Word(StandbyKind::VOCABULARY),
            F::Reason => Shape::Word(ExitReason::VOCABULARY),
            F::Seq => Shape::Integer,
            F::FirstEntryAge => Shape::Age,
            F::Units | F::ReducedUnits => Shape::Units,
            F::RiskLoading | F::MaxIncreaseRate => Shape::Rate(limits::RISK_LOADING),
            F::GroupDiscount | F::ExclusionDiscount => Shape::Rate(Decimal::ONE),
            F::LegacyReserve | F::BasicTariffReserve => Shape::Amount(-limits::AMOUNT),
            F::BilledPremium
            | F::TransferValue
            | F::SurchargeFund
            | F::MonthlyPremium
            | F::CreditFund
            | F::DeteriorationReserve
            | F::Income
            | F::JointIncome
            | F::MaxIncrease
            | F::LockedReserve
            | F::PortableFund
            | F::ReducedAmount
            | F::Amount => Shape::Amount(Decimal::ZERO),
        }
    }
}

impl EventType {
    /// Whether an event of this type has a use for the field.
    pub fn takes(self, field: Field) -> bool {
        use {EventType as T, Field as F};
        let opens = matches!(self, T::Entry | T::OpeningBalance);
        match field {
            F::Id | F::Person | F::Cover | F::Type | F::Effective | F::Seq | F::BilledPremium => true,
            F::BirthDate | F::Sex | F::Surcharge | F::TransferValue | F::SurchargeFund => opens,
            F::Group | F::Beihilfe | F::Newborn => opens,
            F::Tariff => opens || matches!(self, T::TariffChange | T::StandbyStart | T::OptionExercise),
            F::RiskLoading => opens || matches!(self, T::TariffChange | T::Amendment),
            F::Units => opens || self == T::TariffChange,
            F::GroupDiscount | F::ExclusionDiscount | F::InNeed => opens || self == T::Amendment,
            F::EntryDate | F::MonthlyPremium | F::CreditFund | F::DeteriorationReserve => self == T::OpeningBalance,
            F::BasicTariffReserve | F::Basis | F::LegacyReserve => self == T::OpeningBalance,
            F::PhasedSurcharge | F::FirstEntryAge | F::NeedEnded => self == T::OpeningBalance,
            F::PortableSince | F::LockedReserve | F::PortableFund => self == T::OpeningBalance,
            F::ReducedOn | F::ReducedFrom | F::ReducedUnits | F::ReducedAmount => self == T::OpeningBalance,
            F::Compulsory | F::FromCovers | F::Income | F::ByAgreement | F::Pensioner => self == T::TariffChange,
            F::FamilyMember => matches!(self, T::Entry | T::TariffChange),
            F::RemainderFrom => self == T::Entry,
            F::JointIncome => matches!(self, T::TariffChange | T::OpeningBalance),
            F::MaxIncrease | F::MaxIncreaseRate => self == T::PremiumAdjustment,
            F::Amount => self == T::SinglePremium,
            F::Kind => self == T::StandbyStart,
            F::Reason => self == T::Exit,
            F::Reverses => self == T::Reversal,
        }
    }
}

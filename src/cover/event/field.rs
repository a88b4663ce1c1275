//! The fields of an event: their names in files, and what each may hold.

use rust_decimal::Decimal;

use crate::base::keyword::{Keyword, Spellings, keywords};
use crate::base::limits;
use crate::tariff::Sex;

keywords! {
    /// A field's place in this list, plus one, is its number in `proto/`.
    Field {
        Id = "id" | "eventid" | "ereignisid" | "ereignisnummer" | "ereignisnr" | "vorgangsnummer",
        Person = "person" | "personid" | "personennummer" | "personennr" | "versichertennummer" | "versicherteperson",
        Cover = "cover" | "coverid" | "tarifposition" | "position" | "deckung",
        Type = "type" | "typ" | "art" | "ereignis" | "ereignisart" | "ereignistyp" | "vorgang",
        Effective = "effective" | "wirksam" | "wirksamab" | "wirksamkeit" | "wirksamkeitsdatum" | "gueltigab" | "datum" | "stichtag",
        Seq = "seq" | "folge" | "folgenummer" | "reihenfolge",
        BilledPremium = "billed_premium" | "sollbeitrag" | "zahlbeitrag",
        BirthDate = "birth_date" | "geburtsdatum" | "geburtstag" | "gebdatum",
        Tariff = "tariff" | "tarif" | "zieltarif",
        Sex = "sex" | "geschlecht",
        RiskLoading = "risk_loading" | "risikozuschlag",
        Surcharge = "surcharge" | "gesetzlicherzuschlag" | "zuschlag",
        Units = "units" | "einheiten",
        GroupDiscount = "group_discount" | "gruppenrabatt" | "gruppennachlass",
        ExclusionDiscount = "exclusion_discount" | "ausschlussrabatt" | "ausschlussnachlass",
        TransferValue = "transfer_value" | "uebertragungswert",
        SurchargeFund = "surcharge_fund" | "zuschlagsrueckstellung",
        Group = "group" | "gruppe" | "gruppenversicherung",
        Beihilfe = "beihilfe" | "beihilfeberechtigt",
        Newborn = "newborn" | "neugeboren" | "neugeborenes",
        EntryDate = "entry_date" | "eintrittsdatum" | "versicherungsbeginn" | "eintritt",
        MonthlyPremium = "monthly_premium" | "monatsbeitrag" | "monatspraemie",
        CreditFund = "credit_fund" | "direktgutschrift" | "praemienermaessigung",
        DeteriorationReserve = "deterioration_reserve" | "risikoverschlechterung",
        BasicTariffReserve = "basic_tariff_reserve" | "basistarifrueckstellung",
        Basis = "basis" | "rechnungsgrundlage" | "rechnungsgrundlagen",
        LegacyReserve = "legacy_reserve" | "altrueckstellung",
        Compulsory = "compulsory" | "pflichtherabsetzung",
        FromCovers = "from_covers" | "auspositionen" | "austarifpositionen",
        Income = "income" | "einkommen",
        JointIncome = "joint_income" | "gesamteinkommen" | "gemeinsameseinkommen",
        MaxIncrease = "max_increase" | "hoechsterhoehung" | "limit",
        MaxIncreaseRate = "max_increase_rate" | "hoechsterhoehungssatz" | "limitsatz",
        Amount = "amount" | "betrag" | "einmalbeitrag",
        InNeed = "in_need" | "hilfebeduerftig",
        Kind = "kind" | "anwartschaft" | "anwartschaftsart",
        Reason = "reason" | "grund" | "abgangsgrund",
        Reverses = "reverses" | "storniert" | "stornovon",
    }
}

keywords! {
    EventType {
        Entry = "entry" | "zugang" | "neuzugang" | "eintritt" | "beginn",
        OpeningBalance = "opening_balance" | "anfangsbestand" | "eroeffnungsbestand" | "bestandsuebernahme" | "migration",
        TariffChange = "tariff_change" | "tarifwechsel" | "umstufung",
        PremiumAdjustment = "premium_adjustment" | "beitragsanpassung" | "praemienanpassung" | "bap",
        SinglePremium = "single_premium" | "einmalbeitrag",
        Amendment = "amendment" | "aenderung" | "vertragsaenderung" | "nachtrag",
        StandbyStart = "standby_start" | "anwartschaftsbeginn" | "anwartschaftbeginn",
        StandbyEnd = "standby_end" | "anwartschaftsende" | "anwartschaftende",
        OptionExercise = "option_exercise" | "optionsausuebung",
        Exit = "exit" | "abgang" | "austritt",
        // "Storno" is left out on purpose: insurers use it both for a lapse and for a reversal.
        Reversal = "reversal" | "stornierung" | "ruecknahme",
    }
}

keywords! {
    StandbyKind {
        Full = "full" | "gross" | "grosse" | "grosseanwartschaft",
        Risk = "risk" | "klein" | "kleine" | "kleineanwartschaft" | "risiko",
        Partial = "partial" | "teil" | "teilanwartschaft",
    }
}

keywords! {
    ExitReason {
        Death = "death" | "tod",
        Lapse = "lapse" | "kuendigung" | "storno",
        Insurer = "insurer" | "versicherer" | "kuendigungdesversicherers",
        Transfer = "transfer" | "wechsel" | "uebertragung" | "versichererwechsel",
        Expiry = "expiry" | "ablauf",
        Other = "other" | "sonstiges" | "sonstige",
    }
}

/// What a field holds.
#[derive(Clone, Copy)]
pub enum Shape {
    Name,
    Names,
    Date,
    Flag,
    Word(Spellings),
    Integer,
    /// Euros, from the given amount up.
    Amount(Decimal),
    /// A share of the premium, from zero to the given one.
    Rate(Decimal),
    Units,
}

impl Field {
    pub fn shape(self) -> Shape {
        use Field as F;
        match self {
            F::Id | F::Person | F::Cover | F::Tariff | F::Reverses => Shape::Name,
            F::FromCovers => Shape::Names,
            F::Effective | F::BirthDate | F::EntryDate | F::Basis => Shape::Date,
            F::Surcharge | F::Group | F::Beihilfe | F::Newborn | F::Compulsory | F::InNeed => Shape::Flag,
            F::Type => Shape::Word(EventType::SPELLINGS),
            F::Sex => Shape::Word(Sex::SPELLINGS),
            F::Kind => Shape::Word(StandbyKind::SPELLINGS),
            F::Reason => Shape::Word(ExitReason::SPELLINGS),
            F::Seq => Shape::Integer,
            F::Units => Shape::Units,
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
            F::Compulsory | F::FromCovers | F::Income => self == T::TariffChange,
            F::JointIncome => matches!(self, T::TariffChange | T::OpeningBalance),
            F::MaxIncrease | F::MaxIncreaseRate => self == T::PremiumAdjustment,
            F::Amount => self == T::SinglePremium,
            F::Kind => self == T::StandbyStart,
            F::Reason => self == T::Exit,
            F::Reverses => self == T::Reversal,
        }
    }
}

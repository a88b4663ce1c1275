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
        FixedRiskLoading(52) = "fixed_risk_loading" | "festerrisikozuschlag" | "risikozuschlagbetrag",
        PaymentDiscount(53) = "payment_discount" | "zahlungsweiserabatt" | "zahlweiserabatt" | "skonto",
        CapShare(54) = "cap_share" | "hoechstbeitragsanteil" | "kappungsanteil",
        CapFrom(55) = "cap_from" | "hoechstbeitragab" | "kappungab",
        FreeUntil(56) = "free_until" | "beitragsfreibis",
        PartOf(57) = "part_of" | "teilvon" | "hauptposition",
        StandbySince(58) = "standby_since" | "anwartschaftseit" | "ruhendseit",
        StandbyTariff(59) = "standby_tariff" | "anwartschaftstarif" | "notlagentarif",
        StandbyPremium(60) = "standby_premium" | "anwartschaftszielbeitrag" | "zieltarifbeitrag",
        StandbyBasis(61) = "standby_basis" | "anwartschaftsgrundlage" | "zieltarifgrundlage",
        CarriedReserve(62) = "carried_reserve" | "fortgeschriebenerueckstellung" | "ruhenderueckstellung",
        StandbySavings(63) = "standby_savings" | "anwartschaftsguthaben",
        OptionsSince(64) = "options_since" | "optionenseit" | "optionsrechtseit",
        OptionsBasis(65) = "options_basis" | "optionsgrundlage",
        TemporaryDiscount(66) = "temporary_discount" | "befristeternachlass" | "befristeterrabatt",
        DiscountUntil(67) = "discount_until" | "nachlassbis" | "rabattbis",
        EntryAge(68) = "entry_age" | "eintrittsalter" | "urspruenglicheseintrittsalter",
        ZillmerAmount(69) = "zillmer_amount" | "zillmerbetrag",
        PortableEntryAge(70) = "portable_entry_age" | "uebertragungswerteintrittsalter",
        PortableZillmerAmount(71) = "portable_zillmer_amount" | "uebertragungswertzillmerbetrag",
        BasicTariffReserveYear(72) = "basic_tariff_reserve_year" | "basistarifrueckstellungsjahr",
        ReducedInNeed(73) = "reduced_in_need" | "herabgesetzthilfebeduerftig",
        ReducedCompulsory(74) = "reduced_compulsory" | "herabsetzungwarpflicht",
        FullCoverSince(75) = "full_cover_since" | "vollversichertseit",
        NetPremium(76) = "net_premium" | "gezillmertenettopraemie",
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
        Reinstatement(11) = "reinstatement" | "wiederinkraftsetzung",
    }
}

coded_keywords! {
    StandbyKind {
        Full(0) = "full" | "gross" | "grosse" | "grosseanwartschaft",
        Risk(1) = "risk" | "klein" | "kleine" | "kleineanwartschaft" | "risiko",
        Partial(2) = "partial" | "teil" | "teilanwartschaft",
        Emergency(3) = "emergency" | "notlage" | "notlagentarif",
        Dormant(4) = "dormant" | "ruhend" | "ruhen",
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
    /// A calendar year.
    Year,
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
            F::PartOf | F::StandbyTariff => Shape::Name,
            F::FromCovers | F::RemainderFrom => Shape::Names,
            F::Effective | F::BirthDate | F::EntryDate | F::Basis => Shape::Date,
            F::PortableSince | F::ReducedOn | F::NeedEnded | F::FullCoverSince => Shape::Date,
            F::CapFrom | F::FreeUntil | F::StandbySince | F::StandbyBasis => Shape::Date,
            F::OptionsSince | F::OptionsBasis => Shape::Date,
            F::Surcharge | F::Group | F::Beihilfe | F::Newborn | F::Compulsory | F::InNeed => Shape::Flag,
            F::ByAgreement | F::Pensioner | F::FamilyMember | F::PhasedSurcharge => Shape::Flag,
            F::ReducedInNeed | F::ReducedCompulsory => Shape::Flag,
            F::Type => Shape::Word(EventType::VOCABULARY),
            F::Sex => Shape::Word(Sex::VOCABULARY),
            F::Kind => Shape::Word(StandbyKind::VOCABULARY),
            F::Reason => Shape::Word(ExitReason::VOCABULARY),
            F::Seq => Shape::Integer,
            F::FirstEntryAge | F::EntryAge | F::PortableEntryAge => Shape::Age,
            F::DiscountUntil | F::BasicTariffReserveYear => Shape::Year,
            F::Units | F::ReducedUnits => Shape::Units,
            F::RiskLoading | F::MaxIncreaseRate => Shape::Rate(limits::RISK_LOADING),
            F::GroupDiscount | F::ExclusionDiscount | F::PaymentDiscount | F::CapShare => Shape::Rate(Decimal::ONE),
            F::LegacyReserve | F::BasicTariffReserve | F::CarriedReserve | F::NetPremium => {
                Shape::Amount(-limits::AMOUNT)
            }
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
            | F::FixedRiskLoading
            | F::StandbyPremium
            | F::StandbySavings
            | F::TemporaryDiscount
            | F::ZillmerAmount
            | F::PortableZillmerAmount
            | F::Amount => Shape::Amount(Decimal::ZERO),
        }
    }
}

impl EventType {
    /// Whether an event of this type has a use for the field.
    pub fn takes(self, field: Field) -> bool {
        use {EventType as T, Field as F};
        let opens = matches!(self, T::Entry | T::OpeningBalance);
        let arranges = opens || matches!(self, T::TariffChange | T::Amendment);
        match field {
            F::Id | F::Person | F::Cover | F::Type | F::Effective | F::Seq | F::BilledPremium => true,
            F::BirthDate | F::Sex | F::Surcharge | F::TransferValue | F::SurchargeFund => opens,
            F::Group | F::Beihilfe | F::Newborn => opens,
            F::Tariff => opens || matches!(self, T::TariffChange | T::StandbyStart | T::OptionExercise),
            F::RiskLoading | F::FixedRiskLoading | F::PaymentDiscount => arranges,
            F::CapShare | F::CapFrom | F::FreeUntil | F::PartOf => arranges,
            F::Units => opens || self == T::TariffChange,
            F::GroupDiscount | F::ExclusionDiscount | F::InNeed => opens || self == T::Amendment,
            F::EntryDate | F::MonthlyPremium | F::CreditFund | F::DeteriorationReserve => self == T::OpeningBalance,
            F::BasicTariffReserve | F::Basis | F::LegacyReserve => self == T::OpeningBalance,
            F::PhasedSurcharge | F::FirstEntryAge | F::NeedEnded => self == T::OpeningBalance,
            F::PortableSince | F::LockedReserve | F::PortableFund => self == T::OpeningBalance,
            F::ReducedOn | F::ReducedFrom | F::ReducedUnits | F::ReducedAmount => self == T::OpeningBalance,
            F::ReducedInNeed | F::ReducedCompulsory | F::FullCoverSince => self == T::OpeningBalance,
            F::StandbySince | F::StandbyTariff | F::StandbyPremium | F::StandbyBasis => self == T::OpeningBalance,
            F::CarriedReserve | F::StandbySavings | F::OptionsSince | F::OptionsBasis => self == T::OpeningBalance,
            F::TemporaryDiscount | F::EntryAge | F::ZillmerAmount | F::NetPremium => self == T::OpeningBalance,
            F::PortableEntryAge | F::PortableZillmerAmount | F::BasicTariffReserveYear => self == T::OpeningBalance,
            F::DiscountUntil => matches!(self, T::OpeningBalance | T::PremiumAdjustment),
            F::Compulsory | F::FromCovers | F::Income | F::ByAgreement | F::Pensioner => self == T::TariffChange,
            F::FamilyMember => matches!(self, T::Entry | T::TariffChange),
            F::RemainderFrom => self == T::Entry,
            F::JointIncome => matches!(self, T::TariffChange | T::OpeningBalance),
            F::MaxIncrease | F::MaxIncreaseRate => self == T::PremiumAdjustment,
            F::Amount => self == T::SinglePremium,
            F::Kind => matches!(self, T::StandbyStart | T::OpeningBalance),
            F::Reason => self == T::Exit,
            F::Reverses => self == T::Reversal,
        }
    }
}

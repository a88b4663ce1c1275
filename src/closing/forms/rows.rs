//! The rows that the code uses, by name.
//!
//! Each comes with words of its official label. A test finds the row in the forms and compares them.

use super::codes::{FormCode, FormRow, RowCode};

macro_rules! named_rows {
    ($($name:ident = F $form:literal ZE $row:literal $label:literal;)+) => {
        $(
            #[doc = $label]
            pub const $name: FormRow = FormRow { form: FormCode($form), code: RowCode($row) };
        )+

        #[cfg(test)]
        pub(super) const LABELLED: &[(FormRow, &str)] = &[$(($name, $label)),+];
    };
}

named_rows! {
    RFB_SINGLE_PREMIUMS           = F 130 ZE   70 "Einmalbeiträge";
    RFB_REFUNDS                   = F 130 ZE   80 "Rückvergütung wegen Schadenfreiheit";
    RFB_OTHER_WITHDRAWALS         = F 130 ZE   90 "sonstige Entnahmen";
    RFB_CLOSING                   = F 130 ZE  120 "Bilanzwert am Ende des GJ";
    POT_SINGLE_PREMIUMS           = F 130 ZE  330 "Einmalbeiträge";

    STOCK_OPENING                 = F 230 ZE   20 "Bestand am Anfang des GJ";
    ADDITIONS                     = F 230 ZE   30 "Zugang während des GJ";
    NEW_PERSONS                   = F 230 ZE   40 "bisher nicht Versicherte";
    BIRTHS                        = F 230 ZE   50 "Geburten";
    EXITS                         = F 230 ZE   60 "Abgang während des GJ";
    LAPSES                        = F 230 ZE   70 "Kündigung des VN";
    EARLY_LAPSES                  = F 230 ZE   80 "Kündigung in den ersten 24 Monaten";
    LATER_LAPSES                  = F 230 ZE   90 "spätere Kündigung";
    ENDED_BY_INSURER              = F 230 ZE  100 "Kündigung des Versicherers";
    DEATHS                        = F 230 ZE  110 "Tod";
    CHANGES                       = F 230 ZE  120 "Veränderungen während des GJ";
    ADJUSTMENTS                   = F 230 ZE  130 "Beitragsanpassungen";
    REGROUPINGS                   = F 230 ZE  140 "Umstufungen";
    OTHER_CHANGES                 = F 230 ZE  160 "Sonstiges";
    STOCK_CLOSING                 = F 230 ZE  170 "Bestand am Ende des GJ";
    GROUP_STOCK_OPENING           = F 230 ZE  180 "Bestand am Anfang des GJ";
    GROUP_STOCK_CLOSING           = F 230 ZE  190 "Bestand am Ende des GJ";
    SINGLE_PREMIUM_BUSINESS       = F 230 ZE  200 "Versicherungen gegen Einmalbeitrag";
    ACQUIRED                      = F 230 ZE  210 "auf das unmittelbare Abschlusskosten entfallen";
    INDIVIDUAL_ACQUIRED           = F 230 ZE  220 "Einzelversicherung";
    GROUP_ACQUIRED                = F 230 ZE  230 "Gruppenversicherung";
    ACQUISITION_COSTS             = F 230 ZE  240 "unmittelbare Abschlusskosten";
    INDIVIDUAL_ACQUISITION_COSTS  = F 230 ZE  250 "Einzelversicherung";
    GROUP_ACQUISITION_COSTS       = F 230 ZE  260 "Gruppenversicherung";
    WITH_BEIHILFE                 = F 230 ZE  480 "– Beihilfeberechtigte";
    WITHOUT_BEIHILFE              = F 230 ZE  490 "Nicht-Beihilfeberechtigte";
    TRAVEL_PERSONS                = F 230 ZE 1250 "Reisekrankenversicherung";
    RESIDUAL_DEBT_PERSONS         = F 230 ZE 1260 "Restschuldversicherung";
    OTHER_NON_LIFE_PERSONS        = F 230 ZE 1270 "Sonstige";
    GROUP_TRAVEL_PERSONS          = F 230 ZE 1280 "Reisekrankenversicherung";
    GROUP_RESIDUAL_DEBT_PERSONS   = F 230 ZE 1290 "Restschuldversicherung";
    GROUP_OTHER_NON_LIFE_PERSONS  = F 230 ZE 1300 "Sonstige";

    RISK_RESULT                   = F 231 ZE   30 "Risiko";
    DIRECT_ACQUISITION_RESULT     = F 231 ZE   40 "1.2.1. unmittelbar";
    INDIRECT_ACQUISITION_RESULT   = F 231 ZE   50 "1.2.2. mittelbar";
    CLAIMS_HANDLING_RESULT        = F 231 ZE   60 "Schadenregulierung";
    ADMINISTRATION_RESULT         = F 231 ZE   70 "laufende Verwaltungskosten";
    RISK_AND_COST_RESULT          = F 231 ZE   80 "Zwischenergebnis 1";
    SAFETY_LOADING                = F 231 ZE   90 "Sicherheitszuschlag";
    POOL_RESULT                   = F 231 ZE  100 "Beitrags- und Schadenausgleich";
    INTEREST_RESULT               = F 231 ZE  120 "Zins";
    OTHER_INVESTMENT_RESULT       = F 231 ZE  130 "übriges Ergebnis";
    TARIFF_REFUND_RESULT          = F 231 ZE  140 "tarifliche erfolgsunabhängige Beitragsrückerstattung";
    OTHER_RESULT                  = F 231 ZE  150 "übrige Erträge und Aufwendungen";
    TOP_UP                        = F 231 ZE  160 "Auffüllungsbetrag";
    SURPLUS                       = F 231 ZE  170 "Zwischenergebnis 3";
    CREDIT_TO_SURCHARGE_FUNDS     = F 231 ZE  180 "Direktgutschrift nach § 150 Abs. 2 S.1 VAG";
    CREDIT_TO_CREDIT_FUNDS        = F 231 ZE  190 "Direktgutschrift nach § 150 Abs. 2 S.2 VAG";
    AMOUNT_FOR_SENIORS            = F 231 ZE  200 "festzulegender Betrag nach § 150 Abs. 4 VAG";
    GROUP_REFUNDS                 = F 231 ZE  210 "Beitragsrückerstattung für Gruppenversicherungsverträge";
    RFB_ALLOCATION                = F 231 ZE  220 "Zuführung zur erfolgsabhängigen RfB";
    RESULT_OF_THE_YEAR            = F 231 ZE  260 "Jahresergebnis";

    RISK_INCOME                   = F 232 ZE   40 "rechnungsmäßiger Ertrag zur Deckung des Risikos";
    SELECTION_SAVINGS             = F 232 ZE   60 "Wartezeit- und Selektionsersparnis";
    ZILLMER_AMOUNTS               = F 232 ZE   70 "rechnungsmäßige Zillmerbeträge";
    FOR_DIRECT_ACQUISITION        = F 232 ZE   90 "4.1. unmittelbaren Abschlusskosten";
    FOR_INDIRECT_ACQUISITION      = F 232 ZE  110 "4.2. mittelbaren Abschlusskosten";
    FOR_CLAIMS_HANDLING           = F 232 ZE  130 "Schadenregulierungskosten";
    FOR_ADMINISTRATION            = F 232 ZE  150 "laufenden Verwaltungskosten";
    EARNED_PREMIUMS               = F 232 ZE  240 "verdiente Bruttobeiträge";
    SINGLE_PREMIUMS_FROM_RFB      = F 232 ZE  260 "Beiträge aus der RfB";

    CLAIMS                        = F 233 ZE   50 "Aufwendungen für VF des GJ";
    CLAIMS_RUN_OFF                = F 233 ZE   70 "Ergebnis aus der Abwicklung";
    TRANSFER_VALUES_PAID          = F 233 ZE  130 "gezahlte Übertragungswerte";
    TECHNICAL_INTEREST            = F 233 ZE  210 "rechnungsmäßige Zinsen";
    TRANSFER_VALUES_RECEIVED      = F 233 ZE  220 "erhaltene Übertragungswerte";

    DIRECT_ACQUISITION_EXPENSES   = F 234 ZE   50 "1. unmittelbare Abschlussaufwendungen";
    INDIRECT_ACQUISITION_EXPENSES = F 234 ZE  180 "1. mittelbare Abschlussaufwendungen";

    CLAIMS_HANDLING_EXPENSES      = F 235 ZE   70 "Aufwendungen für das GJ";
    CLAIMS_HANDLING_RUN_OFF       = F 235 ZE   80 "Ergebnis aus der Abwicklung";
    ADMINISTRATION_EXPENSES       = F 235 ZE  190 "Verwaltungsaufwendungen";

    CURRENT_INVESTMENT_RESULT     = F 236 ZE   90 "tatsächlicher laufender Reinertrag aus Kapitalanlagen";
}

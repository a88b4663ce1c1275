//! The names of the figures that accounting gives.

use crate::base::keyword::keywords;

keywords! {
    /// A key of `[actuals.SEGMENT]` in a year's file, and `actual.KEY` in the rules.
    ActualKey {
        // F.231.01
        GroupRefunds = "group_refunds",
        AssumedReinsuranceResult = "assumed_reinsurance_result",
        ProfitTransferred = "profit_transferred",

        // F.233.01
        Claims = "claims",
        ClaimsRunOff = "claims_run_off",
        CareClaimsDifference = "care_claims_difference",
        OtherRiskExpenses = "other_risk_expenses",
        CarePremiumDifference = "care_premium_difference",
        OtherRiskIncome = "other_risk_income",

        // F.234.01
        DirectAcquisition = "direct_acquisition",
        OtherDirectAcquisitionExpenses = "other_direct_acquisition_expenses",
        OtherDirectAcquisitionIncome = "other_direct_acquisition_income",
        IndirectAcquisition = "indirect_acquisition",
        OtherIndirectAcquisitionExpenses = "other_indirect_acquisition_expenses",
        OtherIndirectAcquisitionIncome = "other_indirect_acquisition_income",

        // F.235.01
        ClaimsHandling = "claims_handling",
        ClaimsHandlingRunOff = "claims_handling_run_off",
        OtherClaimsHandlingExpenses = "other_claims_handling_expenses",
        OtherClaimsHandlingIncome = "other_claims_handling_income",
        Administration = "administration",
        OtherAdministrationExpenses = "other_administration_expenses",
        OtherAdministrationIncome = "other_administration_income",

        // F.236.01
        InvestmentIncome = "investment_income",
        InvestmentExpenses = "investment_expenses",
        OtherCurrentInvestmentResult = "other_current_investment_result",
        PensionInterest = "pension_interest",
        OtherTechnicalInterest = "other_technical_interest",
        OtherInvestmentIncome = "other_investment_income",
        OtherInvestmentExpenses = "other_investment_expenses",
        OtherInvestmentResult = "other_investment_result",

        // F.237.01
        TariffRefunds = "tariff_refunds",
        OtherRefundResult = "other_refund_result",
        PoolIncome = "pool_income",
        PoolExpenses = "pool_expenses",
        OtherPoolResult = "other_pool_result",

        // F.238.01
        OtherProvisionsDecrease = "other_provisions_decrease",
        OtherTechnicalIncome = "other_technical_income",
        OtherProvisionsIncrease = "other_provisions_increase",
        OtherTechnicalExpenses = "other_technical_expenses",
        CededReinsuranceResult = "ceded_reinsurance_result",
        OtherIncome = "other_income",
        OtherExpenses = "other_expenses",
        ExtraordinaryResult = "extraordinary_result",
        LossesAssumed = "losses_assumed",
        Taxes = "taxes",
        OtherResult = "other_result",

        // F.130.01.01
        RfbOpening = "rfb_opening",
        RfbRefunds = "rfb_refunds",
        RfbOtherWithdrawals = "rfb_other_withdrawals",
        RfbCommitted = "rfb_committed",

        // F.130.01.02
        CarePotOpening = "care_pot_opening",
        CarePotSinglePremiums = "care_pot_single_premiums",
        CarePotRefunds = "care_pot_refunds",
        CarePotOtherWithdrawals = "care_pot_other_withdrawals",
        CarePotAllocation = "care_pot_allocation",
        CarePotCommitted = "care_pot_committed",
        RefundPotOpening = "refund_pot_opening",
        RefundPotSinglePremiums = "refund_pot_single_premiums",
        RefundPotRefunds = "refund_pot_refunds",
        RefundPotOtherWithdrawals = "refund_pot_other_withdrawals",
        RefundPotCommitted = "refund_pot_committed",
        GroupPotOpening = "group_pot_opening",
        GroupPotSinglePremiums = "group_pot_single_premiums",
        GroupPotRefunds = "group_pot_refunds",
        GroupPotOtherWithdrawals = "group_pot_other_withdrawals",
        GroupPotCommitted = "group_pot_committed",
        SeniorsPotOpening = "seniors_pot_opening",
        SeniorsPotSinglePremiums = "seniors_pot_single_premiums",
        SeniorsPotRefunds = "seniors_pot_refunds",
        SeniorsPotOtherWithdrawals = "seniors_pot_other_withdrawals",
        SeniorsPotCommitted = "seniors_pot_committed",
        SeniorsPotFromLastYear = "seniors_pot_from_last_year",
        SeniorsPotFromYearBefore = "seniors_pot_from_year_before",

        // No input cell of a form as they stand.
        EarnedPremiums = "earned_premiums",
        RfbAllocation = "rfb_allocation",
        DirectAcquisitionGroup = "direct_acquisition_group",
        BookedPremiums = "booked_premiums",
        PreviousEarnedPremiums = "previous_earned_premiums",
        Equity = "equity",
        InvestmentsOpening = "investments_opening",
        InvestmentsClosing = "investments_closing",
    }
}

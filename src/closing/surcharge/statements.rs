//! The amounts and ratios on which the surcharge has an effect.

use rust_decimal::Decimal;

use super::effect::{Amount, Effect, Ratio};
use super::fund::FundYear;
use crate::base::money::{Cents, HALF};
use crate::closing::actuals::Actuals;
use crate::closing::forms::codes::FormRow;
use crate::closing::forms::stock::{SUMMED_ROWS, SummedRow};
use crate::closing::forms::terms::IncomeLine;
use crate::closing::forms::{ActualKey, Sheets, rows};
use crate::closing::ledger::{Flow, Ledger};
use crate::closing::movement::Movement;
use crate::closing::stock::{Business, Stock};

pub fn effects(
    ledger: &Ledger,
    movement: &Movement,
    sheets: &Sheets,
    actuals: Option<&Actuals>,
    net_return: Option<Decimal>,
) -> Vec<Effect> {
    let statements = Statements { ledger, sheets, actuals, fund: FundYear::of(ledger, movement, net_return) };
    let mut effects = statements.amounts();
    effects.extend(statements.ratios());
    let stock_rows = SUMMED_ROWS.iter().filter(|summed| !summed.parts.is_empty());
    effects.extend(stock_rows.map(|summed| monthly_premiums(summed, &ledger.stock)));
    // Programs may read the rows by their place, so these stay behind those of F.230.
    effects.extend(statements.ratios_of_use());
    effects
}

fn monthly_premiums(summed: &SummedRow, stock: &Stock) -> Effect {
    let premiums = summed.premiums(stock, Business::All);
    let amount = Amount::new(Some(premiums), summed.sum(&stock.surcharges));
    Effect { form_row: Some(summed.row), ..amount.row(summed.row.to_string()) }
}

fn row(item: &str, ratio: Option<Ratio>) -> Option<Effect> {
    ratio.map(|ratio| ratio.row(item))
}

struct Statements<'a> {
    ledger: &'a Ledger,
    sheets: &'a Sheets,
    actuals: Option<&'a Actuals>,
    fund: FundYear,
}

impl Statements<'_> {
    fn amounts(&self) -> Vec<Effect> {
        let fund = &self.fund;
        vec![
            self.premiums().row("earned_premiums"),
            self.booked_premiums().row("booked_premiums"),
            self.in_form(rows::RISK_INCOME, fund.income).row("risk_income"),
            self.investment_result().row("investment_result"),
            self.reserve_increase().row("reserve_increase"),
            self.in_form(rows::RISK_RESULT, fund.effect_on_risk_result()).row("risk_result"),
            self.in_form(rows::RISK_AND_COST_RESULT, fund.effect_on_risk_result()).row("interim_result_1"),
            self.in_form(rows::INTEREST_RESULT, fund.earnings - fund.interest).row("interest_result"),
            self.surplus().row("interim_result_3"),
            self.allocation().row("rfb_allocation"),
            self.investments_increase().row("investments_increase"),
        ]
    }

    /// Those that are known.
    fn ratios(&self) -> Vec<Effect> {
        let premiums = self.premiums();
        let investments = self.mean_investments();
        let equity = Amount::unaffected(self.given(ActualKey::Equity));
        let allocation = self.allocation();
        let rfb = self.in_form(rows::RFB_CLOSING, allocation.effect);
        let claims = self.claims();
        let administration = self.unaffected(rows::ADMINISTRATION_EXPENSES);
        let acquisition =
            Amount::unaffected(self.sum(&[rows::DIRECT_ACQUISITION_EXPENSES, rows::INDIRECT_ACQUISITION_EXPENSES]));
        let spent = claims.plus(administration).plus(acquisition);
        let current_result = self.in_form(rows::CURRENT_INVESTMENT_RESULT, self.fund.earnings);
        let ratios = [
            row("equity_ratio", equity.over(premiums)),
            row("rfb_ratio", rfb.over(premiums)),
            row("rfb_allocation_ratio", allocation.over(premiums)),
            row("claims_ratio", claims.over(premiums)),
            row("administration_ratio", administration.over(premiums)),
            row("acquisition_ratio", acquisition.over(premiums)),
            row("underwriting_ratio", spent.over(premiums).map(Ratio::remainder)),
            row("net_return", self.investment_result().over(investments)),
            row("current_return", current_result.over(investments)),
            row("premium_growth", premiums.over(self.previous_premiums()).map(Ratio::growth)),
        ];
        ratios.into_iter().flatten().collect()
    }

    /// What the RfB was spent on (RfB-Entnahmeanteile), and how much of the surplus goes to the insured
    /// (Überschussverwendungsquote). Those that are known.
    fn ratios_of_use(&self) -> Vec<Effect> {
        let single_premiums = self.unaffected(rows::RFB_SINGLE_PREMIUMS);
        let refunds = self.unaffected(rows::RFB_REFUNDS);
        let withdrawn = single_premiums.plus(refunds).plus(self.unaffected(rows::RFB_OTHER_WITHDRAWALS));
        let for_the_insured = self.uses_before_allocation().plus(self.allocation());
        let ratios = [
            row("rfb_single_premium_share", single_premiums.over(withdrawn)),
            row("rfb_refund_share", refunds.over(withdrawn)),
            row("surplus_use_ratio", for_the_insured.over_positive(self.surplus())),
        ];
        ratios.into_iter().flatten().collect()
    }

    fn unaffected(&self, row: FormRow) -> Amount {
        Amount::unaffected(self.sheets.total(row))
    }

    fn in_form(&self, row: FormRow, effect: Cents) -> Amount {
        Amount::new(self.sheets.total(row), effect)
    }

    fn sum(&self, rows: &[FormRow]) -> Option<Cents> {
        rows.iter().map(|&row| self.sheets.total(row)).sum()
    }

    fn given(&self, key: ActualKey) -> Option<Cents> {
        self.actuals?.total(key)
    }

    fn premiums(&self) -> Amount {
        self.in_form(rows::EARNED_PREMIUMS, self.fund.income)
    }

    fn booked_premiums(&self) -> Amount {
        let booked = self.given(ActualKey::BookedPremiums).or(self.premiums().total);
        Amount::new(booked, self.fund.income)
    }

    fn previous_premiums(&self) -> Amount {
        let calculated = self.ledger.flow(Flow::PreviousPremiums);
        let earned = self.given(ActualKey::PreviousEarnedPremiums).unwrap_or(calculated);
        Amount::new(Some(earned), self.ledger.flow(Flow::PreviousSurcharges))
    }

    fn investment_result(&self) -> Amount {
        Amount::new(self.sheets.total(IncomeLine::InvestmentResult), self.fund.earnings)
    }

    /// The income statement has it as an expense, with a minus.
    fn reserve_increase(&self) -> Amount {
        let increase = self.sheets.total(IncomeLine::ReserveIncrease).map(|expense| -expense);
        Amount::new(increase, self.fund.effect_on_reserve_increase())
    }

    fn surplus(&self) -> Amount {
        self.in_form(rows::SURPLUS, self.fund.effect_on_surplus())
    }

    fn direct_credit(&self) -> Amount {
        Amount::new(self.sum(&[rows::CREDIT_TO_SURCHARGE_FUNDS, rows::CREDIT_TO_CREDIT_FUNDS]), self.fund.credit)
    }

    /// What the insured get of the surplus before anything is allocated to the RfB.
    fn uses_before_allocation(&self) -> Amount {
        let set_aside = self.sum(&[rows::AMOUNT_FOR_SENIORS, rows::GROUP_REFUNDS]);
        self.direct_credit().plus(Amount::unaffected(set_aside))
    }

    /// The allocation follows the surplus that is left for it, as far as there is one.
    /// Without actuals that is not known, and the effect is the one on an allocation that takes all.
    fn allocation(&self) -> Amount {
        let left = self.surplus().minus(self.uses_before_allocation());
        let allocatable = left.positive_part().unwrap_or(left);
        self.in_form(rows::RFB_ALLOCATION, allocatable.effect).never_negative_without()
    }

    /// Paid less received. The income statement has them the other way round.
    fn transfer_values(&self) -> Amount {
        let paid = self.sheets.total(IncomeLine::TransferValues).map(|received| -received);
        Amount::new(paid, self.fund.transferred)
    }

    /// As the claims ratio counts them: with the increase of the reserve and the transfer values, less what premiums
    /// do not pay for. The surcharge's part comes to `B − R + U`.
    fn claims(&self) -> Amount {
        let expenses = self.sum(&[rows::CLAIMS_HANDLING_EXPENSES, rows::CLAIMS]);
        let relief = self.sum(&[
            rows::CLAIMS_HANDLING_RUN_OFF,
            rows::CLAIMS_RUN_OFF,
            rows::TECHNICAL_INTEREST,
            rows::SINGLE_PREMIUMS_FROM_RFB,
        ]);
        let net = expenses.zip(relief).map(|(expenses, relief)| expenses - relief);
        let set_aside = self.reserve_increase().minus(self.direct_credit());
        Amount::new(net, -self.fund.interest).plus(set_aside).plus(self.transfer_values())
    }

    fn investments(&self) -> Option<Investments> {
        let opening = self.given(ActualKey::InvestmentsOpening)?;
        let closing = self.given(ActualKey::InvestmentsClosing)?;
        Some(Investments { opening, closing })
    }

    fn investments_increase(&self) -> Amount {
        let increase = self.investments().map(|held| held.closing - held.opening);
        Amount::new(increase, self.fund.income + self.fund.earnings - self.fund.transferred)
    }

    fn mean_investments(&self) -> Amount {
        let mean = self.investments().map(|held| (held.closing + held.opening).scaled_by(HALF));
        let inflow = self.fund.income + self.fund.earnings;
        Amount::new(mean, self.fund.opening + inflow.scaled_by(HALF))
    }
}

struct Investments {
    opening: Cents,
    closing: Cents,
}

//! What rules work out for observers to know.

use rust_decimal::Decimal;

use crate::base::money::Cents;

/// What is due on the first of a month.
#[derive(Clone, Copy, Debug, Default)]
pub struct Premium {
    /// The yearly gross premium that the monthly one rests on, before add-ons.
    pub gross: Decimal,
    pub option_loading: OptionLoading,
    /// With refund and option loadings and discounts; on standby, its price.
    pub premium: Cents,
    pub surcharge: Cents,
    /// As a share and in euros.
    pub risk_loading: Cents,
    /// What the cap takes off (Fehlbetrag aus der Beitragskappung).
    pub shortfall: Cents,
    /// What the reserve pays: a draw, a temporary discount or a relief.
    pub offset: Cents,
    /// Premium, surcharge and risk loading, less the discount for yearly payment, the shortfall and the offset.
    pub payable: Cents,
}

/// The yearly option loading, and the costs inside it.
#[derive(Clone, Copy, Debug, Default)]
pub struct OptionLoading {
    pub total: Decimal,
    pub safety: Decimal,
    pub unit_cost: Decimal,
}

/// An adjustment after the funds have paid, and before its limit.
#[derive(Clone, Copy, Debug)]
pub struct Rise {
    pub old_gross: Decimal,
    pub net: Decimal,
    pub loadings: Decimal,
    pub costs: Decimal,
    pub annuity: Decimal,
    /// Through the last year of the discount, if the limit is granted as one.
    pub discount_annuity: Option<Decimal>,
}

/// Money that came from or went to another insurer (Übertragungswert).
#[derive(Clone, Copy, Debug)]
pub struct TransferValue {
    pub from_reserve: Decimal,
    pub from_surcharge_fund: Decimal,
}

impl TransferValue {
    /// As it is paid.
    pub fn total(self) -> Cents {
        Cents::of(self.from_reserve + self.from_surcharge_fund)
    }
}

/// What the funds gave to lower the premium.
#[derive(Clone, Copy, Debug)]
pub struct FundsUsed {
    pub from_surcharge_fund: Decimal,
    pub from_credit_fund: Decimal,
}

/// One cover's opening reserves that earn excess interest (Überzins), and what the cover gets of it.
#[derive(Clone, Copy, Debug)]
pub struct DirectCredit {
    pub net_return: Decimal,
    pub interest: Decimal,
    /// While that has its own credit.
    pub surcharge_fund: Decimal,
    pub other_reserves: Decimal,
    /// Leavers get nothing.
    pub stays: bool,
    pub to_surcharge_fund: Decimal,
    pub to_credit_fund: Decimal,
}

//! Everything that can happen to a cover.

use rust_decimal::Decimal;

use crate::base::calendar::Date;
use crate::base::money::Cents;
use crate::cover::event::{AddOns, Discount, ExitReason};
use crate::cover::observation::Item;
use crate::cover::state::{
    Attachment, Balance, End, Matter, Options, Origin, Place, Plan, Portable, Reductions, Remainder,
};

pub enum Effect<'a> {
    Pay(Payment),
    /// `Z` is set, and the tariff reserve jumps with it.
    SetNet {
        item: Item,
        net: Decimal,
    },
    /// Monthly payments into the surcharge fund.
    CollectSurcharges(Cents),
    /// Monthly payments into a risk standby's savings.
    CollectStandbySavings(Decimal),
    /// The carried reserve pays this much of an emergency premium.
    Draw(Cents),
    /// The RfB pays for it.
    GrantDiscount(Discount),
    /// Its value stays in the reserve, at this lower net premium.
    EndDiscount {
        net: Decimal,
    },
    /// The standby's savings are spent on extra claims of this new yearly amount.
    BuyAnnuity {
        extra_claims: Decimal,
    },

    /// A tariff reserve begins, at the attained age.
    StartReserve {
        net: Decimal,
        zillmer_amount: Decimal,
    },
    /// The cover has arrived from another system with all that it holds.
    Migrate,
    /// An ended cover is back on this day and in this plan. It lies dormant, with what it had released.
    Reinstate {
        day: Date,
        plan: Plan<'a>,
    },
    /// The cover goes on in this plan of the same tariff, whose net premium keeps the reserve.
    Rebase(Plan<'a>),
    ChangeTariff(TariffMove<'a>),

    GrantOptions(Options),
    /// Their value is released.
    LapseOptions,
    /// The extra claims rise to this yearly amount, out of what the options released.
    ExerciseOption {
        extra_claims: Decimal,
    },

    StartFullStandby,
    StartRiskStandby,
    /// The entry's reserve is taken back, and the cover is ready to start one in this plan.
    StartPartialStandby(Plan<'a>),
    /// During a partial standby, a new plan pays the claims. It holds no money.
    SetInsuredPlan(Plan<'a>),
    /// With the emergency tariff or without. Of a dormant cover, only that plan changes.
    LieDormant(Option<Plan<'a>>),
    EndStandby,

    SetAddOns(AddOns),
    Attach(Box<Attachment>),
    SetCapTaken(Option<Cents>),
    SetOrigin(Origin),
    SetPortable(Option<Portable>),
    SetReductions(Reductions),
    SetRemainder(Box<Remainder>),
    /// `check` is to warn of it.
    Doubt(Matter),
    SetExit(End),
    /// Both funds, with this year's surcharges, go to the person's cover at this place.
    PassFundsTo(Place),
    /// The cover is gone, and all that it holds is released.
    Release(ExitReason),
    /// After its release: it cannot be reinstated.
    Dissolve,

    /// This year's accrual starts from the present reserve.
    StartAccrual,
    /// The same, and from today on.
    RestartAccrual,
    /// The credit fund accrues from its present balance, where that was in the books before the cover was.
    StartCreditFundAccrual,
    /// Another cover's direct credit, which the credit fund takes when it grows.
    AwaitCredit(Decimal),
    GrowSurchargeFund(Growth),
    GrowCreditFund(Growth),
    GrowStandbySavings(Growth),
    CloseYear {
        balance: Balance,
        credit_base: Balance,
    },
    /// From a closed year to the very start of the next, on last year's state.
    OpenYear,
}

/// Lump sums into the components, or out of them if negative. What they do not add up to comes from outside.
#[derive(Clone, Copy)]
pub struct Payment {
    pub item: Item,
    /// It changes `Z`.
    pub tariff_reserve: Decimal,
    pub surcharge_fund: Decimal,
    pub credit_fund: Decimal,
}

impl Payment {
    /// Of nothing yet.
    pub fn booked_as(item: Item) -> Self {
        Self { item, tariff_reserve: Decimal::ZERO, surcharge_fund: Decimal::ZERO, credit_fund: Decimal::ZERO }
    }
}

/// A cover's money goes into another tariff, or into the same with other units.
pub struct TariffMove<'a> {
    /// Its net premium keeps `kept_reserve` and the reserves of the merged covers.
    pub plan: Plan<'a>,
    /// The rest of the cover's own tariff reserve is released.
    pub kept_reserve: Decimal,
    /// Other covers of the person, which end and bring all that they hold.
    pub merged: Vec<Place>,
}

/// An account's step to 31 December.
#[derive(Clone, Copy)]
pub struct Growth {
    pub closing: Cents,
    /// The part of the step that is direct credit.
    pub credit: Decimal,
}

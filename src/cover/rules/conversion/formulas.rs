//! The new net premium after a conversion (Umrechnung, §§ 11, 13 KVAV, Anlage 1 B). They apply in this order.

use crate::base::formula::formula;
use crate::base::formula::operations::{max, min};
use crate::tariff::formulas::net_of;

formula! {
    WithDiscount: "Future claims with the temporary discount", "technical basis";
    given claims_value as "A", discount_value as "T(u)";
    "A" = claims_value + discount_value
}

formula! {
    /// § 11(1), § 13(1) sentence 1: the whole reserve lowers the premium.
    KeepingReserve: "Net premium that keeps the reserve", "§§ 11, 13 KVAV, Anlage 1 B";
    given claims_value as "A", reserve as "V", annuity as "a";
    "Z′" = (claims_value - reserve) / annuity
}

formula! {
    /// § 13(5): one-off costs only on a rise of the gross premium.
    WithOneOffCost: "Net premium with the one-off cost of the rise", "§§ 11, 13 KVAV, Anlage 1 B";
    given claims_value as "A", costs as "c", annuity as "a", reserve as "V",
          cost_rate as "α″", old_gross as "b₀", loadings as "Δ";
    "Z′" = net_of(
        (claims_value + costs * annuity - reserve - cost_rate * old_gross) / (annuity * (1 - loadings) - cost_rate),
        loadings, costs)
}

formula! {
    /// The convention `cap_at_new_business`.
    Capped: "Net premium, at most that of new business", "technical basis";
    given net as "Z′", new_business as "Z(u)";
    "Z′" = min(net, new_business)
}

formula! {
    /// § 13(1) sentences 2 and 3: what would take the premium below the floor, which is as a rule that of the original
    /// entry age, goes to the credit fund. Like any lump sum that leaves the reserve, it raises the net premium.
    BeyondFloor: "Reserve moved to the credit fund by the floor", "§ 13(1) KVAV";
    given floor as "floor", net as "Z′", annuity as "a", reserve as "V";
    "X" = min((floor - net) * annuity, max(0, reserve))
}

formula! {
    /// The convention `floor_beyond_reserve`. What the reserve cannot pay for is a one-off cost.
    UpToFloor: "Net premium from which the moved reserve leads to the floor", "technical basis; our choice";
    given floor as "floor", moved as "X", annuity as "a";
    "Z′" = floor - moved / annuity
}

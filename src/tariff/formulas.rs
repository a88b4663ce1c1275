//! The formulas that link claims, net premium, gross premium and reserve (KVAV Anlage 1 A).

use crate::base::formula::operations::cents;
use crate::base::formula::{expression, formula};

formula! {
    /// Gezillmerte Bruttoprämie of an entrant.
    NewGross: "Gross premium of new business", "§ 10 KVAV, Anlage 1 A";
    given claims_value as "A", annuity as "a", unit_costs as "Γ", loadings as "Δ", zillmer_rate as "α";
    "B" = (claims_value / annuity + unit_costs) / (1 - loadings - zillmer_rate / annuity)
}

formula! {
    /// Gezillmerte Nettoprämie of an entrant.
    NewNet: "Zillmered net premium", "§ 10 KVAV, Anlage 1 A";
    given claims_value as "A", zillmer_rate as "α", gross as "B", annuity as "a";
    "Z" = (claims_value + zillmer_rate * gross) / annuity
}

formula! {
    /// Children, and all ages of a risk tariff, pay their own claims (Risikoprämie).
    BandNet: "Net premium without savings: the band's claims", "§ 10(3), (4) KVAV";
    given claim as "K";
    "Z" = claim
}

formula! {
    /// Bruttoprämie, with the loadings of the attained age.
    [remembered] Gross: "Gross premium", "§ 10 KVAV, Anlage 1 A";
    given net as "Z", costs as "c", loadings as "Δ";
    "b" = (net + costs) / (1 - loadings)
}

expression! {
    /// The net premium that belongs to a gross premium.
    net_of(gross, loadings, costs) = gross * (1 - loadings) - costs
}

formula! {
    /// The convention `round_premium`.
    SettledNet: "Net premium set back from the rounded premium", "technical basis";
    given gross as "b", loadings as "Δ", costs as "c";
    "Z" = net_of(12 * cents(gross / 12), loadings, costs)
}

expression! {
    /// Alterungsrückstellung at a whole age: future claims less future net premiums.
    /// It is negative while Zillmer costs are outstanding.
    reserve(claims_value, net, annuity) = claims_value - net * annuity
}

formula! {
    Reserve: "Reserve at the attained age", "§ 341f HGB";
    given claims_value as "A", net as "Z", annuity as "a";
    "V" = reserve(claims_value, net, annuity)
}

formula! {
    NextReserve: "Reserve at the next age", "§ 341f HGB";
    given claims_value as "A(u+1)", net as "Z", annuity as "a(u+1)";
    "V(u+1)" = reserve(claims_value, net, annuity)
}

//! What a person takes along to another insurer (Übertragungswert, § 14 KVAV).

use crate::base::formula::formula;
use crate::base::formula::operations::{max, min};
use crate::tariff::formulas::reserve;

formula! {
    /// § 14(4): older full cover passes on only what it builds after its change into a portable tariff.
    Unlocked: "Reserve without its locked part", "§ 14(4) KVAV";
    given reserve as "V", locked as "L";
    "V" = reserve - locked
}

formula! {
    /// § 14(1) sentence 2: a fifth of the Zillmer amount counts as spent in each of the first five years.
    SpreadReserve: "Reserve with Zillmer costs spread over five years", "§ 14 KVAV";
    given reserve as "V", zillmer_amount as "Zillmer amount", years as "years";
    "V₅" = reserve + zillmer_amount * max(0, 5 - years) / 5
}

formula! {
    /// § 14(1) sentences 3 and 4: as if the person had been in the basic tariff from the start, on its bases.
    BasicReserve: "Reserve that the basic tariff would have built", "§ 14 KVAV";
    given claims_value as "A basic", net as "Z basic", annuity as "a basic";
    "V basic" = reserve(claims_value, net, annuity)
}

formula! {
    /// § 14(1) sentence 1: the surcharge fund, and the reserve up to that in the basic tariff.
    /// § 14(3): new Zillmer costs may not reduce what was brought in. That nothing else may either is our choice.
    FullCover: "Transfer value", "§ 14 KVAV";
    given fund as "S", brought_in as "brought in", spread as "V₅", basic as "V basic";
    "T" = fund + max(brought_in, min(spread, basic))
}

formula! {
    Uncapped: "Transfer value, with no basic tariff configured to cap it", "§ 14 KVAV";
    given fund as "S", brought_in as "brought in", spread as "V₅";
    "T" = fund + max(brought_in, spread)
}

formula! {
    /// § 14(6): the whole reserve.
    CompulsoryCare: "Transfer value in compulsory care", "§ 14(6) KVAV";
    given brought_in as "brought in", reserve as "reserve";
    "T" = max(brought_in, reserve)
}

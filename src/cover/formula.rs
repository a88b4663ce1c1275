//! The formulas as `explain` prints them. They compute nothing; a test checks that each one's numbers give its result.

#[derive(Debug)]
pub struct Formula {
    pub title: &'static str,
    /// The symbol of the result.
    pub result: &'static str,
    /// Symbols stand in braces. Their values come in the order in which the symbols first appear.
    pub expression: &'static str,
    pub source: &'static str,
}

impl Formula {
    /// The expression as alternating plain text and symbols, starting with plain text.
    fn pieces(&self) -> impl Iterator<Item = (bool, &'static str)> {
        [false, true].into_iter().cycle().zip(self.expression.split(['{', '}']))
    }

    pub fn symbols(&self) -> Vec<&'static str> {
        let mut symbols = Vec::new();
        for (is_symbol, piece) in self.pieces() {
            if is_symbol && !symbols.contains(&piece) {
                symbols.push(piece);
            }
        }
        symbols
    }

    /// The expression with each symbol replaced.
    pub fn fill(&self, replace: impl Fn(&str) -> String) -> String {
        self.pieces().map(|(is_symbol, piece)| if is_symbol { replace(piece) } else { piece.to_owned() }).collect()
    }
}

macro_rules! formulas {
    ($($name:ident: $title:literal, $result:literal = $expression:literal, $source:expr;)+) => {
        $(pub const $name: Formula = Formula { title: $title, result: $result, expression: $expression, source: $source };)+

        #[cfg(test)]
        pub const ALL: &[&Formula] = &[$(&$name),+];
    };
}

const NEW_BUSINESS: &str = "§ 10 KVAV, Anlage 1 A";
const CONVERSION: &str = "§§ 11, 13 KVAV, Anlage 1 B";
const TECHNICAL_BASIS: &str = "technical basis";
const USE_OF_FUNDS: &str = "§ 150(3) VAG";
const STANDBY: &str = "§ 204(5) VVG, technical basis";
const TRANSFER: &str = "§ 14 KVAV";

formulas! {
    NEW_GROSS: "Gross premium of new business", "B" = "({A} / {a} + {Γ}) / (1 − {Δ} − {α} / {a})", NEW_BUSINESS;
    NEW_NET: "Zillmered net premium", "Z" = "({A} + {α} · {B}) / {a}", NEW_BUSINESS;
    BAND: "Net premium without savings: the band's claims", "Z" = "{K}", "§ 10(3), (4) KVAV";
    OPENING_NET: "Net premium of the migrated cover", "Z" = "12 · {monthly} · (1 − {Δ}) − {c}", NEW_BUSINESS;
    SETTLED_NET: "Net premium set back from the rounded premium", "Z" = "12 · cents({b} / 12) · (1 − {Δ}) − {c}", TECHNICAL_BASIS;
    SENIOR_NET: "Net premium that keeps the gross premium at the senior age", "Z" = "{b} · (1 − {Δ}) − {c}", "§ 8(3), (5) KVAV";
    RESERVE: "Reserve at the attained age", "V" = "{A} − {Z} · {a}", "§ 341f HGB";
    FEWER_UNITS: "Reserve kept with fewer units", "V" = "{V} · {units} / {units₀}", "§ 13(3) KVAV";
    MERGED: "Reserve with that of a merged cover", "V" = "{V} + {V merged}", "§ 13(1) KVAV";
    CONVERTED: "Net premium that keeps the reserve", "Z′" = "({A} − {V}) / {a}", CONVERSION;
    ONE_OFF_COST: "Net premium with the one-off cost of the rise", "Z′" =
        "({A} + {c} · {a} − {V} − {α″} · {b₀}) / ({a} · (1 − {Δ}) − {α″}) · (1 − {Δ}) − {c}", CONVERSION;
    CAPPED: "Net premium, at most that of new business", "Z′" = "min({Z′}, {Z(u)})", TECHNICAL_BASIS;
    FLOOR_REMAINDER: "Reserve moved to the credit fund by the floor", "X" = "min(({floor} − {Z′}) · {a}, max(0, {V}))", "§ 13(1) KVAV";
    FLOORED: "Net premium after the floor", "Z′" = "{Z′} + {X} / {a}", "§ 13(1) KVAV";
    FUNDS_FOR_RISE: "Funds that pay for the rise", "X" = "min({S} + {C}, ({Z′} − {Z(b₀)}) · {a})", USE_OF_FUNDS;
    FUNDS_AT_80: "Funds that lower the premium from 80", "X" = "min({S} + {C}, {Z} · {a})", USE_OF_FUNDS;
    LIMIT: "Single premium from the RfB that limits the rise", "X" =
        "({Z′} − max(0, ({b₀} + 12 · {cap}) · (1 − {Δ}) − {c})) · {a}", "§ 155(2) VAG";
    LOWERED: "Net premium after a lump sum", "Z" = "{Z} − {X} / {a}", CONVERSION;
    GROSS: "Gross premium", "b" = "({Z} + {c}) / (1 − {Δ})", NEW_BUSINESS;
    PARTIAL_GROSS: "Gross premium in partial standby", "b" = "(1 − {rateᵢ}) · {bᵢ} + {rateⱼ} · {bⱼ}", STANDBY;
    MONTHLY: "Monthly premium", "premium" = "cents(({b} + {refund} + {option}) / 12 · (1 − {discounts}))", TECHNICAL_BASIS;
    STANDBY_MONTHLY: "Monthly amount on standby", "premium" = "cents({rate} · cents({b} / 12))", STANDBY;
    STANDBY_FLAT: "Flat monthly amount on standby", "premium" = "cents({flat})", STANDBY;
    SURCHARGE: "Statutory surcharge", "surcharge" = "cents({premium} / 10)", "§ 149 VAG";
    PAYABLE: "Amount payable each month", "payable" = "{premium} + {surcharge} + cents({premium} · {risk loading})", "§ 203(1) VVG";
    PREMIUM_CAP: "Amount payable under the cap", "payable" = "min({payable}, {cap})", "§ 152(3), (4) VAG, § 257 SGB V";
    OPTION_VALUE: "Value of an option when it can be exercised", "W" = "12 · {extra} · {trend} · {probability} · {a(z)}", TECHNICAL_BASIS;
    OPTION_PREMIUM: "Net premium of an option", "P" = "{W} · {D(z)/D(x)} / {(N(x) − N(z))/D(x)}", TECHNICAL_BASIS;
    OPTION_EXERCISED: "Annuity for extra claims after an option", "e" = "{e} + 12 · {extra} · {trend}", TECHNICAL_BASIS;
    ANNUITY_BOUGHT: "Annuity bought with the standby's savings", "e" = "{e} + {savings} / {a}", STANDBY;
    NEXT_RESERVE: "Reserve at the next age", "V(u+1)" = "{A(u+1)} − {Z} · {a(u+1)}", "§ 341f HGB";
    DORMANT_RESERVE: "Reserve at the next age, without savings or claims", "V(u+1)" = "{V} · {r}", STANDBY;
    BALANCE: "Tariff reserve on 31 December", "T" = "cents({V} + {θ} · ({V(u+1)} − {V}))", "§ 18 KVAV";
    SURCHARGE_CREDIT: "Direct credit on the surcharge fund", "credit_S" = "0.9 · max(0, {net return} − {i}) · {S₀}", "§ 150(2) sentence 1 VAG";
    GENERAL_CREDIT: "Direct credit on the other reserves", "credit_C" =
        "{share} · 0.9 · max(0, {net return} − {i}) · {factor} · max(0, {reserves₀})", "§ 150(2) sentence 2 VAG, § 20 KVAV";
    SURCHARGE_FUND: "Surcharge fund on 31 December", "S" = "cents({S} · {r} + {paid} · (1 + {r}) / 2 + {credit_S})", "§ 149 VAG";
    CREDIT_FUND: "Credit fund on 31 December", "C" = "cents({C} · {r} + {credit_C})", "§ 150(2) VAG";
    STANDBY_ACCOUNT: "Savings of the risk standby on 31 December", "account" = "cents({account} · {r} + {saved} · (1 + {r}) / 2)", STANDBY;
    DETERIORATION: "Deterioration reserve on 31 December", "E" = "cents({E(u)} + {θ} · ({E(u+1)} − {E(u)}) + {account})", "§ 18 KVAV";
    SPREAD_RESERVE: "Reserve with Zillmer costs spread over five years", "V₅" = "{V} + {Zillmer amount} · max(0, 5 − {years}) / 5", TRANSFER;
    TRANSFER_VALUE: "Transfer value", "T" = "{S} + max({brought in}, min({V₅}, {V basic}))", TRANSFER;
    UNCAPPED_TRANSFER_VALUE: "Transfer value, with no basic tariff configured to cap it", "T" = "{S} + max({brought in}, {V₅})", TRANSFER;
    CARE_TRANSFER_VALUE: "Transfer value in compulsory care", "T" = "max({brought in}, {reserve})", "§ 14(6) KVAV";
}

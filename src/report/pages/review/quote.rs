//! Quotes for a tariff and for a person.

use crate::report::pages::reserve::{reserve_table, with_reserve};
use crate::report::value::in_percent;
use crate::report::{Block, Document, Table, Value, table};
use crate::review::quote::{PersonQuote, TariffQuote};

pub fn tariff_quote(quote: &TariffQuote) -> Document {
    let TariffQuote { tariff, name, basis, interest, units, ages, notes } = quote;
    let interest = in_percent(*interest);
    let subtitle =
        format!("Basis {basis} at {interest}; units: {units}; euros a year unless called monthly, before add-ons");
    let by_age = table!("ages", "New business by entry age", row in ages => {
        age: row.age,
        annuity: row.annuity,
        claims_value: row.claims_value,
        claims: row.claims,
        savings: row.savings,
        zillmer_premium: row.zillmer_premium,
        net_premium: row.net_premium,
        unit_costs: row.unit_costs,
        proportional_loadings: row.proportional_loadings,
        gross_premium: row.gross_premium,
        monthly_premium: row.monthly_premium,
    });
    let mut document = Document::new(format!("Tariff {tariff}: {name}"), subtitle);
    for note in notes {
        document.add(Block::Text(note.clone()));
    }
    document.with(by_age)
}

pub fn person_quote(quote: &PersonQuote) -> Document {
    let title = format!("Quote for person {} at {}", quote.person, quote.at);
    let mut document = Document::new(title, "Nothing is stored. Reserves are those at the attained age, in euros");
    document.add(possible_cases(quote));
    for case in &quote.cases {
        if let Some(obstacle) = &case.obstacle {
            let warning = format!("Cover {}, {}: not possible, because {obstacle}.", case.cover, case.case);
            document.add(Block::Warning(warning));
        }
    }
    let title = "What a change of insurer would pass on (§ 14 KVAV)";
    document.with(table!("transfer", title, row in quote.transfer.as_slice() => {
        from_reserve: row.from_reserve,
        from_surcharge_fund: row.from_surcharge_fund,
        transfer_value: row.transfer_value,
    }))
}

fn possible_cases(quote: &PersonQuote) -> Table {
    let columns = ["cover", "case", "tariff", "monthly_premium", "exact_price"];
    let mut table = reserve_table("cases", "Cases", &columns, "total_reserve");
    for case in &quote.cases {
        let Some(holdings) = case.holdings else { continue };
        let cells = [
            Value::text(&case.cover),
            Value::from(&case.case),
            Value::text(&case.tariff),
            case.monthly_premium.into(),
            case.exact_monthly_premium.into(),
        ];
        table.add_row(with_reserve(cells, holdings));
    }
    table
}

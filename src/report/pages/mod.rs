//! One document for each kind of result.

pub mod closing;
mod explanation;
mod portfolio;
pub mod review;

pub use explanation::explanation;
pub use portfolio::{difference, findings, journal, valuation};

use rust_decimal::Decimal;

use super::chart::{Chart, Marks};
use super::{Table, Value};
use crate::base::keyword::Keyword;
use crate::base::partition::Partitions;
use crate::cover::{Balance, Component};
use crate::valuation::Provenance;

/// A table whose columns end with the four components and their total.
fn reserve_table(name: &str, title: impl Into<String>, first: &[&str], total: &str) -> Table {
    Table::new(
        name,
        title,
        first.iter().copied().chain(Component::ALL.iter().map(|component| component.name())).chain([total]),
    )
}

fn with_reserve(first: impl IntoIterator<Item = Value>, reserve: Balance) -> impl Iterator<Item = Value> {
    first.into_iter().chain(reserve.to_array().into_iter().chain([reserve.total()]).map(Value::Money))
}

fn reserve_chart(title: &str, axis: &'static str, rows: impl Iterator<Item = (i32, Balance)>) -> Chart {
    let names = std::array::from_fn(|place| Component::ALL[place].label());
    let amounts = |reserve: Balance| -> [Option<Decimal>; 4] { reserve.to_array().map(|amount| Some(amount.euros())) };
    Chart::series(title, Marks::Stacked, axis, names, rows.map(|(step, reserve)| (step, amounts(reserve))))
}

fn provenance(provenance: &Provenance) -> String {
    let partitions = if provenance.partitions == Partitions::ALL {
        String::new()
    } else {
        format!(", partitions {} only", provenance.partitions)
    };
    format!(
        "§ 18 KVAV, method {}; log position {}{partitions}; amounts in euros",
        provenance.method, provenance.log_position
    )
}

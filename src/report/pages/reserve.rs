//! Tables and charts of the reserve by component.

use crate::base::keyword::Keyword;
use crate::cover::{Balance, Component};
use crate::report::chart::{Chart, StepChart};
use crate::report::{Table, Value};

/// A table whose columns end with the four components and their total.
pub fn reserve_table(name: &str, title: impl Into<String>, first: &[&str], total: &str) -> Table {
    let components = Component::ALL.iter().map(|component| component.name());
    let columns = first.iter().copied().chain(components).chain([total]);
    Table::new(name, title, columns)
}

/// A row of such a table.
pub fn with_reserve(first: impl IntoIterator<Item = Value>, reserve: Balance) -> impl Iterator<Item = Value> {
    let components = reserve.to_array().map(Value::Money);
    let total = Value::Money(reserve.total());
    first.into_iter().chain(components).chain([total])
}

/// The components stacked at each age or year.
pub fn reserve_chart(title: &str, axis: &'static str, rows: impl Iterator<Item = (i32, Balance)>) -> Chart {
    let (steps, reserves): (Vec<_>, Vec<_>) = rows.unzip();
    let mut chart = StepChart::stacked(title, axis, steps);
    for &component in Component::ALL {
        let amounts = reserves.iter().map(|reserve| Some(reserve[component].euros()));
        chart = chart.with_component(component, amounts);
    }
    Chart::Steps(chart)
}

//! A row that gives the units of a table's columns.

use crate::base::keyword::{fold, is_among};
use crate::input::Cell;
use crate::input::measure::Measure;
use crate::input::number::is_dash;
use crate::input::row::filled;

/// What such a row may say without changing a value, as [`fold`] leaves it.
const NEUTRAL_UNITS: &str = "jahr jahre jahren injahren years year monate months anzahl count stueck stk \
                             personen persons pers personenjahre versicherte \
                             datum date text nr zahl number faktor factor anteil share janein yesno mw mwd mf fm \
                             ttmmjjjj jjjjmmtt ttmmjj jjjj ddmmyyyy yyyymmdd yyyy einheit einheiten unit units";
const PERIODS: [&str; 9] = ["/Monat", "/month", "pro Monat", "mtl.", "/Jahr", "/year", "pro Jahr", "p.a.", "p. a."];

pub enum UnitCell {
    Measure(Measure),
    Neutral,
}

impl UnitCell {
    pub fn of(text: &str) -> Option<Self> {
        let bare = without_brackets(text);
        if let Some(measure) = Measure::named(without_period(bare).unwrap_or(bare)) {
            return Some(Self::Measure(measure));
        }
        let word = fold(bare);
        let is_neutral = bare.chars().all(is_dash) || is_among(NEUTRAL_UNITS, &word);
        is_neutral.then_some(Self::Neutral)
    }
}

fn without_brackets(text: &str) -> &str {
    text.trim_matches(['(', ')', '[', ']', ' '])
}

fn without_period(text: &str) -> Option<&str> {
    PERIODS.iter().find_map(|period| text.strip_suffix(period))
}

/// Such as `EUR/Jahr`.
pub fn is_unit_with_period(text: &str) -> bool {
    without_period(without_brackets(text)).and_then(Measure::named).is_some()
}

/// Whether the row has units alone, and one of them would change the values below it.
pub fn rescales(cells: &[Cell<'_>]) -> bool {
    let units: Option<Vec<_>> = filled(cells).map(|(_, cell)| UnitCell::of(cell.as_text()?)).collect();
    units.is_some_and(|units| units.iter().any(|unit| matches!(unit, UnitCell::Measure(unit) if unit.has_scale())))
}

//! Charts as inline SVG. Floats only place the marks; every figure shown is in a table too.

mod canvas;
mod deviations;
mod figure;
mod plot;
mod ranking;
mod scale;
mod steps;
mod waterfall;

pub use deviations::Deviation;
pub use figure::Chart;
pub use ranking::RankedBar;
pub use steps::StepChart;
pub use waterfall::Bar;

//! What the statutory surcharge (§ 149 VAG) does to each statement and to the industry's ratios.

mod effect;
mod fund;
mod statements;

pub use effect::Effect;
pub use statements::effects;

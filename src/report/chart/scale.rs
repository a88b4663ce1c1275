//! Maps values to a stretch of pixels, with round numbers as ticks.

const MOST_INTERVALS: f64 = 7.0;
const LEAST_STEP: f64 = 0.01;

pub struct Scale {
    low: f64,
    high: f64,
    low_pixel: f64,
    high_pixel: f64,
}

impl Scale {
    /// `origin` is always on it.
    pub fn new(origin: f64, values: impl Iterator<Item = f64>, low_pixel: f64, high_pixel: f64) -> Self {
        let mut low = origin;
        let mut high = origin;
        for value in values {
            low = low.min(value);
            high = high.max(value);
        }
        if high <= low {
            high = low + 1.0;
        }
        Self { low, high, low_pixel, high_pixel }
    }

    /// The pixel of a value; one below the scale is put at its low end.
    pub fn at(&self, value: f64) -> f64 {
        let share = (value.max(self.low) - self.low) / (self.high - self.low);
        self.low_pixel + share * (self.high_pixel - self.low_pixel)
    }

    pub fn ticks(&self) -> impl Iterator<Item = f64> {
        let step = self.tick_step();
        let first = (self.low / step).ceil() as i64;
        let last = (self.high / step).floor() as i64;
        (first..=last).map(move |tick| tick as f64 * step)
    }

    /// 1, 2 or 5 times a power of ten.
    fn tick_step(&self) -> f64 {
        let rough = ((self.high - self.low) / MOST_INTERVALS).max(LEAST_STEP);
        let power = 10_f64.powi(rough.log10().floor() as i32);
        let round_steps = [power, 2.0 * power, 5.0 * power];
        round_steps.into_iter().find(|step| *step >= rough).unwrap_or(10.0 * power)
    }
}

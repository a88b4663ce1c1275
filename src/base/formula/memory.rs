//! The latest results of a formula that is asked the same thing several times in a row.

use std::cell::Cell;

use rust_decimal::Decimal;

/// Far more than a person has covers, so that those seldom share a slot. A prime, since digits often end in zeros.
const SLOTS: usize = 61;

#[derive(Clone, Copy)]
struct Known<V, const INPUTS: usize> {
    /// Their bits, which are quicker to compare than their values.
    inputs: [u128; INPUTS],
    value: V,
}

/// A result is only ever given for the very same inputs, so nothing can go stale.
pub struct Memory<V, const INPUTS: usize>([Cell<Option<Known<V, INPUTS>>>; SLOTS]);

impl<V: Copy, const INPUTS: usize> Memory<V, INPUTS> {
    pub const fn empty() -> Self {
        Self([const { Cell::new(None) }; SLOTS])
    }

    /// The first input should be the one that differs most from cover to cover.
    #[inline]
    pub fn recall(&self, inputs: [Decimal; INPUTS], work_out: impl FnOnce() -> V) -> V {
        let slot = &self.0[inputs[0].mantissa() as usize % SLOTS];
        let inputs = inputs.map(|input| u128::from_le_bytes(input.serialize()));
        if let Some(known) = slot.get()
            && known.inputs.iter().zip(inputs).all(|(known, input)| *known == input)
        {
            return known.value;
        }
        let value = work_out();
        slot.set(Some(Known { inputs, value }));
        value
    }
}

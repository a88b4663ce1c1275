//! Seeded changes to a sample.

use std::ops::Range;

use fastrand::Rng;

const TOKENS: &[&str] = &[
    "\"", "\"\"", ",", ";", "\t", "\n", "\r", "{", "}", "[", "]", "\\", "\\ud800", "=", "-", ".", "%", "‰", "€", "ä",
    "\u{feff}", "\0", " ", "T", ":", "Z", "+01:00", "e99", "E-99", "null", "true", "1.234", "01/02/25", "Mai", "(",
    ")", "+", "NA", "Summe", "_", "#", "\u{a0}",
];
pub const NUMBERS: &[&str] = &[
    "0",
    "1",
    "-1",
    "2",
    "0.5",
    "0.99",
    "0.999999",
    "0.0001",
    "0.00000000000000000001",
    "10",
    "60",
    "120",
    "130",
    "10000",
    "999999",
    "100000000",
    "1000000000000",
    "79228162514264337593543950335",
    "1880",
    "2200",
];

/// `round` says whether its input was accepted.
pub fn rounds(usual: u64, mut round: impl FnMut(&mut Rng) -> bool) {
    let factor = std::env::var("BESTAND_FUZZ_ROUNDS").map_or(1, |factor| factor.parse().unwrap());
    let count = usual * factor;
    let accepted = (0..count).filter(|&seed| round(&mut Rng::with_seed(seed))).count() as u64;
    assert!(0 < accepted && accepted < count, "{accepted} of {count} were accepted, so the mutations miss the point");
}

pub fn pick<T: Copy>(choices: &[T], rng: &mut Rng) -> T {
    choices[rng.usize(..choices.len())]
}

pub fn one_in(cases: u8, rng: &mut Rng) -> bool {
    rng.u8(..cases) == 0
}

struct Mutation {
    replaced: Range<usize>,
    new: Vec<u8>,
}

impl Mutation {
    fn random(bytes: &[u8], rng: &mut Rng) -> Self {
        let start = rng.usize(..=bytes.len());
        let end = (start + rng.usize(..12)).min(bytes.len());
        match rng.u8(..9) {
            0 => Self { replaced: start..end, new: Vec::new() },
            1 => Self { replaced: start..start, new: bytes[start..end].repeat(rng.usize(..5)) },
            2 => Self { replaced: start..end.min(start + 1), new: vec![rng.u8(..)] },
            3 | 4 => Self { replaced: start..start, new: pick(TOKENS, rng).into() },
            5 if rng.bool() => Self { replaced: start..bytes.len(), new: Vec::new() },
            _ => Self { replaced: next_number(bytes, start), new: pick(NUMBERS, rng).into() },
        }
    }
}

fn next_number(bytes: &[u8], from: usize) -> Range<usize> {
    let start = from + bytes[from..].iter().position(u8::is_ascii_digit).unwrap_or(0);
    let length = bytes[start..].iter().take_while(|byte| b"0123456789.".contains(byte)).count();
    start..start + length
}

pub fn mutated(sample: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..rng.usize(1..4) {
        let mutation = Mutation::random(&bytes, rng);
        bytes.splice(mutation.replaced, mutation.new);
    }
    bytes
}

/// Changes a few bytes and moves none, since the format is full of offsets.
pub fn with_changed_bytes(sample: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..rng.usize(1..6) {
        let place = rng.usize(..bytes.len());
        bytes[place] = pick(&[0, 1, 0x7f, 0xff, rng.u8(..)], rng);
    }
    bytes
}

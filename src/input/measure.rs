//! What a number measures, and the units in which titles, cell formats and the numbers themselves say so.

use rust_decimal::{Decimal, dec};

/// What a field measures, which decides the signs that its numbers may carry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Euros,
    Rate,
    Plain,
    /// A factor, which may also be given as the amount that it yields.
    RateOrEuros,
}

impl Unit {
    pub(super) fn description(self) -> &'static str {
        match self {
            Self::Euros => "an amount in euros",
            Self::Rate => "a rate, such as 0.2 or 20 %",
            Self::Plain => "a number without a unit",
            Self::RateOrEuros => "a factor or an amount in euros",
        }
    }

    /// Whether a number that is written in `stated` can be one of this unit.
    pub(super) fn admits(self, stated: Self) -> bool {
        stated == self || stated == Self::Plain || self == Self::RateOrEuros
    }
}

/// A unit as a file states it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub unit: Unit,
    /// What the digits are multiplied by.
    pub scale: Decimal,
}

/// These may follow a word without a space.
pub const SIGNS: [char; 3] = ['%', '‰', '€'];
/// As in `in Tsd. €`.
const WORDS_OF_A_UNIT: usize = 3;

/// In lower case, and without spaces and dots.
const SPELLINGS: &[(Measure, &[&str])] = &[
    (Measure::PER_CENT, &["%", "prozent", "percent", "pct"]),
    (Measure::PER_MILLE, &["‰", "promille", "permille", "je1000", "pro1000", "per1000"]),
    (Measure::EUROS, &["€", "eur", "euro", "euros"]),
    (Measure::of(Unit::Euros, dec!(0.01)), &["cent", "cents"]),
    (
        Measure::of(Unit::Euros, Decimal::ONE_THOUSAND),
        &["t€", "teur", "k€", "keur", "tsd€", "tsdeur", "tsdeuro", "tausendeuro", "1000€", "1000eur", "1000euro"],
    ),
    (Measure::of(Unit::Euros, dec!(1_000_000)), &["mio€", "mioeur", "mioeuro", "millioneneuro"]),
    (Measure::of(Unit::Plain, Decimal::ONE_THOUSAND), &["tsd", "tausend", "thousands"]),
];

impl Measure {
    pub const PLAIN: Self = Self::of(Unit::Plain, Decimal::ONE);
    pub const EUROS: Self = Self::of(Unit::Euros, Decimal::ONE);
    pub const SHARE: Self = Self::of(Unit::Rate, Decimal::ONE);
    pub const PER_CENT: Self = Self::of(Unit::Rate, dec!(0.01));
    pub const PER_MILLE: Self = Self::of(Unit::Rate, dec!(0.001));

    const fn of(unit: Unit, scale: Decimal) -> Self {
        Self { unit, scale }
    }

    /// The measure that the whole text names, such as `%`, `[EUR]` or `in Tsd. €`.
    pub fn named(text: &str) -> Option<Self> {
        let lower = text.to_lowercase().replace("v.h", "prozent").replace("v. h", "prozent");
        let bare = lower.trim_matches(|letter: char| letter.is_whitespace() || "()[]".contains(letter));
        let spelling = bare.replace(|letter: char| letter.is_whitespace() || letter == '.', "");
        let spelling = spelling.strip_prefix("in").unwrap_or(&spelling);
        SPELLINGS.iter().find(|(_, spellings)| spellings.contains(&spelling)).map(|(measure, _)| *measure)
    }

    /// The measure among other words, such as `EUR/Monat` or `% p. a.`.
    pub fn within(text: &str) -> Option<Self> {
        let words: Vec<_> = text.split([' ', '\u{a0}', '/']).filter(|word| !word.is_empty()).collect();
        let phrases = (1..=WORDS_OF_A_UNIT).rev().flat_map(|length| words.windows(length));
        let signs = text.matches(SIGNS).map(str::to_owned);
        phrases.map(|phrase| phrase.join(" ")).chain(signs).find_map(|candidate| Self::named(&candidate))
    }

    /// The last measure that a sentence gives, if it has a scale, as in `All amounts in T€`.
    pub fn mentioned(sentence: &str) -> Option<Self> {
        let words: Vec<_> = sentence.split_whitespace().map(|word| word.trim_end_matches([',', ';', ':'])).collect();
        let introduces = |word: &str| word.starts_with(['(', '[']) || ["in", "je", "pro", "per"].contains(&word);
        let starts = (0..words.len()).filter(|&start| introduces(words[start]));
        let ends = |start: usize| start + 1..=words.len().min(start + WORDS_OF_A_UNIT);
        let phrases = starts.flat_map(|start| ends(start).map(move |end| start..end));
        let mut measures = phrases.filter_map(|phrase| Self::named(&words[phrase].join(" ")));
        Self::named(sentence).or_else(|| measures.next_back()).filter(|measure| measure.has_scale())
    }

    pub fn has_scale(self) -> bool {
        self.scale != Decimal::ONE
    }

    pub fn apply(self, number: Decimal) -> Result<Decimal, String> {
        let scaled = number.checked_mul(self.scale).ok_or_else(|| format!("{number} is too large for its unit"))?;
        Ok(scaled.normalize())
    }

    /// As messages show it.
    pub fn name(self) -> String {
        match self.unit {
            _ if self == Self::PER_CENT => "%".to_owned(),
            _ if self == Self::PER_MILLE => "‰".to_owned(),
            Unit::Euros if self.has_scale() => format!("{} €", self.scale),
            Unit::Euros => "€".to_owned(),
            _ => self.scale.to_string(),
        }
    }
}

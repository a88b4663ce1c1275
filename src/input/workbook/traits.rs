//! What the bytes of an xlsx workbook show, so that no sheet is parsed again for what it cannot have.

use memchr::memmem;

const RECALCULATION: [&str; 4] = ["fullCalcOnLoad=\"1", "fullCalcOnLoad='1", "fullCalcOnLoad=\"t", "fullCalcOnLoad='t"];
const FORMULA: [&str; 2] = ["</f>", ":f>"];
const HIDDEN: [&str; 2] = [" hidden=\"1", " hidden=\"t"];
const STROKE: [&str; 4] = ["strike/>", "strike />", "strike val=\"1", "strike val=\"t"];
const CONDITIONAL_STYLES: &[u8] = b"dxfs";
/// No word above is longer.
const LONGEST_WORD: usize = RECALCULATION[0].len();

#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// At least the number of merged ranges.
    pub merge_tags: usize,
    pub may_have_formulas: bool,
    pub asks_recalculation: bool,
    pub hides_cells: bool,
    /// Within a text or by a conditional format, where the parser does not tell the cell.
    pub has_unplaced_stroke: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Main,
    Sheet,
    Texts,
    /// Up to the conditional ones.
    Styles,
    ConditionalStyles,
    Other,
}

impl Part {
    pub fn named(name: &[u8]) -> Self {
        match name {
            _ if name.starts_with(b"xl/worksheets/") => Self::Sheet,
            _ if name.ends_with(b"workbook.xml") => Self::Main,
            _ if name.ends_with(b"sharedStrings.xml") => Self::Texts,
            _ if name.ends_with(b"styles.xml") => Self::Styles,
            _ => Self::Other,
        }
    }
}

/// Searches one part of the archive, as its bytes come.
pub struct TraitSearch<'t> {
    traits: &'t mut Traits,
    part: Part,
    /// The latest bytes, after those before them in which a word may have begun.
    recent: Vec<u8>,
}

impl<'t> TraitSearch<'t> {
    pub fn new(traits: &'t mut Traits, part: Part) -> Self {
        Self { traits, part, recent: Vec::new() }
    }

    pub fn note(&mut self, bytes: &[u8]) {
        self.recent.drain(..self.recent.len().saturating_sub(LONGEST_WORD));
        self.recent.extend_from_slice(bytes);
        if self.part == Part::Styles
            && let Some(start) = memmem::find(&self.recent, CONDITIONAL_STYLES)
        {
            self.recent.drain(..start);
            self.part = Part::ConditionalStyles;
        }
        let has = |words: &[&str]| words.iter().any(|word| memmem::find(&self.recent, word.as_bytes()).is_some());
        let may_strike = matches!(self.part, Part::Sheet | Part::Texts | Part::ConditionalStyles);
        self.traits.asks_recalculation |= self.part == Part::Main && has(&RECALCULATION);
        self.traits.hides_cells |= self.part == Part::Sheet && has(&HIDDEN);
        self.traits.has_unplaced_stroke |= may_strike && has(&STROKE);
        self.traits.may_have_formulas |= has(&FORMULA);
        self.traits.merge_tags += memmem::find_iter(&self.recent, b"mergeCell").count();
    }
}

//! What the bytes of an xlsx workbook show, so that no sheet is parsed again for what it cannot have.

use memchr::memmem;

const RECALCULATION: [&str; 4] = ["fullCalcOnLoad=\"1", "fullCalcOnLoad='1", "fullCalcOnLoad=\"t", "fullCalcOnLoad='t"];
const HIDDEN: [&str; 2] = [" hidden=\"1", " hidden=\"t"];
const STROKE: [&str; 4] = ["strike/>", "strike />", "strike val=\"1", "strike val=\"t"];
const CONDITIONAL_STYLES: &[u8] = b"dxfs";
/// A word is judged once so many bytes follow it.
const SEQUEL: usize = 32;
/// Enough for any word with its sequel.
const KEPT: usize = 2 * SEQUEL;

/// Each is true, or large, unless the bytes plainly show otherwise.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// At least the number of merged ranges.
    pub merge_tags: usize,
    /// No merged range reaches below it.
    pub last_merged_line: u64,
    may_lack_results: bool,
    may_have_zero_results: bool,
    pub asks_recalculation: bool,
    pub hides_cells: bool,
    /// Within a text or by a conditional format, where the parser does not tell the cell.
    pub has_unplaced_stroke: bool,
}

impl Traits {
    pub fn may_have_uncalculated_formulas(self) -> bool {
        self.may_lack_results || (self.may_have_zero_results && self.asks_recalculation)
    }

    /// Takes the bytes after a formula.
    fn note_result(&mut self, sequel: &[u8]) {
        let result = sequel.strip_prefix(b"<v>").and_then(|rest| rest.split(|&byte| byte == b'<').next());
        let result = result.unwrap_or(b"").trim_ascii();
        self.may_lack_results |= result.is_empty();
        self.may_have_zero_results |= result.iter().all(|byte| b"0.-+eE".contains(byte));
    }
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
        self.recent.drain(..self.recent.len().saturating_sub(KEPT));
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
        self.traits.may_lack_results |= has(&[":f>"]);
        self.note_formulas();
        self.note_merges();
    }

    /// Judges the last words.
    pub fn finish(&mut self) {
        self.note(&[b' '; SEQUEL]);
    }

    fn note_formulas(&mut self) {
        for sequel in sequels(&self.recent, "</f>") {
            self.traits.note_result(sequel);
        }
        // A formula that is shared with an earlier cell is an empty tag with that one's number.
        for sequel in sequels(&self.recent, " si=") {
            let tag_end = memchr::memchr(b'>', sequel).unwrap_or(0);
            if tag_end == 0 || sequel[..tag_end].ends_with(b"/") {
                self.traits.note_result(&sequel[tag_end + 1..]);
            }
        }
    }

    fn note_merges(&mut self) {
        for sequel in sequels(&self.recent, "mergeCell").filter(|sequel| !sequel.starts_with(b"s")) {
            self.traits.merge_tags += 1;
            self.traits.last_merged_line = self.traits.last_merged_line.max(last_line(sequel).unwrap_or(u64::MAX));
        }
    }
}

fn sequels<'b>(bytes: &'b [u8], word: &'static str) -> impl Iterator<Item = &'b [u8]> {
    memmem::find_iter(bytes, word).filter_map(move |start| bytes[start + word.len()..].get(..SEQUEL))
}

/// The 7 of ` ref="A1:F7"/>`.
fn last_line(sequel: &[u8]) -> Option<u64> {
    let text = String::from_utf8_lossy(sequel);
    let (range, _) = text.strip_prefix(" ref=\"")?.split_once('"')?;
    range.rsplit(char::is_alphabetic).next()?.parse().ok()
}

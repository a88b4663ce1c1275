//! What was passed over or seemed odd in a table, gathered for the warnings.

/// A warning names so many lines, and counts the rest.
const NAMED_LINES: usize = 10;

#[derive(Clone, Copy, PartialEq)]
enum Weight {
    /// It accounts for something that is most likely no data.
    Remark,
    /// A figure may be wrong.
    Doubt,
}

#[derive(Clone)]
struct Note {
    weight: Weight,
    text: String,
    lines: Vec<u64>,
    more_lines: u64,
}

#[derive(Clone, Default)]
pub struct Notes(Vec<Note>);

impl Notes {
    /// `line` is `None` for the file as a whole.
    pub fn remark(&mut self, line: impl Into<Option<u64>>, text: &str) {
        self.add(Weight::Remark, line.into(), text);
    }

    pub fn doubt(&mut self, line: impl Into<Option<u64>>, text: &str) {
        self.add(Weight::Doubt, line.into(), text);
    }

    fn add(&mut self, weight: Weight, line: Option<u64>, text: &str) {
        match self.0.iter_mut().find(|note| note.text == text) {
            Some(note) if note.lines.len() < NAMED_LINES => note.lines.extend(line),
            Some(note) => note.more_lines += 1,
            None => self.0.push(Note { weight, text: text.to_owned(), lines: Vec::from_iter(line), more_lines: 0 }),
        }
    }

    pub fn warnings(&self, file: &str) -> Vec<String> {
        self.0.iter().map(|note| note.warning(file)).collect()
    }

    pub fn doubts(&self, file: &str) -> Vec<String> {
        self.0.iter().filter(|note| note.weight == Weight::Doubt).map(|note| note.warning(file)).collect()
    }
}

impl Note {
    fn warning(&self, file: &str) -> String {
        let text = &self.text;
        let lines = self.lines.iter().map(u64::to_string).collect::<Vec<_>>().join(", ");
        match (self.lines.len(), self.more_lines) {
            (0, _) => format!("{file}: {text}"),
            (1, _) => format!("{file}, line {lines}: {text}"),
            (_, 0) => format!("{file}, lines {lines}: {text}"),
            (_, more) => format!("{file}, lines {lines} and {more} more: {text}"),
        }
    }
}

//! Events as the program writes them: in JSON Lines or CSV, for `import` to read back.

use std::path::Path;

use anyhow::{Result, bail};

use crate::base::keyword::Keyword;
use crate::cover::{Field, Record, Spelt, Value};
use crate::report::csv::needs_guard;
use crate::system::files;

/// It keeps a spreadsheet from running a name as a formula. Unlike an apostrophe, `import` takes it for padding.
const ZERO_WIDTH_SPACE: char = '\u{200b}';

pub enum EventFormat {
    JsonLines,
    /// With these columns.
    Csv(Vec<Field>),
}

impl EventFormat {
    /// By the file's ending. A CSV file has the columns that `has_column` chooses.
    pub fn of(path: &Path, has_column: impl Fn(Field) -> bool) -> Result<Self> {
        match files::extension(path).as_str() {
            "xlsx" => bail!("{} must be a JSON Lines or a .csv file", path.display()),
            "csv" => Ok(Self::Csv(Field::ALL.iter().copied().filter(|&field| has_column(field)).collect())),
            _ => Ok(Self::JsonLines),
        }
    }

    pub fn header(&self) -> String {
        let Self::Csv(columns) = self else { return String::new() };
        let names: Vec<_> = columns.iter().map(|field| field.name()).collect();
        names.join(",") + "\n"
    }

    pub fn append(&self, out: &mut Vec<u8>, record: &Record) -> Result<()> {
        let Self::Csv(columns) = self else { return append_json(out, record) };
        let cells = columns.iter().map(|&field| record.get(field).map_or_else(String::new, |value| cell(field, value)));
        csv::WriterBuilder::new().buffer_capacity(512).from_writer(out).write_record(cells)?;
        Ok(())
    }
}

pub fn append_json(out: &mut Vec<u8>, record: &Record) -> Result<()> {
    serde_json::to_writer(&mut *out, record)?;
    out.push(b'\n');
    Ok(())
}

fn cell(field: Field, value: &Value) -> String {
    let text = Spelt { field, value }.to_string();
    match value {
        Value::Name(_) | Value::Names(_) if needs_guard(&text) => format!("{ZERO_WIDTH_SPACE}{text}"),
        // Three places could be read as thousands.
        Value::Number(number) if number.scale() == 3 => text + "0",
        _ => text,
    }
}

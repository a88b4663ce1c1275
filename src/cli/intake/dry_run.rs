//! `import --dry-run`.

use std::ops::ControlFlow;

use anyhow::Result;
use serde::Serialize;

use super::event_files::{Files, ensure_all_accepted, total_counts};
use super::tariffs::config_for;
use crate::base::keyword::Keyword;
use crate::cli::session::Session;
use crate::cover::{Field, Record};
use crate::input::{EventFile, Hints, Layout, Source};
use crate::jobs::{Counts, Desk, Imported, Scratch, import};
use crate::report::{Block, Document, Table, Value, pages, table};
use crate::store::{Absent, Folder};
use crate::valuation::HeldRow;

const FIRST_EVENTS: usize = 5;
const LISTED_HELD: usize = 100;

/// The keys of an import's result, and more.
#[derive(Default, Serialize)]
struct Forecast {
    dry_run: bool,
    #[serde(flatten)]
    counts: Counts,
    /// Of the persons with new events; absent without a configuration.
    held: Option<u64>,
    held_events: Vec<HeldRow>,
    /// The store's, which stays as it is.
    log_position: u64,
    files: Vec<TriedFile>,
}

#[derive(Serialize)]
struct TriedFile {
    #[serde(flatten)]
    imported: Imported,
    #[serde(flatten)]
    preview: Preview,
}

#[derive(Default, Serialize)]
struct Preview {
    /// Absent if no table was found.
    layout: Option<Layout>,
    first_events: Vec<EventAt>,
}

#[derive(Serialize)]
struct EventAt {
    line: u64,
    event: Record,
}

pub fn run(session: &Session, files: &Files) -> Result<()> {
    let hints = files.hints()?;
    let sources: Vec<_> = files.sources().collect();
    let mut forecast = Forecast { dry_run: true, ..Forecast::default() };
    let mut scratch = Scratch::new(session.settings()?.run_events)?;
    if Folder::exists(&session.globals.store)? {
        let real = session.store(Absent::Refuse)?;
        forecast.log_position = real.snapshot()?.position();
        scratch.prepare(real, sources.iter().flatten(), &hints)?;
    }
    let previews: Vec<_> = sources
        .iter()
        .map(|source| source.as_ref().map_or_else(|_| Preview::default(), |source| Preview::of(source, &hints)))
        .collect();
    let position_before = scratch.store.snapshot()?.position();
    let imported = Files::take_each(session, "Trying", sources, |source, progress| {
        import(&mut scratch.writer, source, &hints, files.skipping(), progress)
    })?;
    if let Some(config) = config_for(session, &imported) {
        let desk = Desk::new(&scratch.store, &config);
        let arrivals = session.with_progress("Calculating", |progress| {
            Desk { progress, ..desk }.arrivals(position_before, LISTED_HELD)
        })?;
        forecast.held = Some(arrivals.held_count);
        forecast.held_events = arrivals.held;
        for warning in desk.identity_warnings()? {
            session.warn(warning);
        }
    }
    forecast.counts = total_counts(&imported);
    let verdict = ensure_all_accepted(&imported);
    forecast.files =
        imported.into_iter().zip(previews).map(|(imported, preview)| TriedFile { imported, preview }).collect();
    session.show(&forecast, &forecast.document(), &[])?;
    verdict
}

impl Preview {
    /// The trial reports every fault that is met here.
    fn of(source: &Source, hints: &Hints) -> Self {
        let mut first_events = Vec::new();
        let _reported_by_the_trial = EventFile::read(source, hints, &mut |line, record| {
            first_events.extend(record.into_iter().map(|event| EventAt { line, event }));
            if first_events.len() < FIRST_EVENTS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        Self { layout: Layout::of(source, hints).ok(), first_events }
    }

    /// One column for each event, since a file may have many fields.
    fn events(&self) -> Table {
        let lines = self.first_events.iter().map(|at| format!("line {}", at.line));
        let mut table =
            Table::new("first_events", "The first events, as read", ["field".to_owned()].into_iter().chain(lines));
        for &field in Field::ALL {
            let values = self.first_events.iter().map(|at| at.event.get(field));
            if values.clone().any(|value| value.is_some()) {
                let shown = values.map(|value| Value::from(value.map(|value| pages::field_value(field, value))));
                table.add_row([Value::word(field)].into_iter().chain(shown));
            }
        }
        table
    }
}

impl Forecast {
    fn document(&self) -> Document {
        let mut document = Document::new("Import, dry run", "Nothing was stored.");
        for TriedFile { imported, preview } in &self.files {
            if let Some(layout) = &preview.layout {
                document.add(Block::Heading(format!("File {}", imported.file)));
                add_layout(&mut document, layout);
                document.add(preview.events());
            }
        }
        let files = self.files.iter().map(|file| &file.imported);
        document.add(table!("files", "What an import would do", file in files => {
            file: Value::text(&file.file),
            accepted: file.accepted,
            stored: file.counts.stored,
            duplicates: file.counts.duplicates,
            refused: file.counts.refused,
        }));
        let is_cut = self.held > Some(self.held_events.len() as u64);
        let title =
            if is_cut { format!("The first {LISTED_HELD} that would be held") } else { "Would be held".to_owned() };
        document.add(pages::held_table(title, &self.held_events));
        let foreign = (self.counts.foreign > 0).then_some(self.counts.foreign);
        let erased = (self.counts.erased > 0).then_some(self.counts.erased);
        document.with(Block::figures([
            ("Left to other partitions", foreign.into()),
            ("Of erased persons, and not stored", erased.into()),
            ("Held events of these persons", self.held.into()),
        ]))
    }
}

fn add_layout(document: &mut Document, layout: &Layout) {
    let origin = &layout.origin;
    let lines: Vec<_> = layout.header_lines.iter().map(u64::to_string).collect();
    document.add(Block::figures([
        ("Format", Value::text(origin.format)),
        ("Encoding", origin.encoding.map(Value::text).into()),
        ("Separator", origin.separator.map(|separator| Value::Text(format!("{separator:?}"))).into()),
        ("Sheet", origin.sheet.as_ref().map(Value::text).into()),
        ("Header in line", (!lines.is_empty()).then(|| lines.join(", ")).into()),
        ("Decimal mark", layout.decimal_mark.map_or("none shown", Keyword::name).into()),
        ("Order of day and month", layout.date_order.map(Keyword::name).into()),
    ]));
    let meaning = |fields: &[Field]| match fields {
        [] => "ignored".to_owned(),
        _ => fields.iter().map(|field| field.name()).collect::<Vec<_>>().join(", "),
    };
    document.add(table!("columns", "Columns", column in &layout.columns => {
        column: Value::text(&column.column),
        title: Value::text(&column.title),
        read_as: meaning(&column.fields),
        unit: column.unit.as_ref().map(Value::text),
    }));
}

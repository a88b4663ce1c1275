//! Answers that the browser saves as a file.

use std::fs::File;
use std::io::{self, Read};

use axum::body::Body;
use axum::http::header;
use axum::response::IntoResponse;
use futures_util::stream;

use super::page::{Answer, BEHIND, Link, Page, Reply};
use super::visit::Visit;
use crate::base::keyword::{Keyword, keywords};
use crate::report::Document;
use crate::report::csv::Dialect;
use crate::service::refusal::Refusal;

const CHUNK_BYTES: usize = 256 * 1024;

keywords! {
    /// What the parameter `as` makes of a view.
    Format {
        Workbook = "xlsx",
        Page = "html",
        Csv = "csv",
        GermanCsv = "csv-german",
    }
}

impl Format {
    pub const FOR_PEOPLE: &[Self] = &[Self::Workbook, Self::Page];
    pub const CSV: &[Self] = &[Self::Csv, Self::GermanCsv];

    pub fn title(self) -> &'static str {
        match self {
            Self::Workbook => "Workbook",
            Self::Page => "Page as a file",
            Self::Csv => "CSV",
            Self::GermanCsv => "CSV for German Excel",
        }
    }

    pub fn dialect(self) -> Dialect {
        if self == Self::GermanCsv { Dialect::German } else { Dialect::Plain }
    }

    /// Absent if the view is wanted in the browser.
    pub fn asked(visit: &Visit<'_>, offered: &[Self]) -> Result<Option<Self>, Refusal> {
        let format = visit.address.optional("as", Self::parse)?;
        if format.is_some_and(|format| !offered.contains(&format)) {
            return Err(Refusal::bad("this page does not come in that format"));
        }
        Ok(format)
    }
}

/// Answers with the document: as a file if one is asked for, and otherwise on the page, below links to the files.
pub fn offer(visit: &Visit<'_>, mut page: Page, document: &Document, stem: &str, formats: &[Format]) -> Answer {
    if let Some(format) = Format::asked(visit, formats)? {
        return as_file(&page, document, stem, format);
    }
    add_links(visit, &mut page, formats);
    page.show(document);
    page.done()
}

pub fn add_links(visit: &Visit<'_>, page: &mut Page, formats: &[Format]) {
    let address = visit.address.without("page");
    page.links("Download", formats.iter().map(|format| Link::new(format.title(), address.with("as", format))));
}

/// In place of the page. A CSV file has the first table.
pub fn as_file(page: &Page, document: &Document, stem: &str, format: Format) -> Answer {
    let document = document.clone().after_warnings(page.is_behind.then(|| BEHIND.to_owned()));
    let (extension, bytes) = match format {
        Format::Workbook => ("xlsx", document.workbook(page.language)?),
        Format::Page => ("html", document.html(page.language).into_bytes()),
        Format::Csv | Format::GermanCsv => {
            let table = document.tables().next().ok_or_else(|| Refusal::not_found("table"))?;
            ("csv", format.dialect().table(table))
        }
    };
    attachment(&format!("{stem}.{extension}"), bytes.len() as u64, bytes.into())
}

/// From its start. The file may have lost its name already.
pub fn file(name: &str, file: File) -> Answer {
    let length = file.metadata().map_err(anyhow::Error::from)?.len();
    attachment(name, length, Body::from_stream(stream::try_unfold(file, next_chunk)))
}

async fn next_chunk(mut file: File) -> io::Result<Option<(Vec<u8>, File)>> {
    let reading = tokio::task::spawn_blocking(move || {
        let mut chunk = vec![0; CHUNK_BYTES];
        let length = file.read(&mut chunk)?;
        chunk.truncate(length);
        Ok((length > 0).then_some((chunk, file)))
    });
    reading.await?
}

fn attachment(name: &str, length: u64, body: Body) -> Answer {
    // A name may have a person's id in it, which must not break out of the header.
    let name = name.replace(|letter: char| !letter.is_ascii_alphanumeric() && !"-_.".contains(letter), "_");
    let content_type = match name.rsplit('.').next() {
        Some("xlsx") => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        Some("html") => "text/html; charset=utf-8",
        Some("csv") => "text/csv; charset=utf-8",
        Some("json") => "application/json",
        Some("zip") => "application/zip",
        _ => "application/octet-stream",
    };
    let headers = [
        (header::CONTENT_TYPE, content_type.to_owned()),
        (header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}\"")),
        (header::CONTENT_LENGTH, length.to_string()),
    ];
    Ok(Reply::Other((headers, body).into_response()))
}

//! The files of a sealed year, byte for byte.

use std::fs::File;
use std::io::{self, Seek};

use anyhow::Result;
use maud::html;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::jobs::{COVERS, MANIFEST, Seal};
use crate::service::console::address::{Address, SEALED_FILE, SEALED_PACKAGE};
use crate::service::console::download;
use crate::service::console::page::{Answer, Page};
use crate::service::console::parameters::as_text;
use crate::service::console::visit::Visit;
use crate::service::refusal::Refusal;
use crate::service::request::year;
use crate::service::state::Seen;
use crate::system::files;

const FASTEST_COMPRESSION: i64 = 1;

fn names(seal: &Seal) -> impl Iterator<Item = &str> {
    seal.manifest().files.keys().map(String::as_str).chain([MANIFEST])
}

/// Absent for a file that names nobody. A finding's person is in none of the CSV files.
fn shown_by(seal: &Seal, name: &str) -> Result<Option<Seen>> {
    if name == COVERS {
        return Ok(Some(Seen::Everybody));
    }
    if name.ends_with(".csv") || name == MANIFEST {
        return Ok(None);
    }
    let named = seal.ledger()?.legacy.largest.filter(|largest| largest.has_names());
    Ok(named.map(|named| Seen::of([named.person])))
}

pub fn add_files(visit: &Visit<'_>, page: &mut Page, seal: &Seal) -> Result<(), Refusal> {
    let year = seal.manifest().year;
    let mut open = Vec::new();
    for name in names(seal) {
        if visit.may_see_persons() || shown_by(seal, name)?.is_none() {
            open.push(name);
        }
    }
    let say = |text| visit.language.say(text);
    page.parts.push(html! {
        p.links {
            span { (say("As sealed")) }
            @if visit.may_see_persons() {
                a href=(Address::of(SEALED_PACKAGE).with("year", year)) { (say("All files as a zip archive")) }
            }
            @for name in open { a href=(Address::of(SEALED_FILE).with("year", year).with("name", name)) { (name) } }
        }
    });
    Ok(())
}

fn asked_seal(visit: &Visit<'_>) -> Result<Seal, Refusal> {
    Seal::find(visit.folder(), visit.address.required("year", year)?)?.ok_or_else(|| Refusal::not_found("sealed year"))
}

/// Fails if the file was changed. The manifest was checked when the seal was found.
fn open(seal: &Seal, name: &str) -> Result<File> {
    files::open(&if name == MANIFEST { seal.package.folder.join(name) } else { seal.package.intact(name)? })
}

pub fn file(visit: &Visit<'_>) -> Answer {
    let seal = asked_seal(visit)?;
    let wanted = visit.address.required("name", as_text)?;
    let name = names(&seal).find(|name| *name == wanted).ok_or_else(|| Refusal::not_found("file"))?;
    if let Some(seen) = shown_by(&seal, name)? {
        visit.look_at(seen)?;
    }
    download::file(&format!("{}-{name}", seal.manifest().year), open(&seal, name)?)
}

pub fn package(visit: &Visit<'_>) -> Answer {
    let seal = asked_seal(visit)?;
    visit.look_at(Seen::Everybody)?;
    let stem = format!("closing-{}", seal.manifest().year);
    download::file(&format!("{stem}.zip"), archive(visit, &seal, &stem)?)
}

/// A file without a name, within the store's folder.
fn archive(visit: &Visit<'_>, seal: &Seal, folder: &str) -> Result<File> {
    let mut archive = ZipWriter::new(tempfile::tempfile_in(visit.folder().path())?);
    let options = SimpleFileOptions::default().compression_level(Some(FASTEST_COMPRESSION));
    for name in names(seal) {
        archive.start_file(format!("{folder}/{name}"), options)?;
        io::copy(&mut open(seal, name)?, &mut archive)?;
    }
    let mut file = archive.finish()?;
    file.rewind()?;
    Ok(file)
}

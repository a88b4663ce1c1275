//! The synthetic configuration that is built into the program, for `init` and `demo`.
//!
//! Each file is named here, so that nothing else in `config/`, such as a token, can enter the program.

use std::fs;
use std::io;
use std::path::Path;

use super::files::{ConfigFile, SETTINGS};

/// The build leaves out every line that sets something, since that may be a password.
const COMMENTED_SETTINGS: ConfigFile<'static> =
    ConfigFile { path: SETTINGS, bytes: include_bytes!(concat!(env!("OUT_DIR"), "/bestand.toml")) };

macro_rules! built_in {
    ($($path:literal)+) => {
        &[$(ConfigFile { path: $path, bytes: include_bytes!(concat!("../../config/", $path)) }),+]
    };
}

const RULES: &[ConfigFile<'static>] = built_in! {
    "tables/lapse.csv" "tables/mortality-2001.csv" "tables/mortality-2013.csv" "tables/mortality-2022.csv"
    "tables/profiles.csv" "tables/transfers.csv"
    "tariffs/AZUBI.toml" "tariffs/BASIS.toml" "tariffs/BE65.toml" "tariffs/KHT.toml" "tariffs/KLASSIK.toml"
    "tariffs/KOMFORT.toml" "tariffs/KOMPAKT.toml" "tariffs/KT.toml" "tariffs/KTST.toml" "tariffs/KUR.toml"
    "tariffs/NLT.toml" "tariffs/NLTB.toml" "tariffs/PFLEGE.toml" "tariffs/PPV.toml" "tariffs/PVB.toml"
    "tariffs/PVOR.toml" "tariffs/REISE.toml" "tariffs/STANDARD.toml" "tariffs/STUDIUM.toml" "tariffs/VARIO.toml"
    "tariffs/ZAHN.toml"
    "years/2001.toml" "years/2002.toml" "years/2003.toml" "years/2004.toml" "years/2005.toml" "years/2006.toml"
    "years/2007.toml" "years/2008.toml" "years/2009.toml" "years/2010.toml" "years/2011.toml" "years/2012.toml"
    "years/2013.toml" "years/2014.toml" "years/2015.toml" "years/2016.toml" "years/2017.toml" "years/2018.toml"
    "years/2019.toml" "years/2020.toml" "years/2021.toml" "years/2022.toml" "years/2023.toml" "years/2024.toml"
    "years/2025.toml" "years/2026.toml" "years/2027.toml"
};

pub fn starter_files() -> impl Iterator<Item = ConfigFile<'static>> {
    std::iter::once(COMMENTED_SETTINGS).chain(RULES.iter().copied())
}

pub fn write_files<'a>(folder: &Path, files: impl Iterator<Item = ConfigFile<'a>>) -> io::Result<()> {
    for file in files {
        let path = folder.join(file.path);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(path, file.bytes)?;
    }
    Ok(())
}

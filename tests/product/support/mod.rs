//! A working folder with a configuration and a store, and the commands run in it.

mod nats;
mod nights;
mod package;
mod service;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output};
use std::time::{Duration, Instant};

pub use nats::{Nats, free_port};
pub use nights::{assert_books_follow, booked, day, published, reserve};
pub use package::{account, assert_package, last_cell};
use rust_decimal::Decimal;
use serde_json::Value;
pub use service::{READ_TOKEN, Service, WRITE_TOKEN};

pub const BINARY: &str = env!("CARGO_BIN_EXE_bestand");

/// The flags that seal a year whatever is found in it.
pub const SEAL: &str = "--seal --accept-held --accept-shortfall --accept-findings";

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// For a test that can be skipped: `.ci/run` looks for this mark.
pub fn mark_as_run(name: &str) {
    fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-tested")), "").unwrap();
}

pub fn amount(value: &Value) -> Decimal {
    value.as_str().unwrap_or_else(|| panic!("{value} is not an amount")).parse().unwrap()
}

/// Waits for something that must happen; the limit only keeps a failure from hanging.
#[track_caller]
pub fn eventually<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        match look() {
            Some(found) => return found,
            None => assert!(start.elapsed() < Duration::from_secs(180), "gave up waiting for {what}"),
        }
        std::thread::sleep(Duration::from_millis(10));
    }
}

pub fn signal(process: &Child, name: &str) {
    assert!(
        Command::new("/bin/sh").args(["-c", &format!("kill -{name} {}", process.id())]).status().unwrap().success()
    );
}

pub fn files_below(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_below(&path) } else { vec![path] }).collect()
}

pub struct Site(tempfile::TempDir);

impl Site {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With a copy of a configuration, and runs so short that small stores have several.
    pub fn with_config(folder: &Path) -> Self {
        let site = Self::empty();
        for file in files_below(folder) {
            site.write(Path::new("config").join(file.strip_prefix(folder).unwrap()), fs::read(&file).unwrap());
        }
        site.settings("");
        site
    }

    pub fn lifecycle() -> Self {
        let site = Self::with_config(&project("tests/cases/lifecycle/config"));
        site.write("events.jsonl", fs::read(project("tests/cases/lifecycle/events.jsonl")).unwrap());
        site
    }

    /// With `events.jsonl` of synthetic persons, imported into the store `clean` for comparison.
    pub fn generated(persons: u32) -> Self {
        let site = Self::with_config(&project("tests/cases/lifecycle/config"));
        site.ok(&format!("generate --persons {persons} --seed 5 --out events.jsonl"));
        site.ok("import events.jsonl --store clean");
        site
    }

    /// With the files of a sample in `tests/stores/`.
    pub fn with_sample(self, name: &str) -> Self {
        let archive = fs::File::open(project("tests/stores").join(name)).unwrap();
        zip::ZipArchive::new(archive).unwrap().extract(self.path("")).unwrap();
        self
    }

    pub fn settings(&self, more: &str) {
        self.write("config/bestand.toml", format!("[store]\nrun_events = 700\n{more}"));
    }

    /// Each token is `secret-` and its name.
    pub fn name_tokens(&self, tokens: &[(&str, &str)]) {
        let mut settings = String::new();
        for (name, rights) in tokens {
            self.write(format!("config/{name}.token"), format!("secret-{name}\n"));
            settings +=
                &format!("[[http.tokens]]\nname = {name:?}\ntoken_file = \"{name}.token\"\nrights = [{rights}]\n");
        }
        self.settings(&settings);
    }

    pub fn path(&self, path: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(&path).parent().unwrap()).unwrap();
        fs::write(self.path(path), content).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    /// Cuts `events.jsonl` into `part0.jsonl` and so on, and returns the number of events.
    pub fn split_events(&self, parts: usize) -> u64 {
        let text = self.read("events.jsonl");
        let lines: Vec<_> = text.lines().collect();
        (0..parts).for_each(|part| {
            self.write(
                format!("part{part}.jsonl"),
                lines[part * lines.len() / parts..(part + 1) * lines.len() / parts].join("\n"),
            )
        });
        lines.len() as u64
    }

    /// Puts a self-signed certificate and its key into the configuration, and returns their paths.
    pub fn certify(&self, name: &str) -> [PathBuf; 2] {
        let certified = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
        let [certificate, key] = ["pem", "key"].map(|extension| format!("config/{name}.{extension}"));
        self.write(&certificate, certified.cert.pem());
        self.write(&key, certified.signing_key.serialize_pem());
        [self.path(certificate), self.path(key)]
    }

    /// A command under a limit of the shell, such as `-n 1024`. A file that outgrows it fails as on a full disk.
    pub fn limited(&self, limit: &str, arguments: &str) -> Command {
        let mut command = self.program("/bin/sh");
        command.args(["-c", &format!("trap '' XFSZ; ulimit {limit}; exec {BINARY:?} {arguments}")]);
        command
    }

    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env_clear()
            .env("BESTAND_READ_TOKEN", READ_TOKEN)
            .env("BESTAND_WRITE_TOKEN", WRITE_TOKEN);
        command
    }

    /// The arguments are separated by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(BINARY);
        command.args(arguments.split_whitespace());
        command
    }

    #[track_caller]
    pub fn run(&self, arguments: &str, status: i32) -> (String, String) {
        let Output { status: found, stdout, stderr } = self.command(arguments).output().unwrap();
        let (stdout, stderr) = (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap());
        assert!(
            found.code() == Some(status) && !stderr.contains("panicked"),
            "bestand {arguments}: {found}\n{stdout}\n{stderr}"
        );
        (stdout, stderr)
    }

    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        self.run(arguments, 0).0
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --format json"))).unwrap()
    }

    #[track_caller]
    pub fn fails(&self, arguments: &str, expected: &str) {
        let (_, message) = self.run(arguments, 1);
        assert!(message.contains(expected), "bestand {arguments} does not say {expected:?}: {message}");
    }

    #[track_caller]
    pub fn covers(&self, arguments: &str) -> String {
        self.ok(&format!("value --covers covers.csv {arguments}"));
        self.read("covers.csv")
    }

    #[track_caller]
    pub fn position(&self) -> u64 {
        self.json("value --at 1900-01-01")["log_position"].as_u64().unwrap()
    }

    /// The store verifies, and gives the same per-cover file as the clean import.
    #[track_caller]
    pub fn assert_like_clean(&self, store: &str) {
        let clean = self.covers("--at 2025-12-31 --store clean");
        assert!(clean.lines().count() > 100);
        assert!(
            self.covers(&format!("--at 2025-12-31 --store {store}")) == clean,
            "the store {store} differs from the clean import"
        );
        assert_eq!(self.json(&format!("verify --store {store}"))["events"], self.read("events.jsonl").lines().count());
    }
}

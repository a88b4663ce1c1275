//! A file that cannot be read is not absent, and root leaves a store to its owner.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};

use crate::support::{BINARY, Nats, Site};

const NOBODY: u32 = 65534;
const SEAL: &str = "close 2021 --out package --seal --accept-shortfall";

fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

/// Somebody whom permissions stop: the user who runs the tests, or in root's place nobody.
struct User {
    site: Site,
}

impl User {
    fn with_store() -> Self {
        let site = Site::lifecycle();
        // The build's folder may be closed to others.
        if fs::hard_link(BINARY, site.path("bestand")).is_err() {
            assert!(site.program("/bin/cp").args([BINARY, "bestand"]).status().unwrap().success());
        }
        set_mode(&site.path(""), 0o777);
        let user = Self { site };
        user.ok("import events.jsonl");
        user
    }

    /// Returns the exit status, and standard error.
    fn run(&self, arguments: &str) -> (Option<i32>, String) {
        let mut command = self.site.program(self.site.path("bestand").to_str().unwrap());
        if is_root() {
            command.uid(NOBODY).gid(NOBODY);
        }
        let output = command.args(arguments.split_whitespace()).output().unwrap();
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    }

    #[track_caller]
    fn ok(&self, arguments: &str) {
        let (status, log) = self.run(arguments);
        assert_eq!(status, Some(0), "{arguments}: {log}");
    }

    /// While `path` is closed, each command fails, and speaks of permissions.
    #[track_caller]
    fn assert_stopped_by(&self, path: &str, commands: &[&str]) {
        let path = self.site.path(path);
        let mode = fs::metadata(&path).unwrap().mode();
        for command in commands {
            set_mode(&path, 0);
            let (status, log) = self.run(command);
            set_mode(&path, mode);
            let is_named =
                log.contains("Permission denied") && !log.contains("damaged") && !log.contains("disk is full");
            assert!(status == Some(1) && is_named, "{}, {command}: {log}", path.display());
        }
    }
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

fn all_below(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { [all_below(&path), vec![path]].concat() } else { vec![path] }).collect()
}

#[test]
fn what_cannot_be_read_is_not_taken_for_absent() {
    let (user, nats) = (User::with_store(), Nats::start());
    user.ok(SEAL);
    let night = format!("serve --until-idle --nats {} --nightly-from 2025-06-01 --nightly-until 2025-06-01", nats.url);
    user.ok(&night);
    let backup = "backup backup.zip";
    for path in ["data/sealed", "data/sealed/2021", "data/sealed/2021/config/years", "data/sealed/2021/manifest.json"] {
        user.assert_stopped_by(path, &[backup, "verify", "close 2021 --verify"]);
    }
    for path in ["data/runs", "data/runs/published"] {
        user.assert_stopped_by(path, &[backup, "verify", "runs", &night]);
    }
    for path in ["data", "data/FORMAT", "data/lock", "data/sled", "data/sled/db", "data/acknowledged"] {
        user.assert_stopped_by(
            path,
            &["value", "check", "import events.jsonl", "import events.jsonl --dry-run", backup],
        );
    }
    user.assert_stopped_by("config", &["import events.jsonl", &format!("publish events.jsonl --nats {}", nats.url)]);
    assert!(!user.site.path("backup.zip").exists());
    user.ok("verify");
}

#[test]
fn a_link_that_leads_nowhere_and_a_garbled_witness_are_no_absence() {
    let site = Site::lifecycle();
    site.ok("import events.jsonl");
    std::os::unix::fs::symlink("unmounted", site.path("data/sealed")).unwrap();
    site.fails("backup backup.zip", "data/sealed cannot be read");
    fs::remove_file(site.path("data/sealed")).unwrap();

    site.write("data/acknowledged", [0; 63]);
    site.ok("verify");
    site.write("data/acknowledged", "1 sixteen 0");
    site.fails("verify", "data/acknowledged is not what bestand wrote");
}

#[test]
fn whatever_root_does_the_store_stays_its_owners() {
    if !is_root() {
        return eprintln!("skipped: only root can give files away");
    }
    let (user, nats) = (User::with_store(), Nats::start());
    let site = &user.site;
    let with_nats = |command: &str| format!("{command} --nats {}", nats.url);
    for command in [
        &with_nats("publish events.jsonl"),
        &with_nats("serve --until-idle --nightly-from 2025-06-01 --nightly-until 2025-06-02"),
        SEAL,
        "backup backup.zip",
        "restore backup.zip",
        &with_nats("rebuild"),
        "rebuild --from-log",
        "forget --through 2015 --yes",
        "verify",
    ] {
        site.ok(command);
        for path in all_below(&site.path("data")) {
            assert_eq!(path.symlink_metadata().unwrap().uid(), NOBODY, "{command}: {}", path.display());
        }
    }
    assert_eq!(site.path("backup.zip").metadata().unwrap().uid(), 0, "a backup is no part of the store");
    user.ok("verify");

    site.ok("import events.jsonl --store roots");
    let (_, refusal) = user.run("value --store roots");
    assert!(refusal.contains("roots belongs to user 0, and this is user 65534"), "{refusal}");
}

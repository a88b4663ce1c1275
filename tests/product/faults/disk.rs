//! A small ext4 on a loop device, which can really fill up and lose its power.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::support::eventually;

const BYTES: u64 = 96 << 20;

pub struct Disk {
    image: PathBuf,
    folder: PathBuf,
}

fn succeeds(command: &mut Command) -> bool {
    command.stdout(Stdio::null()).stderr(Stdio::null()).status().is_ok_and(|status| status.success())
}

impl Disk {
    /// Absent without root, a loop device or `mkfs.ext4`. Then `folder` is a plain one.
    pub fn mount(folder: &Path) -> Option<Self> {
        fs::create_dir(folder).unwrap();
        let disk = Self { image: folder.with_extension("img"), folder: folder.to_owned() };
        File::create(&disk.image).unwrap().set_len(BYTES).unwrap();
        let options = ["-q", "-m", "0", "-b", "4096", "-E", "lazy_itable_init=0,lazy_journal_init=0"];
        (succeeds(Command::new("mkfs.ext4").args(options).arg(&disk.image)) && disk.attach()).then_some(disk)
    }

    /// The journal is written only when a program asks for it, so nothing gets to the disk by luck.
    fn attach(&self) -> bool {
        succeeds(Command::new("mount").args(["-o", "loop,commit=600"]).arg(&self.image).arg(&self.folder))
    }

    fn detach(&self) -> bool {
        succeeds(Command::new("umount").arg(&self.folder))
    }

    /// The image has what the file system has handed to the device, and nothing of its cache. No process may be writing.
    pub fn cut_power(&self) {
        let remains = self.image.with_extension("remains");
        eventually("a moment without writes", || {
            let before = self.device_statistics();
            assert!(succeeds(Command::new("cp").arg("--sparse=always").arg(&self.image).arg(&remains)));
            (self.device_statistics() == before).then_some(())
        });
        eventually("the unmount", || self.detach().then_some(()));
        fs::rename(remains, &self.image).unwrap();
        assert!(self.attach());
    }

    fn device_statistics(&self) -> String {
        let device = std::os::unix::fs::MetadataExt::dev(&self.folder.metadata().unwrap());
        let [major, minor] = [rustix::fs::major(device), rustix::fs::minor(device)];
        fs::read_to_string(format!("/sys/dev/block/{major}:{minor}/stat")).unwrap()
    }

    pub fn fill(&self, room: u64) {
        let mut filler = File::create(self.folder.join("filler")).unwrap();
        // The file system reserves more than it needs until it has written, so a second pass finds room again.
        for block in [vec![0; 1 << 16], vec![0; 1 << 12]] {
            let blocks = BYTES as usize / block.len();
            let _full = std::iter::repeat_n(&block, blocks).try_for_each(|block| filler.write_all(block));
            filler.sync_all().unwrap();
        }
        filler.set_len(filler.metadata().unwrap().len().saturating_sub(room)).unwrap();
    }

    pub fn make_room(&self) {
        fs::remove_file(self.folder.join("filler")).unwrap();
        // Or the next power cut would bring it back.
        File::open(&self.folder).unwrap().sync_all().unwrap();
    }
}

impl Drop for Disk {
    fn drop(&mut self) {
        self.detach();
    }
}

//! Time and peak memory of whole processes. Memory is read from `/proc`, so it needs Linux.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

#[derive(Clone, Default)]
pub struct Measured {
    pub seconds: f64,
    pub peak_mib: u64,
    pub stdout: Vec<u8>,
}

impl Measured {
    /// Of work within this process.
    pub fn lasting(seconds: f64) -> Self {
        Self { seconds, ..Self::default() }
    }

    pub fn json(&self) -> Result<serde_json::Value> {
        Ok(serde_json::from_slice(&self.stdout)?)
    }

    /// The run with the middle time, and the highest memory of all.
    pub fn median(mut runs: Vec<Self>) -> Self {
        runs.sort_by(|left, right| left.seconds.total_cmp(&right.seconds));
        Self { peak_mib: runs.iter().map(|run| run.peak_mib).max().unwrap_or(0), ..runs.swap_remove(runs.len() / 2) }
    }
}

fn peak_mib(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<u64>().ok()? / 1024)
}

pub fn measure(command: &mut Command) -> Result<Measured> {
    // What earlier steps wrote must not be written out during this one.
    Command::new("sync").status()?;
    let start = Instant::now();
    let ended = AtomicBool::new(false);
    let child = command.stdout(Stdio::piped()).spawn()?;
    let id = child.id();
    std::thread::scope(|scope| {
        let watcher = scope.spawn(|| {
            let mut peak = 0;
            while !ended.load(Ordering::Relaxed) {
                peak = peak_mib(id).unwrap_or(0).max(peak);
                std::thread::sleep(Duration::from_millis(10));
            }
            peak
        });
        let output = child.wait_with_output();
        let seconds = start.elapsed().as_secs_f64();
        ended.store(true, Ordering::Relaxed);
        let output = output?;
        ensure!(output.status.success(), "{:?} failed", command.get_args());
        Ok(Measured { seconds, peak_mib: watcher.join().unwrap_or(0), stdout: output.stdout })
    })
}

pub fn disk_bytes(path: &Path) -> u64 {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flatten().map(|entry| disk_bytes(&entry.path())).sum(),
        Err(_) => path.metadata().map_or(0, |metadata| metadata.len()),
    }
}

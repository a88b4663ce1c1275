//! The faults. Each strikes while new events and a new night are being worked on.

use std::fs;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use futures_util::StreamExt;

use super::company::{Company, STORE};
use crate::support::{Service, eventually};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    ServiceKilled,
    NatsKilled,
    DiskFull,
    /// An earlier backup replaces the store.
    Restored,
    /// The same after the whole folder is lost, with its nightly runs.
    StoreLost,
    RestoreKilled,
    PowerCut,
    PowerCutInRestore,
}

impl Fault {
    pub fn possible(has_disk: bool) -> Vec<Self> {
        let mut faults = vec![
            Self::ServiceKilled,
            Self::NatsKilled,
            Self::DiskFull,
            Self::Restored,
            Self::StoreLost,
            Self::RestoreKilled,
        ];
        if has_disk {
            faults.extend([Self::PowerCut, Self::PowerCutInRestore]);
        } else {
            println!("no loop device can be mounted, so there are no power cuts, and a limit stands for a full disk");
        }
        faults
    }
}

fn spawn(mut command: Command) -> Child {
    command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Returns whether it has failed, which it may do only for one of these causes.
fn has_failed(process: Child, causes: &[&str]) -> bool {
    let output = process.wait_with_output().unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    let last_line = log.lines().last().unwrap_or_default();
    let is_named = output.status.code() == Some(1) && causes.iter().any(|cause| last_line.contains(cause));
    assert!(output.status.success() || is_named, "{}: {log}", output.status);
    !output.status.success()
}

impl Company {
    /// Returns whether the fault met a process that was still at work.
    pub fn suffer(&mut self, fault: Fault) -> bool {
        let publish = self.next_part();
        if fault == Fault::NatsKilled {
            return self.kill_nats(&publish);
        }
        self.site.ok(&publish);
        match fault {
            Fault::DiskFull => self.fill_disk(),
            Fault::ServiceKilled | Fault::PowerCut => {
                let has_hit = self.kill_service();
                self.cut_power_if(fault == Fault::PowerCut);
                let acknowledged = self.nats.acknowledged();
                assert!(self.back_up() >= acknowledged, "something was acknowledged and not stored");
                has_hit
            }
            _ => self.restore(fault),
        }
    }

    fn wait_up_to(&mut self, time: Duration) {
        std::thread::sleep(time.mul_f64(self.rng.f64()));
    }

    fn kill_soon(&mut self, arguments: &str, usual_time: Duration) -> bool {
        let mut process = spawn(self.site.command(arguments));
        self.wait_up_to(usual_time);
        if process.try_wait().unwrap().is_some() {
            return has_failed(process, &[]);
        }
        process.kill().unwrap();
        process.wait().unwrap();
        true
    }

    fn kill_service(&mut self) -> bool {
        // One that would end by itself wastes no time between its tasks.
        if self.rng.bool() {
            return self.kill_soon(&self.catching_up(), self.usual_time);
        }
        let service = Service::start(&self.site, &self.serving());
        if self.rng.u8(..3) == 0 {
            self.wait_up_to(Duration::from_millis(700));
        } else {
            // Right then, nothing but the commit itself has brought the events to the disk.
            let last = self.nats.state().last_sequence;
            eventually("the acknowledgement", || (self.nats.acknowledged() == last).then_some(()));
        }
        let has_valued = service.log().contains("valued");
        drop(service);
        !has_valued
    }

    fn cut_power_if(&self, is_cut: bool) {
        if is_cut {
            self.disk.as_ref().unwrap().cut_power();
        }
    }

    /// The sender repeats what it could not get confirmed.
    fn kill_nats(&mut self, publish: &str) -> bool {
        let mut processes = [publish, &self.catching_up()].map(|arguments| spawn(self.site.command(arguments)));
        self.wait_up_to(self.usual_time);
        let has_hit = processes.iter_mut().any(|process| process.try_wait().unwrap().is_none());
        self.nats.kill();
        self.nats.resume();
        let [sender, service] = processes;
        if has_failed(sender, &["NATS"]) {
            self.site.ok(publish);
        }
        has_failed(service, &["NATS"]);
        has_hit
    }

    fn fill_disk(&mut self) -> bool {
        let room = self.rng.u64(..12) * 4096;
        let causes = ["No space left", "File too large"];
        let Some(disk) = &self.disk else {
            let size = self.site.path(STORE).join("sled/db").metadata().unwrap().len();
            return has_failed(
                spawn(self.site.limited(&format!("-f {}", (size + room) / 512), &self.catching_up())),
                &causes,
            );
        };
        disk.fill(room);
        let has_hit = has_failed(spawn(self.site.command(&self.catching_up())), &causes);
        disk.make_room();
        has_hit
    }

    fn restore(&mut self, fault: Fault) -> bool {
        let backup = self.rng.choice(&self.backups).unwrap();
        let [restore, trial] = [STORE, "disk/trial"].map(|store| format!("restore {backup} --store {store}"));
        // What the store acknowledged before says nothing of the one that takes its place.
        eventually("the consumers to go", || self.delete_consumers());
        if fault == Fault::StoreLost {
            fs::remove_dir_all(self.site.path(STORE)).unwrap();
        }
        if matches!(fault, Fault::Restored | Fault::StoreLost) {
            self.site.ok(&restore);
            return false;
        }
        let start = Instant::now();
        self.site.ok(&trial);
        let usual_time = start.elapsed();
        fs::remove_dir_all(self.site.path("disk/trial")).unwrap();
        let has_hit = self.kill_soon(&restore, usual_time);
        self.cut_power_if(fault == Fault::PowerCutInRestore);
        has_hit
    }

    fn delete_consumers(&self) -> Option<()> {
        self.nats.with_jetstream(async |jetstream| {
            let stream = jetstream.get_stream("BESTAND").await.ok()?;
            for name in stream.consumer_names().collect::<Vec<_>>().await {
                stream.delete_consumer(&name.ok()?).await.ok()?;
            }
            Some(())
        })
    }
}

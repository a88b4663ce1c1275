//! The service's end of the socket, through which other commands reach the store.

use std::os::unix::net::{UnixListener, UnixStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use anyhow::{Result, bail};

use super::backend::socket::{self, PROTOCOL, Reply, Request};
use super::backend::{Batch, Lease, Right};
use super::codec;
use super::handle::Store;

impl Store {
    /// Lets other commands reach the store through this process.
    pub fn share(self: &Arc<Self>) -> Result<()> {
        if self.is_shared() {
            bail!("another `bestand serve` already holds the store {}", self.folder.path().display());
        }
        let listener = socket::bind(&self.folder)?;
        let store = self.clone();
        thread::spawn(move || accept(&listener, &store));
        Ok(())
    }
}

fn accept(listener: &UnixListener, store: &Arc<Store>) {
    for stream in listener.incoming() {
        let guest = Guest { store: store.clone(), held: None };
        let started = stream.and_then(|stream| thread::Builder::new().spawn(move || guest.attend(stream)));
        if let Err(error) = started {
            tracing::warn!(%error, "a command could not be let through to the store");
            thread::sleep(Duration::from_secs(1));
        }
    }
}

/// One connection of a command.
struct Guest {
    store: Arc<Store>,
    held: Option<HeldRight>,
}

struct HeldRight {
    right: Right,
    lease: Box<dyn Lease>,
}

impl Guest {
    /// A socket that fails means that the command has ended, and its lease ends with it.
    fn attend(mut self, mut stream: UnixStream) {
        while let Ok(frame) = socket::receive(&mut stream) {
            let reply: Reply = self.answer(&frame).map_err(|error| format!("{error:#}"));
            if socket::send(&mut stream, reply).is_err() {
                break;
            }
        }
    }

    fn answer(&mut self, frame: &[u8]) -> Result<Option<Vec<u8>>> {
        match codec::decode(frame)? {
            Request::Hello { protocol: PROTOCOL } => {}
            Request::Hello { .. } => {
                bail!("the running service is another release of bestand; restart it with this one")
            }
            Request::Get(key) => return self.store.db.packed(key),
            Request::Lease { right, patience } => {
                self.held = self.store.db.lease(right, patience)?.map(|lease| HeldRight { right, lease });
                return Ok(self.held.is_some().then(Vec::new));
            }
            Request::Write { batch, sync } => self.write(batch, sync)?,
        }
        Ok(None)
    }

    fn write(&mut self, batch: Batch, sync: bool) -> Result<()> {
        let Some(held) = &mut self.held else { bail!("writing needs a lease") };
        held.lease.write(batch, sync)?;
        let is_commit = sync && held.right == Right::Log;
        if is_commit {
            self.store.forget_snapshot();
        }
        Ok(())
    }
}

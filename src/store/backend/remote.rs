//! The store through the service: values travel over a Unix socket in the store's folder.
//!
//! The command does its own reading, calculating and writing of files, so its flags and output are the same either way.

use std::io;
use std::os::unix::net::UnixStream;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use anyhow::{Context, Result, anyhow};

use super::access::{Backend, Batch, Lease, Right};
use super::socket::{self, PROTOCOL, Reply, Request};
use crate::store::codec;
use crate::store::folder::Folder;
use crate::store::key::Key;
use crate::system::locks::lock;
use crate::system::ownership::unreadable;

const GONE: &str = "the service that holds the store has stopped; run the command again";

fn ask(stream: &mut UnixStream, request: Request) -> Result<Option<Vec<u8>>> {
    socket::send(stream, request).context(GONE)?;
    let frame = socket::receive(stream).context(GONE)?;
    let reply: Reply = codec::decode(&frame)?;
    reply.map_err(|cause| anyhow!(cause))
}

pub struct Remote {
    folder: Folder,
    idle: Mutex<Vec<UnixStream>>,
}

impl Remote {
    /// Absent if no service answers.
    pub fn connect(folder: &Folder) -> Result<Option<Self>> {
        let mut stream = match socket::connect(folder) {
            Ok(stream) => stream,
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
                return Err(unreadable(&socket::path(folder), error));
            }
            Err(_) => return Ok(None),
        };
        match ask(&mut stream, Request::Hello { protocol: PROTOCOL }) {
            Ok(_) => Ok(Some(Self { folder: folder.clone(), idle: Mutex::new(vec![stream]) })),
            Err(error) if error.is::<io::Error>() => Ok(None),
            Err(error) => Err(error),
        }
    }

    fn stream(&self) -> Result<UnixStream> {
        let idle = lock(&self.idle).pop();
        match idle {
            Some(stream) => Ok(stream),
            None => socket::connect(&self.folder).context(GONE),
        }
    }
}

impl Backend for Remote {
    fn get(&self, key: Key) -> Result<Option<Vec<u8>>> {
        let mut stream = self.stream()?;
        let value = ask(&mut stream, Request::Get(key))?;
        lock(&self.idle).push(stream);
        Ok(value)
    }

    fn lease(self: Arc<Self>, right: Right, patience: Duration) -> Result<Option<Box<dyn Lease>>> {
        let mut stream = self.stream()?;
        let is_granted = ask(&mut stream, Request::Lease { right, patience })?.is_some();
        Ok(if is_granted { Some(Box::new(stream)) } else { None })
    }
}

impl Lease for UnixStream {
    fn write(&mut self, batch: Batch, sync: bool) -> Result<()> {
        ask(self, Request::Write { batch, sync })?;
        Ok(())
    }
}

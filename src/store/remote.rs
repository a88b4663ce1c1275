//! The store through the service: values travel over a Unix socket in the store's folder.
//!
//! The command does its own reading, calculating and writing of files, so its flags and output are the same either way.

use std::fs::{self, File, Permissions};
use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::Path;
use std::sync::{Arc, Mutex};

use anyhow::{Context, Result, anyhow, bail};
use bincode::{Decode, Encode};

use super::db::{Backend, Batch, Key, Lease, Right};
use super::{Folder, Store, codec, lock};

const SOCKET: &str = "service.sock";
const PROTOCOL: u32 = 1;
const FRAME_BYTES: u32 = 256 << 20;
/// A socket's address holds little more than this many bytes.
const LONGEST_PATH: usize = 100;

#[derive(Encode, Decode)]
enum Request {
    Hello(u32),
    Get(Key),
    /// It lasts until the connection ends.
    Lease(Right),
    Write(Batch, bool),
}

type Reply = Result<Option<Vec<u8>>, String>;

fn at_socket<T>(folder: &Folder, action: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<T> {
    let path = folder.path().join(SOCKET);
    if path.as_os_str().len() <= LONGEST_PATH {
        return action(&path);
    }
    let handle = File::open(folder.path())?;
    action(Path::new(&format!("/proc/self/fd/{}/{SOCKET}", handle.as_raw_fd())))
}

fn send(stream: &mut UnixStream, message: impl Encode) -> io::Result<()> {
    let mut frame = vec![0; 4];
    codec::append(&mut frame, message);
    let length = (frame.len() - 4) as u32;
    frame[..4].copy_from_slice(&length.to_le_bytes());
    stream.write_all(&frame)
}

fn receive(stream: &mut UnixStream) -> io::Result<Vec<u8>> {
    let mut length = [0; 4];
    stream.read_exact(&mut length)?;
    let length =
        Some(u32::from_le_bytes(length)).filter(|length| *length <= FRAME_BYTES).ok_or(io::ErrorKind::InvalidData)?;
    let mut frame = vec![0; length as usize];
    stream.read_exact(&mut frame).map(|()| frame)
}

fn ask(stream: &mut UnixStream, request: Request) -> Result<Option<Vec<u8>>> {
    let frame = send(stream, request).and_then(|()| receive(stream)).context(GONE)?;
    codec::decode::<Reply>(&frame)?.map_err(|cause| anyhow!(cause))
}

const GONE: &str = "the service that holds the store has stopped; run the command again";

pub struct Remote {
    folder: Folder,
    idle: Mutex<Vec<UnixStream>>,
}

impl Remote {
    /// Absent if no service answers.
    pub fn connect(folder: &Folder) -> Result<Option<Self>> {
        let Ok(mut stream) = at_socket(folder, |path| UnixStream::connect(path)) else { return Ok(None) };
        match ask(&mut stream, Request::Hello(PROTOCOL)) {
            Err(error) if error.is::<io::Error>() => Ok(None),
            greeted => greeted.map(|_| Some(Self { folder: folder.clone(), idle: Mutex::new(vec![stream]) })),
        }
    }

    fn stream(&self) -> Result<UnixStream> {
        let idle = lock(&self.idle).pop();
        idle.map_or_else(|| at_socket(&self.folder, |path| UnixStream::connect(path)).context(GONE), Ok)
    }
}

impl Backend for Remote {
    fn get(&self, key: Key) -> Result<Option<Vec<u8>>> {
        let mut stream = self.stream()?;
        let value = ask(&mut stream, Request::Get(key))?;
        lock(&self.idle).push(stream);
        Ok(value)
    }

    fn lease(self: Arc<Self>, right: Right) -> Result<Box<dyn Lease>> {
        let mut stream = self.stream()?;
        ask(&mut stream, Request::Lease(right))?;
        Ok(Box::new(stream))
    }
}

impl Lease for UnixStream {
    fn write(&mut self, batch: Batch, sync: bool) -> Result<()> {
        ask(self, Request::Write(batch, sync)).map(drop)
    }
}

pub fn listen(store: &Arc<Store>) -> Result<()> {
    let path = store.folder.path().join(SOCKET);
    // This process has the lock, so a socket that is there is a dead one's.
    let _ = fs::remove_file(&path);
    let listener = at_socket(&store.folder, |path| UnixListener::bind(path))
        .with_context(|| format!("{} cannot be created", path.display()))?;
    fs::set_permissions(&path, Permissions::from_mode(0o600))?;
    let store = store.clone();
    std::thread::spawn(move || {
        for stream in listener.incoming() {
            let store = store.clone();
            if let Err(error) =
                stream.and_then(|stream| std::thread::Builder::new().spawn(move || attend(stream, &store)))
            {
                tracing::warn!(%error, "a command could not be let through to the store");
                std::thread::sleep(std::time::Duration::from_secs(1));
            }
        }
    });
    Ok(())
}

fn attend(mut stream: UnixStream, store: &Store) {
    let mut held: Option<(Right, Box<dyn Lease>)> = None;
    let mut answer = |frame: &[u8]| {
        match (codec::decode(frame)?, &mut held) {
            (Request::Hello(PROTOCOL), _) => {}
            (Request::Hello(_), _) => {
                bail!("the running service is another release of bestand; restart it with this one")
            }
            (Request::Get(key), _) => return store.db.0.get(key),
            (Request::Lease(right), _) => held = Some((right, store.db.0.clone().lease(right)?)),
            (Request::Write(..), None) => bail!("writing needs a lease"),
            (Request::Write(batch, sync), Some((right, lease))) => {
                lease.write(batch, sync)?;
                if sync && *right == Right::Log {
                    lock(&store.latest).take();
                }
            }
        }
        Ok(None)
    };
    while let Ok(frame) = receive(&mut stream) {
        let reply: Reply = answer(&frame).map_err(|error| format!("{error:#}"));
        if send(&mut stream, reply).is_err() {
            break;
        }
    }
}

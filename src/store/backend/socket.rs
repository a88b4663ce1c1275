//! The Unix socket in the store's folder, and the frames that a command and the service exchange over it.

use std::fs::{self, File, Permissions};
use std::io::{self, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use bincode::{Decode, Encode};

use super::access::{Batch, Right};
use crate::store::codec;
use crate::store::folder::Folder;
use crate::store::key::Key;
use crate::system::ownership::hand_over;

pub const PROTOCOL: u32 = 2;
const SOCKET: &str = "service.sock";
/// A frame starts with the length of the rest.
const LENGTH_BYTES: usize = size_of::<u32>();
const FRAME_BYTES: u32 = 256 << 20;
/// A socket's address holds little more than this many bytes.
const LONGEST_PATH: usize = 100;

#[derive(Encode, Decode)]
pub enum Request {
    Hello {
        protocol: u32,
    },
    Get(Key),
    /// It lasts until the connection ends. The reply has a value if it is granted.
    Lease {
        right: Right,
        patience: Duration,
    },
    Write {
        batch: Batch,
        sync: bool,
    },
}

pub type Reply = Result<Option<Vec<u8>>, String>;

pub fn path(folder: &Folder) -> PathBuf {
    folder.path().join(SOCKET)
}

fn at_socket<T>(folder: &Folder, action: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<T> {
    let path = path(folder);
    if path.as_os_str().len() <= LONGEST_PATH {
        return action(&path);
    }
    let handle = File::open(folder.path())?;
    action(Path::new(&format!("/proc/self/fd/{}/{SOCKET}", handle.as_raw_fd())))
}

pub fn connect(folder: &Folder) -> io::Result<UnixStream> {
    at_socket(folder, |path| UnixStream::connect(path))
}

/// The caller has the store's lock, so a socket that is there is a dead process's.
pub fn bind(folder: &Folder) -> Result<UnixListener> {
    let path = path(folder);
    // Mostly there is none, and binding reports one that stays.
    let _ = fs::remove_file(&path);
    let listener = at_socket(folder, |path| UnixListener::bind(path))
        .with_context(|| format!("{} cannot be created", path.display()))?;
    fs::set_permissions(&path, Permissions::from_mode(0o600))?;
    hand_over(&path)?;
    Ok(listener)
}

pub fn send(stream: &mut UnixStream, message: impl Encode) -> io::Result<()> {
    let mut frame = vec![0; LENGTH_BYTES];
    codec::append(&mut frame, message);
    let length = (frame.len() - LENGTH_BYTES) as u32;
    frame[..LENGTH_BYTES].copy_from_slice(&length.to_le_bytes());
    stream.write_all(&frame)
}

pub fn receive(stream: &mut UnixStream) -> io::Result<Vec<u8>> {
    let mut length = [0; LENGTH_BYTES];
    stream.read_exact(&mut length)?;
    let length = u32::from_le_bytes(length);
    if length > FRAME_BYTES {
        return Err(io::ErrorKind::InvalidData.into());
    }
    let mut frame = vec![0; length as usize];
    stream.read_exact(&mut frame)?;
    Ok(frame)
}

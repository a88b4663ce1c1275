//! Backups in the age format. Neither writing nor reading one puts its plain text on disk.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, Write};
use std::path::PathBuf;
use std::str::FromStr;

use age::stream::StreamWriter;
use age::{DecryptError, Decryptor, Encryptor, IdentityFile, pq, x25519};
use anyhow::{Context, Result, bail, ensure};

use crate::system::files;

const START: &[u8] = b"age-encryption.org/";

/// Somebody who can open a backup.
pub struct Recipient(Box<dyn age::Recipient>);

impl FromStr for Recipient {
    type Err = anyhow::Error;

    /// The error does not quote the text, which may be the secret key.
    #[expect(deprecated, reason = "age before 1.3, such as Debian's, has only the classic keys")]
    fn from_str(text: &str) -> Result<Self> {
        if let Ok(classic) = text.trim().parse::<x25519::Recipient>() {
            return Ok(Self(Box::new(classic)));
        }
        match text.trim().parse::<pq::Recipient>() {
            Ok(post_quantum) => Ok(Self(Box::new(post_quantum))),
            Err(_) => bail!("a recipient is a public key that starts with age1, as `age-keygen -y KEY-FILE` prints it"),
        }
    }
}

/// It must be finished.
pub fn encrypting<W: Write>(out: W, recipients: &[Recipient]) -> Result<StreamWriter<W>> {
    let recipients = recipients.iter().map(|recipient| recipient.0.as_ref());
    Ok(Encryptor::with_recipients(recipients)?.wrap_output(out)?)
}

/// The secret keys with which backups may be opened.
pub struct Identities(Vec<Box<dyn age::Identity + Send + Sync>>);

pub trait Plain: Read + Seek {}

impl<T: Read + Seek> Plain for T {}

impl Identities {
    pub fn read(paths: &[PathBuf]) -> Result<Self> {
        let mut identities = Vec::new();
        for path in paths {
            let unusable = || format!("{} is not a file of secret keys, as `age-keygen` writes it", path.display());
            let file = IdentityFile::from_buffer(BufReader::new(files::open(path)?)).with_context(unusable)?;
            let keys = file.into_identities().with_context(unusable)?;
            ensure!(!keys.is_empty(), unusable());
            identities.extend(keys);
        }
        Ok(Self(identities))
    }

    /// The archive in the file, whether that is encrypted or not.
    pub(super) fn open(&self, file: File) -> Result<Box<dyn Plain>> {
        let mut file = BufReader::new(file);
        if !file.fill_buf()?.starts_with(START) {
            return Ok(Box::new(file));
        }
        ensure!(!self.0.is_empty(), "it is encrypted; name the file of its secret key with --identity");
        let identities = self.0.iter().map(|identity| identity.as_ref() as &dyn age::Identity);
        match Decryptor::new_buffered(file)?.decrypt(identities) {
            Ok(plain) => Ok(Box::new(plain)),
            Err(DecryptError::NoMatchingKeys) => bail!("it was not encrypted to any key of --identity"),
            Err(error) => Err(error.into()),
        }
    }
}

//! Tells a file that is not there from one that cannot be used.

use std::io::{self, ErrorKind};

/// Nothing if the file or folder does not exist; every other error stays one.
pub fn if_present<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

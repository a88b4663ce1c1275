//! The error of a store that is not as it was written.

pub fn damaged(cause: impl std::fmt::Display) -> anyhow::Error {
    anyhow::anyhow!(
        "the store is damaged: {cause}. `bestand restore BACKUP` brings back a backup, and `bestand rebuild` reads the stream again; \
         both keep the damaged files"
    )
}

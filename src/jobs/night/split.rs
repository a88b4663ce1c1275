//! Whether a store may be rebuilt with other partitions, so that its books still add up.

use anyhow::{Result, ensure};

use super::books::holding;
use super::run::Run;
use crate::base::partition::Partitions;
use crate::config::Settings;
use crate::jobs::seal::Seal;
use crate::store::Folder;

pub fn admit_partitions(store: &Folder, wanted: Partitions, settings: &Settings) -> Result<()> {
    if let Some(seal) = Seal::all(store)?.pop() {
        let year = seal.manifest().year;
        let sealed = seal.manifest().provenance.partitions;
        ensure!(
            sealed == wanted,
            "{year} is sealed for the partitions {sealed}, and a seal cannot be divided or joined; keep this store, and \
             give the partitions {wanted} a new one"
        );
    }
    let Some(run) = Run::last(store)? else { return Ok(()) };
    holding(&run, wanted.common(run.partitions()))?;
    ensure!(
        settings.nightly.publish || run.partitions().includes(wanted),
        "without nightly.publish, nothing says what was booked for the partitions {}, so no journal would add up",
        wanted.without(run.partitions())
    );
    Ok(())
}

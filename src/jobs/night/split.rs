//! Whether a store may be rebuilt with other partitions, so that its books still add up.

use anyhow::{Result, ensure};

use super::books::holding;
use super::run::Run;
use crate::base::partition::Partitions;
use crate::config::Settings;
use crate::jobs::seal::Seal;
use crate::store::Folder;

/// Returns what there is to warn of.
pub fn admit_partitions(store: &Folder, wanted: Partitions, settings: &Settings) -> Result<Option<String>> {
    if let Some(seal) = Seal::all(store)?.pop() {
        let year = seal.manifest().year;
        let sealed = seal.manifest().provenance.partitions;
        ensure!(
            sealed == wanted,
            "{year} is sealed for the partitions {sealed}, and a seal cannot be divided or joined; keep this store, and \
             give the partitions {wanted} a new one"
        );
    }
    let Some(run) = Run::last(store)? else { return Ok(None) };
    holding(&run, wanted.common(run.partitions()))?;
    if settings.nightly.publish || wanted == run.partitions() {
        return Ok(None);
    }
    ensure!(
        run.partitions().includes(wanted),
        "without nightly.publish, nothing says what was booked for the partitions {}, so no journal would add up",
        wanted.without(run.partitions())
    );
    Ok(Some(format!(
        "without nightly.publish, the journals of the partitions {} add up only if their store has this one's runs; \
         restore a backup of this store for them, and rebuild it in the same way",
        run.partitions().without(wanted)
    )))
}

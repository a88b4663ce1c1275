//! Work on all cores whose results keep their order.

use anyhow::Result;
use rayon::prelude::*;

/// Is told how much of how much is done.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// Works on the shares in parallel, and hands the results to `sink` in their order. Few are in memory at a time.
pub fn in_order<S: Sync, T: Send>(
    shares: &[S],
    progress: Progress<'_>,
    work: impl Fn(&S) -> Result<T> + Sync,
    mut sink: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    let mut ready = Vec::new();
    let mut done = 0;
    for wave in shares.chunks(4 * rayon::current_num_threads()) {
        let finished = std::mem::take(&mut ready);
        let (sunk, next) = rayon::join(
            || finished.into_iter().try_for_each(&mut sink),
            || wave.par_iter().with_max_len(1).map(&work).collect::<Result<_>>(),
        );
        sunk?;
        ready = next?;
        done += wave.len();
        progress(done, shares.len());
    }
    ready.into_iter().try_for_each(sink)
}

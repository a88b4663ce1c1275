//! Turns a panic inside sled or the workbook reader, both of which panic on some damaged files, into an error.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, UnwindSafe};
use std::sync::Once;

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, and returns the message if it panics. Such a panic prints nothing; any other does as usual.
pub fn catch<T>(work: impl FnOnce() -> T + UnwindSafe) -> Result<T, String> {
    static QUIET_HOOK: Once = Once::new();
    QUIET_HOOK.call_once(install_quiet_hook);
    let outer = GUARDED.replace(true);
    let result = panic::catch_unwind(work);
    GUARDED.set(outer);
    result.map_err(|payload| message(&*payload))
}

fn install_quiet_hook() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !GUARDED.get() {
            usual(info);
        }
    }));
}

/// Only the start of the first line, since the rest of sled's messages can quote stored bytes.
fn message(payload: &(dyn Any + Send)) -> String {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let literal = payload.downcast_ref::<&str>().copied();
    let text = formatted.or(literal).unwrap_or("unknown cause");
    let first_line = text.lines().next().unwrap_or("");
    first_line.chars().take(80).collect()
}

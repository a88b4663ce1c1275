//! The configuration, as far as an import needs it.

use crate::cli::session::Session;
use crate::config::Config;
use crate::jobs::Imported;

/// Warns of the tariffs that it lacks. Events are facts, so they are stored even if it does not load.
pub fn config_for(session: &Session, files: &[Imported]) -> Option<Config> {
    let config = match Config::load(&session.globals.config) {
        Ok(config) => config,
        Err(faults) => {
            session.warn(format_args!("the events were not checked against the tariffs: {faults}"));
            return None;
        }
    };
    for file in files {
        let unknown = file.tariffs.iter().filter(|code| config.rules.tariff(code).is_none());
        let codes: Vec<_> = unknown.map(|code| code.as_str()).collect();
        if !codes.is_empty() {
            session.warn(format_args!(
                "{}: the tariffs {codes:?} are not configured, so their events are held",
                file.file
            ));
        }
    }
    Some(config)
}

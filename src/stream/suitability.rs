//! Whether a stream that somebody else has set up can be used without loss. Nothing is touched before that is known.

use anyhow::anyhow;
use async_nats::jetstream::stream::{LastRawMessageErrorKind, RetentionPolicy, Stream};

use super::trouble::{Trouble, passing};

/// For messages whose subjects start with `prefix`, which ends in a point.
pub async fn check(stream: &Stream, prefix: &str) -> Result<(), Trouble> {
    let config = &stream.cached_info().config;
    let name = &config.name;
    let retention = match config.retention {
        RetentionPolicy::Limits => None,
        RetentionPolicy::Interest => Some("interest"),
        RetentionPolicy::WorkQueue => Some("work-queue"),
    };
    if let Some(retention) = retention {
        return Err(Trouble::Lasting(anyhow!(
            "the stream {name} has {retention} retention, under which NATS drops messages that bestand still needs. \
             Nothing was touched; use a stream with limits retention"
        )));
    }
    let is_fed_by_others = config.mirror.is_some() || config.sources.is_some();
    let listens = config.subjects.iter().any(|subject| reaches_below(subject, prefix));
    // A stream may also rewrite the subjects that it listens to.
    if listens || is_fed_by_others || has_message_below(stream, prefix).await? {
        return Ok(());
    }
    Err(Trouble::Lasting(anyhow!(
        "the stream {name} has the subjects {}, but nats.prefix asks for {prefix}>. Nothing was touched; mend \
         nats.prefix or nats.stream",
        config.subjects.join(", ")
    )))
}

pub async fn has_message_below(stream: &Stream, prefix: &str) -> Result<bool, Trouble> {
    match stream.get_last_raw_message_by_subject(&format!("{prefix}>")).await {
        Ok(_) => Ok(true),
        Err(error) if error.kind() == LastRawMessageErrorKind::NoMessageFound => Ok(false),
        Err(error) => Err(passing(error)),
    }
}

/// Whether some subject that starts with `prefix` matches the pattern.
fn reaches_below(pattern: &str, prefix: &str) -> bool {
    let mut tokens = pattern.split('.');
    for wanted in prefix.split_terminator('.') {
        match tokens.next() {
            Some(">") => return true,
            Some(token) if token == "*" || token == wanted => {}
            _ => return false,
        }
    }
    tokens.next().is_some()
}

#[test]
fn a_pattern_reaches_below_a_prefix_by_its_tokens() {
    for pattern in [">", "pkv.>", "pkv.events.>", "*.events.*", "pkv.events.part.7"] {
        assert!(reaches_below(pattern, "pkv.events."), "{pattern}");
    }
    for pattern in ["pkv.events", "pkv.*", "pkv2.events.>", "pk.>", "pkv.results.>", "a.pkv.events.>"] {
        assert!(!reaches_below(pattern, "pkv.events."), "{pattern}");
    }
}

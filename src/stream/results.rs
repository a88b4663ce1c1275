//! The stream of nightly results. What it has is what accounting got, whatever became of the store that sent it.

use async_nats::header::{NATS_EXPECTED_LAST_SEQUENCE, NATS_EXPECTED_LAST_SUBJECT_SEQUENCE};
use async_nats::jetstream::context::PublishErrorKind;
use async_nats::jetstream::stream::Stream;
use bytes::Bytes;
use futures_util::TryStreamExt;

use super::message::Wire;
use super::nats::Nats;
use super::trouble::{Trouble, passing, unconfirmed};
use crate::base::calendar::Date;
use crate::base::partition::Partitions;

const ALL: &str = "all";

/// Which run a message is, by its subject.
#[derive(Clone, Copy, PartialEq)]
pub struct Published {
    pub partitions: Partitions,
    pub day: Date,
}

impl Published {
    /// Absent for the end of a subject that is no run's.
    fn named(ending: &str) -> Option<Self> {
        let (partitions, day) = ending.split_once('.')?;
        let partitions = if partitions == ALL { Partitions::ALL } else { partitions.parse().ok()? };
        let published = Self { partitions, day: day.parse().ok()? };
        (published.name() == ending).then_some(published)
    }

    fn name(self) -> String {
        let Self { partitions, day } = self;
        if partitions == Partitions::ALL { format!("{ALL}.{day}") } else { format!("{partitions}.{day}") }
    }
}

#[derive(PartialEq)]
pub enum Sent {
    Taken,
    /// Somebody else has published since the stream was opened.
    Overtaken,
}

/// The stream as it was when it was opened.
pub struct Results<'a> {
    nats: &'a Nats,
    stream: Stream,
    /// A run's subject, without its partitions and day.
    prefix: String,
    /// Of all instances, oldest first.
    pub runs: Vec<Published>,
    last_sequence: u64,
}

impl<'a> Results<'a> {
    pub async fn open(nats: &'a Nats) -> Result<Self, Trouble> {
        let results = format!("{}.results.", nats.settings.prefix);
        let stream = nats.stream(&format!("{}_RESULTS", nats.settings.stream), &results).await?;
        let prefix = format!("{results}nightly.");
        let mut subjects = stream.info_with_subjects(format!("{prefix}>")).await.map_err(passing)?;
        let last_sequence = subjects.info.state.last_sequence;
        let mut runs = Vec::new();
        while let Some((subject, _count)) = subjects.try_next().await.map_err(passing)? {
            runs.extend(subject.strip_prefix(&prefix).and_then(Published::named));
        }
        runs.sort_by_key(|run| run.day);
        Ok(Self { nats, stream, prefix, runs, last_sequence })
    }

    /// The server takes it only if nothing else has come meanwhile, so that holds across any crash and any instances.
    pub async fn publish(&mut self, run: Published, json: Vec<u8>) -> Result<Sent, Trouble> {
        let subject = self.subject(run);
        let mut headers = Wire::Json.headers();
        headers.insert(NATS_EXPECTED_LAST_SUBJECT_SEQUENCE, "0");
        headers.insert(NATS_EXPECTED_LAST_SEQUENCE, self.last_sequence.to_string());
        let sent =
            async { self.nats.jetstream.publish_with_headers(subject.clone(), headers, json.into()).await?.await };
        match sent.await {
            Ok(confirmation) => {
                self.last_sequence = confirmation.sequence;
                Ok(Sent::Taken)
            }
            Err(error) if error.kind() == PublishErrorKind::WrongLastSequence => Ok(Sent::Overtaken),
            Err(error) => Err(unconfirmed(&subject, &error)),
        }
    }

    pub async fn read(&self, run: Published) -> Result<Bytes, Trouble> {
        let message = self.stream.get_last_raw_message_by_subject(&self.subject(run)).await.map_err(passing)?;
        Ok(message.payload)
    }

    pub fn subject(&self, run: Published) -> String {
        format!("{}{}", self.prefix, run.name())
    }
}

//! The stream of nightly results. What it has is what accounting got, whatever became of the store that sent it.

use async_nats::header::NATS_EXPECTED_LAST_SUBJECT_SEQUENCE;
use async_nats::jetstream::context::PublishErrorKind;
use async_nats::jetstream::stream::{LastRawMessageErrorKind, Stream};
use bytes::Bytes;

use super::message::Wire;
use super::nats::Nats;
use super::trouble::{Trouble, passing};
use crate::base::calendar::Date;
use crate::base::partition::Partitions;

/// The nightly runs of the instances that own these partitions.
pub struct Results<'a> {
    nats: &'a Nats,
    stream: Stream,
    /// A run's subject, without its day.
    prefix: String,
}

impl<'a> Results<'a> {
    pub async fn open(nats: &'a Nats, partitions: Partitions) -> Result<Self, Trouble> {
        let prefix = format!("{}.results.", nats.settings.prefix);
        let stream = nats.stream(&format!("{}_RESULTS", nats.settings.stream), &prefix).await?;
        let part = if partitions == Partitions::ALL { "all".to_owned() } else { partitions.to_string() };
        Ok(Self { nats, stream, prefix: format!("{prefix}nightly.{part}.") })
    }

    /// Publishes a day's run, or returns the one that is there already. The server decides, so it holds across any crash.
    pub async fn publish(&self, day: Date, json: Vec<u8>) -> Result<Option<Bytes>, Trouble> {
        let subject = self.subject(day);
        let mut headers = Wire::Json.headers();
        headers.insert(NATS_EXPECTED_LAST_SUBJECT_SEQUENCE, "0");
        let sent = async { self.nats.jetstream.publish_with_headers(subject, headers, json.into()).await?.await };
        match sent.await {
            Ok(_) => Ok(None),
            Err(error) if error.kind() == PublishErrorKind::WrongLastSequence => {
                let earlier = self.of(day).await?.ok_or_else(|| passing(error))?;
                Ok(Some(earlier))
            }
            Err(error) => Err(passing(error)),
        }
    }

    pub async fn of(&self, day: Date) -> Result<Option<Bytes>, Trouble> {
        self.last_on(&self.subject(day)).await
    }

    pub async fn latest(&self) -> Result<Option<Bytes>, Trouble> {
        self.last_on(&format!("{}*", self.prefix)).await
    }

    fn subject(&self, day: Date) -> String {
        format!("{}{day}", self.prefix)
    }

    async fn last_on(&self, subject: &str) -> Result<Option<Bytes>, Trouble> {
        match self.stream.get_last_raw_message_by_subject(subject).await {
            Ok(message) => Ok(Some(message.payload)),
            Err(error) if error.kind() == LastRawMessageErrorKind::NoMessageFound => Ok(None),
            Err(error) => Err(passing(error)),
        }
    }
}

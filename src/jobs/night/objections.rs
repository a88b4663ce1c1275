//! Why accounting should not get a run before somebody has looked at it.

use anyhow::Result;
use rust_decimal::Decimal;

use super::books::Books;
use super::run::Run;
use crate::base::calendar::Date;
use crate::base::money::Cents;
use crate::jobs::desk::{Desk, KnownAt};
use crate::valuation::{LeftOut, Valuation};

/// What counted in an earlier run and does not now, although no event says so.
#[derive(Clone, Copy, Default, PartialEq)]
struct Losses {
    covers: u64,
    /// They are held now.
    events: u64,
}

impl Losses {
    /// Between two valuations of one day.
    fn between(earlier: &Valuation, again: &Valuation) -> Self {
        let fewer = (earlier.total.covers - again.total.covers).max(0) as u64;
        let is_counted = earlier.left_out.is_some();
        let left_out = if is_counted { again.left_out_by_cause.more_than(&earlier.left_out_by_cause) } else { 0 };
        Self { covers: fewer.max(left_out), events: again.held.saturating_sub(earlier.held) }
    }

    fn told(self, since: Date) -> Option<String> {
        let Self { covers, events } = self;
        if covers > 0 {
            return Some(format!(
                "{covers} covers that were valued on {since} have dropped out without an event of theirs"
            ));
        }
        (events > 0).then(|| format!("{events} events that counted on {since} are held now"))
    }

    fn least(self, other: Self) -> Self {
        Self { covers: self.covers.min(other.covers), events: self.events.min(other.events) }
    }
}

impl Desk<'_> {
    pub(super) fn objections(self, run: &Run, earlier: &[Run], books: &Books) -> Result<Vec<String>> {
        let since = books.booked.at;
        let loss = match earlier {
            [previous] if previous.partitions() == run.partitions() => self.losses_since(previous, run)?.told(since),
            _ => self.loss_across_split(earlier, books)?,
        };
        let causes = &run.valuation.left_out_by_cause;
        let cause = if causes.is_empty() { String::new() } else { format!("; left out: {causes}") };
        let mut objections = Vec::from_iter(loss.map(|loss| loss + &cause));
        if let Some(limit) = self.config.settings.nightly.max_change
            && is_jump(books.booked.reserve.total(), run.valuation.total.total_reserve, limit)
        {
            objections.push(format!("the reserve has moved by more than nightly.max_change allows since {since}"));
        }
        Ok(objections)
    }

    /// The earlier day is valued again, with the events that were known then.
    fn losses_since(self, previous: &Run, run: &Run) -> Result<Losses> {
        let then = &previous.valuation;
        let now = &run.valuation;
        let known_then = then.provenance.log_position;
        let is_same_footing = previous.made_by == run.made_by
            && then.provenance.configuration == now.provenance.configuration
            && known_then <= now.provenance.log_position;
        let mut losses = Losses::default();
        if !is_same_footing {
            // The view answers quickly, and mostly shows no loss. It also covers a log that came in another order.
            losses = Losses::between(then, &self.value(then.at, None)?);
        }
        if losses != Losses::default() && known_then < now.provenance.log_position {
            let knowing_as_much = Desk { known_at: Some(KnownAt::Position(known_then)), ..self };
            losses = losses.least(Losses::between(then, &knowing_as_much.value(then.at, None)?));
        }
        let outgrown = now.left_out_by_cause.beyond_limit().saturating_sub(then.left_out_by_cause.beyond_limit());
        Ok(Losses { covers: losses.covers.max(outgrown), ..losses })
    }

    /// Log positions of other partitions say nothing here, so a back-dated exit cannot be told from a lost event.
    fn loss_across_split(self, earlier: &[Run], books: &Books) -> Result<Option<String>> {
        let since = books.booked.at;
        let again = self.value(since, None)?;
        let fewer = (books.covers - again.total.covers).max(0) as u64;
        let mut left_out = LeftOut::default();
        for earlier in earlier {
            left_out.merge(&earlier.valuation.left_out_by_cause);
        }
        let lost = fewer.max(again.left_out_by_cause.more_than(&left_out));
        Ok((lost > 0).then(|| {
            format!(
                "{lost} covers of {since} are missing since the partitions changed, unless back-dated events ended them"
            )
        }))
    }
}

fn is_jump(from: Cents, to: Cents, limit: Decimal) -> bool {
    (to - from).abs().euros() > from.abs().euros() * limit
}

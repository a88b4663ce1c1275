//! Makes a night's run, and explains the difference between two.

use anyhow::{Result, ensure};
use chrono::Utc;

use super::books::Books;
use super::kept_back::KeptBack;
use super::prior_years::PriorYears;
use super::run::Run;
use crate::base::calendar::Date;
use crate::closing::Journal;
use crate::jobs::desk::{Desk, KnownAt};
use crate::jobs::value::Details;
use crate::valuation::{ByPartition, Difference, Revaluations, Valuation};

pub enum Night {
    Made(Box<Run>),
    KeptBack,
}

impl Desk<'_> {
    /// The run of a day after the store's last one.
    pub fn night(self, day: Date) -> Result<Night> {
        let folder = &self.store.folder;
        let mut run = match KeptBack::released(folder)?.filter(|released| released.run.day() == day) {
            Some(KeptBack { objections, run }) => Run { released_despite: objections, ..run },
            None => self.first_run(day)?,
        };
        let previous = Vec::from_iter(Run::last(folder)?);
        let objections = self.follow(&mut run, &previous)?;
        if !objections.is_empty() {
            return self.keep_back(KeptBack { objections, run });
        }
        run.save(folder)?;
        KeptBack::clear(folder)?;
        Ok(Night::Made(Box::new(run)))
    }

    /// Lets a stored run go on from the runs that accounting really has, which another store may have sent.
    pub fn night_after(self, mut run: Run, published: &[Run]) -> Result<Night> {
        let folder = &self.store.folder;
        let journal = run.journal.clone();
        let objections = match published {
            // It was judged against that one when it was made.
            [previous] if previous.made_by == run.made_by && run.made_by.is_some() => {
                self.book_after(&mut run, published)?;
                Vec::new()
            }
            _ => self.follow(&mut run, published)?,
        };
        if !objections.is_empty() {
            Run::remove_from(folder, run.day())?;
            return self.keep_back(KeptBack { objections, run });
        }
        if run.journal != journal {
            run.save(folder)?;
        }
        Ok(Night::Made(Box::new(run)))
    }

    fn keep_back(self, kept: KeptBack) -> Result<Night> {
        kept.save(&self.store.folder)?;
        Ok(Night::KeptBack)
    }

    /// It has no journal yet.
    fn first_run(self, day: Date) -> Result<Run> {
        let mut valuer = self.valuer()?;
        let mut by_partition = ByPartition::default();
        let valuation =
            self.value_from(&mut valuer, day, Details { covers: None, by_partition: Some(&mut by_partition) })?;
        let late = self.late(&mut valuer, day)?;
        let snapshot = valuer.snapshot();
        Ok(Run {
            ran_at: Utc::now(),
            valuation,
            journal: Journal::default(),
            made_by: Some(format!("{:016x}-{}", snapshot.store_id(), env!("BESTAND_SOURCE_HASH"))),
            by_partition: Some(by_partition),
            released_despite: Vec::new(),
            late,
        })
    }

    /// Gives the run its journal, and returns the objections to it.
    fn follow(self, run: &mut Run, earlier: &[Run]) -> Result<Vec<String>> {
        match self.book_after(run, earlier)? {
            Some(books) if run.released_despite.is_empty() => self.objections(run, earlier, &books),
            _ => Ok(Vec::new()),
        }
    }

    /// Without an earlier run, the journal stays as it is.
    fn book_after(self, run: &mut Run, earlier: &[Run]) -> Result<Option<Books>> {
        let books = Books::before(run, earlier)?;
        if let Some(books) = &books {
            let PriorYears { to_seals, late } = self.prior_years(run, earlier)?;
            run.journal = to_seals;
            run.journal.append(Journal::of_night(&books.booked, late, &run.valuation, &self.config.settings.accounts));
        }
        Ok(books)
    }

    pub fn difference(self, from: Date, to: Date) -> Result<Difference> {
        let earlier = Run::load(&self.store.folder, from)?.valuation;
        let later = Run::load(&self.store.folder, to)?.valuation;
        let owned = self.store.snapshot()?.partitions();
        for Valuation { at, provenance, .. } in [&earlier, &later] {
            let valued = provenance.partitions;
            ensure!(valued == owned, "the run of {at} is of the partitions {valued}, and the store now has {owned}");
        }
        let knowing_as_much_as = |run: &Valuation| Desk {
            method: later.provenance.method,
            known_at: Some(KnownAt::Position(run.provenance.log_position)),
            ..self
        };
        let today = Revaluations {
            again: knowing_as_much_as(&earlier).value(from, None)?,
            accrued: knowing_as_much_as(&earlier).value(to, None)?,
            current: knowing_as_much_as(&later).value(to, None)?,
        };
        Ok(Difference::new(&earlier, &later, &today))
    }
}

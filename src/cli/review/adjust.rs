//! `adjust`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use chrono::Datelike;
use rust_decimal::Decimal;

use crate::base::calendar::{Date, Year};
use crate::base::limits;
use crate::base::money::Cents;
use crate::cli::args::{Out, Reading, Reckoning};
use crate::cli::parse;
use crate::cli::session::Session;
use crate::cover::Limit;
use crate::input::{Source, read_age_limits};
use crate::jobs::{Budget, Desk};
use crate::report::{Block, pages};
use crate::review::adjust::{AgeLimit, LimitKind, Plan, Preview};
use crate::system::files::{self, Keeping, NewFile};
use crate::tariff::{Role, Tariff};

#[derive(clap::Args)]
pub struct Adjust {
    /// The codes of the tariffs
    #[arg(value_name = "TARIFF", required = true)]
    tariffs: Vec<String>,
    /// The day of the adjustment [default: that of each tariff's next basis, or of its newest]
    #[arg(long, value_name = "DATE", value_parser = parse::date)]
    at: Option<Date>,
    /// The most that a monthly premium may rise
    #[arg(long, value_name = "EUROS", value_parser = parse::euros(limits::AMOUNT))]
    max_increase: Option<Decimal>,
    /// The same as a share of the premium; the lower limit wins
    #[arg(long, value_name = "RATE", value_parser = parse::rate(limits::RISK_LOADING))]
    max_increase_rate: Option<Decimal>,
    /// Columns from_age, to_age, max_increase, max_increase_rate: limits by tariff age, beside those two
    #[arg(long, value_name = "FILE")]
    limits: Option<PathBuf>,
    /// The most that one person's monthly gross premiums in these tariffs may rise together, after all other limits
    #[arg(long, value_name = "EUROS", value_parser = parse::euros(limits::AMOUNT))]
    person_max_increase: Option<Decimal>,
    /// Grant the limits as a discount through this year, and not for life
    #[arg(long, value_name = "YEAR", value_parser = parse::year())]
    discount_until: Option<Year>,
    /// Find the tightest limit that this much from the RfB pays for
    #[arg(long, value_name = "EUROS", value_parser = parse::euros(limits::ACTUAL))]
    budget: Option<Decimal>,
    /// Which of the two limits the budget sets
    #[arg(long, value_name = "LIMIT", default_value = "euros", value_parser = parse::word::<LimitKind>())]
    budget_sets: LimitKind,
    /// Write the premium_adjustment events as JSON Lines, for `import` or `publish`
    #[arg(long, value_name = "FILE")]
    events: Option<PathBuf>,
    #[command(flatten)]
    out: Out,
    #[command(flatten)]
    reading: Reading,
}

impl Adjust {
    pub fn run(self, session: &Session) -> Result<()> {
        let rules = &session.config()?.rules;
        let tariffs = self.tariffs(session)?;
        let at = self.day(&tariffs, session.today()?)?;
        self.check_arguments()?;
        self.check_discount(at)?;
        let plan = Plan {
            rules,
            tariffs: &tariffs,
            at,
            limit: Limit {
                max_increase: self.max_increase,
                max_increase_rate: self.max_increase_rate,
                discount_until: self.discount_until,
            },
            age_limits: &self.age_limits(session)?,
            person_limit: self.person_max_increase.map(Cents::of),
        };
        let preview = session.at_desk("Adjusting", Reckoning::default(), |desk| self.preview(desk, plan))?;
        let mut document = pages::review::preview(&preview);
        if let Some(path) = &self.events {
            document.add(Block::Text(format!(
                "The events are in {}. Nothing is stored until they are imported or published.",
                path.display()
            )));
        }
        session.show(&preview, &document, &self.out.files)
    }

    fn tariffs<'s>(&self, session: &'s Session) -> Result<Vec<&'s Tariff>> {
        let mut tariffs: Vec<&Tariff> = Vec::new();
        for code in &self.tariffs {
            let tariff = session.tariff(code)?;
            ensure!(tariffs.iter().all(|named| named.index != tariff.index), "tariff {code} is named twice");
            ensure!(
                tariff.role != Some(Role::Emergency),
                "tariff {code} is an emergency tariff, whose premium follows the basis in force without an adjustment"
            );
            tariffs.push(tariff);
        }
        Ok(tariffs)
    }

    fn day(&self, tariffs: &[&Tariff], today: Date) -> Result<Date> {
        if let Some(day) = self.at {
            return Ok(day);
        }
        let days: BTreeSet<_> = tariffs.iter().map(|tariff| usual_day(tariff, today)).collect();
        if let [day] = Vec::from_iter(days)[..] {
            return Ok(day);
        }
        let named = tariffs.iter().map(|tariff| format!("{} on {}", tariff.code, usual_day(tariff, today)));
        bail!("the tariffs' bases begin on different days ({}); choose one with --at", Vec::from_iter(named).join(", "))
    }

    fn age_limits(&self, session: &Session) -> Result<Vec<AgeLimit>> {
        let Some(path) = &self.limits else { return Ok(Vec::new()) };
        let file = read_age_limits(&Source::file(path)?, &self.reading.hints())?;
        for warning in file.warnings {
            session.warn(warning);
        }
        Ok(file.ranges)
    }

    fn check_arguments(&self) -> Result<()> {
        ensure!(
            self.budget.is_none() || self.person_max_increase.is_none(),
            "--budget cannot be combined with --person-max-increase, under which a tighter limit may cost less; \
             try values of --max-increase instead"
        );
        let budgeted_limit =
            if self.budget_sets == LimitKind::Euros { self.max_increase } else { self.max_increase_rate };
        ensure!(
            self.budget.is_none() || budgeted_limit.is_none(),
            "the budget sets that limit; leave it out, or choose the other with --budget-sets"
        );
        if let Some(path) = &self.events {
            let is_table = matches!(files::extension(path).as_str(), "csv" | "xlsx");
            ensure!(!is_table, "--events writes JSON Lines; name a .jsonl file");
        }
        Ok(())
    }

    fn check_discount(&self, at: Date) -> Result<()> {
        let Some(last_year) = self.discount_until else { return Ok(()) };
        ensure!(last_year >= at.year(), "--discount-until {last_year} lies before the adjustment on {at}");
        let amounts = [self.max_increase, self.max_increase_rate, self.person_max_increase, self.budget];
        ensure!(
            amounts.iter().any(Option::is_some) || self.limits.is_some(),
            "--discount-until says how a limit is granted, but there is none; give one, such as --max-increase"
        );
        Ok(())
    }

    /// Also writes the events, if they are asked for.
    fn preview(&self, desk: Desk<'_>, plan: Plan<'_>) -> Result<Preview> {
        let budget = self.budget.map(|euros| Budget { amount: Cents::of(euros), sets: self.budget_sets });
        let Some(path) = &self.events else { return desk.adjust(plan, budget, None) };
        let mut events = NewFile::create(path, Keeping::Output)?;
        let preview = desk.adjust(plan, budget, Some(&mut events))?;
        events.finish()?;
        Ok(preview)
    }
}

/// The day of the tariff's next basis, or else of its newest.
fn usual_day(tariff: &Tariff, today: Date) -> Date {
    let next = tariff.bases.iter().find(|basis| basis.spec.valid_from > today);
    let basis = next.or(tariff.bases.last());
    basis.map(|basis| basis.spec.valid_from).unwrap_or_default()
}

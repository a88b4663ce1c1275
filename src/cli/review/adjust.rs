//! `adjust`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use rust_decimal::Decimal;

use crate::base::calendar::Date;
use crate::base::limits;
use crate::base::money::Cents;
use crate::cli::args::{Out, Reckoning};
use crate::cli::parse;
use crate::cli::session::Session;
use crate::cover::Limit;
use crate::jobs::{Budget, Desk};
use crate::report::{Block, pages};
use crate::review::adjust::{LimitKind, Plan, Preview};
use crate::system::files::{self, Keeping, NewFile};
use crate::tariff::Tariff;

#[derive(clap::Args)]
pub struct Adjust {
    /// The tariff's code
    tariff: String,
    /// The day of the adjustment [default: that of the tariff's next basis, or of its newest]
    #[arg(long, value_name = "DATE", value_parser = parse::date)]
    at: Option<Date>,
    /// The most that a monthly premium may rise
    #[arg(long, value_name = "EUROS", value_parser = parse::euros(limits::AMOUNT))]
    max_increase: Option<Decimal>,
    /// The same as a share of the premium; the lower limit wins
    #[arg(long, value_name = "RATE", value_parser = parse::rate(limits::RISK_LOADING))]
    max_increase_rate: Option<Decimal>,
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
}

impl Adjust {
    pub fn run(self, session: &Session) -> Result<()> {
        let rules = &session.config()?.rules;
        let tariff = session.tariff(&self.tariff)?;
        self.check_arguments()?;
        let at = self.at.unwrap_or(usual_day(tariff, session.today()?));
        let limit = Limit { max_increase: self.max_increase, max_increase_rate: self.max_increase_rate };
        let plan = Plan { rules, tariff, at, limit };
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

    fn check_arguments(&self) -> Result<()> {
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

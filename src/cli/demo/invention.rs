//! The synthetic files that other departments would deliver.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Error, Result};

use crate::base::calendar::{Year, year_end};
use crate::cli::args::Reckoning;
use crate::cli::session::Session;
use crate::config::Config;
use crate::review::basis_for;
use crate::synthetic::{PoolYear, actuals_section, claims_file, observed_claims, pool_share};
use crate::system::files::{self, Keeping};

const REVIEWED_TARIFF: &str = "KOMPAKT";
pub const COMMENTS: &str = "\
tariff,trigger,comment
BE65,mortality,Synthetic comment: the basis still has an older table of mortality.
KHT,mortality,Synthetic comment: the basis still has an older table of mortality.
KOMPAKT,claims,Synthetic comment: claims have risen in each of the last three years.
PFLEGE,mortality,Synthetic comment: the basis still has an older table of mortality.
";
const SYNTHETIC: &str = "# Synthetic figures.\n";

/// Gives each year an external block, as the pool's manager would report it.
pub fn invent_pool_share(config: &Path, persons: u64) -> Result<()> {
    for PoolYear { year, block } in pool_share(&Config::load(config)?.rules, persons) {
        let path = year_file(config, year);
        let given = without_comments(&fs::read_to_string(&path)?);
        files::write(&path, format!("{SYNTHETIC}{given}{block}").as_bytes(), Keeping::Output)?;
    }
    Ok(())
}

fn year_file(config: &Path, year: Year) -> PathBuf {
    config.join(format!("years/{year}.toml"))
}

/// Does what accounting and the claims system would: gives the year its actuals, its `credit_factor` and its claims.
pub fn invent_actuals(session: &Session, year: Year, claims_folder: &Path) -> Result<()> {
    let rules = &session.config()?.rules;
    let calculated = session.at_desk("Folding", Reckoning::default(), |desk| desk.closing(year))?;
    let path = year_file(&session.globals.config, year);
    let given = without_comments(&fs::read_to_string(&path)?);
    let net_return = rules.year(year).and_then(|year| year.net_return).unwrap_or_default();
    let observed = observed_claims(&calculated, rules, session.tariff(REVIEWED_TARIFF)?);
    for claims in &observed {
        files::write(&claims_folder.join(format!("{}.csv", claims.tariff)), claims.text.as_bytes(), Keeping::Output)?;
    }
    let actuals = actuals_section(&calculated, net_return, &observed);
    let factor = calculated.direct_credit.remedy.unwrap_or_default();
    // A key after the external block would belong to it.
    let text = format!("{SYNTHETIC}{factor}\n{given}{actuals}");
    files::write(&path, text.as_bytes(), Keeping::Output)
}

fn without_comments(toml: &str) -> String {
    let kept = toml.lines().filter(|line| !line.starts_with('#') && !line.is_empty());
    kept.flat_map(|line| [line, "\n"]).collect()
}

/// Gives the actuary observed claims to review.
pub fn invent_claims(session: &Session, year: Year, path: &Path) -> Result<()> {
    let tariff = session.tariff(REVIEWED_TARIFF)?;
    let basis = basis_for(tariff, year_end(year), None).map_err(Error::msg)?;
    files::write(path, claims_file(basis, year).as_bytes(), Keeping::Output)
}

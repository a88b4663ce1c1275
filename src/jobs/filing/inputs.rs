//! The files that a report takes beside the store.

use std::path::PathBuf;

use crate::base::calendar::Age;
use crate::config::ReportSettings;
use crate::input::Hints;

#[derive(Default)]
pub struct Inputs {
    /// A folder with one file for each tariff.
    pub claims: Option<PathBuf>,
    /// The trigger leaves out the rows of claims whose duration is below so many years.
    pub skipped_years: Age,
    pub mortality: Option<PathBuf>,
    /// For the bases without a sex.
    pub mortality_column: Option<String>,
    pub comments: Option<PathBuf>,
    pub hints: Hints,
}

impl From<ReportSettings> for Inputs {
    fn from(settings: ReportSettings) -> Self {
        Self {
            claims: settings.claims_folder,
            skipped_years: settings.skip_years,
            mortality: settings.mortality_file,
            mortality_column: settings.mortality_column,
            comments: settings.comments_file,
            hints: Hints::default(),
        }
    }
}

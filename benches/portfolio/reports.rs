//! The reports beside the closing, which most of them should not outlast.

use anyhow::Result;

use crate::process::Measured;
use crate::site::Site;
use crate::table::Tables;
use crate::year::CLOSE;

const ROUNDS: usize = 3;
const LIKE_CLOSE: [&str; 7] = [
    "report gains 2025 --out report.html",
    "report quarter 2025-12-31 --out report.xlsx",
    "report notes 2025 --out report.xlsx",
    "report premium-increases 2025 --out report.xlsx",
    "report statistics 2025 --out report.csv",
    "report transfer-values 2025 --out report.csv",
    "report transfer-values 2025 --out report.xlsx",
];
const FURTHER: [&str; 2] =
    ["report trustee 2025 --claims demo/claims --out report.html", "report inbv 2025 --out report.csv"];

impl Site<'_> {
    pub fn reports(&self, tables: &mut Tables) -> Result<()> {
        tables.section("The reports");
        let mut closings = Vec::new();
        let mut reports = LIKE_CLOSE.map(|_| Vec::new());
        for _ in 0..ROUNDS {
            closings.push(self.run(CLOSE)?);
            for (command, runs) in LIKE_CLOSE.iter().zip(&mut reports) {
                runs.push(self.run(command)?);
            }
        }
        let closing = Measured::median(closings);
        let mut print = |command: &str, measured: &Measured| {
            tables.step(
                &format!("`{command}`"),
                measured,
                format_args!("{:.2} × close", measured.seconds / closing.seconds),
            );
        };
        print(CLOSE, &closing);
        for (command, runs) in LIKE_CLOSE.iter().zip(reports) {
            print(command, &Measured::median(runs));
        }

        // For its synthetic claims of each tariff.
        self.run("demo")?;
        for command in FURTHER {
            print(command, &self.run(command)?);
        }
        Ok(())
    }
}

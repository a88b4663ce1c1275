//! The differences from the administration system, by tariff and basis.

use crate::cover::Field;
use crate::report::chart::{Chart, RankedBar};
use crate::report::value::in_percent;
use crate::report::{Block, Document, Table, Value, grouped, table};
use crate::valuation::{Ages, BasisFinding, ByBasis, ComparedSums, Suspect};

const MOST_BARS: usize = 15;

/// A field that is compared, and what the page calls its figures.
struct Subject {
    field: Field,
    noun: &'static str,
}

const SUBJECTS: [Subject; 2] = [
    Subject { field: Field::LegacyReserve, noun: "reserve" },
    Subject { field: Field::BilledPremium, noun: "premium" },
];

impl Subject {
    fn among<'f>(&self, findings: &'f [BasisFinding<'f>]) -> Vec<&'f BasisFinding<'f>> {
        findings.iter().filter(|finding| finding.field == self.field).collect()
    }
}

pub fn add_by_basis(document: &mut Document, by_basis: &ByBasis) {
    let findings = by_basis.findings();
    for finding in findings.iter().filter(|finding| points_to_basis(finding)) {
        document.add(Block::Warning(warning(finding)));
    }
    for subject in &SUBJECTS {
        let mut differing = subject.among(&findings);
        differing.retain(|finding| finding.suspect.is_some());
        if !differing.is_empty() {
            document.add(chart(subject, &differing));
            document.add(Block::Overview(differences(subject, &differing)));
        }
    }
    document.add(Block::Overview(examples(&findings)));
    for subject in &SUBJECTS {
        document.add(Block::Overview(sums(subject, subject.among(&findings))));
    }
}

fn points_to_basis(finding: &BasisFinding<'_>) -> bool {
    finding.suspect == Some(Suspect::Basis)
}

fn warning(finding: &BasisFinding<'_>) -> String {
    let BasisFinding { field, basis, .. } = finding;
    let unexplained = grouped(finding.unexplained);
    let compared = grouped(finding.sums.compared);
    let ages = match finding.ages {
        Some(Ages { youngest, oldest }) if youngest < oldest => format!(", at the ages {youngest} to {oldest}"),
        Some(Ages { youngest, .. }) => format!(", all at the age {youngest}"),
        None => String::new(),
    };
    format!(
        "basis {basis}: {field} differs by more than rounding for {unexplained} of {compared} covers{ages}; \
         compare the basis and its tables with the administration system's"
    )
}

fn chart(subject: &Subject, differing: &[&BasisFinding<'_>]) -> Chart {
    let mut title = format!("Where the {}s differ: the deviation in euros", subject.noun);
    if differing.len() > MOST_BARS {
        title += &format!(" (the largest {MOST_BARS} of {})", differing.len());
    }
    Chart::Ranking { title, bars: differing.iter().take(MOST_BARS).map(|finding| bar(finding)).collect() }
}

fn bar(finding: &BasisFinding<'_>) -> RankedBar {
    let mut remark = format!("{} of {} covers", grouped(finding.sums.differing), grouped(finding.sums.compared));
    if finding.suspect == Some(Suspect::Rounding) {
        remark += ", by rounding";
    } else if let Some(relative) = finding.relative.filter(|_| points_to_basis(finding)) {
        remark += &format!(", {} of ours", in_percent(relative));
    }
    let basis = finding.basis;
    let mut name = vec![Value::from(&basis.tariff), basis.valid_from.into()];
    name.extend(basis.sex.map(|sex| Value::from(format!("({sex})"))));
    RankedBar { name, amount: finding.sums.deviation, remark, stands_out: points_to_basis(finding) }
}

fn differences(subject: &Subject, differing: &[&BasisFinding<'_>]) -> Table {
    let name = format!("{}_differences", subject.noun);
    let title = format!("Differences in {}, by tariff and basis", subject.field);
    table!(&name, title, finding in differing => {
        tariff: &finding.basis.tariff,
        basis: finding.basis.valid_from,
        sex: finding.basis.sex.map(Value::word),
        suspect: finding.suspect.map(Value::word),
        compared: finding.sums.compared,
        differing: finding.sums.differing,
        deviation: finding.sums.deviation,
        relative: Value::percent(finding.relative),
        mean: finding.mean,
        largest: finding.largest,
    })
}

/// Of every basis, whether it differs or not.
fn sums(subject: &Subject, mut findings: Vec<&BasisFinding<'_>>) -> Table {
    let name = format!("{}_sums", subject.noun);
    let title = format!("Sums of {} and of ours", subject.field);
    let mut table = Table::new(&name, title, ["tariff", "basis", "sex", "compared", "theirs", "ours", "difference"]);
    let figures = |sums: &ComparedSums| -> [Value; 4] {
        [sums.compared.into(), sums.theirs.into(), sums.ours.into(), sums.difference.into()]
    };
    let mut total = ComparedSums::default();
    findings.sort_by_key(|finding| finding.basis);
    for BasisFinding { basis, sums, .. } in findings {
        let names = [Value::text(&basis.tariff), basis.valid_from.into(), basis.sex.map(Value::word).into()];
        table.add_row(names.into_iter().chain(figures(sums)));
        total.add(sums);
    }
    if total.compared > 0 {
        table.add_strong_row(["total".into(), Value::Empty, Value::Empty].into_iter().chain(figures(&total)));
    }
    table
}

/// The list of all differences is cut short, and one wrong basis may fill it.
fn examples(findings: &[BasisFinding<'_>]) -> Table {
    let unexplained = findings.iter().filter(|finding| finding.unexplained > 0);
    let rows = unexplained.flat_map(|finding| finding.examples);
    table!("examples", "The largest differences on each basis, unless all are rounding", row in rows => {
        tariff: &row.basis.tariff,
        basis: row.basis.valid_from,
        person: &row.person,
        cover: &row.cover,
        id: &row.id,
        age: row.age,
        field: Value::word(row.field),
        theirs: row.theirs,
        ours: row.ours,
        difference: row.difference,
    })
}

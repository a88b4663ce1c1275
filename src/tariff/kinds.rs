//! The words that classify tariffs and bases.

use crate::base::keyword::keywords;

keywords! {
    /// Line of business (Versicherungsart).
    Line {
        Full = "full" | "voll" | "vollversicherung",
        Supplementary = "supplementary" | "zusatz" | "zusatzversicherung",
        DailySickness = "daily_sickness" | "krankentagegeld",
        HospitalDaily = "hospital_daily" | "krankenhaustagegeld",
        CareSupplementary = "care_supplementary" | "pflegezusatz",
        CareSubsidised = "care_subsidised" | "gefoerdertepflegevorsorge",
        CareCompulsory = "care_compulsory" | "pflegepflicht",
    }
}

impl Line {
    /// Whether § 150(1) VAG grants the line a direct credit.
    pub fn gets_direct_credit(self) -> bool {
        matches!(self, Self::Full | Self::Supplementary | Self::CareSupplementary | Self::CareSubsidised)
    }
}

keywords! {
    /// The part of the business that the gain decomposition reports apart.
    Segment {
        Substitutive = "substitutive",
        CareCompulsory = "care_compulsory",
        NonSubstitutive = "non_substitutive",
        CareSubsidised = "care_subsidised",
        NonLife = "non_life",
    }
}

impl Segment {
    pub fn of(line: Line) -> Self {
        match line {
            Line::Full | Line::DailySickness => Self::Substitutive,
            Line::CareCompulsory => Self::CareCompulsory,
            Line::CareSubsidised => Self::CareSubsidised,
            Line::Supplementary | Line::HospitalDaily | Line::CareSupplementary => Self::NonSubstitutive,
        }
    }

    /// Whether it takes the place of statutory health or care insurance (§§ 146, 148 VAG).
    pub fn is_substitutive(self) -> bool {
        matches!(self, Self::Substitutive | Self::CareCompulsory)
    }
}

keywords! {
    /// A tariff's column in form F.230: eight for business calculated like life insurance, and three for the rest.
    FormColumn {
        Full = "full",
        DailySickness = "daily_sickness",
        HospitalDaily = "hospital_daily",
        CareSubsidised = "care_subsidised",
        CareCosts = "care_costs",
        CareDaily = "care_daily",
        CareCompulsory = "care_compulsory",
        Other = "other",
        Travel = "travel",
        ResidualDebt = "residual_debt",
        OtherNonLife = "other_non_life",
    }
}

impl FormColumn {
    /// The column of F.230.01.02 and F.230.01.05 with this code; 20 stands for SP0020.
    pub fn life(code: u16) -> Option<Self> {
        match code {
            10 => Some(Self::Full),
            20 => Some(Self::DailySickness),
            30 => Some(Self::HospitalDaily),
            40 => Some(Self::CareSubsidised),
            50 => Some(Self::CareCosts),
            60 => Some(Self::CareDaily),
            70 => Some(Self::CareCompulsory),
            80 => Some(Self::Other),
            _ => None,
        }
    }

    /// The column of F.230.01.03 with this code.
    pub fn non_life(code: u16) -> Option<Self> {
        match code {
            10 => Some(Self::Travel),
            20 => Some(Self::ResidualDebt),
            30 => Some(Self::OtherNonLife),
            _ => None,
        }
    }

    pub fn of(line: Line, segment: Segment) -> Self {
        if segment == Segment::NonLife {
            return Self::OtherNonLife;
        }
        match line {
            Line::Full => Self::Full,
            Line::Supplementary => Self::Other,
            Line::DailySickness => Self::DailySickness,
            Line::HospitalDaily => Self::HospitalDaily,
            Line::CareSupplementary => Self::CareDaily,
            Line::CareSubsidised => Self::CareSubsidised,
            Line::CareCompulsory => Self::CareCompulsory,
        }
    }

    /// The line of an external block in this column.
    pub fn line(self) -> Line {
        match self {
            Self::Full => Line::Full,
            Self::DailySickness => Line::DailySickness,
            Self::HospitalDaily => Line::HospitalDaily,
            Self::CareSubsidised => Line::CareSubsidised,
            Self::CareCosts | Self::CareDaily => Line::CareSupplementary,
            Self::CareCompulsory => Line::CareCompulsory,
            Self::Other | Self::Travel | Self::ResidualDebt | Self::OtherNonLife => Line::Supplementary,
        }
    }

    pub fn is_life(self) -> bool {
        !matches!(self, Self::Travel | Self::ResidualDebt | Self::OtherNonLife)
    }

    pub fn is_daily_allowance(self) -> bool {
        matches!(self, Self::DailySickness | Self::HospitalDaily | Self::CareDaily | Self::CareSubsidised)
    }
}

keywords! {
    /// A kind of insurance in the notes to the annual accounts (Anhang, § 51(4) no. 4 RechVersV).
    NotesKind {
        Full = "full",
        DailySickness = "daily_sickness",
        HospitalDaily = "hospital_daily",
        OtherPartial = "other_partial",
        CareCompulsory = "care_compulsory",
        BeihilfeReplacement = "beihilfe_replacement",
        ResidualDebt = "residual_debt",
        Travel = "travel",
    }
}

impl NotesKind {
    pub fn of(column: FormColumn) -> Self {
        match column {
            FormColumn::Full => Self::Full,
            FormColumn::DailySickness => Self::DailySickness,
            FormColumn::HospitalDaily => Self::HospitalDaily,
            FormColumn::CareCompulsory => Self::CareCompulsory,
            FormColumn::ResidualDebt => Self::ResidualDebt,
            FormColumn::Travel => Self::Travel,
            FormColumn::CareSubsidised | FormColumn::CareCosts | FormColumn::CareDaily => Self::OtherPartial,
            FormColumn::Other | FormColumn::OtherNonLife => Self::OtherPartial,
        }
    }

    /// Whether it makes a person count in the company's total, in the notes and in F.603.01.
    pub fn is_in_total_of_persons(self) -> bool {
        !matches!(self, Self::BeihilfeReplacement | Self::ResidualDebt | Self::Travel)
    }
}

keywords! {
    /// The lowest net premium that a tariff change may give (§ 13(1) KVAV).
    PremiumFloor {
        EntryAge = "entry_age",
        None = "none",
        HalfYoungest = "half_youngest",
    }
}

keywords! {
    Calculation {
        /// With savings and an ageing reserve.
        Life = "life",
        /// Risk premiums by age band.
        Risk = "risk",
    }
}

keywords! {
    Role {
        Standard = "standard",
        Basic = "basic",
        /// Notlagentarif. It is never a cover's own tariff.
        Emergency = "emergency",
        /// Beitragsentlastung: its claims lower the amount payable.
        Relief = "relief",
    }
}

impl Role {
    /// Whether the year's `statutory_maximum` caps the amount payable.
    pub fn is_capped(self) -> bool {
        self != Self::Relief
    }
}

keywords! {
    /// Which age chooses the band of a risk tariff.
    #[derive(Default)]
    BandBy {
        #[default]
        AttainedAge = "attained_age",
        EntryAge = "entry_age",
    }
}

keywords! {
    /// For how much of the year its surcharges earn interest and inherit.
    #[derive(Default)]
    SurchargePaid {
        #[default]
        Monthly = "monthly",
        YearlyInAdvance = "yearly_in_advance",
    }
}

keywords! {
    #[derive(Default)]
    AtSeniorAge {
        #[default]
        LowerPremium = "lower_premium",
        KeepPremium = "keep_premium",
    }
}

keywords! {
    /// How the claims trigger observes children and youths (§ 15(1) KVAV).
    #[derive(Default)]
    TriggerChildren {
        /// One unit for each basis.
        #[default]
        ByBasis = "by_basis",
        /// One unit over both sexes.
        Joint = "joint",
    }
}

keywords! {
    /// Whose funds pass to those who stay.
    #[derive(Default)]
    FundsInherit {
        #[default]
        All = "all",
        Deaths = "deaths",
    }
}

//! The four components of a cover's reserve.

use std::ops::{Add, AddAssign, Index, IndexMut, Sub};

use serde::{Deserialize, Serialize};

use crate::base::keyword::{Keyword, keywords};
use crate::base::money::Cents;

keywords! {
    Component {
        /// Alterungsrückstellung of the tariff.
        Tariff = "tariff_reserve",
        /// Rückstellung aus dem gesetzlichen Zuschlag.
        Surcharge = "surcharge_fund",
        /// Rückstellung zur Prämienermäßigung im Alter.
        Credit = "credit_fund",
        /// Rückstellung für Risikoverschlechterung.
        Deterioration = "deterioration_reserve",
    }
}

impl Component {
    pub fn label(self) -> &'static str {
        match self {
            Self::Tariff => "Tariff reserve",
            Self::Surcharge => "Surcharge fund",
            Self::Credit => "Credit fund",
            Self::Deterioration => "Deterioration reserve",
        }
    }
}

/// One amount for each [`Component`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Components<T> {
    pub tariff_reserve: T,
    pub surcharge_fund: T,
    pub credit_fund: T,
    pub deterioration_reserve: T,
}

pub type Balance = Components<Cents>;

impl<T: Copy> Components<T> {
    pub fn from_array([tariff_reserve, surcharge_fund, credit_fund, deterioration_reserve]: [T; 4]) -> Self {
        Self { tariff_reserve, surcharge_fund, credit_fund, deterioration_reserve }
    }

    pub fn to_array(self) -> [T; 4] {
        [self.tariff_reserve, self.surcharge_fund, self.credit_fund, self.deterioration_reserve]
    }

    pub fn map<U: Copy>(self, convert: impl FnMut(T) -> U) -> Components<U> {
        Components::from_array(self.to_array().map(convert))
    }

    pub fn zip_with(self, other: Self, combine: impl Fn(T, T) -> T) -> Self {
        Self {
            tariff_reserve: combine(self.tariff_reserve, other.tariff_reserve),
            surcharge_fund: combine(self.surcharge_fund, other.surcharge_fund),
            credit_fund: combine(self.credit_fund, other.credit_fund),
            deterioration_reserve: combine(self.deterioration_reserve, other.deterioration_reserve),
        }
    }

    pub fn iter(self) -> impl Iterator<Item = (Component, T)> {
        Component::ALL.iter().map(move |&component| (component, self[component]))
    }
}

impl<T: Copy + Add<Output = T>> Components<T> {
    pub fn total(self) -> T {
        self.tariff_reserve + self.surcharge_fund + self.credit_fund + self.deterioration_reserve
    }
}

impl<T> Index<Component> for Components<T> {
    type Output = T;

    fn index(&self, component: Component) -> &T {
        match component {
            Component::Tariff => &self.tariff_reserve,
            Component::Surcharge => &self.surcharge_fund,
            Component::Credit => &self.credit_fund,
            Component::Deterioration => &self.deterioration_reserve,
        }
    }
}

impl<T> IndexMut<Component> for Components<T> {
    fn index_mut(&mut self, component: Component) -> &mut T {
        match component {
            Component::Tariff => &mut self.tariff_reserve,
            Component::Surcharge => &mut self.surcharge_fund,
            Component::Credit => &mut self.credit_fund,
            Component::Deterioration => &mut self.deterioration_reserve,
        }
    }
}

impl<T: Copy + Add<Output = T>> Add for Components<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.zip_with(other, T::add)
    }
}

impl<T: Copy + Sub<Output = T>> Sub for Components<T> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zip_with(other, T::sub)
    }
}

impl<T: Copy + Add<Output = T>> AddAssign for Components<T> {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<T: Copy + Default + Add<Output = T>> std::iter::Sum for Components<T> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

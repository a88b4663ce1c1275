//! The four components of a cover's reserve, and the methods of § 18 KVAV.

use std::ops::{Add, AddAssign, Index, IndexMut, Sub};

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

pub use super::state::Method;
use crate::base::calendar::{Date, Year, year_since_birthday};
use crate::base::keyword::{Keyword, keywords};
use crate::base::money::{Cents, HALF, Tally};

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
        ["Tariff reserve", "Surcharge fund", "Credit fund", "Deterioration reserve"][self.index()]
    }
}

impl Method {
    pub fn weight(self, birth: Date, year: Year) -> Weight {
        let (part, whole) = if self == Self::Mean { (1, 2) } else { year_since_birthday(birth, year) };
        Weight { part, whole }
    }
}

/// `θ`, as a fraction.
#[derive(Clone, Copy)]
pub struct Weight {
    part: u32,
    whole: u32,
}

impl Weight {
    pub fn value(self) -> Decimal {
        if self.whole == 2 { HALF } else { Decimal::from(self.part) / Decimal::from(self.whole) }
    }

    /// `now + θ·(next − now)`.
    pub fn between(self, [now, next]: [Tally; 2]) -> Tally {
        now.towards(next, self.part, self.whole)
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
        let (left, right) = (self.to_array(), other.to_array());
        Self::from_array(std::array::from_fn(|index| combine(left[index], right[index])))
    }

    pub fn iter(self) -> impl Iterator<Item = (Component, T)> {
        Component::ALL.iter().copied().zip(self.to_array())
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
        [&self.tariff_reserve, &self.surcharge_fund, &self.credit_fund, &self.deterioration_reserve][component.index()]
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

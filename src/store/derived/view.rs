//! One person's year as a view holds it: stretches of days, each with the positions of its covers.

use anyhow::Result;
use bincode::{BorrowDecode, Decode, Encode};

use super::source::Source;
use crate::base::calendar::Year;
use crate::base::keyword::Coded;
use crate::base::money::Cents;
use crate::base::names::TariffCode;
use crate::cover::{Balance, CoverPosition, Method, Omission, Position, Record, Status};
use crate::store::codec;
use crate::store::damage::damaged;
use crate::store::dossier::Dossier;
use crate::store::layer::Entry;
use crate::valuation::Timeline;

#[derive(Encode, BorrowDecode)]
struct StoredStretch<'a> {
    first_day: u32,
    held: u64,
    /// One [`StoredCover`] after the other.
    covers: &'a [u8],
    /// One [`StoredOmission`] after the other.
    left_out: &'a [u8],
}

#[derive(Encode, BorrowDecode)]
struct StoredOmission<'a> {
    tariff: Option<&'a str>,
    reason: &'a str,
}

/// Amounts are in cents.
#[derive(Encode, BorrowDecode)]
struct StoredCover<'a> {
    id: &'a str,
    tariff: usize,
    status_code: u8,
    migrated: bool,
    age: i32,
    first_day: u32,
    payable: i128,
    surcharge: i128,
    shortfall: i128,
    begin: StoredBalance,
    end: StoredBalance,
}

#[derive(Encode, Decode)]
struct StoredBalance {
    tariff_reserve: i128,
    surcharge_fund: i128,
    credit_fund: i128,
    deterioration_reserve: i128,
}

impl<'a> StoredCover<'a> {
    fn of(id: &'a str, position: &Position) -> Self {
        Self {
            id,
            tariff: position.tariff,
            status_code: position.status.code(),
            migrated: position.migrated,
            age: position.age,
            first_day: position.first_day,
            payable: position.payable.count(),
            surcharge: position.surcharge.count(),
            shortfall: position.shortfall.count(),
            begin: StoredBalance::of(&position.begin),
            end: StoredBalance::of(&position.end),
        }
    }

    /// `tariffs` is how many the rules have.
    #[inline]
    fn position(&self, tariffs: usize) -> Result<Position> {
        if self.tariff >= tariffs {
            return Err(damaged("a view names an unknown tariff"));
        }
        Ok(Position {
            tariff: self.tariff,
            status: Status::from_code(self.status_code).ok_or_else(|| damaged("a view names an unknown status"))?,
            age: self.age,
            payable: Cents::from_count(self.payable),
            surcharge: Cents::from_count(self.surcharge),
            shortfall: Cents::from_count(self.shortfall),
            first_day: self.first_day,
            migrated: self.migrated,
            begin: self.begin.balance(),
            end: self.end.balance(),
        })
    }
}

impl StoredBalance {
    fn of(balance: &Balance) -> Self {
        Self {
            tariff_reserve: balance.tariff_reserve.count(),
            surcharge_fund: balance.surcharge_fund.count(),
            credit_fund: balance.credit_fund.count(),
            deterioration_reserve: balance.deterioration_reserve.count(),
        }
    }

    fn balance(&self) -> Balance {
        Balance {
            tariff_reserve: Cents::from_count(self.tariff_reserve),
            surcharge_fund: Cents::from_count(self.surcharge_fund),
            credit_fund: Cents::from_count(self.credit_fund),
            deterioration_reserve: Cents::from_count(self.deterioration_reserve),
        }
    }
}

/// Appends nothing if the person has no cover and no held event in that year.
pub fn write_payload(
    dossier: &Dossier<'_>,
    year: Year,
    method: Method,
    source: &Source<'_>,
    scratch: &mut Record,
    payload: &mut Vec<u8>,
) -> Result<()> {
    let history = dossier.history(scratch)?;
    let life = dossier.outset(&history, source.rules)?.life;
    let timeline = source.with_past(life, |life| Timeline::of(life, year, source.rules, method))?;
    let mut covers = Vec::new();
    for stretch in timeline.stretches {
        covers.clear();
        for CoverPosition { cover, position } in &stretch.positions.covers {
            codec::append(&mut covers, StoredCover::of(cover.as_str(), position));
        }
        let mut left_out = Vec::new();
        for Omission { tariff, reason } in &stretch.positions.left_out {
            codec::append(&mut left_out, StoredOmission { tariff: tariff.as_ref().map(TariffCode::as_str), reason });
        }
        let held = stretch.positions.held;
        codec::append(
            payload,
            StoredStretch { first_day: stretch.first_day, held, covers: &covers, left_out: &left_out },
        );
    }
    Ok(())
}

/// One person on one day.
pub struct Day<'a> {
    pub person: &'a str,
    pub held: u64,
    covers: &'a [u8],
    left_out: &'a [u8],
    tariffs: usize,
}

/// One of that person's covers on that day.
pub struct DayCover<'a> {
    pub id: &'a str,
    pub position: Position,
}

impl<'a> Day<'a> {
    /// The person on the day of the year `ordinal`; absent before the first stretch.
    #[inline]
    pub(super) fn find(entry: Entry<'a>, ordinal: u32, tariffs: usize) -> Result<Option<Self>> {
        let mut current = None;
        for stretch in codec::items(entry.payload) {
            let StoredStretch { first_day, held, covers, left_out } = stretch?;
            if first_day > ordinal {
                break;
            }
            current = Some(Self { person: entry.person, held, covers, left_out, tariffs });
        }
        Ok(current)
    }

    pub fn is_insured(&self) -> bool {
        !self.covers.is_empty()
    }

    pub fn left_out(&self) -> impl Iterator<Item = Result<Omission>> {
        codec::items(self.left_out).map(|omission| {
            let StoredOmission { tariff, reason } = omission?;
            Ok(Omission { tariff: tariff.map(TariffCode::from), reason: reason.to_owned().into() })
        })
    }

    pub fn covers(&self) -> impl Iterator<Item = Result<DayCover<'a>>> {
        codec::items(self.covers).map(|cover| {
            let cover: StoredCover<'a> = cover?;
            Ok(DayCover { id: cover.id, position: cover.position(self.tariffs)? })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn balance(first: i128) -> Balance {
        Balance {
            tariff_reserve: Cents::from_count(first),
            surcharge_fund: Cents::from_count(first + 1),
            credit_fund: Cents::from_count(first + 2),
            deterioration_reserve: Cents::from_count(first + 3),
        }
    }

    #[test]
    fn each_figure_of_a_cover_has_its_place_in_the_bytes() {
        let position = Position {
            tariff: 7,
            status: Status::StandbyRisk,
            age: 40,
            payable: Cents::from_count(1),
            surcharge: Cents::from_count(2),
            shortfall: Cents::from_count(3),
            first_day: 32,
            migrated: true,
            begin: balance(4),
            end: balance(8),
        };
        let bytes = codec::encode(StoredCover::of("C", &position));
        assert_eq!(hex::encode(&bytes), "0143 07 02 01 50 20 020406 080a0c0e 10121416".replace(' ', ""));
        let stored: StoredCover<'_> = codec::decode(&bytes).unwrap();
        assert_eq!(stored.position(8).unwrap(), position);
        assert!(stored.position(7).is_err());
    }
}

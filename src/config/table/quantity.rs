//! The things that a table says about an age, and the titles of their columns.

use rust_decimal::{Decimal, dec};

use crate::base::limits;
use crate::input::Unit;

pub struct Quantity {
    /// The key with which a basis names a file for it.
    pub key: &'static str,
    pub names: &'static [&'static str],
    /// The title of the women's column in a published table, whose `…x` column is then the men's.
    pub female: &'static [&'static str],
    pub unit: Unit,
    pub most: Decimal,
}

pub const MORTALITY: Quantity = Quantity {
    key: "q",
    names: &["q", "qx", "mortality", "sterblichkeit", "sterbewahrscheinlichkeit"],
    female: &["qy"],
    unit: Unit::Rate,
    most: Decimal::ONE,
};
pub const LAPSE: Quantity = Quantity {
    key: "w",
    names: &["w", "wx", "lapse", "storno", "stornowahrscheinlichkeit"],
    female: &["wy"],
    unit: Unit::Rate,
    most: Decimal::ONE,
};
pub const TRANSFER: Quantity = Quantity {
    key: "w_transfer",
    names: &["wtransfer", "wtransferx", "wxtransfer", "uebertritt", "uebertrittx", "uebertrittswahrscheinlichkeit"],
    female: &["wtransfery", "wytransfer", "uebertritty"],
    unit: Unit::Rate,
    most: Decimal::ONE,
};
pub const TRANSFER_SHARE: Quantity = Quantity {
    key: "transfer_share",
    names: &["transfershare", "transfersharex", "uebertragungsanteil", "uebertragungsanteilx", "mitgabeanteil"],
    female: &["transfersharey", "uebertragungsanteily"],
    unit: Unit::Rate,
    most: Decimal::ONE,
};
pub const SURVIVORS: Quantity = Quantity {
    key: "survivors",
    names: &["survivors", "l", "lx", "lebende", "ueberlebende"],
    female: &["ly"],
    unit: Unit::Plain,
    most: limits::ACTUAL,
};
pub const PROFILE: Quantity = Quantity {
    key: "profile",
    names: &["profile", "profil", "k", "kx"],
    female: &["ky"],
    unit: Unit::RateOrEuros,
    most: dec!(100_000),
};
pub const ZILLMER: Quantity = Quantity {
    key: "zillmer_months",
    names: &["zillmermonths", "zillmermonate", "zillmerung"],
    female: &[],
    unit: Unit::Plain,
    most: dec!(120),
};

pub const QUANTITIES: [&Quantity; 7] = [&MORTALITY, &LAPSE, &TRANSFER, &TRANSFER_SHARE, &SURVIVORS, &PROFILE, &ZILLMER];

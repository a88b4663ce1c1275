//! A cover has had its last day (Abgang). What it holds is released to those who stay.

use super::direct_credit;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::ExitReason;
use crate::cover::observation::Step;

pub fn release(cover: &mut CoverBooks, reason: ExitReason) {
    if let Some(main) = cover.person().main_of(cover.place())
        && cover.person()[main].exit == cover.exit
    {
        cover.notes().remark(format_args!("It ends with its main cover {}", cover.person()[main].id), "our choice");
    }
    // The excess interest on its opening reserves is still owed to the insured as a whole.
    if let Some(forfeited) = direct_credit::of(cover, false) {
        cover.report(Step::Credit(&forfeited));
    }
    cover.apply(Effect::Release(reason));
}

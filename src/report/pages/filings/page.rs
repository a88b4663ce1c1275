//! The document of any report.

use super::frame::framed;
use super::{gains, inbv, increases, notes, quarter, statistics, transfer_values, trustee};
use crate::filings::{Body, Filing};
use crate::report::Document;

pub fn document(filing: &Filing) -> Document {
    let year = filing.year;
    let page = match &filing.body {
        Body::Gains(body) => gains::page(body, year),
        Body::Quarter(body) => quarter::page(body, filing.at),
        Body::Notes(body) => notes::page(body, year),
        Body::Increases(body) => increases::page(body, year),
        Body::Statistics(body) => statistics::page(body, year),
        Body::Trustee(body) => trustee::page(body, year),
        Body::TransferValues(body) => transfer_values::page(body, filing.at),
        Body::CashFlows(body) => inbv::page(body, year),
    };
    framed(page, filing)
}

mod calendar;
mod closing;
mod config;
mod cover;
mod explain;
mod guard;
mod input;
mod keyword;
mod limits;
mod money;
mod names;
mod partition;
mod review;
mod synthetic;
mod tariff;
#[cfg(test)]
mod testing;
mod valuation;

mod codes;
mod fixture;
mod log;
mod views;

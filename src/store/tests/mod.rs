mod checkpoints;
mod codes;
mod disturbance;
mod fixture;
mod log;
mod views;

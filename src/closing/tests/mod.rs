mod checks;
mod findings;
mod statements;
mod support;
mod surcharge;

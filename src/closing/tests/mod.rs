mod checks;
mod findings;
mod occasional;
mod statements;
mod support;
mod surcharge;

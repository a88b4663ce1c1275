mod checks;
mod statements;
mod support;
mod surcharge;

//! Reads `src/` and checks the shape that docs/design.md describes. Test code is exempt.
//!
//! Each check is also shown a small faulty tree, so that it is known to be able to fail.

mod habits;
mod layers;
mod names;
mod tree;
mod wording;

#[track_caller]
fn assert_none(findings: &[String]) {
    assert!(findings.is_empty(), "\n{}\n", findings.join("\n"));
}

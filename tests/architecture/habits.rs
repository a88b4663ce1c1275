//! Ways of writing that pack several thoughts into a line, or drop an error.

use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, ExprAssign, ExprBinary, ExprField, ExprMethodCall, Local, Member, Pat};

use crate::assert_none;
use crate::tree::Tree;

struct Reader<'a> {
    file: &'a str,
    findings: Vec<String>,
}

impl Reader<'_> {
    fn object(&mut self, place: &impl Spanned, habit: &str) {
        self.findings.push(format!("{}:{}: {habit}", self.file, place.span().start().line));
    }
}

/// A tuple or array that is written out, or `[…].map(…)`.
fn is_list(expression: &Expr) -> bool {
    match expression {
        Expr::Tuple(_) | Expr::Array(_) => true,
        Expr::MethodCall(ExprMethodCall { receiver, method, .. }) => method == "map" && is_list(receiver),
        _ => false,
    }
}

fn takes_apart(pattern: &Pat) -> bool {
    match pattern {
        Pat::Tuple(_) | Pat::Slice(_) => true,
        Pat::Type(typed) => takes_apart(&typed.pat),
        _ => false,
    }
}

fn is_ok(expression: &Expr) -> bool {
    let Expr::Call(call) = expression else { return false };
    matches!(&*call.func, Expr::Path(function) if function.path.is_ident("Ok"))
}

impl Visit<'_> for Reader<'_> {
    fn visit_local(&mut self, local: &Local) {
        // `let (Some(a), Some(b)) = (a, b) else …` is one test.
        let binds_list = local.init.as_ref().is_some_and(|init| init.diverge.is_none() && is_list(&init.expr));
        if binds_list && takes_apart(&local.pat) {
            self.object(local, "give each value its own line");
        }
        visit::visit_local(self, local);
    }

    fn visit_expr_assign(&mut self, assignment: &ExprAssign) {
        if is_list(&assignment.left) && is_list(&assignment.right) {
            self.object(assignment, "give each value its own line");
        }
        visit::visit_expr_assign(self, assignment);
    }

    fn visit_expr_field(&mut self, field: &ExprField) {
        // `.0` also opens a newtype, but whatever has a `.1` is a pair.
        if matches!(&field.member, Member::Unnamed(place) if place.index > 0) {
            self.object(field, "name the parts of the pair");
        }
        visit::visit_expr_field(self, field);
    }

    fn visit_expr_binary(&mut self, comparison: &ExprBinary) {
        let compares = matches!(comparison.op, BinOp::Eq(_) | BinOp::Ne(_));
        if compares && (is_ok(&comparison.left) || is_ok(&comparison.right)) {
            self.object(comparison, "comparing with Ok drops the error");
        }
        visit::visit_expr_binary(self, comparison);
    }
}

fn habits(tree: &Tree) -> Vec<String> {
    let mut findings = Vec::new();
    for file in tree.files.values() {
        let mut reader = Reader { file: &file.path, findings: Vec::new() };
        file.items.iter().for_each(|item| reader.visit_item(item));
        findings.extend(reader.findings);
    }
    findings
}

#[test]
fn each_line_has_one_thought_and_no_comparison_drops_an_error() {
    assert_none(&habits(&Tree::of_project()));
}

#[test]
fn each_habit_is_found() {
    let code = "fn packed() {
        let (age, weight) = (1, 2);
        (age, weight) = (3, 4);
        let [now, next] = [age, age + 1].map(reserve);
        let second = pair.1;
        let is_low = within_limit() == Ok(true);
        let (left, right) = text.split_at(self.0);
    }";
    assert_eq!(
        habits(&Tree::of_texts(&[("src/lib.rs", code)])),
        [
            "src/lib.rs:2: give each value its own line",
            "src/lib.rs:3: give each value its own line",
            "src/lib.rs:4: give each value its own line",
            "src/lib.rs:5: name the parts of the pair",
            "src/lib.rs:6: comparing with Ok drops the error",
        ]
    );
}

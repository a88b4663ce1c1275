//! Reads a view's parameters. An empty one is absent, since that is how a form sends a field that is left out.

use super::address::Address;
use crate::service::refusal::Refusal;

impl Address {
    pub fn text(&self, name: &str) -> Option<&str> {
        let given = self.query.iter().filter(|(other, _)| other == name);
        given.map(|(_, value)| value.trim()).find(|value| !value.is_empty())
    }

    pub fn optional<T>(&self, name: &str, read: impl Fn(&str) -> Result<T, String>) -> Result<Option<T>, Refusal> {
        self.text(name).map(read).transpose().map_err(|cause| fault(name, &cause))
    }

    pub fn required<T>(&self, name: &str, read: impl Fn(&str) -> Result<T, String>) -> Result<T, Refusal> {
        self.optional(name, read)?.ok_or_else(|| fault(name, "is missing"))
    }

    pub fn is_ticked(&self, name: &str) -> Result<bool, Refusal> {
        match self.text(name) {
            None => Ok(false),
            Some("yes") => Ok(true),
            Some(_) => Err(fault(name, "must be yes, or be left out")),
        }
    }

    /// A parameter that was passed over would give a plausible page for another question.
    pub fn ensure_only(&self, known: &[&str]) -> Result<(), Refusal> {
        for (place, (name, _)) in self.query.iter().enumerate() {
            if !known.contains(&name.as_str()) {
                return Err(fault(name, "this page does not take it"));
            }
            if self.query[..place].iter().any(|(earlier, _)| earlier == name) {
                return Err(fault(name, "is given twice"));
            }
        }
        Ok(())
    }
}

pub fn as_text(text: &str) -> Result<String, String> {
    Ok(text.to_owned())
}

fn fault(name: &str, cause: &str) -> Refusal {
    Refusal::bad(format!("parameter {name}: {cause}"))
}

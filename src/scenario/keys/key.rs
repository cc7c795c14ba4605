//! What is known of one key.

use super::range::Range;
use crate::scenario::Domain;

#[derive(Clone, Copy)]
pub struct Key {
    /// In a file. It ends in the unit.
    pub name: &'static str,
    /// In the window.
    pub label: &'static str,
    pub help: &'static str,
    /// What the window shows for an infinite value.
    pub infinity: &'static str,
    pub fallback: Fallback,
    pub range: Range,
    /// Whether a file shows it even at its default.
    pub is_always_written: bool,
    /// Where this does not hold, the window and the lists leave it out.
    pub applies: fn(Domain) -> bool,
}

/// What holds if a key is not given.
#[derive(Clone, Copy, PartialEq)]
pub enum Fallback {
    /// No value, no text or an empty list.
    Nothing,
    Number(f64),
    Word(&'static str),
    /// It has to be given, as in this example.
    Required(&'static str),
    /// It must not be given, for this reason.
    Refused(&'static str),
}

impl Key {
    pub const fn new(name: &'static str, label: &'static str) -> Self {
        Self {
            name,
            label,
            help: "",
            infinity: "inf",
            fallback: Fallback::Nothing,
            range: Range::Any,
            is_always_written: false,
            applies: |_| true,
        }
    }

    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub const fn infinite_is(self, infinity: &'static str) -> Self {
        Self { infinity, ..self }
    }

    pub const fn default(self, value: f64) -> Self {
        Self { fallback: Fallback::Number(value), ..self }
    }

    pub const fn default_word(self, word: &'static str) -> Self {
        Self { fallback: Fallback::Word(word), ..self }
    }

    pub const fn required(self, example: &'static str) -> Self {
        Self { fallback: Fallback::Required(example), ..self }
    }

    pub const fn refused(self, reason: &'static str) -> Self {
        Self { fallback: Fallback::Refused(reason), ..self }
    }

    pub const fn between(self, low: f64, high: f64) -> Self {
        self.within(Range::Between(low, high))
    }

    pub const fn within(self, range: Range) -> Self {
        Self { range, ..self }
    }

    pub const fn always_written(self) -> Self {
        Self { is_always_written: true, ..self }
    }

    pub const fn only_in_a_section(self) -> Self {
        Self { applies: |domain| !domain.is_column(), ..self }
    }

    /// For a key that the part's other values leave without meaning.
    pub const fn unused_if(self, is_unused: bool) -> Self {
        if is_unused { Self { applies: |_| false, ..self } } else { self }
    }

    /// The same key in a layer or body, which has the scenario's value unless it gives its own.
    pub const fn inherited(self) -> Self {
        Self { fallback: Fallback::Nothing, ..self }
    }

    pub fn is_refused(&self) -> bool {
        matches!(self.fallback, Fallback::Refused(_))
    }

    pub fn is_used_in(&self, domain: Domain) -> bool {
        !self.is_refused() && (self.applies)(domain)
    }
}

//! Choices from the words that the commands take for them.

use std::str::FromStr;

use clap::ValueEnum;

use crate::error::{Error, Result};
use crate::input::suggest;
use crate::measure::Phase;
use crate::measure::elements::ElementTable;
use crate::render::overlay::Flow;
use crate::render::views::View;
use crate::scenario::elements::Reservoir;
use crate::solution::Accuracy;

fn parse<T: ValueEnum>(word: &str, kind: &str) -> Result<T> {
    T::from_str(word.trim(), true).map_err(|_| {
        let values: Vec<_> = T::value_variants().iter().filter_map(T::to_possible_value).collect();
        let known: Vec<&str> = values.iter().map(|value| value.get_name()).collect();
        Error::input(format!("there is no {kind} `{word}`; {}", suggest(word, &known)))
    })
}

macro_rules! from_words {
    ($($choice:ty: $kind:literal),*) => {$(
        impl FromStr for $choice {
            type Err = Error;

            fn from_str(word: &str) -> Result<Self> {
                parse(word, $kind)
            }
        }
    )*};
}

from_words!(Accuracy: "accuracy", View: "view", Flow: "flow", Phase: "phase", Reservoir: "reservoir", ElementTable: "table");

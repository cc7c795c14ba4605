//! Choices from the words that the commands take for them.

use std::str::FromStr;

use clap::ValueEnum;

use crate::error::{Error, Result};
use crate::input::suggest;
use crate::render::overlay::Flow;
use crate::render::views::View;
use crate::solution::Accuracy;

fn parse<T: ValueEnum>(word: &str, kind: &str) -> Result<T> {
    T::from_str(word.trim(), true).map_err(|_| {
        let values: Vec<_> = T::value_variants().iter().filter_map(T::to_possible_value).collect();
        let known: Vec<&str> = values.iter().map(|value| value.get_name()).collect();
        Error::input(format!("there is no {kind} `{word}`; {}", suggest(word, &known)))
    })
}

impl FromStr for Accuracy {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        parse(word, "accuracy")
    }
}

impl FromStr for View {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        parse(word, "view")
    }
}

impl FromStr for Flow {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        parse(word, "flow")
    }
}

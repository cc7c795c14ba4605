//! What a lesson's step asks the class to predict, and the places that it points at.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::measure::Field;
use crate::scenario::{Domain, Scenario};

const MOST_CHOICES: usize = 9;
/// Unless the question says otherwise, a click may miss by this share of the domain's longer side.
const USUAL_MISS: f64 = 0.06;

/// It has `choices` and the number of the `answer`, or else the place that answers it.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Question {
    pub ask: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<String>,
    /// It counts from 1.
    pub answer: Option<usize>,
    pub at_km: Option<[f64; 2]>,
    pub within_km: Option<f64>,
    #[serde(default)]
    pub reason: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Guess {
    /// By its index.
    Choice(usize),
    Place(Point),
    /// The answer was asked for without one.
    Withheld,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pointer {
    pub at_km: [f64; 2],
    #[serde(default)]
    pub label: String,
    /// The field whose map carries the label, if that is not the first.
    pub field: Option<String>,
}

/// A column has no width, so there any x1 will do.
fn check_place(place: [f64; 2], domain: Domain) -> Result<()> {
    let [x1, x2] = place;
    match domain.shown_bounds().contains(Point::new(if domain.is_column() { 0.0 } else { x1 }, x2)) {
        true => Ok(()),
        false => {
            Err(Error::input(format!("`at_km` = [{x1}, {x2}] lies outside the domain; give x1 and the height x2")))
        }
    }
}

impl Pointer {
    pub fn new(at_km: [f64; 2], label: &str) -> Self {
        Self { at_km, label: label.to_owned(), field: None }
    }

    pub fn check(&self, scenario: &Scenario) -> Result<()> {
        self.field.iter().try_for_each(|key| Field::from_key(key, scenario).map(drop))?;
        check_place(self.at_km, scenario.domain)
    }
}

impl Question {
    pub fn check(&self, domain: Domain) -> Result<()> {
        let count = self.choices.len();
        let complaint = match (self.at_km, self.answer) {
            _ if self.ask.trim().is_empty() => "the question asks nothing; give it a text".into(),
            (Some(_), _) if count > 0 || self.answer.is_some() => {
                "the question has `at_km` and choices; give one of them".into()
            }
            (Some(_), _) if self.within_km.is_some_and(|miss| !(miss > 0.0 && miss.is_finite())) => {
                "the question's `within_km` has to be above 0".into()
            }
            (Some(place), _) => return check_place(place, domain),
            (None, _) if !(2..=MOST_CHOICES).contains(&count) => {
                format!("the question needs 2 to {MOST_CHOICES} `choices`, or the place `at_km` that answers it")
            }
            (None, _) if self.choices.iter().any(|choice| choice.trim().is_empty()) => {
                "one of the choices is empty".into()
            }
            (None, Some(answer)) if (1..=count).contains(&answer) => return Ok(()),
            (None, _) => format!("the question needs an `answer`: the number of the right choice, from 1 to {count}"),
        };
        Err(Error::input(complaint))
    }

    /// How far a place is from the answer, in km.
    pub fn miss(&self, place: Point, domain: Domain) -> Option<f64> {
        Some((domain.fold(place) - domain.fold(self.at_km?.into())).norm())
    }

    pub fn allowed_miss(&self, domain: Domain) -> f64 {
        self.within_km.unwrap_or(USUAL_MISS * domain.shown_bounds().size().max())
    }

    pub fn is_right(&self, guess: Guess, domain: Domain) -> bool {
        match guess {
            Guess::Choice(index) => self.answer == Some(index + 1),
            Guess::Place(place) => self.miss(place, domain).is_some_and(|miss| miss <= self.allowed_miss(domain)),
            Guess::Withheld => false,
        }
    }

    /// The answer and the guess, where they are places.
    pub fn pointers(&self, guess: Guess) -> Vec<Pointer> {
        let guessed = if let Guess::Place(place) = guess { Some(place.into()) } else { None };
        let labelled = [(self.at_km, "the answer"), (guessed, "your guess")].into_iter();
        labelled.filter_map(|(place, label)| Some(Pointer::new(place?, label))).collect()
    }
}

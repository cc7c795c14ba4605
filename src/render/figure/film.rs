//! A view at any time, and the figures that are chosen from it.

use std::sync::Arc;

use super::panel::{Figure, Panel};
use crate::error::{Error, Result};
use crate::input::number;
use crate::render::canvas::chart::{BACKDROP, Chart, ChartLine};
use crate::render::canvas::colour::SERIES;
use crate::render::sampling::subject::Subject;
use crate::scenario::units::{Quantity, Unit};
use crate::solution::Solution;

pub const MOST_TIMES: usize = 12;

/// Two are equal only if one is a clone of the other.
#[derive(Clone)]
pub struct Film {
    /// The run whose end, units and scenario go with it.
    pub subject: Subject,
    frame: Arc<dyn Fn(f64) -> Figure + Send + Sync>,
}

impl PartialEq for Film {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.frame, &other.frame)
    }
}

/// What of a film is left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Omissions {
    /// By their index in the whole figure.
    pub panels: Vec<usize>,
    pub profiles: bool,
}

/// A time in a title.
pub fn moment(subject: &Subject, time: f64) -> String {
    let unit = subject.scenario().units().time;
    number::with_unit(&number::part_of(unit.shown(time), unit.shown(subject.scenario().duration_myr())), unit.name)
}

/// The times in a list such as `0, 500 kyr, 1.5`. A bare number counts in `unit`.
pub fn times(solution: &Solution, text: &str, unit: Unit) -> Result<Vec<f64>> {
    let end = solution.time_myr();
    let scenario = solution.scenario();
    let read = |item: &str| match scenario.unit_context().read(item, Quantity::Time, unit) {
        Err(why) => Err(Error::input(format!("the time \"{item}\" {why}"))),
        // The end may have been typed as it is shown.
        Ok(time) if (0.0..=1.005 * end).contains(&time) => Ok(time.min(end)),
        Ok(_) => {
            let end = scenario.units().time.text(end, 4);
            Err(Error::input(format!("the time \"{item}\" is not in the result, which runs from 0 to {end}")))
        }
    };
    let items = text.split(if text.contains(';') { ';' } else { ',' }).map(str::trim);
    let times = items.filter(|item| !item.is_empty()).map(read).collect::<Result<Vec<_>>>()?;
    match times.len() {
        1..=MOST_TIMES => Ok(times),
        count => Err(Error::input(format!("{count} times are given; give 1 to {MOST_TIMES}, with commas between"))),
    }
}

impl Film {
    pub fn new(subject: &Subject, frame: impl Fn(f64) -> Figure + Send + Sync + 'static) -> Self {
        Self { subject: subject.clone(), frame: Arc::new(frame) }
    }

    pub fn at(&self, time: f64, omissions: &Omissions) -> Result<Figure> {
        let mut figure = (self.frame)(time);
        let kept = std::mem::take(&mut figure.panels).into_iter().enumerate();
        for (_, mut panel) in kept.filter(|(index, _)| !omissions.panels.contains(index)) {
            if let Panel::Map(tile) = &mut panel {
                tile.profile.take_if(|_| omissions.profiles);
            }
            figure.panels.push(panel);
        }
        if figure.panels.is_empty() { Err(Error::input("no panel is chosen; choose at least one")) } else { Ok(figure) }
    }

    /// One figure of several times. A map is repeated for each, and a profile or a section gets a curve for each.
    pub fn at_each(&self, times: &[f64], omissions: &Omissions) -> Result<Figure> {
        let mut figures = times.iter().map(|&time| self.at(time, omissions)).collect::<Result<Vec<_>>>()?;
        if figures[1..].iter().all(|figure| *figure == figures[0]) {
            return Ok(figures.swap_remove(0));
        }
        let mut all = Figure::new(&figures[0].title, String::new(), []);
        for index in 0..figures[0].panels.len() {
            let versions: Vec<&Panel> = figures.iter().map(|figure| &figure.panels[index]).collect();
            let labels: Vec<String> =
                times.iter().map(|&time| self.subject.scenario().units().time.text(time, 3)).collect();
            match merged(&versions, &labels) {
                Some(panel) => all.panels.push(panel),
                None => {
                    all.period = times.len();
                    all.panels.extend(versions.into_iter().zip(&labels).map(|(panel, label)| dated(panel, label)));
                }
            }
        }
        Ok(all)
    }
}

fn dated(panel: &Panel, time: &str) -> Panel {
    let mut panel = panel.clone();
    match &mut panel {
        Panel::Map(tile) => tile.map.title += &format!(", {time}"),
        Panel::Chart(chart) => chart.title += &format!(", {time}"),
        Panel::Solid(_) | Panel::Diagram(_) => {}
    }
    panel
}

/// The versions of a panel as one, if only their curves differ.
fn merged(versions: &[&Panel], labels: &[String]) -> Option<Panel> {
    let chart = |panel: &&Panel| match panel {
        Panel::Map(tile) => tile.profile.clone(),
        Panel::Chart(chart) => Some((**chart).clone()),
        Panel::Solid(_) | Panel::Diagram(_) => None,
    };
    let chart = versions.iter().map(chart).collect::<Option<Vec<_>>>().map(|charts| overlaid(charts, labels));
    match versions[0] {
        Panel::Map(first) if versions.iter().all(|panel| panel.tile().is_some_and(|tile| tile.map == first.map)) => {
            let mut markup = first.markup.clone();
            markup.now = None;
            Some(Panel::map(first.map.clone(), markup, chart))
        }
        Panel::Chart(_) => chart.map(Panel::chart),
        _ => None,
    }
}

/// Each time has its colour, and a second run's curve is dashed.
fn overlaid(charts: Vec<Chart>, labels: &[String]) -> Chart {
    let mut all =
        Chart { marker: None, spike: charts.iter().rev().find_map(|chart| chart.spike.clone()), ..charts[0].clone() };
    // A chart over time shows all times as it is.
    if charts[0].marker.is_some() || charts.iter().all(|chart| *chart == charts[0]) {
        return all;
    }
    all.series.retain(|series| series.colour == BACKDROP);
    for (number, (chart, label)) in charts.into_iter().zip(labels).enumerate() {
        let curves: Vec<ChartLine> = chart.series.into_iter().filter(|series| series.colour != BACKDROP).collect();
        let is_alone = curves.len() == 1;
        for (index, curve) in curves.into_iter().enumerate() {
            let name = if is_alone { label.clone() } else { format!("{}, {label}", curve.name) };
            let colour = SERIES[number % SERIES.len()];
            all.series.push(ChartLine { name, colour, dashed: index > 0, ..curve });
        }
    }
    all
}

//! The painter of maps in a worker. It keeps copies of the last runs on show, so that only new slabs travel.

use std::cell::RefCell;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::host;
use crate::error::{Error, Result};
use crate::geometry::Bounds;
use crate::gui::platform::terms::Commission;
use crate::io::result::relay::{self, push_block, take_block};
use crate::measure::Field;
use crate::render::colour::Colouring;
use crate::render::overlay::Flow;
use crate::render::picture::{Map, Picture};
use crate::render::plane::Plane;
use crate::render::scene::Image;
use crate::render::{Source, Subject};

/// Two runs to compare, the present one, and the drawing.
const MOST_KEPT: usize = 4;

thread_local! {
    /// The last used come first. The page's list and the worker's stay alike, since orders are carried out in turn.
    static KEPT: RefCell<Vec<Subject>> = RefCell::default();
}

#[derive(Serialize, Deserialize)]
struct Order {
    /// The next list of runs. For each that is not [`Run::Same`], a message follows.
    runs: Vec<Run>,
    maps: Vec<MapOrder>,
    is_sharp: bool,
}

/// By places in the last list.
#[derive(Serialize, Deserialize)]
enum Run {
    Same(usize),
    Grown(usize),
    New,
}

/// A map, with its runs by their places in the list.
#[derive(Serialize, Deserialize)]
struct MapOrder {
    first: usize,
    second: Option<usize>,
    is_difference: bool,
    plane: Plane,
    world: Bounds,
    field: Field,
    colouring: Colouring,
    shows_mesh: bool,
    flow: Flow,
    names_layers: bool,
    size: [usize; 2],
}

fn garbled() -> Error {
    Error::Failed("internal error, which is a bug in Porowave: a picture arrived garbled".into())
}

fn push_json(bytes: &mut Vec<u8>, value: &impl Serialize) -> Result<()> {
    serde_json::to_vec(value).map(|json| push_block(bytes, &json)).map_err(|_| garbled())
}

fn take_json<'a, T: Deserialize<'a>>(bytes: &mut &'a [u8]) -> Result<T> {
    take_block(bytes).and_then(|json| serde_json::from_slice(json).ok()).ok_or_else(garbled)
}

fn place_in(runs: &mut Vec<Subject>, run: &Subject) -> usize {
    runs.iter().position(|other| other == run).unwrap_or_else(|| {
        runs.push(run.clone());
        runs.len() - 1
    })
}

fn order(commission: &Commission, kept: &mut Vec<Subject>) -> Result<Vec<u8>> {
    let mut next = Vec::new();
    let ordered = |(map, size): &(Map, [usize; 2])| {
        let &Map { ref source, plane, world, field, colouring, shows_mesh, flow, names_layers, .. } = map;
        let first = place_in(&mut next, source.subject());
        let second = match source {
            Source::One(_) => None,
            Source::Beside(_, other) | Source::Difference(_, other) => Some(place_in(&mut next, other)),
        };
        let is_difference = matches!(source, Source::Difference(..));
        // The worker knows no run's borrowed scales, so it is given them as ranges.
        let is_borrowed = |&place: &usize| *next[place].scaled_like() != next[place];
        let colouring = match !is_difference && [first].iter().chain(&second).any(is_borrowed) {
            true => source.scale(field, colouring).colouring(),
            false => colouring,
        };
        MapOrder {
            first,
            second,
            is_difference,
            plane,
            world,
            field,
            colouring,
            shows_mesh,
            flow,
            names_layers,
            size: *size,
        }
    };
    let maps = commission.maps.iter().map(ordered).collect();
    for old in kept.iter() {
        let is_replaced = |run: &Subject| relay::continues(run, old) || (run.is_sketch() && old.is_sketch());
        if next.len() < MOST_KEPT && !next.iter().any(is_replaced) {
            next.push(old.clone());
        }
    }
    let (mut runs, mut messages) = (Vec::new(), Vec::new());
    for run in &next {
        let (same, earlier) =
            (kept.iter().position(|old| old == run), kept.iter().position(|old| relay::continues(run, old)));
        if same.is_none() {
            push_block(&mut messages, &relay::message(run, earlier.map(|place| kept[place].slabs.len()))?);
        }
        runs.push(same.map(Run::Same).or(earlier.map(Run::Grown)).unwrap_or(Run::New));
    }
    let mut bytes = Vec::new();
    push_json(&mut bytes, &Order { runs, maps, is_sharp: commission.is_sharp })?;
    *kept = next;
    Ok([bytes, messages].concat())
}

fn pictures(commission: &Commission, mut report: &[u8]) -> Result<Vec<Picture>> {
    let mut pictures: Vec<Picture> = take_json(&mut report)?;
    for (picture, (map, size)) in pictures.iter_mut().zip(&commission.maps) {
        let pixels = take_block(&mut report).ok_or_else(garbled)?.as_chunks().0.to_vec();
        picture.image = Arc::new(Image { size: *size, pixels });
        picture.scale.unit = map.field.unit(map.source.subject().scenario());
    }
    Ok(pictures)
}

pub fn start(commission: Commission, reply: impl FnOnce(Result<Vec<Picture>>) + 'static) {
    let bytes = match KEPT.with_borrow_mut(|kept| order(&commission, kept)) {
        Ok(bytes) => bytes,
        Err(error) => return reply(Err(error)),
    };
    let mut reply = Some(reply);
    host::errand("paint", &bytes, move |report| {
        if report.is_err() {
            // The worker has been replaced by one that knows no run.
            KEPT.take();
        }
        if let Some(reply) = reply.take() {
            reply(report.and_then(|bytes| pictures(&commission, &bytes)));
        }
    });
}

fn commission(mut bytes: &[u8], kept: &mut Vec<Subject>) -> Result<Commission> {
    let Order { runs, maps, is_sharp } = take_json(&mut bytes)?;
    let known = |place: usize| kept.get(place).cloned().ok_or_else(garbled);
    let mut received = |earlier: Option<Subject>| {
        relay::received(take_block(&mut bytes).ok_or_else(garbled)?, earlier.as_deref().cloned()).map(Subject::new)
    };
    let run = |run| match run {
        Run::Same(place) => known(place),
        Run::Grown(place) => received(Some(known(place)?)),
        Run::New => received(None),
    };
    *kept = runs.into_iter().map(run).collect::<Result<_>>()?;
    let map = |ordered: MapOrder| {
        let MapOrder { plane, world, field, colouring, shows_mesh, flow, names_layers, .. } = ordered;
        let first = kept[ordered.first].clone();
        let source = match ordered.second.map(|place| kept[place].clone()) {
            None => Source::One(first),
            Some(second) if ordered.is_difference => Source::Difference(first, second),
            Some(second) => Source::Beside(first, second),
        };
        (Map { world, colouring, shows_mesh, flow, names_layers, ..Map::new(source, plane, field) }, ordered.size)
    };
    Ok(Commission { maps: maps.into_iter().map(map).collect(), is_sharp })
}

/// The worker's side.
#[wasm_bindgen]
pub fn paint(order: &[u8]) -> Result<(), String> {
    let pictures = KEPT.with_borrow_mut(|kept| commission(order, kept)).map_err(|error| error.to_string())?.paint();
    let mut report = Vec::new();
    push_json(&mut report, &pictures).map_err(|error| error.to_string())?;
    pictures.iter().for_each(|picture| push_block(&mut report, picture.image.pixels.as_flattened()));
    host::report(report[..].into());
    Ok(())
}

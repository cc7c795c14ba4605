//! How much of a tracer each layer and body has gained, and where the rock has become ore.
//!
//! Both are integrals over the domain, taken along upright lines. A line is cut at every contact, where the thinnest
//! enriched sheets lie.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::integration::{Integrand, Rule};
use super::outflow;
use crate::geometry::{Bounds, Point};
use crate::measure::crossings::{self, VolumeUnit};
use crate::measure::line::{self, Line};
use crate::measure::phase::{Content, Phase};
use crate::scenario::{Domain, Strata, Stretch};
use crate::solution::{Slab, Solution};

const UPWARD: Rule = Rule { tolerance: 1e-3, most_added: 160, least_share: 64 };
const ACROSS: Rule = Rule { tolerance: 2e-3, most_added: 64, least_share: 1 };
/// The first intervals: so many are even, and about as many again follow the mesh.
const FIRST_UPWARD: [usize; 2] = [12, 200];
const FIRST_ACROSS: usize = 8;
const QUARTERS: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];
/// How far from a contact its two sides are sampled, as a share of the domain's size.
const HAIR: f64 = 1e-10;
/// A change under this share of what a place holds is the rounding of the stored solution.
const ROUNDING: f64 = 1e-5;
const NOTABLE_DOUBT: f64 = 0.03;
/// Upright lines stand on both sides of the ends of so many steep contacts.
const MOST_STEEP_CONTACTS: usize = 12;

/// One tracer's. Masses count in the [unit](mass_unit) of the domain.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Budget {
    /// By region, as are the gains.
    pub starts: Vec<f64>,
    pub gains: Vec<f64>,
    /// The greatest that was met. There is none where no rock started with the tracer.
    pub peak_enrichment: Option<f64>,
    pub ore: Option<OreBody>,
    /// All gains, less what the sides and the wells have brought. It is the error of both, and unknown if a well draws.
    pub unaccounted: Option<f64>,
}

impl Budget {
    /// What is unaccounted for over the greatest gain or loss, if that is worth telling.
    pub fn doubt(&self) -> Option<f64> {
        let greatest = self.gains.iter().map(|gain| gain.abs()).fold(0.0, f64::max);
        let unaccounted = self.unaccounted?.abs();
        let is_rounding = unaccounted <= ROUNDING * self.starts.iter().sum::<f64>();
        Some(unaccounted / greatest).filter(|&share| share > NOTABLE_DOUBT && !is_rounding)
    }
}

/// All rock above the scenario's enrichment, whether or not it hangs together.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct OreBody {
    pub rock_mass: f64,
    pub tracer_mass: f64,
    /// Its mean concentration, in the tracer's unit.
    pub grade: f64,
    /// Of its mass.
    pub centre_km: [f64; 2],
    /// Of its lowest and its highest point.
    pub heights_km: [f64; 2],
    /// The region that has most of it.
    pub host: usize,
}

pub fn mass_unit(domain: Domain) -> VolumeUnit {
    let (name, key) = match domain.width_km {
        None => ("kg/m²", "kg_per_m2"),
        Some(_) if domain.is_axial() => ("kg", "kg"),
        Some(_) => ("kg per m of strike", "kg_per_m"),
    };
    VolumeUnit { name, key, ..crossings::unit(domain) }
}

/// What a volume of rock holds, or the sum of that over some rock.
#[derive(Clone, Copy)]
struct Tally {
    start: f64,
    gain: f64,
    /// The gain without its sign.
    moved: f64,
    peak_enrichment: f64,
    ore_volume: f64,
    ore_mass: f64,
    tracer_in_ore: f64,
    ore_moment: Point,
    ore_heights: [f64; 2],
}

impl Tally {
    const NONE: Self = Self {
        start: 0.0,
        gain: 0.0,
        moved: 0.0,
        peak_enrichment: f64::NAN,
        ore_volume: 0.0,
        ore_mass: 0.0,
        tracer_in_ore: 0.0,
        ore_moment: Point::new(0.0, 0.0),
        ore_heights: [f64::INFINITY, f64::NEG_INFINITY],
    };

    fn at(solution: &Solution, tracer: usize, place: Point, time: f64) -> Self {
        let model = &*solution.model;
        let foot = model.solutes[tracer].foot(solution, place, time);
        let now = Content::new(model, tracer, place, solution.at(time).state(place).porosity, foot);
        let start = Content::at_start(model, tracer, place);
        let gain = now.per_volume(Phase::Bulk) - start.per_volume(Phase::Bulk);
        let peak_enrichment = now.enrichment_over(&start);
        let tally =
            Self { start: start.per_volume(Phase::Bulk), gain, moved: gain.abs(), peak_enrichment, ..Self::NONE };
        match peak_enrichment > model.scenario.ore.enrichment {
            true => Self {
                ore_volume: 1.0,
                ore_mass: now.density(Phase::Bulk),
                tracer_in_ore: now.per_volume(Phase::Bulk),
                ore_moment: place * now.density(Phase::Bulk),
                ore_heights: [place.y; 2],
                ..tally
            },
            false => tally,
        }
    }

    fn add(&mut self, other: &Self, weight: f64) {
        self.start += weight * other.start;
        self.gain += weight * other.gain;
        self.moved += weight * other.moved;
        self.peak_enrichment = self.peak_enrichment.max(other.peak_enrichment);
        self.ore_volume += weight * other.ore_volume;
        self.ore_mass += weight * other.ore_mass;
        self.tracer_in_ore += weight * other.tracer_in_ore;
        self.ore_moment += weight * other.ore_moment;
        self.ore_heights =
            [self.ore_heights[0].min(other.ore_heights[0]), self.ore_heights[1].max(other.ore_heights[1])];
    }

    fn sum<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut sum = Self::NONE;
        parts.into_iter().for_each(|part| sum.add(part, 1.0));
        sum
    }
}

/// At a place, with its region.
impl Integrand for (usize, Tally) {
    fn watched(&self) -> [f64; 2] {
        [self.1.gain, self.1.tracer_in_ore]
    }

    fn noise(&self) -> f64 {
        ROUNDING * self.1.start
    }
}

/// On a line, by region.
impl Integrand for Vec<Tally> {
    fn watched(&self) -> [f64; 2] {
        let sum = Tally::sum(self);
        [sum.moved, sum.tracer_in_ore]
    }

    fn noise(&self) -> f64 {
        ROUNDING * Tally::sum(self).start
    }
}

/// The domain at one time.
struct Census<'a> {
    solution: &'a Solution,
    slab: Option<&'a Slab>,
    strata: Strata<'a>,
    time: f64,
}

/// From `from` to `to`: the ends, and those of the `candidates` that lie clearly between.
fn stops_between([from, to]: [f64; 2], candidates: &[f64], hair: f64) -> Vec<f64> {
    let hair = hair.min((to - from) / 4.0);
    let inner = candidates.iter().copied().filter(|&at| from + 1e4 * hair < at && at < to - 1e4 * hair);
    [from + hair].into_iter().chain(inner).chain([to - hair]).collect()
}

/// So many that are even over a length, and about as many of some `others`, in rising order.
fn spread(length: f64, count: usize, mut others: Vec<f64>) -> Vec<f64> {
    others.sort_by(f64::total_cmp);
    let thinned = others.iter().copied().step_by(others.len().div_ceil(count).max(1));
    let mut all: Vec<f64> = (1..count).map(|index| length * index as f64 / count as f64).chain(thinned).collect();
    all.sort_by(f64::total_cmp);
    all.dedup();
    all
}

impl Census<'_> {
    /// By region.
    fn on_line(&self, tracer: usize, x1: f64) -> Vec<Tally> {
        let scenario = self.solution.scenario();
        let domain = scenario.domain;
        let line = Line([0.0, domain.height_km].map(|x2| Point::new(x1, x2)));
        let cells = self.slab.map(|slab| line::cells_along(slab, line, line.positions())).unwrap_or_default();
        let edges = cells.into_iter().map(|(_, [from, _])| from).collect();
        let candidates = spread(domain.height_km, FIRST_UPWARD[usize::from(domain.is_column())], edges);
        let strata = self.strata.along(1, x1);
        let stops = |stretch: &Stretch| stops_between(stretch.ends, &candidates, HAIR * domain.height_km);
        let value = |x2: f64| {
            let stretch = strata.partition_point(|stretch| stretch.ends[1] < x2).min(strata.len() - 1);
            (strata[stretch].region, Tally::at(self.solution, tracer, Point::new(x1, x2), self.time))
        };
        let mut tallies = vec![Tally::NONE; scenario.regions().len()];
        for ((region, tally), length) in UPWARD.nodes(&strata.iter().map(stops).collect::<Vec<_>>(), value) {
            tallies[region].add(&tally, length * domain.girth(x1));
        }
        tallies
    }

    /// The first lines stand where the mesh is fine, through each body, and close to steep contacts, along which a
    /// sheet would slip between two of them.
    fn stops_across(&self, width: f64) -> Vec<Vec<f64>> {
        let scenario = self.solution.scenario();
        let centres = self.slab.into_iter().flat_map(|slab| {
            (0..slab.cell_count()).map(|cell| slab.patch_of(cell, slab.end).frame.world(slab.kind().centroid()).x)
        });
        let mut candidates = spread(width, FIRST_ACROSS, centres.collect());
        for region in scenario.regions().skip(scenario.layers.len()) {
            let Bounds { min, max } = Bounds::around(scenario.edges_of(region).as_flattened());
            candidates.extend(QUARTERS.map(|share| min.x + share * (max.x - min.x)));
        }

        let mut steep = scenario.lines();
        steep.retain(|[a, b]| (a.x - b.x).abs() < (a.y - b.y).abs());
        steep.sort_by(|[a, b], [c, d]| (c.y - d.y).abs().total_cmp(&(a.y - b.y).abs()));
        let mut cuts: Vec<f64> =
            steep.iter().take(MOST_STEEP_CONTACTS).flatten().map(|end| end.x).chain([0.0, width]).collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|a, b| *a - *b < 1e4 * HAIR * width);
        candidates.extend(cuts.array_windows().flat_map(|[from, to]| QUARTERS.map(|share| from + share * (to - from))));
        candidates.sort_by(f64::total_cmp);
        candidates.dedup();
        cuts.array_windows().map(|&ends| stops_between(ends, &candidates, HAIR * width)).collect()
    }

    fn by_region(&self, tracer: usize) -> Vec<Tally> {
        let scenario = self.solution.scenario();
        let lines = match scenario.domain.width_km {
            Some(width) => ACROSS.nodes(&self.stops_across(width), |x1| self.on_line(tracer, x1)),
            None => vec![(self.on_line(tracer, 0.0), 1.0)],
        };
        let mut tallies = vec![Tally::NONE; scenario.regions().len()];
        for (line, width) in lines {
            tallies
                .iter_mut()
                .zip(&line)
                .for_each(|(sum, part)| sum.add(part, width * mass_unit(scenario.domain).count));
        }
        tallies
    }

    fn budget(&self, tracer: usize, supplied: Option<f64>) -> Budget {
        let tallies = self.by_region(tracer);
        let all = Tally::sum(&tallies);
        let unit = self.solution.scenario().tracers[tracer].unit.mass_fraction();
        let ore = || OreBody {
            rock_mass: all.ore_mass,
            tracer_mass: all.tracer_in_ore,
            grade: all.tracer_in_ore / unit.map_or(all.ore_volume, |unit| unit * all.ore_mass),
            centre_km: (all.ore_moment / all.ore_mass).into(),
            heights_km: all.ore_heights,
            host: (0..tallies.len()).max_by(|&a, &b| tallies[a].ore_mass.total_cmp(&tallies[b].ore_mass)).unwrap_or(0),
        };
        Budget {
            starts: tallies.iter().map(|tally| tally.start).collect(),
            gains: tallies.iter().map(|tally| tally.gain).collect(),
            peak_enrichment: Some(all.peak_enrichment).filter(|peak| peak.is_finite()),
            ore: (all.ore_mass > 0.0).then(ore),
            unaccounted: supplied.map(|supplied| all.gain - supplied),
        }
    }
}

/// One for each tracer.
pub fn all(solution: &Solution, time: f64) -> Vec<Budget> {
    let time = time.min(solution.time_myr());
    let census = Census { solution, slab: solution.slab_at(time), strata: Strata::of(solution.scenario()), time };
    let supplied = outflow::net_supply(solution, time);
    let budget = |tracer: usize| census.budget(tracer, supplied.as_ref().map(|masses| masses[tracer]));
    (0..solution.scenario().tracers.len()).into_par_iter().map(budget).collect()
}

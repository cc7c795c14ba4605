//! Layers, bodies, faults, anomalies and sources that have no part in a run, and the likely cause.

use super::limits::SAME_TIME;
use super::{Anomaly, FluidSource, Scenario, Shape, Strata};
use crate::geometry::{Bounds, Point};
use crate::input::number::{self, short};

/// A Gaussian has fallen to 1e-4 at so many radii, and a solitary wave at so many compaction lengths.
const REACH_IN_RADII: f64 = 3.0;
const REACH_IN_COMPACTION_LENGTHS: f64 = 20.0;
/// A base is warned about if less than this share of its length lies across the domain.
const LEAST_USE: f64 = 0.02;
/// The upright lines along which regions are looked for: across the domain, and through one that these have missed.
const SEARCH_LINES: usize = 64;
/// More regions than this with a fault are counted, and not named.
const MOST_NAMED: usize = 3;

/// With the name that it may have.
fn titled(kind: &str, index: usize, name: &str) -> String {
    format!("{kind} {}{}", index + 1, if name.is_empty() { String::new() } else { format!(" ({name})") })
}

impl Scenario {
    pub(super) fn idle_cautions(&self) -> Vec<String> {
        let mut cautions = self.region_cautions();
        if cautions.len() > MOST_NAMED + 1 {
            let others = cautions.drain(MOST_NAMED..).count();
            cautions.push(format!("{others} more layers or bodies lie outside the domain or are hidden."));
        }
        cautions.extend((0..self.faults.len()).filter_map(|index| self.fault_caution(index)));
        cautions.extend(self.anomalies.iter().enumerate().filter_map(|(index, own)| self.anomaly_caution(index, own)));
        cautions.extend(self.sources.iter().enumerate().filter_map(|(index, own)| self.source_caution(index, own)));
        cautions
    }

    fn region_title(&self, region: usize) -> String {
        let name = &self.material(region).name;
        region
            .checked_sub(self.layers.len())
            .map_or_else(|| titled("Layer", region, name), |body| titled("Body", body, name))
    }

    /// Where some points lie against the domain, and what may have put them outside it.
    fn misplacement(&self, points: &[Point]) -> String {
        let (own, domain) = (Bounds::around(points), self.domain.bounds());
        let is_off = |axis: usize| own.min[axis] >= domain.max[axis] || own.max[axis] <= 0.0;
        let axis = usize::from(self.domain.is_column() || is_off(1) || !is_off(0));
        let [low, high, size] = [own.min[axis], own.max[axis], domain.max[axis]];
        let place = if low == high { short(low, 4) } else { format!("{} to {}", short(low, 4), short(high, 4)) };
        let top_depth = self.view.top_depth_km.unwrap_or(0.0);
        let cause = match low {
            _ if low > 10.0 * size && low / 1e3 <= size + top_depth => {
                "It may be in metres: give it in km, or as in \"420 m\"."
            }
            ..0.0 if axis == 1 && high < -10.0 * size => {
                "It may be an elevation in metres: give heights above the bottom, in km."
            }
            ..0.0 if axis == 1 => "It may be an elevation: give heights above the bottom of the domain.",
            _ if axis == 1 && high > 0.0 => "It may be a depth: give heights above the bottom of the domain.",
            _ => "Places count in km from the lower left corner.",
        };
        format!("x{} is {place} km there, and 0 to {} km in the domain. {cause}", axis + 1, short(size, 4))
    }

    /// For each region, whether any of the domain lies in it.
    fn visible_regions(&self) -> Vec<bool> {
        let (strata, width) = (Strata::of(self), self.domain.bounds().max.x);
        let mut is_visible = vec![false; self.regions().len()];
        let look = |x1: f64, is_visible: &mut [bool]| {
            strata.along(1, x1).into_iter().for_each(|stretch| is_visible[stretch.region] = true);
        };
        let lines = if self.domain.is_column() { 1 } else { SEARCH_LINES };
        for line in 0..lines {
            if is_visible.contains(&false) {
                look(width * (line as f64 + 0.5) / lines as f64, &mut is_visible);
            }
        }
        for region in self.regions().filter(|_| !self.domain.is_column()) {
            // A sliver of a layer lies at a bend in its own base or in the next.
            let edges = (region..self.regions().end.min(region + 2)).flat_map(|own| self.edges_of(own));
            let edges: Vec<[Point; 2]> = edges.filter_map(|edge| self.domain.bounds().clip(edge)).collect();
            for [from, to] in edges.iter().step_by(edges.len().div_ceil(SEARCH_LINES).max(1)) {
                for along in [0.5, 1e-3, 1.0 - 1e-3] {
                    if !is_visible[region] {
                        look(from.lerp(to, along).x, &mut is_visible);
                    }
                }
            }
        }
        is_visible
    }

    fn region_cautions(&self) -> Vec<String> {
        let is_visible = self.visible_regions();
        let mut cautions: Vec<String> = (self.regions())
            .filter_map(|region| if is_visible[region] { self.overreach(region) } else { self.absence(region) })
            .collect();
        cautions.dedup();
        cautions
    }

    /// Why a region is nowhere in the domain.
    fn absence(&self, region: usize) -> Option<String> {
        let (title, domain) = (self.region_title(region), self.domain.bounds());
        let edges = self.edges_of(region);
        let ends: Vec<Point> = edges.iter().flatten().copied().collect();
        let inner = edges.iter().find_map(|&edge| domain.clip(edge)).map(|[from, to]| (from + to) / 2.0);
        let Some(layer) = self.layers.get(region) else {
            let cover = inner.map(|place| self.region_at(place)).filter(|&cover| cover > region);
            return Some(match cover {
                Some(cover) => format!(
                    "{title} is wholly hidden by {}. A body covers those before it, so list the smaller one last.",
                    self.region_title(cover)
                ),
                None => format!("{title} lies outside the domain: {}", self.misplacement(&ends)),
            });
        };
        let lowest = ends.iter().map(|end| end.y).reduce(f64::min).unwrap_or(0.0);
        if lowest >= domain.max.y {
            let blends_in = lowest - layer.transition_km / 2.0 < domain.max.y;
            return (!blends_in)
                .then(|| format!("{title} lies above the domain: {}", self.misplacement(&layer.base_km)));
        }
        let place = inner.unwrap_or(Point::new(domain.centre().x, 0.0));
        let cover = self.region_at(domain.clamp(place + Point::new(0.0, 1e-9 * domain.max.y)));
        let cover_title = self.region_title(cover);
        match self.layers.get(cover) {
            Some(later) if later.transition_km > 0.0 => None,
            Some(later) if !later.base_km.is_empty() && later.base_km.iter().all(|point| point.y <= 0.0) => {
                Some(format!(
                    "The base of {cover_title} lies outside the domain, so the layers before it are hidden: {}",
                    self.misplacement(&later.base_km)
                ))
            }
            Some(_) => Some(format!(
                "{title} is wholly hidden by {cover_title}, whose base is nowhere higher. List the layers from the bottom \
                 up, with heights above the bottom of the domain and not depths."
            )),
            None => Some(format!("{title} is wholly hidden by {cover_title}. Check that the body's outline is in km.")),
        }
    }

    /// Of a base that has a shape, and almost none of it across the domain.
    fn overreach(&self, region: usize) -> Option<String> {
        let base = &self.layers.get(region).filter(|layer| layer.base_km.len() > 1)?.base_km;
        let (own, width) = (Bounds::around(base), self.domain.width_km?);
        let across = own.max.x.min(width) - own.min.x.max(0.0);
        (own.size().y > 0.0 && (across < LEAST_USE * own.size().x || across < 0.0) && self.faults.is_empty()).then(|| {
            format!(
                "The shape of the base of {} lies outside the domain: x1 is {} to {} km there, and 0 to {} km in the \
                 domain. It may be in metres, or a map coordinate: give it in km from the left side.",
                self.region_title(region),
                short(own.min.x, 4),
                short(own.max.x, 4),
                short(width, 4)
            )
        })
    }

    fn fault_caution(&self, index: usize) -> Option<String> {
        let is_outside = self.trace_of_fault(index).into_iter().all(|piece| self.domain.bounds().clip(piece).is_none());
        let place = [self.faults[index].through_km];
        is_outside.then(|| format!("Fault {} lies outside the domain: {}", index + 1, self.misplacement(&place)))
    }

    fn is_out_of_reach(&self, centre: Point, reach: Point) -> bool {
        (self.domain.bounds().clamp(centre) - centre).component_div(&reach).norm() > 1.0
    }

    fn anomaly_caution(&self, index: usize, anomaly: &Anomaly) -> Option<String> {
        let (title, centre) = (titled("Anomaly", index, ""), anomaly.center_km);
        let reach = match anomaly.shape {
            Shape::Gaussian { radius_km } => REACH_IN_RADII * radius_km,
            Shape::Solitary => {
                let length =
                    self.rock_of(self.region_at(centre)).compaction_length(self.background_porosity(centre), 0.0);
                Point::repeat(REACH_IN_COMPACTION_LENGTHS * length)
            }
        };
        if self.is_out_of_reach(centre, reach) {
            return Some(format!("{title} lies outside the domain: {}", self.misplacement(&[centre])));
        }
        (anomaly.amplitude == 0.0).then(|| format!("{title} has no effect: its amplitude is 0."))
    }

    fn source_caution(&self, index: usize, source: &FluidSource) -> Option<String> {
        let (title, duration) = (titled("Source", index, &source.name), self.domain.duration_myr);
        let times = "Times count from the start, in million years unless they name a unit.";
        let rate = source.rate();
        let cause = if self.is_out_of_reach(source.center_km, REACH_IN_RADII * source.radius_km) {
            return Some(format!("{title} lies outside the domain: {}", self.misplacement(&[source.center_km])));
        } else if source.from_myr >= duration {
            format!(
                "it starts at {}, and the run ends at {}. {times}",
                number::time(source.from_myr),
                number::time(duration)
            )
        } else if source.to_myr <= source.from_myr * (1.0 + SAME_TIME) {
            format!(
                "it acts for {}, which is too short to tell apart at {}. Let it act for longer at a lower rate.",
                number::time(source.to_myr - source.from_myr),
                number::time(source.from_myr)
            )
        } else if rate.is_zero() {
            "its rate is 0.".to_owned()
        } else if rate.during(source.from_myr..source.to_myr.min(duration)).is_zero() {
            format!("its rate is 0 for as long as it is switched on in this run. {times}")
        } else {
            return None;
        };
        Some(format!("{title} has no effect: {cause}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of a section 2 km wide and 1 km high that lasts 1000 years.
    fn cautions(parts: &str) -> Vec<String> {
        let head = "[domain]\nwidth_km = 2\nheight_km = 1\nduration_myr = 0.001\n[[layer]]\nporosity = 0.1\n";
        let parts =
            parts.replace("[[layer]]", "[[layer]]\nporosity = 0.05").replace("[[body]]", "[[body]]\nporosity = 0.2");
        let parts = parts
            .replace("[[source]]", "[[source]]\nkind = \"injection\"\nradius_km = 0.05")
            .replace("[[anomaly]]", "[[anomaly]]\nradius_km = 0.1");
        Scenario::from_toml(&format!("{head}{}", parts.replace("; ", "\n"))).unwrap().cautions()
    }

    #[test]
    fn a_part_that_does_nothing_is_named_with_the_likely_cause() {
        let square =
            |size: f64| format!("[[body]]; outline_km = [[0.5, 0.2], [{size}, 0.2], [{size}, {size}], [0.5, {size}]]");
        for (parts, fault, cause) in [
            ("[[layer]]; base_km = [[0, 420], [900, 510], [2000, 380]]", "Layer 2 lies above the domain", "metres"),
            ("[[layer]]; base_km = 1.5", "Layer 2 lies above the domain", "a depth"),
            ("[[layer]]; base_km = -0.4", "The base of Layer 2 lies outside", "an elevation"),
            ("[[layer]]; base_km = [[0, 0.4], [900, 0.5]]", "The shape of the base of Layer 2", "metres"),
            ("[[layer]]; base_km = 0.7; [[layer]]; base_km = 0.3", "Layer 2 is wholly hidden by Layer 3", "bottom up"),
            ("[[body]]; outline_km = [[500, 200], [800, 200], [800, 400]]", "Body 1 lies outside", "metres"),
            (&format!("{}; {}", square(0.6), square(0.9)), "Body 1 is wholly hidden by Body 2", "smaller one last"),
            ("[[anomaly]]; center_km = [1, 300]; amplitude = 0.01", "Anomaly 1 lies outside", "metres"),
            ("[[fault]]; through_km = [800, 0.5]; dip_degrees = 60; throw_km = 0.1", "Fault 1 lies outside", "metres"),
            ("[[source]]; center_km = [800, 200]; rate_per_myr = 1", "Source 1 lies outside", "metres"),
            (
                "[[source]]; center_km = [1, 0.5]; rate_per_myr = 1; from_myr = 100",
                "Source 1 has no effect",
                "million years",
            ),
            (
                "[[source]]; center_km = [1, 0.5]; rate_per_myr = [[0, 0], [0.002, 0], [0.003, 1]]",
                "Source 1 has no",
                "is 0",
            ),
        ] {
            let found = cautions(parts);
            assert!(found.len() == 1 && found[0].starts_with(fault) && found[0].contains(cause), "{parts}: {found:?}");
        }
    }

    #[test]
    fn a_part_that_does_little_is_no_mistake() {
        for parts in [
            "[[layer]]; base_km = 0.5; [[layer]]; base_km = [[1, 0.4], [1.001, 0.51], [1.002, 0.4]]",
            "[[body]]; outline_km = [[1.999, 0.5], [3, 0.5], [3, 0.9]]",
            "[[layer]]; base_km = 1.1; transition_km = 0.5",
            "[[anomaly]]; center_km = [1, -0.1]; amplitude = 0.01",
        ] {
            assert_eq!(cautions(parts), [""; 0], "{parts}");
        }
    }
}

//! The pressure at the start, that on the sides, and that of the fluid.

use std::ops::Range;

use super::Model;
use super::weight::Weight;
use crate::scenario::{Boundary, Side};

impl Model {
    /// W: the effective pressure that a fluid at rest has above that at the top.
    #[inline]
    fn weight(&self, height: f64) -> f64 {
        self.weight.get_or_init(|| Weight::of(self)).at(height)
    }

    #[inline]
    pub fn initial_pressure(&self, height: f64) -> f64 {
        let initial = self.scenario.initial;
        if initial.hydrostatic == 0.0 {
            return initial.pressure_mpa;
        }
        initial.pressure_mpa + initial.hydrostatic * self.weight(height)
    }

    /// L − L(0)
    pub fn added_load(&self, time: f64) -> f64 {
        self.forcing.load.at(time) - self.forcing.load.at(0.0)
    }

    /// The effective pressure at a height on a side that [holds one](Boundary::holds_pressure), at both ends of a step.
    pub fn side_pressure(&self, side: Side, height: f64, times: Range<f64>) -> [f64; 2] {
        if self.scenario.boundary[side as usize] != Boundary::AtRest {
            return self.forcing.sides[side as usize].line(times);
        }
        let without_load = self.initial_pressure(height) - self.forcing.load.at(0.0);
        self.forcing.load.line(times).map(|load| without_load + load)
    }

    /// The least and the greatest amount by which a side ever holds the pressure above that at the start.
    pub fn rise_on(&self, side: Side) -> [f64; 2] {
        let at_start = self.at_start_on(side);
        match &self.scenario.boundary[side as usize] {
            Boundary::AtRest => self.forcing.load.extremes().map(|load| load - self.forcing.load.at(0.0)),
            condition if condition.holds_pressure() => {
                let [least, greatest] = self.forcing.sides[side as usize].extremes();
                [least - at_start[0].max(at_start[1]), greatest - at_start[0].min(at_start[1])]
            }
            _ => [0.0; 2],
        }
    }

    /// Whether a side ever holds a positive effective pressure, under which the rock at it closes.
    pub fn is_compacting(&self, side: Side) -> bool {
        match &self.scenario.boundary[side as usize] {
            Boundary::AtRest => self.at_start_on(side).iter().any(|start| start + self.rise_on(side)[1] > 0.0),
            Boundary::Pressure(pressure) => pressure.extremes()[1] > 0.0,
            _ => false,
        }
    }

    /// The pressure at the start at both ends of a side.
    fn at_start_on(&self, side: Side) -> [f64; 2] {
        let top = self.scenario.domain.height_km;
        let heights = match side {
            Side::Bottom => [0.0; 2],
            Side::Top => [top; 2],
            Side::Left | Side::Right => [0.0, top],
        };
        heights.map(|height| self.initial_pressure(height))
    }

    /// The fluid's pressure above that of a column at rest, where the effective pressure is `pressure`.
    #[inline]
    pub fn overpressure(&self, height: f64, time: f64, pressure: f64) -> f64 {
        self.scenario.initial.pressure_mpa + self.weight(height) + self.added_load(time) - pressure
    }

    /// Whether [`Self::fluid_pressure`] is the fluid's whole pressure, which takes gravity and a known depth.
    pub fn knows_fluid_pressure(&self) -> bool {
        self.scenario.view.top_depth_km.is_some() && self.scenario.rock.gravity_m_s2 > 0.0
    }

    /// The overpressure, and the weight of the fluid above. At the top the fluid also bears what the rock does not of
    /// the first load.
    #[inline]
    pub fn fluid_pressure(&self, height: f64, time: f64, pressure: f64) -> f64 {
        let scenario = &self.scenario;
        let depth = scenario.view.top_depth_km.unwrap_or(0.0) + scenario.domain.height_km - height;
        let column = scenario.rock.fluid_density_kg_m3 * scenario.rock.gravity_m_s2 * depth / 1e3;
        let borne = (self.forcing.load.at(0.0) - scenario.initial.pressure_mpa).max(0.0);
        column + borne + self.overpressure(height, time, pressure)
    }
}

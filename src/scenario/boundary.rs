//! The sides of the domain, and what holds on each.

use super::History;
use crate::geometry::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    Bottom,
    Top,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Bottom, Self::Top];

    pub fn key(self) -> &'static str {
        ["left", "right", "bottom", "top"][self as usize]
    }

    pub fn outward(self) -> Point {
        [-Point::x(), Point::x(), -Point::y(), Point::y()][self as usize]
    }

    pub fn is_upright(self) -> bool {
        matches!(self, Self::Left | Self::Right)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Boundary {
    Closed,
    /// The effective pressure is zero.
    Drained,
    /// The pressure has no gradient across the side, so fluid passes by buoyancy alone.
    Open,
    /// The fluid keeps the pressure that it has at the start.
    AtRest,
    /// A Darcy flux into the domain, in m per year.
    Inflow(History),
    /// The effective pressure, in MPa.
    Pressure(History),
}

impl Boundary {
    pub const DEFAULTS: [Self; 4] = [Self::Closed, Self::Closed, Self::Drained, Self::Drained];
    /// Those that a file gives as a word.
    pub const PLAIN: [Self; 4] = [Self::Closed, Self::Drained, Self::Open, Self::AtRest];

    pub fn word(&self) -> &'static str {
        match self {
            Self::Closed => "closed",
            Self::Drained => "drained",
            Self::Open => "open",
            Self::AtRest => "at-rest",
            Self::Inflow(_) => "given flux",
            Self::Pressure(_) => "given pressure",
        }
    }

    pub fn history(&self) -> Option<&History> {
        if let Self::Inflow(history) | Self::Pressure(history) = self { Some(history) } else { None }
    }

    pub fn history_mut(&mut self) -> Option<&mut History> {
        if let Self::Inflow(history) | Self::Pressure(history) = self { Some(history) } else { None }
    }

    /// Whether it fixes the pressure, and leaves the flux to the solution.
    pub fn holds_pressure(&self) -> bool {
        matches!(self, Self::Drained | Self::AtRest | Self::Pressure(_))
    }
}

//! The keys of faults, anomalies and sources.

use super::key::Key;
use super::part::{Part, Slot, Visit};
use super::range::{COORDINATE, FARTHEST_KM, Range};
use super::top::{LATEST_MYR, LONGEST_KM};
use super::tracers::MOST_CONCENTRATION;
use crate::geometry::Point;
use crate::input::number;
use crate::scenario::{Anomaly, Choice, Fault, FluidSource, RateBasis, Shape, SourceKind};

const CENTRE: Key = Key::new("center_km", "Centre").required("[5, 5]").within(COORDINATE);
const RADIUS: Key = Key::new("radius_km", "Radius").required("1.5").within(Range::OfDomain {
    words: "at least 1e-5 of the longer side",
    ends: |domain, _| [1e-5 * domain.bounds().max.max(), FARTHEST_KM],
});

impl Part for Fault {
    fn describe(&mut self, visit: Visit) {
        let through = Key::new("through_km", "Through").help("Any point of the fault.");
        visit(through.required("[5, 10]").within(COORDINATE), Slot::Point(&mut self.through_km));

        let dip = Key::new("dip_degrees", "Dip")
            .help("Below 90° the fault descends to the right, and above 90° to the left.");
        visit(dip.default(90.0).between(10.0, 170.0).always_written(), Slot::Number(&mut self.dip_degrees));

        let of_height = Range::OfDomain {
            words: "up to the height, of either sign",
            ends: |domain, _| [-domain.height_km, domain.height_km],
        };
        let throw = Key::new("throw_km", "Throw")
            .help("How far the rock to the right of the fault has risen. It has sunk if this is negative.");
        visit(throw.required("-1").within(of_height), Slot::Number(&mut self.throw_km));
    }
}

/// A [`Shape`] without its radius.
#[derive(Clone, Copy, PartialEq)]
enum ShapeKind {
    Gaussian,
    Solitary,
}

impl Choice for ShapeKind {
    const WORDS: &'static [(&'static str, Self)] = &[("gaussian", Self::Gaussian), ("solitary", Self::Solitary)];

    fn label(self) -> &'static str {
        match self {
            Self::Gaussian => "Gaussian",
            Self::Solitary => "solitary wave",
        }
    }
}

impl Part for Anomaly {
    fn describe(&mut self, visit: Visit) {
        visit(CENTRE.help("Where the added porosity is greatest."), Slot::Place(&mut self.center_km));

        let mut kind = if self.shape == Shape::Solitary { ShapeKind::Solitary } else { ShapeKind::Gaussian };
        let shape = Key::new("shape", "Shape")
            .help("A bell, or the wave that travels through purely viscous rock without changing its shape.");
        visit(shape.default_word("gaussian"), Slot::Word(&mut kind));

        let mut radius_km = match self.shape {
            Shape::Gaussian { radius_km } => radius_km,
            Shape::Solitary => Point::repeat(number::round(0.3 * self.center_km.y.abs().max(1e-3), 2)),
        };
        let radius = match kind {
            ShapeKind::Gaussian => RADIUS.help("The distance at which the added porosity has fallen to 37 %."),
            ShapeKind::Solitary => RADIUS.refused("follows from the amplitude of a solitary wave; remove it"),
        };
        visit(radius, Slot::Lengths(&mut radius_km));
        self.shape = if kind == ShapeKind::Solitary { Shape::Solitary } else { Shape::Gaussian { radius_km } };

        let amplitude = Key::new("amplitude", "Added porosity")
            .help("The porosity added at the centre. This extra fluid is what rises.");
        visit(amplitude.required("0.001").between(-1.0, 1.0), Slot::Number(&mut self.amplitude));
    }
}

impl Part for FluidSource {
    fn describe(&mut self, visit: Visit) {
        visit(Key::new("name", "Name").help("For the list in the window, and for charts."), Slot::Text(&mut self.name));

        let kind = Key::new("kind", "Kind").help(
            "An injection pumps fluid in, and so raises its pressure. A reaction turns solid into as much fluid.",
        );
        visit(kind.required("\"injection\""), Slot::Word(&mut self.kind));

        visit(CENTRE.help("Where the rate is greatest."), Slot::Place(&mut self.center_km));
        visit(RADIUS.help("The distance at which the rate has fallen to 37 %."), Slot::Lengths(&mut self.radius_km));

        let confined = Key::new("confined", "Acts").help(
            "With on, it acts only in the layer or body that holds its centre, like a well that is open there alone.",
        );
        visit(confined.default_word("off"), Slot::Word(&mut self.confinement));

        for (basis, rate) in RateBasis::ALL.into_iter().zip(&mut self.rates) {
            let help = match basis {
                RateBasis::Centre => {
                    "The volume of fluid that each volume of rock gains at the centre. A negative rate draws fluid off."
                }
                RateBasis::TotalMass => {
                    "The total mass of fluid that the source adds, in place of the rate at the centre."
                }
                RateBasis::TotalVolume => {
                    "The total volume of fluid that the source adds, in place of the rate at the centre."
                }
            };
            visit(Key::new(basis.key(), "Rate").help(help).between(-1e18, 1e18), Slot::History(rate));
        }

        let extent = Key::new("extent_km", "Spread over").help(
            "A total rate is spread over this length along the strike of a planar section. In a column it is spread \
             over a square with this side.",
        );
        let extent = Key { applies: |domain| !domain.is_axial(), ..extent.default(Self::USUAL_EXTENT_KM) };
        visit(extent.between(1e-6, LONGEST_KM).unused_if(!self.has_total_rate()), Slot::Number(&mut self.extent_km));

        let from = Key::new("from_myr", "From").help("When it starts.");
        visit(from.default(0.0).between(0.0, LATEST_MYR), Slot::Number(&mut self.from_myr));

        let to = Key::new("to_myr", "To").help("When it stops; inf for never.");
        visit(
            to.default(f64::INFINITY).within(Range::After(self.from_myr)).infinite_is("the end"),
            Slot::Number(&mut self.to_myr),
        );

        let concentration = Key::new("concentration", "Tracer injected")
            .help("The concentration in the injected fluid, in the tracer's unit.")
            .default(0.0)
            .between(0.0, MOST_CONCENTRATION);
        visit(concentration.unused_if(self.kind == SourceKind::Reaction), Slot::ByTracer(&mut self.concentration));
    }
}

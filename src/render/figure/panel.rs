//! The panels of a figure.

use std::sync::Arc;

use super::rows::{Need, Place};
use crate::geometry::{Bounds, Point};
use crate::render::canvas::axes::{self, BOTTOM_MARGIN, LEFT_MARGIN, TOP_MARGIN, Viewport};
use crate::render::canvas::chart::Chart;
use crate::render::canvas::diagram::Diagram;
use crate::render::canvas::scene::{Scene, Theme};
use crate::render::panels::map::{self, Margins};
use crate::render::panels::markup::Markup;
use crate::render::panels::picture::{Map, pictures};
use crate::render::panels::solid::{self, Solid};

/// Between the titles of neighbours, in text sizes on each side.
const OVERHANG: f64 = 0.7;

/// A map, with what lies on it and stands beside it.
#[derive(Clone, PartialEq)]
pub struct Tile {
    pub map: Map,
    pub markup: Markup,
    /// Against the map's vertical axis.
    pub profile: Option<Chart>,
}

#[derive(Clone, PartialEq)]
pub enum Panel {
    Map(Box<Tile>),
    Chart(Box<Chart>),
    Solid(Solid),
    Diagram(Arc<Diagram>),
}

#[derive(Clone, Default, PartialEq)]
pub struct Figure {
    pub title: String,
    /// The time shown, in words; empty if there is none.
    pub moment: String,
    /// Row by row.
    pub panels: Vec<Panel>,
    /// How many panels stand in a row, if that is part of the figure's meaning.
    pub columns: Option<usize>,
    /// So many panels in turn belong together, and rows break only where that stays visible.
    pub period: usize,
    /// What is said under the panels.
    pub caption: String,
}

impl Figure {
    pub fn new(title: impl Into<String>, moment: String, panels: impl IntoIterator<Item = Panel>) -> Self {
        Self { title: title.into(), moment, panels: panels.into_iter().collect(), ..Self::default() }
    }

    pub fn from_rows(title: impl Into<String>, rows: Vec<Vec<Panel>>) -> Self {
        Self { columns: rows.first().map(Vec::len), ..Self::new(title, String::new(), rows.concat()) }
    }

    /// Its caption, and what the red rings on its maps mean.
    pub(super) fn footnotes(&self) -> Vec<String> {
        let mut notes = Vec::from_iter((!self.caption.is_empty()).then(|| self.caption.clone()));
        for tile in self.panels.iter().filter_map(Panel::tile) {
            for warning in tile.map.warnings().filter(|warning| warning.place_km.is_some()) {
                let note = format!("Red ring. {}.", warning.message.split(". ").next().unwrap_or_default());
                notes.extend(Some(note).filter(|note| !notes.contains(note)));
            }
        }
        notes
    }
}

impl Panel {
    pub fn map(map: Map, markup: Markup, profile: Option<Chart>) -> Self {
        Self::Map(Box::new(Tile { map, markup, profile }))
    }

    pub fn chart(chart: Chart) -> Self {
        Self::Chart(Box::new(chart))
    }

    pub fn diagram(diagram: Diagram) -> Self {
        Self::Diagram(Arc::new(diagram))
    }

    pub fn tile(&self) -> Option<&Tile> {
        if let Self::Map(tile) = self { Some(tile) } else { None }
    }

    pub fn title(&self) -> String {
        match self {
            Self::Map(tile) => tile.map.title.clone(),
            Self::Chart(chart) => chart.heading(),
            Self::Diagram(diagram) => diagram.title.clone(),
            Self::Solid(solid) => solid.field.title(solid.subject.scenario()),
        }
    }

    /// For a list of panels.
    pub fn description(&self) -> String {
        let kind = match self {
            Self::Map(_) => "Map",
            Self::Diagram(diagram) if diagram.aspect.is_some() => "Map",
            Self::Chart(_) | Self::Diagram(_) => "Chart",
            Self::Solid(_) => "3D",
        };
        format!("{kind}: {}", self.title())
    }

    /// `around` serves a map.
    pub(super) fn need(&self, around: Margins, em: f64) -> Need {
        let loose = |aspect, margins: [f64; 4]| Need {
            aspect,
            is_rigid: false,
            margins: margins.map(|size| size * em),
            profile: 0.0,
        };
        match self {
            Self::Map(tile) => Need {
                aspect: tile.map.aspect().unwrap_or(0.9),
                is_rigid: tile.map.aspect().is_some(),
                margins: around.sizes(em),
                profile: around.profile,
            },
            Self::Chart(chart) => {
                let left = LEFT_MARGIN + if chart.y.label.is_empty() { 0.4 } else { 1.8 };
                let aspect = if chart.x.names.is_empty() { 1.6 } else { 2.2 };
                loose(aspect, [left, TOP_MARGIN, 1.5, BOTTOM_MARGIN + 0.3])
            }
            Self::Diagram(diagram) => Need {
                aspect: diagram.aspect.unwrap_or(diagram.usual_aspect()),
                is_rigid: diagram.aspect.is_some(),
                margins: diagram.margins(&Scene::new(Theme { text_size: em, ..Theme::PRINT })),
                profile: 0.0,
            },
            Self::Solid(_) => loose(1.15, [0.0, TOP_MARGIN, 6.0, solid::LABEL_MARGIN]),
        }
    }

    /// With `density` pixels of an image to a unit of the page.
    pub(super) fn draw(&self, scene: &mut Scene, title: &str, place: Place, around: Margins, density: f64) {
        let (em, page) = (scene.theme.text_size, place.plot);
        let pixels = [0, 1].map(|axis| (page.size()[axis] * density).round().max(1.0) as usize);
        let mut titled = page;
        match self {
            Self::Chart(chart) => chart.draw(scene, page),
            Self::Diagram(diagram) => drop(diagram.draw(scene, page)),
            Self::Solid(solid) => solid.draw(scene, &solid.picture(pixels), page),
            Self::Map(tile) => {
                let (shown, around) = (&tile.map, Margins { profile: place.profile, ..around });
                map::draw(scene, shown, pictures(std::slice::from_ref(shown), pixels, true).first(), page, around);
                scene.clipped(page, |scene| tile.markup.draw(scene, &Viewport { world: shown.world, page }));
                if let Some((profile, beside)) = tile.profile.as_ref().zip(around.profile_page(page, em)) {
                    profile.draw_upright(scene, beside, [shown.world.min.y, shown.world.max.y]);
                }
                // A long title may reach over the labels on the left.
                if around.labelled && !scene.fits(title, page.size().x + 2.0 * OVERHANG * em, 1.08) {
                    titled = Bounds { min: page.min - Point::x() * 3.0 * em, ..page };
                }
            }
        }
        axes::draw_title(scene, title, titled, OVERHANG * em);
    }
}

//! What the user has put on a map.

use crate::geometry::Point;
use crate::measure::Line;
use crate::render::canvas::axes::Viewport;
use crate::render::canvas::chart;
use crate::render::canvas::colour::{MARK, SERIES};
use crate::render::canvas::scene::{Scene, Shape, Stroke};

/// What is drawn over a map, in the coordinates of its plane.
#[derive(Clone, Default, PartialEq)]
pub struct Markup {
    pub section: Option<Line>,
    pub paths: Vec<Vec<Point>>,
    pub probes: Vec<Point>,
    /// On a history, where the present time lies.
    pub now: Option<f64>,
}

impl Markup {
    pub fn draw(&self, scene: &mut Scene, view: &Viewport) {
        if let Some(now) = self.now {
            chart::draw_marker(scene, view, now);
        }
        if let Some(Line(ends)) = &self.section {
            let stroke = Stroke { colour: MARK, width: 1.0, dashed: true };
            scene.shapes.push(Shape::Lines { lines: view.visible_parts(ends), stroke });
        }
        for stroke in [Stroke::solid([0, 0, 0, 160], 3.0), Stroke::solid([255; 4], 1.4)] {
            let lines = self.paths.iter().flat_map(|path| view.visible_parts(path)).collect();
            scene.shapes.push(Shape::Lines { lines, stroke });
        }
        for (index, &probe) in self.probes.iter().enumerate() {
            draw_probe(scene, index, view.page_from_world(probe));
        }
    }
}

/// The numbered pin of a probe, in the colour of its curve.
fn draw_probe(scene: &mut Scene, index: usize, centre: Point) {
    let (fill, text) = (SERIES[index % SERIES.len()], (index + 1).to_string());
    scene.shapes.push(Shape::Dot { centre, radius: 7.5, fill, rim: [255; 4] });
    scene.shapes.push(Shape::Text { text, at: centre, anchor: [0.5; 2], size: 11.0, colour: [255; 4], upright: true });
}

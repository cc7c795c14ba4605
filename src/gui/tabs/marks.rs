//! Probes and tracer paths that the user has put on the maps.

use crate::geometry::Point;
use crate::gui::style::MARK;
use crate::gui::widgets::MapView;
use crate::input::number;
use crate::render::colour::SERIES;
use crate::render::raster::Plane;
use crate::render::scene::{Shape, Stroke};
use crate::render::{Scene, Subject};

/// How near a click must come to a mark to remove it, in points.
const REACH: f64 = 9.0;

/// The time and place of each step of a path.
pub type Path = Vec<(f64, Point)>;

#[derive(Default)]
pub struct Marks {
    pub probes: Vec<Point>,
    /// A place that each path passes, and when.
    pub seeds: Vec<(f64, Point)>,
}

/// Where an event lies on a plane.
pub fn on_plane(subject: &Subject, plane: Plane, (time, place): (f64, Point)) -> Point {
    match plane {
        Plane::Map { .. } => place,
        Plane::History { .. } => {
            Point::new(time * number::time_unit(subject.scenario().domain.duration_myr).1, place.y)
        }
    }
}

/// Where a path is at a time, or was when it left the domain.
fn place_at(path: &Path, time: f64) -> Option<Point> {
    let next = path.partition_point(|step| step.0 <= time);
    let (before, after) = (path.get(next.saturating_sub(1))?, path.get(next).or(path.last())?);
    Some(before.1.lerp(&after.1, if after.0 > before.0 { (time - before.0) / (after.0 - before.0) } else { 0.0 }))
}

impl Marks {
    /// Pins a probe at a point of the plane, or removes the one that is there.
    pub fn toggle_probe(&mut self, subject: &Subject, plane: Plane, view: &MapView, at: Point) {
        let (place, time) = plane.event(subject.scenario().domain, at);
        let page = |place| view.viewport.page_from_world(on_plane(subject, plane, (time, place)));
        match self.probes.iter().position(|&probe| (page(probe) - page(place)).norm() < REACH) {
            Some(index) => drop(self.probes.remove(index)),
            None => self.probes.push(place),
        }
    }

    pub fn draw(
        &self,
        scene: &mut Scene,
        subject: &Subject,
        (plane, time): (Plane, f64),
        view: &MapView,
        paths: &[Path],
    ) {
        let viewport = &view.viewport;
        scene.clipped(viewport.page, |scene| {
            let page = |place| viewport.page_from_world(on_plane(subject, plane, (time, place)));
            if let Plane::History { .. } = plane {
                let x = page(Point::zeros()).x;
                scene.line(
                    vec![Point::new(x, viewport.page.min.y), Point::new(x, viewport.page.max.y)],
                    Stroke::solid(MARK, 1.2),
                );
            }
            for path in paths {
                let line: Vec<Point> = path.iter().map(|&event| on_plane(subject, plane, event)).collect();
                for stroke in [Stroke::solid([0, 0, 0, 160], 3.0), Stroke::solid([255; 4], 1.4)] {
                    scene.shapes.push(Shape::Lines { lines: viewport.visible_parts(&line), stroke });
                }
                let dot = |place| Shape::Dot { centre: page(place), radius: 3.5, fill: [255; 4], rim: [0, 0, 0, 255] };
                scene.shapes.extend(place_at(path, time).map(dot));
            }
            for (index, &probe) in self.probes.iter().enumerate() {
                let (centre, text) = (page(probe), (index + 1).to_string());
                scene.shapes.push(Shape::Dot {
                    centre,
                    radius: 7.5,
                    fill: SERIES[index % SERIES.len()],
                    rim: [255; 4],
                });
                scene.shapes.push(Shape::Text {
                    text,
                    at: centre,
                    anchor: [0.5; 2],
                    size: 11.0,
                    colour: [255; 4],
                    upright: true,
                });
            }
        });
    }
}

//! Probes and tracer paths that the user has put on the maps.

use crate::geometry::Point;
use crate::gui::state::view::Marks;
use crate::gui::widgets::MapView;
use crate::input::number;
use crate::render::plane::Plane;
use crate::render::scene::Shape;
use crate::render::{Markup, Scene, Subject};

/// The time and place of each step of a path.
pub type Path = Vec<(f64, Point)>;

/// Where an event lies on a plane.
fn on_plane(subject: &Subject, plane: Plane, (time, place): (f64, Point)) -> Point {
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
    /// Pins a probe at a point of the plane, or removes the one that is within `reach` on the screen.
    pub fn toggle_probe(&mut self, subject: &Subject, plane: Plane, view: &MapView, at: Point, reach: f64) {
        let (place, time) = plane.event(subject.scenario().domain, at);
        let page = |place| view.viewport.page_from_world(on_plane(subject, plane, (time, place)));
        match self.probes.iter().position(|&probe| (page(probe) - page(place)).norm() <= reach) {
            Some(index) => drop(self.probes.remove(index)),
            None => self.probes.push(place),
        }
    }

    /// The probes and paths as they lie on a plane at a time.
    pub fn markup(&self, subject: &Subject, (plane, time): (Plane, f64), paths: &[Path]) -> Markup {
        let line = |path: &Path| path.iter().map(|&event| on_plane(subject, plane, event)).collect();
        let probes = self.probes.iter().map(|&probe| on_plane(subject, plane, (time, probe))).collect();
        let now = matches!(plane, Plane::History { .. }).then(|| on_plane(subject, plane, (time, Point::zeros())).x);
        Markup { section: None, paths: paths.iter().map(line).collect(), probes, now }
    }

    pub fn draw(&self, scene: &mut Scene, subject: &Subject, when: (Plane, f64), view: &MapView, paths: &[Path]) {
        let (viewport, (plane, time)) = (&view.viewport, when);
        scene.clipped(viewport.page, |scene| {
            let page = |place| viewport.page_from_world(on_plane(subject, plane, (time, place)));
            self.markup(subject, when, paths).draw(scene, viewport);
            let dot = |place| Shape::Dot { centre: page(place), radius: 3.5, fill: [255; 4], rim: [0, 0, 0, 255] };
            scene.shapes.extend(paths.iter().filter_map(|path| place_at(path, time)).map(dot));
        });
    }
}

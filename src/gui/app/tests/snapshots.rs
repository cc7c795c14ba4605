//! Each panel against its picture in `tests/snapshots`. `REDRAW_SNAPSHOTS=1` replaces the pictures.
//!
//! The window's triangles are filled here, so that the test needs no graphics card. The runs come from stored files, so
//! that a change of the solver changes no picture.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use eframe::egui::epaint::{ImageData, Primitive, Vertex};
use eframe::egui::{Color32, ColorImage, TextureId, pos2};

use super::*;
use crate::gui::command::DialogKind;
use crate::render::Subject;
use crate::render::scene::Image;

const SIZE: egui::Vec2 = vec2(1024.0, 640.0);
/// What the harness leaves around the window.
const MARGIN: egui::Vec2 = vec2(8.0, 8.0);
const TOP_BAR: Rect = Rect::from_min_max(pos2(0.0, 0.0), pos2(1024.0, 34.0));
const BOTTOM_BARS: Rect = Rect::from_min_max(pos2(0.0, 580.0), pos2(1024.0, 640.0));
const SIDE: Rect = Rect::from_min_max(pos2(0.0, 34.0), pos2(300.0, 580.0));
const MAIN: Rect = Rect::from_min_max(pos2(300.0, 34.0), pos2(1024.0, 580.0));
const WHOLE: Rect = Rect::from_min_max(Pos2::ZERO, pos2(SIZE.x, SIZE.y));
/// Rounding differs between processors. A changed letter changes more pixels than this, by more than that.
const FEW_PIXELS: usize = 12;
const FAINT: u8 = 48;

/// The textures that a graphics card would hold.
#[derive(Clone, Default)]
pub struct Screen(Arc<Mutex<HashMap<TextureId, ColorImage>>>);

impl egui_kittest::TestRenderer for Screen {
    fn handle_delta(&mut self, delta: &mut egui::TexturesDelta) {
        let mut textures = self.0.lock().unwrap();
        for (id, change) in delta.set.iter().flat_map(|(id, changes)| changes.iter().map(move |change| (id, change))) {
            let ImageData::Color(image) = &change.image;
            let Some([left, top]) = change.pos else {
                textures.insert(*id, (**image).clone());
                continue;
            };
            let whole = textures.get_mut(id).unwrap();
            for (row, pixels) in image.pixels.chunks(image.width().max(1)).enumerate() {
                let start = (top + row) * whole.width() + left;
                whole.pixels[start..][..pixels.len()].copy_from_slice(pixels);
            }
        }
        textures.retain(|id, _| !delta.free.contains(id));
        delta.clear();
    }
}

fn fill(canvas: &mut ColorImage, corners: [Vertex; 3], texture: &ColorImage, clip: Rect) {
    let cross = |a: egui::Vec2, b: egui::Vec2| a.x * b.y - a.y * b.x;
    let area = cross(corners[1].pos - corners[0].pos, corners[2].pos - corners[0].pos);
    let around =
        Rect::from_points(&corners.map(|corner| corner.pos)).intersect(clip).intersect(WHOLE.translate(MARGIN));
    for y in around.top() as usize..around.bottom().ceil() as usize {
        for x in around.left() as usize..around.right().ceil() as usize {
            // Slightly off the centre, so that no pixel lies on the edge between two triangles.
            let at = pos2(x as f32 + 0.503, y as f32 + 0.507);
            let shares = [0, 1, 2].map(|i| cross(corners[(i + 1) % 3].pos - at, corners[(i + 2) % 3].pos - at) / area);
            if !shares.iter().all(|share| (0.0..=1.0).contains(share)) {
                continue;
            }
            let mixed = |part: &dyn Fn(&Vertex) -> f32| {
                corners.iter().zip(shares).map(|(corner, share)| share * part(corner)).sum::<f32>()
            };
            let texel = |axis: usize| {
                ((mixed(&|corner| corner.uv[axis]) * texture.size[axis] as f32) as usize).min(texture.size[axis] - 1)
            };
            let [r, g, b, a] = [0, 1, 2, 3].map(|channel| mixed(&|corner| corner.color[channel].into()).round() as u8);
            canvas[(x, y)] =
                canvas[(x, y)].blend(Color32::from_rgba_premultiplied(r, g, b, a) * texture[(texel(0), texel(1))]);
        }
    }
}

fn stored(name: &str) -> Subject {
    Subject::new(crate::Solution::open(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats").join(name)).unwrap())
}

impl Window {
    fn posing() -> Self {
        let mut window = Self::open("column-uniform");
        window.harness.set_size(SIZE + 2.0 * MARGIN);
        window.click("Run on change");
        crate::gui::style::set_theme(&window.harness.ctx, Some(false));
        window.order(Command::ShowResult(stored("section-1.pwr")));
        window.settle();
        window
    }

    fn picture(&mut self, part: Rect) -> Image {
        self.harness.event(egui::Event::PointerGone);
        self.rest();
        let mut canvas = ColorImage::filled([(SIZE + MARGIN).x as usize, (SIZE + MARGIN).y as usize], Color32::GRAY);
        let textures = self.screen.0.lock().unwrap();
        for clipped in self.harness.ctx.tessellate(self.harness.output().shapes.clone(), 1.0) {
            let Primitive::Mesh(mesh) = clipped.primitive else { continue };
            for triangle in mesh.triangles() {
                let corners = triangle.map(|index| mesh.vertices[index as usize]);
                fill(&mut canvas, corners, &textures[&mesh.texture_id], clipped.clip_rect);
            }
        }
        let cut = canvas.region(&part.translate(MARGIN), None);
        Image {
            size: cut.size,
            pixels: cut.pixels.iter().map(|pixel| [pixel.r(), pixel.g(), pixel.b(), 255]).collect(),
        }
    }

    fn assert_looks_like(&mut self, name: &str, part: Rect) {
        let (picture, root) = (self.picture(part), Path::new(env!("CARGO_MANIFEST_DIR")));
        let write = |folder: PathBuf| {
            std::fs::create_dir_all(&folder).unwrap();
            std::fs::write(folder.join(format!("{name}.png")), picture.to_png("", None).unwrap()).unwrap();
        };
        if std::env::var_os("REDRAW_SNAPSHOTS").is_some() {
            write(root.join("tests/snapshots"));
        }
        let known =
            crate::input::image::read(&std::fs::read(root.join(format!("tests/snapshots/{name}.png"))).unwrap())
                .unwrap();
        let differs = |(own, known): &(&[u8; 4], &[u16; 4])| {
            (0..3).any(|channel| own[channel].abs_diff((known[channel] >> 8) as u8) > FAINT)
        };
        let count = picture.pixels.iter().zip(&known.pixels).filter(differs).count();
        if known.size != picture.size || count > FEW_PIXELS {
            write(root.join("target/snapshots"));
            panic!("{count} pixels of {name} have changed; see target/snapshots");
        }
    }
}

#[test]
fn the_bars() {
    let mut window = Window::posing();
    window.assert_looks_like("top-bar", TOP_BAR);
    window.assert_looks_like("bottom-bars", BOTTOM_BARS);
}

#[test]
fn the_side_panel() {
    let mut window = Window::posing();
    for page in [
        "Weakening",
        "Domain",
        "Rock and fluid",
        "Boundaries",
        "Tracers",
        "Solver",
        "Title",
        "+ Layer",
        "+ Pocket",
        "+ Source",
    ] {
        window.click(page);
        window.assert_looks_like(
            &format!("side-{}", page.trim_start_matches("+ ").replace(' ', "-").to_lowercase()),
            SIDE,
        );
    }
}

#[test]
fn the_tabs() {
    let mut window = Window::posing();
    window.click("Pin this run");
    window.app().notices.news = None;
    for tab in ["Draw", "Results", "Elements", "Grid", "Compare", "Sweep"] {
        window.click(tab);
        window.assert_looks_like(&format!("tab-{}", tab.to_lowercase()), MAIN);
    }
    window.click("Results");
    window.order(Command::ShowResult(stored("column-1.pwr")));
    crate::gui::style::set_theme(&window.harness.ctx, Some(true));
    window.assert_looks_like("tab-results-column-dark", MAIN);
}

#[test]
fn the_lesson() {
    let mut window = Window::posing();
    window.order(Command::GoToStep(Lesson::built_in()[0].clone(), 2));
    window.assert_looks_like("lesson-question", SIDE);
    window.click("About 20 km");
    window.assert_looks_like("lesson-answer", SIDE);
}

#[test]
fn the_dialogs() {
    let mut window = Window::posing();
    let commands = [
        ("export", Command::Open(DialogKind::Figure)),
        ("writing", Command::TakeView(None)),
        ("help", Command::Open(DialogKind::Help)),
    ];
    for (name, command) in commands {
        window.order(command);
        window.assert_looks_like(&format!("dialog-{name}"), WHOLE);
    }
}

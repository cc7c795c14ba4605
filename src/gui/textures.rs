//! Scenes on the screen, and the textures that they need.

use std::cell::RefCell;
use std::sync::Arc;

use eframe::egui::{self, Color32, Pos2, Rect, TextureHandle, pos2};

use crate::geometry::{Bounds, Point};
use crate::gui::names;
use crate::gui::style::colour;
use crate::render::Scene;
use crate::render::scene::{Image, Shape};

pub fn point(position: Pos2) -> Point {
    Point::new(position.x.into(), position.y.into())
}

pub fn position(point: Point) -> Pos2 {
    pos2(point.x as f32, point.y as f32)
}

pub fn bounds(rect: Rect) -> Bounds {
    Bounds { min: point(rect.min), max: point(rect.max) }
}

pub fn rect(bounds: Bounds) -> Rect {
    Rect::from_min_max(position(bounds.min), position(bounds.max))
}

/// The images that have been sent to the graphics card.
#[derive(Default)]
pub struct Textures(RefCell<Vec<(Arc<Image>, TextureHandle)>>);

impl Textures {
    /// Frees the textures of images that nothing else holds any more.
    pub fn sweep(&mut self) {
        self.0.get_mut().retain(|(image, _)| Arc::strong_count(image) > 1);
    }

    pub fn paint(&self, painter: &egui::Painter, image: &Arc<Image>, area: Rect) {
        let mut known = self.0.borrow_mut();
        let index = known.iter().position(|(other, _)| Arc::ptr_eq(other, image)).unwrap_or_else(|| {
            let fitted = image.within(painter.ctx().input(|input| input.max_texture_side));
            let Image { size, pixels } = fitted.as_ref().unwrap_or(image);
            // Images are opaque or wholly clear, so they are as good as premultiplied.
            let pixels = pixels.iter().map(|&[r, g, b, a]| Color32::from_rgba_premultiplied(r, g, b, a)).collect();
            let colours = egui::ColorImage::new(*size, pixels);
            let texture = painter.ctx().load_texture("image", colours, egui::TextureOptions::LINEAR);
            known.push((image.clone(), texture));
            known.len() - 1
        });
        painter.image(known[index].1.id(), area, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), Color32::WHITE);
    }

    pub fn paint_scene(&self, painter: &egui::Painter, scene: &Scene) {
        scene.shapes.iter().for_each(|shape| self.paint_shape(painter, shape));
    }

    fn paint_shape(&self, painter: &egui::Painter, shape: &Shape) {
        match shape {
            Shape::Image { image, area } => self.paint(painter, image, rect(*area)),
            Shape::Lines { lines, stroke } => {
                let pen = egui::Stroke::new(stroke.width as f32, colour(stroke.colour));
                let mut shapes = Vec::with_capacity(lines.len());
                for line in lines {
                    let path = || line.iter().map(|&point| position(point)).collect::<Vec<_>>();
                    match line[..] {
                        _ if stroke.dashed => shapes.extend(egui::Shape::dashed_line(&path(), pen, 4.0, 4.0)),
                        [a, b] => shapes.push(egui::Shape::line_segment([position(a), position(b)], pen)),
                        _ => shapes.push(egui::Shape::line(path(), pen)),
                    }
                }
                painter.extend(shapes);
            }
            Shape::Rectangle { area, fill } => drop(painter.rect_filled(rect(*area), 0.0, colour(*fill))),
            Shape::Dot { centre, radius, fill, rim } => {
                painter.circle(position(*centre), *radius as f32, colour(*fill), egui::Stroke::new(1.2, colour(*rim)));
            }
            Shape::Text { text, at, anchor, size, colour: ink, upright } => {
                let galley = painter.layout_no_wrap(
                    names::for_display(text),
                    egui::FontId::proportional(*size as f32),
                    colour(*ink),
                );
                let offset = galley.size() * egui::vec2(anchor[0] as f32, anchor[1] as f32);
                let (offset, angle) = if *upright {
                    (offset, 0.0)
                } else {
                    (egui::vec2(offset.y, -offset.x), -std::f32::consts::FRAC_PI_2)
                };
                painter.add(
                    egui::epaint::TextShape::new((position(*at) - offset).round(), galley, colour(*ink))
                        .with_angle(angle),
                );
            }
            Shape::Clipped { area, shapes } => {
                let clipped = painter.with_clip_rect(rect(*area));
                shapes.iter().for_each(|shape| self.paint_shape(&clipped, shape));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_image_larger_than_the_card_allows_is_shrunk() {
        let pixels = (0..5000 * 30).map(|index| [if index % 2 == 0 { 200 } else { 100 }, 0, 0, 255]).collect();
        let (image, textures) = (Arc::new(Image { size: [5000, 30], pixels }), Textures::default());
        let input = egui::RawInput { max_texture_side: Some(2500), ..Default::default() };
        let paint = |ui: &mut egui::Ui| textures.paint(ui.painter(), &image, ui.max_rect());
        egui::Context::default().run_ui(input, paint).textures_delta.clear();
        assert_eq!(textures.0.borrow()[0].1.size(), [2500, 30]);
        assert_eq!(image.within(2500).unwrap().pixels[7], [150, 0, 0, 255]);
    }
}

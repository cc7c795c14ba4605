//! Pages as PDF, with lines as lines and text as text.

use std::collections::BTreeSet;

use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, TextStr};

use super::pdf_text::{Fonts, deflated};
use crate::error::Result;
use crate::geometry::{Bounds, Point};
use crate::render::canvas::scene::{Image, Page, Rgba, Shape};
use crate::render::figure::layout::MM_PER_POINT;

/// How far the control points of a quarter circle's Bézier curve lie from its ends, in radii.
const ARC: f64 = 0.5523;

struct Drawing<'a> {
    content: Content,
    fonts: Fonts,
    images: Vec<&'a Image>,
    opacities: BTreeSet<u8>,
}

impl Page {
    /// `about` becomes the file's subject.
    pub fn to_pdf(&self, about: &str) -> Result<Vec<u8>> {
        let scale = (self.unit_mm / MM_PER_POINT) as f32;
        let [width, height] = [self.size.x, self.size.y].map(|length| length as f32 * scale);
        let mut drawing = Drawing {
            content: Content::new(),
            fonts: Fonts::new(self),
            images: Vec::new(),
            opacities: BTreeSet::new(),
        };
        drawing.content.transform([scale, 0.0, 0.0, -scale, 0.0, height]).set_line_join(LineJoinStyle::RoundJoin);
        self.scene.shapes.iter().try_for_each(|shape| drawing.add(shape))?;

        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        let [catalog, pages, own, stream, info] = [(); 5].map(|()| next.bump());
        let fonts = drawing.fonts.embed(&mut pdf, &mut next)?;
        let images: Vec<Ref> = drawing.images.iter().map(|image| embed(&mut pdf, &mut next, image)).collect();
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([own]).count(1);
        pdf.document_info(info).creator(TextStr("Porowave")).subject(TextStr(about));
        pdf.stream(stream, &deflated(&drawing.content.finish())).filter(Filter::FlateDecode);
        let mut page = pdf.page(own);
        page.parent(pages).media_box(Rect::new(0.0, 0.0, width, height)).contents(stream);
        let mut resources = page.resources();
        for (kind, prefix, ids) in [(&b"Font"[..], 'F', fonts), (b"XObject", 'I', images)] {
            let mut named = resources.insert(Name(kind)).dict();
            for (index, id) in ids.into_iter().enumerate() {
                named.pair(Name(format!("{prefix}{index}").as_bytes()), id);
            }
        }
        let mut states = resources.ext_g_states();
        for opacity in drawing.opacities {
            let share = f32::from(opacity) / 255.0;
            states
                .insert(Name(format!("O{opacity}").as_bytes()))
                .dict()
                .pair(Name(b"CA"), share)
                .pair(Name(b"ca"), share);
        }
        states.finish();
        resources.finish();
        page.finish();
        Ok(pdf.finish())
    }
}

fn embed(pdf: &mut Pdf, next: &mut Ref, image: &Image) -> Ref {
    let mut write = |channels: std::ops::Range<usize>, mask: Option<Ref>| {
        let bytes: Vec<u8> = image.pixels.iter().flat_map(|pixel| &pixel[channels.clone()]).copied().collect();
        let (id, bytes) = (next.bump(), deflated(&bytes));
        let mut object = pdf.image_xobject(id, &bytes);
        object.width(image.size[0] as i32).height(image.size[1] as i32).bits_per_component(8);
        object.color_space_name(Name(if channels.len() == 1 { b"DeviceGray" } else { b"DeviceRGB" }));
        if let Some(mask) = mask {
            object.s_mask(mask);
        }
        object.filter(Filter::FlateDecode);
        id
    };
    let mask = image.pixels.iter().any(|pixel| pixel[3] < 255).then(|| write(3..4, None));
    write(0..3, mask)
}

impl<'a> Drawing<'a> {
    fn use_colour(&mut self, colour: Rgba) -> &mut Content {
        let [r, g, b, _] = colour.map(|channel| f32::from(channel) / 255.0);
        self.opacities.insert(colour[3]);
        self.content.set_parameters(Name(format!("O{}", colour[3]).as_bytes()));
        self.content.set_fill_rgb(r, g, b).set_stroke_rgb(r, g, b)
    }

    fn add(&mut self, shape: &'a Shape) -> Result<()> {
        self.content.save_state();
        match shape {
            Shape::Image { image, area } => {
                let [left, top, width, height] = placed(area);
                self.content.transform([width, 0.0, 0.0, -height, left, top + height]);
                self.content.x_object(Name(format!("I{}", self.images.len()).as_bytes()));
                self.images.push(image);
            }
            Shape::Lines { lines, .. } if lines.is_empty() => {}
            Shape::Lines { lines, stroke } => {
                let content = self.use_colour(stroke.colour).set_line_width(stroke.width as f32);
                if stroke.dashed {
                    content.set_dash_pattern([4.0, 4.0], 0.0);
                }
                for (index, point) in lines.iter().flat_map(|line| line.iter().enumerate()) {
                    let [x, y] = rounded(*point);
                    if index == 0 {
                        content.move_to(x, y)
                    } else {
                        content.line_to(x, y)
                    };
                }
                content.stroke();
            }
            Shape::Rectangle { area, fill } => {
                let [left, top, width, height] = placed(area);
                self.use_colour(*fill).rect(left, top, width, height).fill_nonzero();
            }
            Shape::Dot { centre, radius, fill, rim } => {
                circle(self.use_colour(*fill), *centre, *radius).fill_nonzero();
                circle(self.use_colour(*rim), *centre, *radius).close_and_stroke();
            }
            Shape::Text { colour, .. } => {
                self.use_colour(*colour);
                self.fonts.show(&mut self.content, shape)?;
            }
            Shape::Clipped { area, shapes } => {
                let [left, top, width, height] = placed(area);
                self.content.rect(left, top, width, height).clip_nonzero().end_path();
                shapes.iter().try_for_each(|shape| self.add(shape))?;
            }
        }
        self.content.restore_state();
        Ok(())
    }
}

fn rounded(point: Point) -> [f32; 2] {
    [point.x, point.y].map(|x| ((100.0 * x).round() / 100.0) as f32)
}

/// Left, top, width and height.
fn placed(area: &Bounds) -> [f32; 4] {
    let ([left, top], [width, height]) = (rounded(area.min), rounded(area.size()));
    [left, top, width, height]
}

fn circle(content: &mut Content, centre: Point, radius: f64) -> &mut Content {
    let mut from = Point::x() * radius;
    let [x, y] = rounded(centre + from);
    content.move_to(x, y);
    for _ in 0..4 {
        let to = Point::new(-from.y, from.x);
        let [[a, b], [c, d], [x, y]] = [from + to * ARC, to + from * ARC, to].map(|offset| rounded(centre + offset));
        content.cubic_to(a, b, c, d, x, y);
        from = to;
    }
    content
}

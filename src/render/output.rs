//! Pages as SVG, PNG and GIF. The last two are rasterised from the first, so all three look alike.

use std::fmt::Write;
use std::sync::LazyLock;

use base64::Engine;
use resvg::{tiny_skia, usvg};

use crate::error::{Error, Result};
use crate::geometry::Bounds;
use crate::render::canvas::scene::{Image, Rgba, Shape};
use crate::render::figure::layout::Page;

/// Text as XML or HTML character data, or as the value of an attribute.
pub fn escaped(text: &str) -> String {
    let allowed = |c: &char| !(c.is_control() && !matches!(c, '\n' | '\t') || matches!(c, '\u{fffe}' | '\u{ffff}'));
    let text: String = text.chars().filter(allowed).collect();
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn failed(error: impl std::fmt::Display) -> Error {
    Error::Failed(format!("cannot make the picture: {error}"))
}

impl Image {
    /// `about` becomes the file's comment.
    pub fn to_png(&self, about: &str) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size[0] as u32, self.size[1] as u32);
        encoder.set_color(png::ColorType::Rgba);
        if !about.is_empty() {
            encoder.add_itxt_chunk("Comment".into(), about.into()).map_err(failed)?;
        }
        let mut writer = encoder.write_header().map_err(failed)?;
        writer.write_image_data(self.pixels.as_flattened()).and_then(|()| writer.finish()).map_err(failed)?;
        Ok(bytes)
    }
}

impl Page {
    /// `about` becomes the file's description.
    pub fn to_svg(&self, about: &str) -> Result<String> {
        let (width, height) = (self.size.x, self.size.y);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"Ubuntu, Helvetica, Arial, Hack, sans-serif\" \
             stroke-linejoin=\"round\">\n<desc>{}</desc>\n",
            escaped(about)
        );
        write_shape(&mut svg, &Shape::Rectangle { area: Bounds::from_size(self.size), fill: self.scene.theme.paper })?;
        self.scene.shapes.iter().try_for_each(|shape| write_shape(&mut svg, shape))?;
        Ok(svg + "</svg>\n")
    }

    /// With `density` pixels to a point.
    pub fn to_image(&self, density: f64) -> Result<Image> {
        static FONTS: LazyLock<usvg::FontdbResolver> = LazyLock::new(|| {
            usvg::FontdbResolver::new(|| {
                let mut fonts = usvg::fontdb::Database::new();
                fonts.load_font_data(epaint_default_fonts::UBUNTU_LIGHT.to_vec());
                fonts.load_font_data(epaint_default_fonts::HACK_REGULAR.to_vec());
                fonts
            })
        });
        let resolvers = usvg::Resolvers { font: &*FONTS, ..Default::default() };
        let tree = usvg::Tree::from_str(&self.to_svg("")?, &usvg::Options::default(), &resolvers).map_err(failed)?;
        let size = [self.size.x, self.size.y].map(|length| (length * density).ceil() as usize);
        let mut pixmap =
            tiny_skia::Pixmap::new(size[0] as u32, size[1] as u32).ok_or_else(|| failed("it is too large"))?;
        resvg::render(&tree, tiny_skia::Transform::from_scale(density as f32, density as f32), &mut pixmap.as_mut());
        Ok(Image { size, pixels: pixmap.data().as_chunks().0.to_vec() })
    }
}

fn paint(attribute: &str, [r, g, b, a]: Rgba) -> String {
    match a {
        0 => format!("{attribute}=\"none\""),
        255 => format!("{attribute}=\"#{r:02x}{g:02x}{b:02x}\""),
        _ => format!("{attribute}=\"#{r:02x}{g:02x}{b:02x}\" {attribute}-opacity=\"{:.2}\"", f64::from(a) / 255.0),
    }
}

fn placed(area: &Bounds) -> String {
    format!(
        "x=\"{:.2}\" y=\"{:.2}\" width=\"{:.2}\" height=\"{:.2}\"",
        area.min.x,
        area.min.y,
        area.size().x,
        area.size().y
    )
}

fn write_shape(svg: &mut String, shape: &Shape) -> Result<()> {
    match shape {
        Shape::Image { image, area } => {
            let data = base64::engine::general_purpose::STANDARD.encode(image.to_png("")?);
            let keep_sharp = "preserveAspectRatio=\"none\" image-rendering=\"optimizeSpeed\"";
            writeln!(svg, "<image {} {keep_sharp} xlink:href=\"data:image/png;base64,{data}\"/>", placed(area))
        }
        Shape::Lines { lines, .. } if lines.is_empty() => Ok(()),
        Shape::Lines { lines, stroke } => {
            let moves = lines.iter().flat_map(|line| line.iter().enumerate());
            let path: String =
                moves.map(|(i, p)| format!("{}{:.2} {:.2}", if i == 0 { 'M' } else { 'L' }, p.x, p.y)).collect();
            let dashes = if stroke.dashed { " stroke-dasharray=\"4 4\"" } else { "" };
            writeln!(
                svg,
                "<path d=\"{path}\" fill=\"none\" {} stroke-width=\"{}\"{dashes}/>",
                paint("stroke", stroke.colour),
                stroke.width
            )
        }
        Shape::Rectangle { area, fill } => writeln!(svg, "<rect {} {}/>", placed(area), paint("fill", *fill)),
        Shape::Dot { centre, radius, fill, rim } => {
            let paints = format!("{} {}", paint("fill", *fill), paint("stroke", *rim));
            writeln!(svg, "<circle cx=\"{:.2}\" cy=\"{:.2}\" r=\"{radius:.2}\" {paints}/>", centre.x, centre.y)
        }
        Shape::Text { text, .. } if text.is_empty() => Ok(()),
        Shape::Text { text, at, anchor, size, colour, upright } => {
            let align = ["start", "middle", "end"][(anchor[0] * 2.0).round() as usize % 3];
            let (turn, baseline) = (if *upright { "" } else { " rotate(-90)" }, (0.92 - 1.15 * anchor[1]) * size);
            let place = format!(
                "transform=\"translate({:.2} {:.2}){turn}\" y=\"{baseline:.2}\" text-anchor=\"{align}\"",
                at.x, at.y
            );
            writeln!(svg, "<text {place} font-size=\"{size:.1}\" {}>{}</text>", paint("fill", *colour), escaped(text))
        }
        Shape::Clipped { shapes, .. } if shapes.is_empty() => Ok(()),
        Shape::Clipped { area, shapes } => {
            let id = svg.len();
            *svg +=
                &format!("<clipPath id=\"c{id}\"><rect {}/></clipPath><g clip-path=\"url(#c{id})\">\n", placed(area));
            shapes.iter().try_for_each(|shape| write_shape(svg, shape))?;
            writeln!(svg, "</g>")
        }
    }
    .map_err(failed)
}

/// A looping animation of equally large frames, which rests on the last.
pub fn gif(frames: Vec<gif::Frame>) -> Result<Vec<u8>> {
    let (first, count) = (frames.first().ok_or_else(|| failed("it has no frames"))?, frames.len());
    let mut encoder = gif::Encoder::new(Vec::new(), first.width, first.height, &[]).map_err(failed)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(failed)?;
    for (index, frame) in frames.into_iter().enumerate() {
        encoder
            .write_frame(&gif::Frame { delay: if index + 1 == count { 150 } else { 8 }, ..frame })
            .map_err(failed)?;
    }
    encoder.into_inner().map_err(failed)
}

pub fn gif_frame(mut image: Image) -> gif::Frame<'static> {
    let [width, height] = image.size.map(|length| length as u16);
    gif::Frame::from_rgba_speed(width, height, image.pixels.as_flattened_mut(), 10)
}

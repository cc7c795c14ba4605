//! Pages as SVG.

use std::fmt::Write;

use base64::Engine;

use super::png::failed;
use crate::error::Result;
use crate::geometry::Bounds;
use crate::render::canvas::axes::RAISED_DIGITS;
use crate::render::canvas::scene::{Page, Rgba, Shape};

/// Text as XML or HTML character data, or as the value of an attribute.
pub fn escaped(text: &str) -> String {
    let allowed = |c: &char| !(c.is_control() && !matches!(c, '\n' | '\t') || matches!(c, '\u{fffe}' | '\u{ffff}'));
    let text: String = text.chars().filter(allowed).collect();
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A document of these shapes. `size` has the attributes that give it one.
pub(super) fn document<'a>(size: &str, about: &str, shapes: impl IntoIterator<Item = &'a Shape>) -> Result<String> {
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" {size} \
         font-family=\"Ubuntu, Helvetica, Arial, Hack, sans-serif\" stroke-linejoin=\"round\">\n<desc>{}</desc>\n",
        escaped(about)
    );
    shapes.into_iter().try_for_each(|shape| write_shape(&mut svg, shape))?;
    Ok(svg + "</svg>\n")
}

impl Page {
    /// `about` becomes the file's description.
    pub fn to_svg(&self, about: &str) -> Result<String> {
        let (size, mm) = (self.size, self.size * self.unit_mm);
        let size =
            format!("width=\"{:.2}mm\" height=\"{:.2}mm\" viewBox=\"0 0 {:.2} {:.2}\"", mm.x, mm.y, size.x, size.y);
        let paper = Shape::Rectangle { area: Bounds::from_size(self.size), fill: self.scene.theme.paper };
        document(&size, about, [&paper].into_iter().chain(&self.scene.shapes))
    }
}

/// Escaped text of a type size, with negative exponents raised by markup. Few fonts have a raised minus, and Firefox
/// knows no `baseline-shift`.
fn with_exponents(text: &str, size: f64) -> String {
    let digit = |raised: char| RAISED_DIGITS.chars().position(|own| own == raised);
    let (text, rise) = (escaped(text), 0.38 * size);
    let mut parts = text.split('⁻');
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |all, part| {
        let exponent: String = part.chars().map_while(digit).map(|digit| digit.to_string()).collect();
        let rest = match part.trim_start_matches(|letter| digit(letter).is_some()) {
            "" => String::new(),
            rest => format!("<tspan dy=\"{rise:.2}\">{rest}</tspan>"),
        };
        format!("{all}<tspan font-size=\"{:.2}\" dy=\"-{rise:.2}\">−{exponent}</tspan>{rest}", 0.7 * size)
    })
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
            let data = base64::engine::general_purpose::STANDARD.encode(image.to_png("", None)?);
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
            writeln!(
                svg,
                "<text {place} font-size=\"{size:.1}\" {}>{}</text>",
                paint("fill", *colour),
                with_exponents(text, *size)
            )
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

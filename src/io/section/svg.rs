//! The visible paths of an SVG file, with the names that an editor has given them.

use std::borrow::Cow;
use std::io::Read;

use resvg::tiny_skia::PathSegment;
use resvg::usvg::{self, Node, Paint};
use rustc_hash::FxHashMap;

use crate::geometry::{Bounds, Point};
use crate::input;
use crate::input::page::MAX_TABLE_MB;

const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
/// The straight pieces of one curve, before they are thinned out.
const PIECES: u32 = 32;

pub struct Figure {
    /// Its label or title, or else that of its group; it may be empty.
    pub name: String,
    /// As `#rrggbb`.
    pub fill: Option<String>,
    pub strokes: Vec<Stroke>,
}

/// With y upward from the top of the page.
pub struct Stroke {
    pub points: Vec<Point>,
    pub is_closed: bool,
}

pub struct Drawing {
    pub page: Bounds,
    /// In the order in which they are painted.
    pub figures: Vec<Figure>,
    /// Whether a clip or a mask hides parts of some.
    pub is_clipped: bool,
}

/// The contents of an `.svgz` file, or of any other as they are.
fn unpacked(bytes: &[u8]) -> std::io::Result<Cow<'_, [u8]>> {
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(bytes.into());
    }
    let mut contents = Vec::new();
    flate2::read::GzDecoder::new(bytes).take(MAX_TABLE_MB << 20).read_to_end(&mut contents)?;
    Ok(contents.into())
}

pub fn is_svg(bytes: &[u8]) -> bool {
    let bytes = unpacked(bytes).unwrap_or_default();
    let start = input::decode(&bytes[..bytes.len().min(1 << 14)]).unwrap_or_default();
    start.trim_start().starts_with('<') && (start.contains("<svg") || start.contains(":svg"))
}

/// The error is worded to follow the file's name.
pub fn read(bytes: &[u8]) -> Result<Drawing, String> {
    let refusal =
        |cause: &dyn std::fmt::Display| format!("cannot be read as an SVG drawing ({cause}); save it again as SVG");
    let bytes = unpacked(bytes).map_err(|error| refusal(&error))?;
    let text = input::decode(&bytes).ok_or_else(|| refusal(&"it is no text"))?;
    let parsing = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document =
        roxmltree::Document::parse_with_options(text.trim_start(), parsing).map_err(|error| refusal(&error))?;
    // A scanned section under the paths is not needed, and no other file is opened.
    let image_href_resolver =
        usvg::ImageHrefResolver { resolve_data: Box::new(|_, _, _| None), resolve_string: Box::new(|_, _| None) };
    let style_sheet =
        Some("* { marker-start: none !important; marker-mid: none !important; marker-end: none !important }".into());
    let options = usvg::Options { image_href_resolver, style_sheet, ..Default::default() };
    let tree = usvg::Tree::from_xmltree(&document, &options).map_err(|error| refusal(&error))?;
    let names = document.descendants().filter_map(|node| Some((node.attribute("id")?, name_of(node)?))).collect();
    let size = Point::new(tree.size().width().into(), tree.size().height().into());
    let page = Bounds { min: Point::new(0.0, -size.y), max: Point::new(size.x, 0.0) };
    let mut drawing = Drawing { page, figures: Vec::new(), is_clipped: false };
    collect(tree.root(), usvg::Transform::identity(), "", &names, &mut drawing);
    Ok(drawing)
}

/// Unless it is one that the editor has made up, such as `Layer 1` or `path12`.
fn name_of(node: roxmltree::Node) -> Option<String> {
    let title = || node.children().find(|child| child.has_tag_name("title"))?.text();
    let label = node.attribute((INKSCAPE, "label")).or_else(title).or(node.attribute("data-name"));
    let is_made_up = |name: &&str| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || " _-".contains(c)).to_lowercase();
        let usual = "path rect g layer ebene calque capa livello svg use ellipse circle polygon polyline line shape group patch axes figure";
        stem.is_empty() || usual.split(' ').any(|word| word == stem)
    };
    let name = label.or(node.attribute("id")).filter(|name| !is_made_up(name) && !node.has_tag_name("svg"))?;
    Some(name.split_whitespace().collect::<Vec<_>>().join(" "))
}

fn collect(
    group: &usvg::Group,
    outer: usvg::Transform,
    name: &str,
    names: &FxHashMap<&str, String>,
    drawing: &mut Drawing,
) {
    let transform = outer.pre_concat(group.transform());
    drawing.is_clipped |= group.clip_path().is_some() || group.mask().is_some();
    for node in group.children() {
        let name = names.get(node.id()).map_or(name, String::as_str);
        match node {
            Node::Group(inner) if inner.opacity().get() > 0.0 => collect(inner, transform, name, names, drawing),
            Node::Path(path) if path.is_visible() => {
                let fill = path.fill().filter(|fill| fill.opacity().get() > 0.0).map(|fill| match fill.paint() {
                    Paint::Color(colour) => format!("#{:02x}{:02x}{:02x}", colour.red, colour.green, colour.blue),
                    Paint::LinearGradient(gradient) => gradient.id().to_owned(),
                    Paint::RadialGradient(gradient) => gradient.id().to_owned(),
                    Paint::Pattern(pattern) => pattern.id().to_owned(),
                });
                drawing.figures.push(Figure { name: name.to_owned(), fill, strokes: strokes(path, transform) });
            }
            _ => {}
        }
    }
}

fn strokes(path: &usvg::Path, transform: usvg::Transform) -> Vec<Stroke> {
    let placed = |mut point: resvg::tiny_skia::Point| {
        transform.map_point(&mut point);
        Point::new(point.x.into(), -f64::from(point.y))
    };
    let mut strokes: Vec<Stroke> = Vec::new();
    for segment in path.data().segments() {
        let controls = match segment {
            PathSegment::MoveTo(start) => {
                strokes.push(Stroke { points: vec![placed(start)], is_closed: false });
                continue;
            }
            PathSegment::LineTo(end) => vec![placed(end)],
            PathSegment::QuadTo(a, end) => vec![placed(a), placed(end)],
            PathSegment::CubicTo(a, b, end) => vec![placed(a), placed(b), placed(end)],
            PathSegment::Close => Vec::new(),
        };
        let Some(stroke) = strokes.last_mut() else { continue };
        stroke.is_closed |= controls.is_empty();
        let curve = [&stroke.points[stroke.points.len() - 1..], &controls].concat();
        let pieces = if controls.len() > 1 { PIECES } else { controls.len() as u32 };
        stroke.points.extend((1..=pieces).map(|piece| on_curve(curve.clone(), f64::from(piece) / f64::from(pieces))));
    }
    strokes.retain(|stroke| stroke.points.len() > 1 && stroke.points.iter().all(|point| point.sum().is_finite()));
    strokes
}

/// A point of a Bézier curve, by de Casteljau's rule.
fn on_curve(mut controls: Vec<Point>, along: f64) -> Point {
    while controls.len() > 1 {
        controls = controls.array_windows().map(|[a, b]| a.lerp(b, along)).collect();
    }
    controls[0]
}

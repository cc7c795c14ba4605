//! Pages as SVG, PDF, PNG and movies. Pixels and the PDF's letters come from the SVG, so all look alike.

mod bitmap;
mod fonts;
pub mod movie;
mod pdf;
mod pdf_text;
mod png;
mod svg;

pub use svg::escaped;

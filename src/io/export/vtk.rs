//! VTK's XML format for unstructured grids.

use std::io::{self, Write};

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;
use bytemuck::Pod;

use crate::geometry::Point;
use crate::measure::Variable;
use crate::render::output::escaped;
use crate::solution::{Patch, Slab, Solution};

/// The values are VTK's numbers for them.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Line = 3,
    Triangle = 5,
    Quad = 9,
    Hexahedron = 12,
}

/// What is recorded of the solver's cell that a piece comes from.
#[derive(Clone, Copy)]
pub struct Origin {
    cell: i32,
    refinement_level: u8,
    time_level: u8,
    time_step_myr: f32,
    error_indicator: f32,
}

impl Origin {
    pub fn of(slab: &Slab, cell: usize, patch: &Patch) -> Self {
        let (refinement_level, time_level, indicator) = slab.adaptation(cell);
        let time_step_myr = (patch.time.end - patch.time.start) as f32;
        Self {
            cell: cell as i32,
            refinement_level,
            time_level,
            time_step_myr,
            error_indicator: indicator.unwrap_or(0.0) as f32,
        }
    }
}

/// Cells of one shape, with values at their points.
pub struct Grid {
    shape: Shape,
    points: Vec<[f64; 3]>,
    /// Point by point: one for each variable.
    values: Vec<f32>,
    fluxes: Vec<[f32; 3]>,
    corners: Vec<i32>,
    origins: Vec<Origin>,
}

impl Grid {
    pub fn new(shape: Shape) -> Self {
        Self { shape, points: vec![], values: vec![], fluxes: vec![], corners: vec![], origins: vec![] }
    }

    pub fn point_count(&self) -> usize {
        self.points.len()
    }

    pub fn cell_count(&self) -> usize {
        self.origins.len()
    }

    pub fn add_point(&mut self, point: [f64; 3], values: impl Iterator<Item = f64>, flux_m_per_yr: Point) {
        self.points.push(point);
        self.values.extend(values.map(|value| value as f32));
        self.fluxes.push([flux_m_per_yr.x as f32, flux_m_per_yr.y as f32, 0.0]);
    }

    pub fn add_cell(&mut self, corners: &[usize], origin: Origin) {
        self.corners.extend(corners.iter().map(|&corner| corner as i32));
        self.origins.push(origin);
    }

    pub fn append(&mut self, other: Self) {
        let offset = self.points.len() as i32;
        self.corners.extend(other.corners.iter().map(|corner| corner + offset));
        self.points.extend(other.points);
        self.values.extend(other.values);
        self.fluxes.extend(other.fluxes);
        self.origins.extend(other.origins);
    }

    /// Writes a .vtu file. `time` is that of a frame.
    pub fn write(
        &self,
        out: &mut dyn Write,
        solution: &Solution,
        variables: &[Variable],
        about: &str,
        time: Option<f64>,
    ) -> io::Result<()> {
        begin(out, "UnstructuredGrid", about)?;
        if let Some(time) = time {
            writeln!(out, "<FieldData>")?;
            array(out, "TimeValue", &[time], r#" NumberOfTuples="1""#)?;
            writeln!(out, "</FieldData>")?;
        }
        writeln!(out, r#"<Piece NumberOfPoints="{}" NumberOfCells="{}">"#, self.point_count(), self.cell_count())?;
        writeln!(out, r#"<PointData Scalars="porosity" Vectors="flux_m_per_yr">"#)?;
        let scenario = solution.scenario();
        let names: Vec<String> = variables.iter().map(|variable| variable.name(scenario)).collect();
        for (field, name) in names.iter().enumerate() {
            array(out, name, &Vec::from_iter(self.values.iter().copied().skip(field).step_by(names.len())), "")?;
        }
        array(out, "flux_m_per_yr", self.fluxes.as_flattened(), VECTORS)?;
        writeln!(out, "</PointData>\n<CellData>")?;
        array(out, "cell", &self.by_cell(|origin| origin.cell), "")?;
        array(out, "refinement_level", &self.by_cell(|origin| origin.refinement_level), "")?;
        array(out, "time_level", &self.by_cell(|origin| origin.time_level), "")?;
        array(out, "time_step_myr", &self.by_cell(|origin| origin.time_step_myr), "")?;
        array(out, "error_indicator", &self.by_cell(|origin| origin.error_indicator), "")?;
        writeln!(out, "</CellData>\n<Points>")?;
        array(out, "points", self.points.as_flattened(), VECTORS)?;
        writeln!(out, "</Points>\n<Cells>")?;
        let corners_each = self.corners.len() / self.cell_count().max(1);
        array(out, "connectivity", &self.corners, "")?;
        array(out, "offsets", &Vec::from_iter((1..=self.cell_count()).map(|cell| (cell * corners_each) as i32)), "")?;
        array(out, "types", &self.by_cell(|_| self.shape as u8), "")?;
        writeln!(out, "</Cells>\n</Piece>")?;
        end(out, "UnstructuredGrid")
    }

    fn by_cell<T>(&self, value: impl Fn(&Origin) -> T) -> Vec<T> {
        self.origins.iter().map(value).collect()
    }
}

const VECTORS: &str = r#" NumberOfComponents="3""#;

/// In bytes. The time that ParaView takes to read an attribute or a comment grows with the square of its length.
const LONGEST_TOKEN: usize = 32_000;

/// A provenance that is short enough for an attribute, or else its head and the `place` where the scenario is.
pub fn brief(provenance: &str, place: &str) -> String {
    if provenance.len() <= LONGEST_TOKEN {
        return provenance.to_owned();
    }
    let head = provenance.lines().take_while(|line| line.starts_with('#')).flat_map(|line| [line, "\n"]);
    head.collect::<String>() + &format!("# The scenario is {place}.\n")
}

/// Opens a VTK file. `about` goes into an attribute, since meshio reads neither text arrays nor other elements. A long
/// one goes into comments, escaped like an attribute, so that no two hyphens meet.
pub fn begin(out: &mut dyn Write, kind: &str, about: &str) -> io::Result<()> {
    let order = if cfg!(target_endian = "big") { "BigEndian" } else { "LittleEndian" };
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<VTKFile type="{kind}" version="1.0" byte_order="{order}" header_type="UInt64""#)?;
    writeln!(out, "  provenance=\"{}\">", attribute(&brief(about, "in the comments below, joined and unescaped")))?;
    let mut rest = if about.len() > LONGEST_TOKEN { about } else { "" };
    while !rest.is_empty() {
        let part;
        (part, rest) = rest.split_at(rest.floor_char_boundary(LONGEST_TOKEN / 8));
        writeln!(out, "<!--{}-->", escaped(part).replace('-', "&#45;"))?;
    }
    writeln!(out, "<{kind}>")
}

pub fn end(out: &mut dyn Write, kind: &str) -> io::Result<()> {
    writeln!(out, "</{kind}>\n</VTKFile>")
}

/// Text as an attribute's value, in which a parser would turn bare line ends and tabs into blanks.
pub fn attribute(text: &str) -> String {
    escaped(text).replace('\n', "&#10;").replace('\t', "&#9;")
}

trait Scalar: Pod {
    const NAME: &str;
}

impl Scalar for u8 {
    const NAME: &str = "UInt8";
}

impl Scalar for i32 {
    const NAME: &str = "Int32";
}

impl Scalar for f32 {
    const NAME: &str = "Float32";
}

impl Scalar for f64 {
    const NAME: &str = "Float64";
}

fn array<T: Scalar>(out: &mut dyn Write, name: &str, values: &[T], attributes: &str) -> io::Result<()> {
    write!(out, r#"<DataArray type="{}" Name="{}"{attributes} format="binary">"#, T::NAME, attribute(name))?;
    let (bytes, mut encoder): (&[u8], _) = (bytemuck::cast_slice(values), EncoderWriter::new(out, &STANDARD));
    encoder.write_all(&(bytes.len() as u64).to_ne_bytes())?;
    encoder.write_all(bytes)?;
    writeln!(encoder.finish()?, "</DataArray>")
}

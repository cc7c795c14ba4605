//! The options of solving, exporting, plotting and of the tables of elements, from dicts. `None` stands for the library's default.

use porowave::{Accuracy, ElementOptions, Error, ExportOptions, PlotOptions, Progress, Settings};
use pyo3::prelude::*;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Method {
    accuracy: Option<String>,
    tolerance: Option<f64>,
    cells: Option<usize>,
}

impl Method {
    pub fn settings(self) -> Result<Settings, Error> {
        match (self.accuracy, self.tolerance, self.cells) {
            (None, None, None) => Ok(Settings::default()),
            (Some(word), None, None) => word.parse::<Accuracy>().map(Settings::from),
            (None, Some(tolerance), None) => Ok(Settings::tolerance(tolerance)),
            (None, None, Some(cells)) => Ok(Settings::finite_difference(cells)),
            _ => Err(Error::Input("give only one of `accuracy`, `tolerance` and `cells`".into())),
        }
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Export {
    frames: Option<usize>,
    resolution: Option<usize>,
    time_myr: Option<f64>,
    section_km: Option<[[f64; 2]; 2]>,
    probes_km: Vec<[f64; 2]>,
    slabs: bool,
    crossings: bool,
    elements: Option<String>,
    phase: String,
    reservoir: Option<String>,
    variables: Vec<String>,
}

impl Export {
    pub fn options(self, progress: Progress) -> Result<ExportOptions, Error> {
        let mut options = ExportOptions::default();
        options.frames = self.frames;
        options.resolution = self.resolution;
        options.time_myr = self.time_myr;
        options.section_km = self.section_km;
        options.probes_km = self.probes_km;
        options.slabs = self.slabs;
        options.crossings = self.crossings;
        options.elements = self.elements.map(|word| word.parse()).transpose()?;
        options.phase = self.phase.parse()?;
        options.reservoir = self.reservoir.map(|word| word.parse()).transpose()?;
        options.variables = self.variables;
        options.progress = progress;
        Ok(options)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Elements {
    time_myr: Option<f64>,
    probes_km: Vec<[f64; 2]>,
    phase: String,
    reservoir: Option<String>,
}

impl Elements {
    pub fn options(self) -> Result<ElementOptions, Error> {
        let mut options = ElementOptions::default();
        options.time_myr = self.time_myr;
        options.probes_km = self.probes_km;
        options.phase = self.phase.parse()?;
        options.reservoir = self.reservoir.map(|word| word.parse()).transpose()?;
        Ok(options)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Plot {
    view: String,
    fields: Vec<String>,
    times_myr: Vec<f64>,
    section_km: Option<[[f64; 2]; 2]>,
    probes_km: Vec<[f64; 2]>,
    phase: String,
    reservoir: Option<String>,
    log: Option<bool>,
    range: Option<[f64; 2]>,
    flow: String,
    exaggeration: f64,
    width_mm: Option<f64>,
    dpi: Option<f64>,
    frames: Option<usize>,
}

impl Plot {
    pub fn options(self, progress: Progress) -> Result<PlotOptions, Error> {
        let mut options = PlotOptions::default();
        options.view = self.view.parse()?;
        options.fields = self.fields;
        options.times_myr = self.times_myr;
        options.section_km = self.section_km;
        options.probes_km = self.probes_km;
        options.phase = self.phase.parse()?;
        options.reservoir = self.reservoir.map(|word| word.parse()).transpose()?;
        options.log = self.log;
        options.range = self.range;
        options.flow = self.flow.parse()?;
        options.exaggeration = self.exaggeration;
        options.width_mm = self.width_mm.unwrap_or(options.width_mm);
        options.dpi = self.dpi;
        options.frames = self.frames.unwrap_or(options.frames);
        options.progress = progress;
        Ok(options)
    }
}

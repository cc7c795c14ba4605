//! Where a matrix or a picture of porosity lies, and what its greys mean.

use std::path::Path;

use eframe::egui;

use crate::geometry::Bounds;
use crate::gui::command::{Command, Commands};
use crate::gui::widgets::Form;
use crate::gui::{names, style};
use crate::scenario::Scenario;
use crate::scenario::table_file::{Matrix, TableFile};

pub struct Placing {
    layer: usize,
    name: String,
    matrix: Matrix,
    area: Bounds,
    /// The porosities of black and of white, for a picture.
    greys: Option<[f64; 2]>,
    refusal: Option<String>,
}

impl Placing {
    /// A table with places of its own needs none.
    pub fn new(layer: usize, file: TableFile, path: &Path, scenario: &Scenario) -> Option<Self> {
        let porosity = scenario.layers.get(layer).map_or(0.1, |layer| layer.material.porosity);
        let (matrix, greys) = match file {
            TableFile::Placed(_) => return None,
            TableFile::Porosities(matrix) => (matrix, None),
            TableFile::Greys(matrix) => (matrix, Some([porosity / 2.0, porosity])),
        };
        let name = path.file_name().unwrap_or_default().display().to_string();
        Some(Self { layer, name, matrix, area: scenario.domain.bounds(), greys, refusal: None })
    }

    pub fn show(&mut self, ui: &mut egui::Ui, scenario: &Scenario) -> Commands {
        ui.set_width(400.0);
        super::heading::show(ui, &format!("Porosity from {}", names::shortened(&self.name, 24)));
        ui.label(format!(
            "It has {} columns and {} rows. Its first row is the top.",
            self.matrix.columns,
            self.matrix.rows()
        ));
        let units = scenario.units();
        let (form, Bounds { min, max }) = (Form::plain(&units), &mut self.area);
        let edge = "Beyond its edges the table is constant.";
        if !scenario.domain.is_column() {
            form.number(ui, "left edge_km.1", ["Left edge", edge], &mut min.x);
            form.number(ui, "right edge_km.1", ["Right edge", edge], &mut max.x);
        }
        form.number(ui, "top edge_km.2", ["Top edge", edge], &mut max.y);
        form.number(ui, "bottom edge_km.2", ["Bottom edge", edge], &mut min.y);
        if let Some([black, white]) = &mut self.greys {
            let meaning = "The porosity of this shade. Greys lie evenly between.";
            form.number(ui, "porosity of black", ["Black is", meaning], black);
            form.number(ui, "porosity of white", ["White is", meaning], white);
        }
        self.refusal.iter().for_each(|reason| Form::explain(ui, reason));
        let mut commands = Commands::default();
        if ui.add(style::primary("Use this table")).clicked() {
            let size = self.area.size();
            let table = match self.greys {
                _ if !(size.y > 0.0 && (size.x > 0.0 || scenario.domain.is_column()) && size.sum().is_finite()) => {
                    Err("needs its edges in order".into())
                }
                Some(greys) => self.matrix.between(greys).table(self.area, scenario.domain),
                None => self.matrix.table(self.area, scenario.domain),
            };
            match table {
                Ok(table) => {
                    commands.add(Command::UseTable(self.layer, table));
                    ui.close();
                }
                Err(cause) => self.refusal = Some(format!("The table {cause}")),
            }
        }
        commands
    }
}

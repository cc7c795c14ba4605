//! Tables, grids and meshes of a solution.

use super::selection::{self, Caller};
use crate::error::{Error, Result};
use crate::measure::grid::{self, RegularGrid};
use crate::measure::mesh::SlabMesh;
use crate::measure::overall::Measures;
use crate::measure::profile::Transect;
use crate::measure::{Measure, Scalar, Seal, Series, Table, Variable, crossings, points, seals, slabs};
use crate::progress::Progress;
use crate::solution::Solution;

impl Solution {
    /// The usual variables: `porosity`, `pressure_mpa`, `flux_x2`, in a section `flux_x1`, then `tracer` for the first
    /// tracer and `tracer_NAME` for each other. One with a unit has such as `La_bulk_ppm` and `La_fluid_ppm`. A scenario with a state of rest or a load also has `overpressure_mpa` and
    /// `fluid_pressure_mpa`, and with a well then `injected_share`.
    pub fn variables(&self) -> Vec<String> {
        Variable::usual(self.scenario()).into_iter().map(|variable| variable.name(self.scenario())).collect()
    }

    /// Some [variables](Solution::variables) at many points `[time_myr, x1_km, x2_km]`, in parallel.
    ///
    /// Only a tracer's variables are traced back in time, which takes far longer than the rest. There are also
    /// `overpressure_mpa`, `fluid_pressure_mpa`, `injected_share`, `porosity_change`, `mobility_m2_per_pa_s`, `flux_m_per_yr`, and `fluid_fraction` and `solid_fraction`, which are
    /// named for further tracers as `tracer` is. Tracers also go by name: `La_solid`, `La_enrichment`, `La/Sm_fluid`.
    ///
    /// ```
    /// use porowave::{Accuracy, Scenario};
    ///
    /// let solution = porowave::solve(&Scenario::preset("column-drop")?, Accuracy::Draft)?;
    /// let grid = solution.regular_grid(Some(3), Some(300))?;
    /// let table = solution.sample_variables(&grid.points_at(1.5), &["porosity", "pressure_mpa"])?;
    /// assert_eq!(table.row_count(), 300);
    /// assert_eq!(table["porosity"][99], solution.sample(1.5, 0.0, grid.x2_km[99])?.porosity);
    /// assert_eq!(table.series[1].unit, "MPa");
    /// # Ok::<(), porowave::Error>(())
    /// ```
    pub fn sample_variables(&self, points: &[[f64; 3]], names: &[impl AsRef<str>]) -> Result<Table> {
        let variables = names.iter().map(|name| Variable::named(name.as_ref(), self.scenario()));
        let variables = variables.collect::<Result<Vec<_>>>()?;
        Ok(Table { series: points::sample_checked(self, points, &variables, &Progress::default())? })
    }

    /// The grid of a NetCDF export: so many times (21), and so many cells along the longer side (150, in a column 1000).
    pub fn regular_grid(&self, frames: Option<usize>, resolution: Option<usize>) -> Result<RegularGrid> {
        let resolution = resolution.unwrap_or(grid::usual_resolution(self.scenario().domain));
        RegularGrid::new(self, frames.unwrap_or(grid::USUAL_FRAMES), resolution)
    }

    /// The usual variables along a line, with points on both sides of each jump. Without ends `[x1, x2]`, the line runs
    /// upward through the middle. `position_km` is the coordinate along an upright or level line, and else the distance.
    pub fn profile(&self, time_myr: f64, section_km: Option<[[f64; 2]; 2]>) -> Result<Table> {
        let line = selection::line(self, section_km, Caller::Library)?;
        let transect = Transect::profile(self, line, line.positions(), selection::time(self, Some(time_myr))?);
        let mut table = self.usual_table(&transect);
        table.series.insert(0, transect.abscissa);
        Ok(table)
    }

    /// The usual variables at one place, over all the time computed.
    pub fn history(&self, x1_km: f64, x2_km: f64) -> Result<Table> {
        Ok(self.usual_table(&Transect::history(self, selection::place(self, [x1_km, x2_km])?)))
    }

    fn usual_table(&self, transect: &Transect) -> Table {
        points::table(&transect.points, points::sample(self, &transect.points, &Variable::usual(self.scenario())))
    }

    /// The fluid that has crossed each horizon and side, over time. The series are named as the [measures](Self::measures).
    pub fn crossings(&self) -> Table {
        let volumes = crossings::all(self)
            .into_iter()
            .map(|crossing| Series { name: Scalar::Crossed(crossing.gate).name(self.scenario()), ..crossing.volume });
        Table { series: [Series::times(self.times_myr())].into_iter().chain(volumes).collect() }
    }

    /// The verdict on each layer that holds the fluid back, in the order in which the fluid meets them.
    pub fn seals(&self) -> Vec<Seal> {
        seals::of(self)
    }

    /// What the solver did in each slab.
    pub fn slab_statistics(&self) -> Table {
        slabs::table(self)
    }

    /// The numbers of a sweep's table, at the time reached.
    pub fn measures(&self) -> Vec<Measure> {
        Measures::of(self).named(self.scenario())
    }

    /// The mesh at a time. An instant between two slabs belongs to the earlier.
    pub fn mesh(&self, time_myr: f64) -> Result<SlabMesh> {
        let slab = self.slab_at(selection::time(self, Some(time_myr))?);
        let slab = slab.ok_or_else(|| Error::input("this result has no mesh yet; run it further"))?;
        Ok(SlabMesh::new(slab, self.scenario().domain))
    }
}

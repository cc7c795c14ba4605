//! The stated limits on what a scenario may ask for. `docs/limits.md` lists them.

pub const FILE_MB: u64 = 16;
pub const LAYERS: usize = 500;
pub const BODIES: usize = 200;
pub const LITHOLOGIES: usize = LAYERS + BODIES;
pub const ANOMALIES: usize = 200;
pub const SOURCES: usize = 50;
pub const FAULTS: usize = 30;
/// The correlation lengths of a random field that may fit along a side of a section, and along a column.
pub const CORRELATIONS: [f64; 2] = [100.0, 1000.0];
pub const TRACERS: usize = 32;
/// Points of all bases and outlines together.
pub const POINTS: usize = 5000;
pub const HISTORY_POINTS: usize = 20_000;
pub const TABLE_VALUES: usize = 250_000;
/// The most that `solver.max_cells` may be.
pub const CELLS: usize = 100_000;
/// The most slabs that a result may have, and the most prisms that it may hold in memory. Those take about 2 GB.
pub const SLABS: usize = 20_000;
pub const PRISMS: usize = 3_300_000;
/// Width over height, or height over width.
pub const ASPECT: f64 = 1000.0;
/// Lines nearer to each other than this fraction of the domain's shorter side count as touching.
pub const TOUCHING: f64 = 1e-6;
/// Two times count as one if they differ by less than this share.
pub const SAME_TIME: f64 = 1e-12;

//! One table of a file, as delimited text.

/// The largest table or log that is read, in megabytes.
pub const MAX_TABLE_MB: u64 = 256;

/// A text file, or one sheet of a workbook. Its lines are the file's lines or the sheet's rows.
pub struct Page {
    /// What messages call it.
    pub source: String,
    pub text: String,
    /// Whether a cell that shows 25 % reads as 0.25 here.
    pub hides_percent: bool,
    /// The columns and rows of the grid that its one column runs through, from the lower left, if it says so.
    pub grid: Option<[usize; 2]>,
}

//! What a file is asked for, and the names that it may have.

use std::path::PathBuf;

use crate::io::{self, picture};

const LOG_EXTENSIONS: [&str; 14] =
    ["las", "csv", "tsv", "txt", "xlsx", "xlsm", "xlsb", "xls", "ods", "gslib", "dat", "out", "mat", "npz"];
const SECTION_EXTENSIONS: [&str; 4] = ["svg", "svgz", "npy", "xyz"];
const PICTURES: [&str; 3] = ["png", "jpg", "jpeg"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Open,
    ImportLog,
    ImportSection,
    LayerTable(usize),
    /// By its place among the scenario's histories.
    History(usize),
    Elements,
    Backdrop,
    SaveScenario,
    SaveResult,
    SaveLesson,
    /// With the extension to suggest.
    ExportData(&'static str),
    /// A figure or a movie, with the extension to suggest.
    ExportPicture(&'static str),
    SweepFolder,
}

/// Whether a file is by its name one of another program, which opens through a dialog.
pub fn is_importable(path: &std::path::Path) -> bool {
    io::extension(path, &[&LOG_EXTENSIONS[..], &SECTION_EXTENSIONS].concat()).is_ok()
}

impl Purpose {
    pub fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a scenario, a result, a sweep or a lesson",
            Self::ImportLog => "Import a well log",
            Self::ImportSection => "Import picks, a drawing or a grid of facies",
            Self::LayerTable(_) => "Load a table of porosity",
            Self::History(_) => "Load a history",
            Self::Elements => "Load a table of elements",
            Self::Backdrop => "Load a picture to draw over",
            Self::SaveScenario => "Save the scenario",
            Self::SaveResult => "Save the result",
            Self::SaveLesson => "Save the lesson",
            Self::ExportData(_) => "Export data",
            Self::ExportPicture(usual) if picture::MOVIES.contains(&usual) => "Export the movie",
            Self::ExportPicture(_) => "Export the figure",
            Self::SweepFolder => "Save the answer and its cases",
        }
    }

    /// The usual one first; none for a folder.
    pub fn extensions(self) -> Vec<&'static str> {
        match self {
            Self::Open => vec!["toml", "pwr", "json"],
            Self::ImportLog => LOG_EXTENSIONS.to_vec(),
            Self::ImportSection => [&SECTION_EXTENSIONS, &LOG_EXTENSIONS[1..]].concat(),
            Self::LayerTable(_) => [&LOG_EXTENSIONS[1..], &["npy"], &PICTURES].concat(),
            Self::History(_) | Self::Elements => LOG_EXTENSIONS[1..].to_vec(),
            Self::Backdrop => PICTURES.to_vec(),
            Self::SaveScenario | Self::SaveLesson => vec!["toml"],
            Self::SaveResult => vec!["pwr"],
            Self::ExportData(extension) => vec![extension],
            Self::ExportPicture(usual) => {
                let kin = if picture::MOVIES.contains(&usual) { picture::MOVIES } else { picture::FIGURES };
                [usual].into_iter().chain(kin.into_iter().filter(|&other| other != usual)).collect()
            }
            Self::SweepFolder => Vec::new(),
        }
    }

    /// For a file dialog, which on Linux tells `well.LAS` from `well.las`.
    pub fn patterns(self) -> Vec<String> {
        let spellings = |lower: &str| [lower.to_owned(), lower.to_uppercase(), lower[..1].to_uppercase() + &lower[1..]];
        self.extensions().into_iter().flat_map(spellings).collect()
    }

    pub fn writes(self) -> bool {
        !matches!(
            self,
            Self::Open
                | Self::ImportLog
                | Self::ImportSection
                | Self::LayerTable(_)
                | Self::History(_)
                | Self::Elements
                | Self::Backdrop
        )
    }

    /// A path to write to, with the usual extension added if it has none that fits.
    pub fn completed(self, path: PathBuf) -> PathBuf {
        match self.extensions()[..] {
            [usual, ..] if self.writes() && io::extension(&path, &self.extensions()).is_err() => {
                path.with_added_extension(usual)
            }
            _ => path,
        }
    }
}

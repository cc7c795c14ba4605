//! Porosity tables from each kind of file, and those that miss their layer.

use porowave::{Scenario, Settings, Solution};

const BLOCK: &str = "Block\n1 3 2 2\nvalue\n.9\n.9\n.9\n.4\n.5\n.6\n.9\n.9\n.9\n.1\n.2\n.3\n";
const UNSIZED: &str = "Realisation\n1\nvalue\n.4\n.5\n.6\n.1\n.2\n.3\n";
/// A whole workspace, with the grid as `model.phi`.
const MAT: &[u8] = include_bytes!("inputs/grid-v7.mat");
/// Stored on its side.
const JPEG: &[u8] = include_bytes!("inputs/turned.jpg");

/// A section 3 km wide and 2 km high, before it is solved.
fn with_table(name: &str, contents: &[u8], keys: &str) -> Result<Solution, porowave::Error> {
    let folder = tempfile::tempdir().unwrap();
    let domain = "[domain]\nwidth_km = 3\nheight_km = 2\nduration_myr = 1\n[[layer]]\n[layer.table]\n";
    std::fs::write(folder.path().join(name), contents).unwrap();
    std::fs::write(folder.path().join("own.toml"), format!("{domain}file = \"{name}\"\n{keys}")).unwrap();
    Solution::new(&Scenario::from_file(folder.path().join("own.toml"))?, Settings::default())
}

fn npy(header: &str, data: Vec<u8>) -> Vec<u8> {
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), &data].concat()
}

fn picture(colour: png::ColorType, pixels: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 3, 2);
    encoder.set_color(colour);
    encoder.write_header().unwrap().write_image_data(pixels).unwrap();
    bytes
}

#[test]
fn every_kind_of_grid_lies_the_same_way_up() {
    let by_row = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6_f64].iter().flat_map(|value| value.to_le_bytes()).collect();
    let by_column = [0.1, 0.4, 0.2, 0.5, 0.3, 0.6_f32].iter().flat_map(|value| value.to_be_bytes()).collect();
    let placed = "3\nx1_km\nx2_km\nporosity\n0.5 1.5 .1\n1.5 1.5 .2\n2.5 1.5 .3\n0.5 0.5 .4\n1.5 0.5 .5\n2.5 0.5 .6";
    for (name, contents, keys) in [
        ("blanks.txt", b"# saved by a script\n1.0e-01 2.0e-01 3.0e-01\n0.4  0.5  0.6\n".to_vec(), ""),
        ("commas.csv", b"0.1,0.2,0.3,\r\n0.4,0.5,0.6,\r\n".to_vec(), "x1_km = [0, \"3000 m\"]"),
        ("titled.csv", b"sep=,\nSection 4,,\n,,\n0.1,0.2,0.3\n0.4,0.5,0.6".to_vec(), ""),
        ("german.csv", b"0,1;0,2;0,3\n0,4;0,5;0,6".to_vec(), ""),
        ("rows.npy", npy("{'descr': '<f8', 'fortran_order': False, 'shape': (2, 3), }\n", by_row), ""),
        ("columns.npy", npy("{'descr': '>f4', 'fortran_order': True, 'shape': (2, 3), }\n", by_column), ""),
        ("grey.png", picture(png::ColorType::Grayscale, &[0, 51, 102, 153, 204, 255]), "porosity = [0.1, 0.6]"),
        ("grid.gslib", b"Realisation\n1 3 1 2\npor\n.4\n.5\n.6\n.1\n.2\n.3\n".to_vec(), ""),
        ("placed.gslib", format!("Samples\n{placed}").into_bytes(), ""),
        ("book.xlsx", include_bytes!("inputs/plugs.xlsx").to_vec(), ""),
        ("percent.csv", b"10%,20 %,30%\n40%,50%,60%".to_vec(), ""),
        ("upward.csv", b"0.4,0.5,0.6\n0.1,0.2,0.3".to_vec(), "first_row = \"bottom\""),
        ("percent.xlsx", include_bytes!("inputs/sheets.xlsx").to_vec(), "sheet = \"grid\""),
        ("percent.ods", include_bytes!("inputs/sheets.ods").to_vec(), "sheet = \"Grid\""),
        ("percent.xls", include_bytes!("inputs/sheets.xls").to_vec(), "sheet = \"grid\""),
        (
            "kriged.out",
            b"Kriged\n2 3 1 2\nEstimate\nEstimationVariance\n.4 1\n.5 1\n.6 1\n.1 1\n.2 1\n.3 1".to_vec(),
            "",
        ),
        ("block.out", BLOCK.into(), "slice = 2"),
        ("unsized.out", UNSIZED.into(), "columns = 3"),
        ("arrays.npz", include_bytes!("inputs/grid.npz").to_vec(), ""),
        ("v7.mat", MAT.to_vec(), ""),
        ("ndgrid.mat", MAT.to_vec(), "variable = \"turned\"\nfirst_row = \"left\""),
        ("scipy.mat", include_bytes!("inputs/grid-scipy.mat").to_vec(), ""),
        ("v73.mat", include_bytes!("inputs/grid-v73.mat").to_vec(), ""),
        (
            "octave.mat",
            b"# Created by Octave\n# name: a\n# type: matrix\n# rows: 2\n# columns: 3\n .1 .2 .3\n .4 .5 .6\n".to_vec(),
            "",
        ),
    ] {
        let solution = with_table(name, &contents, keys).unwrap_or_else(|error| panic!("{name}: {error}"));
        for (x1, x2, porosity) in [(0.5, 1.5, 0.1), (2.5, 1.5, 0.3), (1.0, 0.5, 0.45)] {
            let found = solution.sample(0.0, x1, x2).unwrap().porosity;
            assert!((found - porosity).abs() < 1e-9 && solution.summary().warnings.is_empty(), "{name}: {found}");
        }
    }
}

#[test]
fn a_grid_that_could_be_misread_is_refused() {
    for (name, contents, keys, cause) in [
        ("ragged.txt", b"0.1 0.2\n0.3".to_vec(), "", "ragged.txt:2: 1 values"),
        ("gap.csv", b"0.1,0.2\nn/a,0.3".to_vec(), "", "gap.csv:2: column 1 is \"n/a\""),
        ("empty.csv", b"x2_km,porosity\n".to_vec(), "", "a header and no values"),
        ("misnamed.csv", b"z,por\n0.1,0.2\n0.3,0.4\n0.5,0.6".to_vec(), "", "no header with the column `x2_km`"),
        ("headless.csv", b"0,0.1\n1,0.2".to_vec(), "", "row 1, column 1"),
        ("cut.npy", npy("{'descr': '<f8', 'fortran_order': False, 'shape': (2, 3)}", vec![0; 40]), "", "cut short"),
        ("block.out", BLOCK.into(), "", "is 3 by 2 by 2 cells"),
        ("unsized.out", UNSIZED.into(), "", "states no size"),
        ("cut.mat", MAT[..MAT.len() - 9].to_vec(), "", "cut short"),
        ("misnamed.mat", MAT.to_vec(), "variable = \"turnd\"", "did you mean `turned`"),
        ("cut.jpg", JPEG[..JPEG.len() - 9].to_vec(), "porosity = [0.1, 0.6]", "cut short"),
        ("bare.png", picture(png::ColorType::Grayscale, &[9; 6]), "", "of black and of white"),
        ("colour.png", picture(png::ColorType::Rgb, &[200, 30, 30].repeat(6)), "porosity = [0.1, 0.2]", "in colour"),
    ] {
        let message = with_table(name, &contents, keys).err().unwrap().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_table_that_misses_its_layer_is_warned_about() {
    for (rows, warning) in [
        ("-3,0.2\n-2,0.1\n-1,0.3", "wholly outside"),
        ("0,0.2\n0.1,0.1\n0.2,0.3", "covers only 1"),
        ("0,0.2\n1000,0.1\n2000,0.3", "far beyond"),
        ("0.4,0.1\n0.5,0.2\n0.6,0.1", ""),
    ] {
        let warnings =
            with_table("own.csv", format!("x2_km,porosity\n{rows}").as_bytes(), "").unwrap().summary().warnings;
        assert!(warnings.concat().contains(warning) && warnings.is_empty() == warning.is_empty(), "{warnings:?}");
    }
}

#[test]
fn a_photograph_is_turned_as_its_camera_says() {
    let solution = with_table("turned.jpg", JPEG, "porosity = [0.1, 0.6]").unwrap();
    for (x1, x2, porosity) in [(0.5, 1.5, 0.1), (2.5, 1.5, 0.3), (0.5, 0.5, 0.4)] {
        assert!((solution.sample(0.0, x1, x2).unwrap().porosity - porosity).abs() < 0.005);
    }
}

#[test]
fn a_gslib_profile_runs_upward() {
    let solution = with_table("profile.out", b"Profile\n1\nvalue\n.1\n.2\n.3\n.4\n", "").unwrap();
    let [bottom, top] = [0.25, 1.75].map(|x2| solution.sample(0.0, 1.0, x2).unwrap().porosity);
    assert!((bottom - 0.1).abs() < 1e-9 && (top - 0.4).abs() < 1e-9);
}

use proptest::prelude::*;

use super::*;
use crate::geometry::Point;
use crate::input::matrix::Matrix;
use crate::scenario::Scenario;
use crate::solution::Accuracy;

fn read_as(text: &str, choices: &Choices) -> Result<Geology> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    Geology::read(file.path(), kind_of(file.path(), choices).unwrap_or_else(|| panic!("no section: {text}")), choices)
}

fn read(text: &str) -> Geology {
    read_as(text, &Choices::default()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// 2 km wide and 1 km high, unless it is measured.
fn scenario(geology: &Geology) -> Scenario {
    let extent = geology.measured.unwrap_or(Extent { size_km: Point::new(2.0, 1.0), top_depth_km: None });
    geology.scenario(&geology.usual_fillings(None), &Placement::Alone(extent)).unwrap().0
}

fn rock_at(scenario: &Scenario, x1: f64, x2: f64) -> &str {
    &scenario.material(scenario.region_at(Point::new(x1, x2))).name
}

#[test]
fn picks_read_alike_in_every_layout_and_unit() {
    for text in [
        "horizon,x (m),depth (m)\nTop Sand,0,800\nTop Sand,2000,900\nTop Shale,2000,500\nTOP SHALE,0,400\n",
        "horizon,x (m),depth (m)\nTop Sand,0,800\nTop\u{a0}Sand,2000,900\nShale,0,400\nShale,2000,500\nTotal,4000,2600\n",
        "Line 7\n\nSurface;Distance;Elevation\n;km;m\nShale;0;-400\n;2;-500\nSand;0;-800\n;2,0;-900\n",
        "x_km\tTop Shale (cm)\tTop Sand (cm)\n0\t40000\t80000\n1\t\t-999.25\n2\t50000\t90000\n",
        "name,x,z\nSand_top,0 km,0.8 km\nSand_top,2 km,900 m\nShale_top,0 m,400 m\nShale_top,2 km,500 m\n",
        "Shale,,Sand,\nX,Y,X,Y\n0,-400,0,-800\n2000,-500,1000,-850\n,,2000,-900\n",
        "Easting,Northing,TVDSS,Formation\n500000,6e6,400,Shale\n501200,6001600,500,Shale\n500000,6e6,800,Sand\n501200,6001600,900,Sand",
    ] {
        let scenario = scenario(&read(text));
        let names: Vec<&str> = scenario.layers.iter().map(|layer| layer.material.name.as_str()).collect();
        assert_eq!(names, ["Sand", "Shale", "overburden"], "{text}");
        let bottom = scenario.view.top_depth_km.unwrap() + scenario.domain.height_km;
        let picks =
            scenario.layers.iter().flat_map(|layer| &layer.base_km).flat_map(|point| [point.x, bottom - point.y]);
        let metres: Vec<f64> = picks.map(|km| (km * 1e6).round() / 1e3).collect();
        assert_eq!(metres, [0.0, 800.0, 2000.0, 900.0, 0.0, 400.0, 2000.0, 500.0], "{text}");
        assert_eq!(scenario.layers[0].material.lithology, "sandstone");
    }
}

#[test]
fn picks_that_could_be_misread_are_refused_or_noted() {
    for (text, cause) in [
        ("x (m),TWT (ms)\n0,800\n100,900", "`ms` is no known unit of length"),
        ("x (m),depth (m)\n0,800\n100,9OO", ":3: `depth (m)` is \"9OO\""),
        ("x (m),depth (m)\n0,800\n,900", ":3: a pick has no x"),
        ("1,1,1\n1,#N/A,2\n2,2,2", ":2: column 2 is \"#N/A\""),
    ] {
        let message = read_as(text, &Choices::default()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let notes = read("x,A,B\n0,100,200\n500,300,\n1000,300,250").notes.join(" ");
    assert!(
        notes.contains("read as metres") && notes.contains("read as depths") && notes.contains("cuts that off"),
        "{notes}"
    );
}

#[test]
fn picks_keep_their_depths_in_another_scenario() {
    let geology = read("x (m),depth (m)\n0,1200\n2000,1400");
    let mut host = Scenario::section(3.0, 1.0, 1.0, 0.1).unwrap();
    host.view.top_depth_km = Some(1.0);
    let (scenario, account) =
        geology.scenario(&geology.usual_fillings(Some(&host)), &geology.placement_within(host)).unwrap();
    assert!(account.ends_with("its horizons go on level."), "{account}");
    assert_eq!(scenario.layers[1].base_km, [Point::new(0.0, 0.8), Point::new(2.0, 0.6)]);
}

fn drawing(contents: &str) -> Geology {
    read(&format!(
        r#"<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg" xmlns:i="http://www.inkscape.org/namespaces/inkscape"
        width="200mm" height="100mm" viewBox="0 0 200 100"><g id="layer1" i:label="Layer 1">{contents}</g></svg>"#
    ))
}

#[test]
fn lines_across_a_drawing_are_horizons_and_closed_paths_bodies() {
    let geology = drawing(
        r##"<g transform="translate(0 10) scale(2)" fill="none" stroke="black">
          <path id="path1" i:label="Top Sand" d="M 100,30 C 70,10 30,10 0,30"/>
          <path id="path2" i:label="arrow" d="M 5,5 h 8"/>
        </g>
        <path id="path3" i:label="ring" fill-rule="evenodd" d="M 20,10 h 40 v 20 h -40 z M 30,15 h 20 v 10 h -20 z"/>
        <ellipse cx="150" cy="80" rx="20" ry="5" fill="#ff0000"/>
        <rect x="0" y="0" width="50" height="50" style="display:none"/><text x="5" y="5">Section</text>"##,
    );
    let scenario = scenario(&geology);
    let places = [(1.0, 0.595), (1.0, 0.605), (0.25, 0.8), (0.4, 0.8), (1.5, 0.2), (1.69, 0.2), (1.71, 0.2)];
    let rocks = ["Sand", "overburden", "ring", "overburden", "#ff0000", "#ff0000", "Sand"];
    assert_eq!(places.map(|(x1, x2)| rock_at(&scenario, x1, x2)), rocks);
    assert!(geology.aspect == 2.0 && geology.notes.concat().contains("`arrow`"));
    assert!(crate::solve(&scenario, Accuracy::Draft).unwrap().is_complete());
}

#[test]
fn filled_shapes_from_side_to_side_are_layers() {
    // On a part of the page, overlapping here and apart there, beside a legend.
    let scenario = scenario(&drawing(
        r#"<path id="shale" d="M 20,20 H 120 V 60 H 20 Z"/><path id="sand" d="M 20.3,40 L 120,50 V 55 H 20 Z"/>
        <path id="granite" d="M 20,55.4 H 120 V 70 H 20 Z"/><rect id="key" x="150" y="20" width="9" height="9"/>"#,
    ));
    let layers: Vec<&str> = scenario.layers.iter().map(|layer| layer.material.name.as_str()).collect();
    assert!(
        scenario.bodies.is_empty() && layers.starts_with(&["granite"]) && layers.ends_with(&["sand", "shale"]),
        "{layers:?}"
    );
    assert_eq!([0.49, 0.51].map(|x2| rock_at(&scenario, 1.0, x2)), ["sand", "shale"]);
}

#[test]
fn a_grid_of_facies_has_layers_bodies_and_given_rocks() {
    let geology = read("1,1,1,1\n1,3,3,1\n1,1,1,1\n1,1,2,2\n2,2,2,2\n");
    let mut fillings = geology.usual_fillings(None);
    let (rock, filling) = geology.given_filling("3=shale:8%").unwrap();
    fillings[rock] = filling;
    let placement = Placement::Alone(Extent { size_km: Point::new(2.0, 1.0), top_depth_km: None });
    let (scenario, _) = geology.scenario(&fillings, &placement).unwrap();
    let step = [(0.0, 0.2), (1.0, 0.2), (1.0, 0.4), (2.0, 0.4)].map(|(x1, x2)| Point::new(x1, x2));
    assert_eq!(scenario.layers[1].base_km, step);
    let [body] = &scenario.bodies[..] else { panic!() };
    assert_eq!((body.outline_km.len(), body.material.porosity, body.material.lithology.as_str()), (4, 0.08, "shale"));
    assert!(geology.given_filling("4=shale").unwrap_err().to_string().contains("`facies 3`"));
}

#[test]
fn a_speckled_grid_is_simplified_and_says_so() {
    let values = (0..40_000_u64).map(|cell| f64::from((cell * cell % 97 < 9) != (cell % 200 > cell / 200))).collect();
    let geology = facies::read(&Matrix { columns: 200, values }, 1).unwrap();
    assert!(geology.notes.concat().contains("of the cells were changed"));
    assert_eq!([0.2, 1.8].map(|x1| rock_at(&scenario(&geology), x1, 0.5).to_owned()), ["facies 0", "facies 1"]);
}

proptest! {
    #[test]
    fn every_cell_of_a_grid_keeps_its_facies(columns in 2..9_usize, cells in prop::collection::vec(0..3_u8, 72), rare in 1..3_u8) {
        let values: Vec<f64> = cells[..columns * 8].iter().map(|&cell| f64::from(cell / rare)).collect();
        let scenario = scenario(&facies::read(&Matrix { columns, values: values.clone() }, 1).unwrap());
        for (cell, value) in values.iter().enumerate() {
            let x1 = 2.0 * ((cell % columns) as f64 + 0.5) / columns as f64;
            prop_assert_eq!(rock_at(&scenario, x1, 1.0 - ((cell / columns) as f64 + 0.5) / 8.0), format!("facies {value}"));
        }
    }
}

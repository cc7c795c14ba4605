use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::fitted::Sizing;
use super::*;
use crate::geometry;
use crate::scenario::{Body, Layer, Material, Scenario};

fn mesh_of(scenario: &Scenario) -> crate::error::Result<Mesh> {
    let sizing = Sizing { cell: 5.0, spacing: &|_| 2.0, first_row: &|_, _| 0.005, last_row: 0.7, creases: [&[], &[]] };
    fitted::roots(scenario, &sizing).map(|roots| Mesh::unrefined(Arc::new(roots)))
}

fn assert_conforming(mesh: &Mesh) {
    let bounds = mesh.roots.bounds;
    for facet in Topology::of(mesh).facets.iter().filter(|facet| facet.cells.1.is_none()) {
        let [a, b] = facet.vertices.map(|vertex| mesh.points[vertex as usize]);
        let on_side = |axis: usize| a[axis] == b[axis] && (a[axis] == bounds.min[axis] || a[axis] == bounds.max[axis]);
        assert!(on_side(0) || on_side(1), "an edge from {a} to {b} has one cell");
    }
    assert!((mesh.cells.iter().map(|cell| cell.frame.measure).sum::<f64>() / 300.0 - 1.0).abs() < 1e-9);
}

/// Coordinates on a coarse lattice, some nudged and some outside, so that lines often touch, overlap or nearly do.
fn point() -> impl Strategy<Value = Point> {
    let coordinate = |step: f64| {
        let nudge = prop_oneof![4 => Just(0.0), 1 => Just(1e-9), 1 => Just(-4e-6), 1 => Just(3e-4), 4 => -1.0..1.0];
        (-1..7, nudge).prop_map(move |(node, nudge)| f64::from(node) * step + nudge)
    };
    (coordinate(2.0), coordinate(6.0)).prop_map(|(x, y)| Point::new(x, y))
}

fn geology() -> impl Strategy<Value = Scenario> {
    let lines = |points| prop::collection::vec(prop::collection::vec(point(), points), 0..4);
    (lines(1..6), lines(3..7)).prop_map(|(bases, outlines)| {
        let mut scenario = Scenario::preset("wave-uniform").unwrap();
        for mut base in bases {
            base.sort_by(|a, b| a.x.total_cmp(&b.x));
            scenario.layers.push(Layer::new(1e-3, base));
        }
        scenario
            .bodies
            .extend(outlines.into_iter().map(|outline_km| Body { material: Material::new(1e-3), outline_km }));
        scenario
    })
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_geology_meshes_with_every_interface_on_edges(scenario in geology()) {
        let mesh = mesh_of(&scenario).unwrap();
        assert_conforming(&mesh);
        let lines = scenario.lines();
        for cell in mesh.cells.iter() {
            // Lines nearer to each other than the touching distance are one, so places that near to a line prove nothing.
            let places = crate::element::Element::of(Kind::Triangle).points.map(|point| cell.frame.world(point));
            let clear = places.into_iter().filter(|&place| lines.iter().all(|&line| geometry::distance_to_segment(place, line) > 1e-4));
            let mut regions: Vec<usize> = clear.map(|place| scenario.region_at(place)).collect();
            regions.dedup();
            prop_assert!(regions.len() <= 1, "a cell at {} lies in the regions {regions:?}", cell.frame.origin);
        }
        let refined = mesh.refined(|cell| (cell % 7 == 0) as u8 * 3);
        assert_conforming(&refined);
        for (number, cell) in refined.cells.iter().enumerate().filter(|(_, cell)| cell.frame.extent(Kind::Triangle).0 > 1e-7) {
            prop_assert_eq!(refined.locate(cell.frame.world(Kind::Triangle.centroid()), &mut 0), number);
        }
    }
}

#[test]
fn a_fault_a_pinch_out_and_a_lens_get_their_exact_areas() {
    let mut scenario = Scenario::preset("wave-uniform").unwrap();
    let points = |pairs: &[[f64; 2]]| pairs.iter().map(|&pair| pair.into()).collect::<Vec<Point>>();
    scenario.layers.push(Layer::new(1e-3, points(&[[4.0, 10.0], [4.0, 12.0]])));
    scenario.layers.push(Layer::new(1e-3, points(&[[0.0, 22.0], [10.0, 2.0]])));
    scenario.bodies.push(Body {
        material: Material::new(1e-3),
        outline_km: points(&[[2.0, 25.0], [8.0, 25.0], [8.0, 25.0], [5.0, 27.0]]),
    });
    let mut areas = [0.0; 4];
    for cell in mesh_of(&scenario).unwrap().cells.iter() {
        areas[scenario.region_at(cell.frame.world(Kind::Triangle.centroid()))] += cell.frame.measure;
    }
    assert!(areas.iter().zip([87.0, 33.0, 174.0, 6.0]).all(|(found, exact)| (found - exact).abs() < 1e-9), "{areas:?}");
}

#[test]
fn coarsening_undoes_refinement() {
    let mesh = mesh_of(&Scenario::preset("channel-dipping").unwrap()).unwrap();
    let refined = mesh.refined(|cell| if cell == 20 { 4 } else { 0 });
    assert!(refined.cells.len() > mesh.cells.len() + 15, "closure refines the neighbours too");
    assert_eq!(refined.adapted(|_| RefineFlag::Halve(0)).splits(), mesh.splits());
}

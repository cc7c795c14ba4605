use super::*;
use crate::geometry::Point;
use crate::mesh::fitted::{self, Sizing};
use crate::solver::tests::changed;

fn uniform_mesh(model: &Model, halvings: u8) -> Arc<Mesh> {
    let roots = fitted::roots(&model.scenario, &Sizing { cell: 5.0, spacing: &|_| f64::INFINITY, rows: &[] }).unwrap();
    Arc::new(Mesh::unrefined(Arc::new(roots)).refined(|_| halvings))
}

/// Level 2 at the bottom, 1 in the middle and 0 at the top.
fn banded_levels(mesh: &Mesh) -> Vec<u8> {
    mesh.cells
        .iter()
        .map(|cell| 2 - (3.0 * cell.frame.world(mesh.kind().centroid()).y / mesh.roots.bounds.max.y) as u8)
        .collect()
}

#[test]
fn gradient_and_normal_equations_match_finite_differences() {
    for preset in ["channel-dipping", "column-drop-weakening"] {
        let model =
            Model::new(changed(preset, "layer.1.porosity=0.002 rock.permeability_exponent=2.5 weakening.width_mpa=1"));
        let mesh = uniform_mesh(&model, 1);
        let plan = Plan { time_levels: banded_levels(&mesh), duration: 0.02, mesh };
        let (start, feed) = (fields::initial(&model, &plan.mesh).unwrap().0, Feed::new(&model, &plan.mesh.roots));
        let mut problem = Problem::new(&model, &feed, &plan, &start);
        let cancel = AtomicBool::new(false);
        let x =
            iteration::minimise(&mut problem, crate::scenario::Iteration::GaussNewton, 0.0, &cancel).unknowns.unwrap();
        let direction: Vec<f64> = x.iter().enumerate().map(|(i, x)| x * (i as f64 * 0.7).sin()).collect();
        let moved = |by: f64| x.iter().zip(&direction).map(|(x, d)| x + by * d).collect::<Vec<_>>();

        // Away from the minimum, the gradient is the Jacobian's transpose times large residuals.
        let slope = (problem.functional(&moved(0.01 + 1e-6)).0 - problem.functional(&moved(0.01 - 1e-6)).0) / 2e-6;
        let exact = 2.0 * dense::dot(&problem.functional(&moved(0.01)).1, &direction);
        assert!((slope / exact - 1.0).abs() < 1e-6, "{preset}: {slope} against {exact}");

        // At the minimum the residuals are small, so JᵀJ is the derivative of the gradient.
        let (after, before) = (problem.functional(&moved(1e-6)).1, problem.functional(&moved(-1e-6)).1);
        let change: Vec<f64> = after.iter().zip(before).map(|(a, b)| (a - b) / 2e-6).collect();
        assert!(problem.linearise(&x, &cancel));
        let mut recovered = change.clone();
        problem.solve_linearised(&mut recovered);
        let ratio = dense::dot(&recovered, &change) / dense::dot(&direction, &change);
        assert!((ratio - 1.0).abs() < 2e-3, "{preset}: {ratio}");
    }
}

#[test]
fn a_flux_that_remeshing_has_roughened_costs_no_further_factorisation() {
    let model = Model::new(changed("channel-drop", ""));
    let mesh = Arc::new(first_mesh::first_mesh(&model, 1000).unwrap());
    let plan = Plan { time_levels: vec![0; mesh.cells.len()], duration: 0.02, mesh };
    let (start, feed) = (fields::initial(&model, &plan.mesh).unwrap().0, Feed::new(&model, &plan.mesh.roots));
    let solve = |state: &[Fields]| {
        let mut problem = Problem::new(&model, &feed, &plan, state);
        let minimum =
            iteration::minimise(&mut problem, crate::scenario::Iteration::GaussNewton, 0.0, &AtomicBool::new(false));
        let x = minimum.unknowns.unwrap();
        let functional = problem.functional(&x).0;
        let end: Vec<Fields> = problem.into_outcomes(&x).into_iter().map(|outcome| outcome.end).collect();
        (end, minimum.factorisations, functional)
    };
    let mut state = solve(&start).0;
    let smooth = solve(&state).2;
    for (cell, fields) in state.iter_mut().enumerate() {
        fields[(0, fields::FLUX + 1)] *= 1.0 + (cell as f64).sin();
    }
    let (_, factorisations, rough) = solve(&state);
    assert!(factorisations == 1 && (rough / smooth - 1.0).abs() < 0.01, "{factorisations}, {rough} against {smooth}");
}

/// The porosity at scattered places after equal slabs on a fixed grid, and the root of the summed functionals.
fn march(model: &Model, halvings: u8, slabs: usize, has_local_steps: bool) -> (Vec<f64>, f64) {
    let mesh = uniform_mesh(model, halvings);
    let time_levels = if has_local_steps { banded_levels(&mesh) } else { vec![0; mesh.cells.len()] };
    let plan = Plan { mesh: mesh.clone(), time_levels, duration: model.scenario.domain.duration_myr / slabs as f64 };
    let (mut state, feed, mut functional) =
        (fields::initial(model, &mesh).unwrap().0, Feed::new(model, &mesh.roots), 0.0);
    for _ in 0..slabs {
        let mut problem = Problem::new(model, &feed, &plan, &state);
        let x =
            iteration::minimise(&mut problem, crate::scenario::Iteration::GaussNewton, 0.0, &AtomicBool::new(false))
                .unknowns
                .unwrap();
        functional += problem.functional(&x).0;
        state = problem.into_outcomes(&x).into_iter().map(|outcome| outcome.end).collect();
    }
    let value = |i: u32| {
        let place = Point::new((0.618 * f64::from(i)).fract(), (f64::from(i) + 0.5) / 500.0)
            .component_mul(&mesh.roots.bounds.max);
        let cell = mesh.locate(place, &mut 0);
        dense::dot(
            state[cell].column(fields::U).as_slice(),
            &crate::element::cubic::monomials(mesh.cells[cell].frame.local(place)),
        )
    };
    ((0..500).map(value).collect(), functional.sqrt())
}

/// The orders at which the L2 error and the residual fall from the first grid to the second.
fn orders(model: &Model, grids: [(u8, usize); 3], has_local_steps: bool) -> (f64, f64) {
    let [coarse, fine, best] = grids.map(|(halvings, slabs)| march(model, halvings, slabs, has_local_steps));
    let error = |values: &[f64]| values.iter().zip(&best.0).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
    ((error(&coarse.0) / error(&fine.0)).log2(), (coarse.1 / fine.1).log2())
}

/// The pocket is wide, and far enough from the ends for the start to be smooth.
const SMOOTH: &str = "anomaly.1.amplitude=3e-4 domain.duration_myr=0.4";

#[test]
fn the_error_falls_at_third_order_in_space() {
    let column =
        Model::new(changed("column-uniform", &format!("{SMOOTH} anomaly.1.center_km=12 anomaly.1.radius_km=3")));
    let section = Model::new(changed(
        "wave-uniform",
        &format!("{SMOOTH} anomaly.1.center_km=[0,12] anomaly.1.radius_km=3 domain.duration_myr=0.02"),
    ));
    for (model, grids) in [(column, [(1, 64), (2, 64), (4, 64)]), (section, [(3, 2), (5, 2), (7, 2)])] {
        let (error, residual) = orders(&model, grids, false);
        assert!(error > 2.8 && (2.7..3.3).contains(&residual), "orders {error} and {residual}");
    }
}

#[test]
fn the_error_falls_at_third_order_in_time_with_and_without_local_steps() {
    let model =
        Model::new(changed("column-uniform", &format!("{SMOOTH} anomaly.1.center_km=17 anomaly.1.radius_km=3")));
    for has_local_steps in [false, true] {
        let (error, residual) = orders(&model, [(5, 2), (5, 4), (5, 32)], has_local_steps);
        assert!(error > 2.8 && (1.8..2.3).contains(&residual), "orders {error} and {residual}");
    }
}

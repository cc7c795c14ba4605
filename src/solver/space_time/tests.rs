use super::adaptivity::first_mesh;
use super::algebra::dense;
use super::algebra::multifrontal::Workspace;
use super::functional::gauss_newton;
use super::functional::problem::Problem;
use super::plan::Plan;
use super::state::Fields;
use super::*;
use crate::element::Scheme;
use crate::geometry::Point;
use crate::mesh::Mesh;
use crate::mesh::fitted::{self, Sizing};
use crate::solver::tests::changed;

fn uniform_mesh(model: &Model, halvings: u8) -> Arc<Mesh> {
    let (spacing, first_row) = (&|_| f64::INFINITY, &|_, _| f64::INFINITY);
    let sizing = Sizing { cell: 5.0, spacing, first_row, last_row: 0.0, creases: [&[], &[]] };
    let roots = fitted::roots(&model.scenario, &sizing).unwrap();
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
    let real = "domain.symmetry=axial boundary.bottom=open layer.2.rock={anisotropy=4,viscosity_efold_km=9} \
                source.1={kind='injection',center_km=[0,9],radius_km=3,rate_per_myr=0.002}";
    for (preset, changes) in [("channel-dipping", ""), ("column-drop-weakening", ""), ("channel-dipping", real)] {
        let usual = "layer.1.porosity=0.002 rock.permeability_exponent=2.5 weakening.width_mpa=1";
        let model = Model::new(changed(preset, &format!("{usual} {changes}")));
        let mesh = uniform_mesh(&model, 1);
        let plan = Plan { time_levels: banded_levels(&mesh), ..Plan::uniform(mesh.clone(), 0.02) };
        let start = state::initial(&model, &plan.mesh).unwrap().0;
        let mut workspace = Workspace::default();
        let mut problem = Problem::new(&model, &plan, 0.0, &start, &mut workspace);
        let cancel = AtomicBool::new(false);
        let x = gauss_newton::minimise(&mut problem, crate::scenario::Iteration::GaussNewton, 0.0, true, &cancel)
            .unknowns
            .unwrap();
        let direction: Vec<f64> = x.iter().enumerate().map(|(i, x)| x * (i as f64 * 0.7).sin()).collect();
        let moved = |by: f64| x.iter().zip(&direction).map(|(x, d)| x + by * d).collect::<Vec<_>>();

        // Away from the minimum, the gradient is the Jacobian's transpose times large residuals.
        let slope =
            (problem.functional(moved(0.01 + 1e-6)).value - problem.functional(moved(0.01 - 1e-6)).value) / 2e-6;
        let exact = 2.0 * dense::dot(&problem.functional(moved(0.01)).gradient, &direction);
        assert!((slope / exact - 1.0).abs() < 1e-6, "{preset}: {slope} against {exact}");

        // At the minimum the residuals are small, so JᵀJ is the derivative of the gradient.
        let (after, before) = (problem.functional(moved(1e-6)).gradient, problem.functional(moved(-1e-6)).gradient);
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
    let roots = Arc::new(first_mesh::roots(&model, 0.03).unwrap());
    let mesh = Arc::new(first_mesh::revealing(Mesh::unrefined(roots), &first_mesh::spots(&model), 1000));
    let plan = Plan::uniform(mesh, 0.02);
    let start = state::initial(&model, &plan.mesh).unwrap().0;
    let solve = |state: &[Fields]| {
        let mut workspace = Workspace::default();
        let mut problem = Problem::new(&model, &plan, 0.0, state, &mut workspace);
        let minimum = gauss_newton::minimise(
            &mut problem,
            crate::scenario::Iteration::GaussNewton,
            0.0,
            true,
            &AtomicBool::new(false),
        );
        let x = minimum.unknowns.unwrap();
        let functional = problem.functional(x.clone()).value;
        let end: Vec<Fields> = problem.into_outcomes(&x, true).into_iter().map(|outcome| outcome.end).collect();
        (end, minimum.factorisations, functional)
    };
    let mut state = solve(&start).0;
    let smooth = solve(&state).2;
    for (cell, fields) in state.iter_mut().enumerate() {
        fields[(0, state::FLUX + 1)] *= 1.0 + (cell as f64).sin();
    }
    let (_, factorisations, rough) = solve(&state);
    assert!(factorisations == 1 && (rough / smooth - 1.0).abs() < 0.01, "{factorisations}, {rough} against {smooth}");
}

#[test]
fn settling_lifts_an_undershoot_and_keeps_the_fluid() {
    let model = Model::new(changed("channel-drop", ""));
    let mesh = uniform_mesh(&model, 3);
    let start = state::initial(&model, &mesh).unwrap().0;
    let mut fields = start.clone();
    let memory = |fields: &Fields| fields.column(state::U) + fields.column(state::P) / 3000.0;
    fields[0].set_column(state::U, &crate::element::cubic::linear(-1e-3, 6e-3, 0.0));
    fields[0][(0, state::U_RATE)] = -1.0;
    let fluid = state::mean(&mesh, &fields[0], state::U);
    let before = memory(&fields[0]);
    let mut state = state::State { mesh: mesh.clone(), fields };
    state::settle(&model, &mut state, 1e-3);
    let fields = state.fields;
    assert!((memory(&fields[0]) - before).amax() < 1e-15);
    assert!(crate::element::Element::of(mesh.kind()).least(fields[0].column(state::U).as_slice()) > 0.0);
    assert!((state::mean(&mesh, &fields[0], state::U) / fluid - 1.0).abs() < 1e-12);
    assert!(fields[0][(0, state::U_RATE)] == 0.0 && fields[1..] == start[1..]);
}

/// The porosity at scattered places after equal slabs on a fixed grid, and the roots of the summed
/// indicators of space and of time.
fn march(model: &Model, halvings: u8, slabs: usize, has_local_steps: bool, scheme: Scheme) -> (Vec<f64>, [f64; 2]) {
    let mesh = uniform_mesh(model, halvings);
    let time_levels = if has_local_steps { banded_levels(&mesh) } else { vec![0; mesh.cells.len()] };
    let duration = model.scenario.domain.duration_myr / slabs as f64;
    let plan = Plan { mesh: mesh.clone(), time_levels, duration, scheme };
    let mut state = state::initial(model, &mesh).unwrap().0;
    let (mut of_space, mut of_time, mut workspace) = (0.0, 0.0, Workspace::default());
    for slab in 0..slabs {
        let mut problem = Problem::new(model, &plan, 0.0, &state, &mut workspace);
        let x = gauss_newton::minimise(
            &mut problem,
            crate::scenario::Iteration::GaussNewton,
            0.0,
            true,
            &AtomicBool::new(false),
        )
        .unknowns
        .unwrap();
        let outcomes = problem.into_outcomes(&x, slab == 0);
        of_space += outcomes.iter().map(|outcome| outcome.indicator.space).sum::<f64>();
        of_time += outcomes.iter().map(|outcome| outcome.indicator.time).sum::<f64>();
        state = outcomes.into_iter().map(|outcome| outcome.end).collect();
    }
    let value = |i: u32| {
        let place = Point::new((0.618 * f64::from(i)).fract(), (f64::from(i) + 0.5) / 500.0)
            .component_mul(&mesh.roots.bounds.max);
        let cell = mesh.locate(place, &mut 0);
        dense::dot(
            state[cell].column(state::U).as_slice(),
            &crate::element::cubic::monomials(mesh.cells[cell].frame.local(place)),
        )
    };
    ((0..500).map(value).collect(), [of_space, of_time].map(f64::sqrt))
}

/// The orders at which the L2 error and the two indicators fall from the first grid to the second.
fn orders(model: &Model, grids: [(u8, usize); 3], has_local_steps: bool) -> (f64, [f64; 2]) {
    let [coarse, fine, best] =
        grids.map(|(halvings, slabs)| march(model, halvings, slabs, has_local_steps, Scheme::RADAU));
    let error = |values: &[f64]| values.iter().zip(&best.0).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
    ((error(&coarse.0) / error(&fine.0)).log2(), [0, 1].map(|i| (coarse.1[i] / fine.1[i]).log2()))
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
        let (error, [residual, _]) = orders(&model, grids, false);
        assert!(error > 2.8 && (2.7..3.3).contains(&residual), "orders {error} and {residual}");
    }
}

#[test]
fn the_error_falls_at_third_order_in_time_with_and_without_local_steps() {
    let model =
        Model::new(changed("column-uniform", &format!("{SMOOTH} anomaly.1.center_km=17 anomaly.1.radius_km=3")));
    for has_local_steps in [false, true] {
        let (error, [_, residual]) = orders(&model, [(5, 8), (5, 16), (5, 128)], has_local_steps);
        assert!(error > 2.8 && (1.8..2.3).contains(&residual), "orders {error} and {residual}");
    }
}

#[test]
fn near_gauss_a_travelling_wave_errs_less() {
    let model = Model::new(changed("solitary-wave", ""));
    let best = march(&model, 4, 400, false, Scheme::RADAU).0;
    let [radau, near_gauss] = [Scheme::RADAU, Scheme::NEAR_GAUSS].map(|scheme| {
        let values = march(&model, 4, 30, false, scheme).0;
        values.iter().zip(&best).map(|(a, b)| (a - b).abs()).sum::<f64>()
    });
    assert!(3.0 * near_gauss < radau, "{near_gauss} against {radau}");
}

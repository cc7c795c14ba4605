//! The edges of the model, against closed forms and balances: rock that stores nothing or does not creep, pores that
//! close, sources that switch, and contrasts of a million. None may be wrong in silence, or raise a false alarm.

use std::f64::consts::PI;

use porowave::{Accuracy, Scenario, Settings, Solution};

const LEVELS: [Accuracy; 3] = [Accuracy::Draft, Accuracy::Standard, Accuracy::Fine];
const SECONDS_PER_MYR: f64 = 365.25 * 86_400.0 * 1e6;

/// The rock of groundwater's textbooks: elastic, of constant permeability, and with no buoyancy.
const LINEAR_ROCK: &str = "bulk_viscosity_pa_s = inf\npermeability_exponent = 0\ngravity_m_s2 = 0";

fn solved(text: &str, settings: impl Into<Settings>) -> Solution {
    porowave::solve(&Scenario::from_toml(text).unwrap(), settings).unwrap()
}

/// A run that reaches its end with no warning, and with an estimate within its level.
fn answered(text: &str, level: Accuracy) -> Solution {
    let solution = solved(text, level);
    let summary = solution.summary();
    assert!(summary.complete && summary.warnings.is_empty(), "{level:?}: {summary:?}");
    assert!(summary.error_estimate.unwrap() < level.tolerance(), "{level:?}: {summary:?}");
    solution
}

fn pressure(solution: &Solution, time: f64, x1: f64, x2: f64) -> f64 {
    solution.sample(time, x1, x2).unwrap().pressure_mpa
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() < share, "{found} against {expected}");
}

/// The time at which a run stops because its pores close.
fn closing_time(solution: &Solution) -> f64 {
    let summary = solution.summary();
    assert!(summary.warnings.len() == 1 && summary.warnings[0].contains("porosity reaches 0"), "{summary:?}");
    assert!(summary.mass_defect < 1e-4, "{summary:?}");
    summary.time_myr
}

#[test]
fn a_bed_that_stores_nothing_passes_darcys_steady_flux() {
    for sand_modulus in ["2e8", "inf"] {
        let text = format!(
            "domain = {{ height_km = 0.03, duration_myr = '10 d' }}
             boundary = {{ bottom = {{ inflow_m_per_yr = -1 }} }}
             layer = [{{ porosity = 0.3, rock = {{ bulk_modulus_pa = {sand_modulus}, mobility_m2_per_pa_s = 5e-8 }} }},
                      {{ porosity = 0.4, base_km = 0.02, rock = {{ bulk_modulus_pa = inf, mobility_m2_per_pa_s = 3e-11 }} }}]
             [rock]\n{LINEAR_ROCK}"
        );
        let drop_mpa = 10.0 / (SECONDS_PER_MYR * 3e-11);
        for level in LEVELS {
            let solution = answered(&text, level);
            assert_near(pressure(&solution, solution.time_myr(), 0.0, 0.02), drop_mpa, level.tolerance());
        }
    }
}

#[test]
fn clay_consolidates_as_terzaghi_says_however_long_it_is_left() {
    for duration in ["5 yr", "5000 yr"] {
        let text = format!(
            "domain = {{ height_km = 0.01, duration_myr = '{duration}' }}
             initial = {{ pressure_mpa = -0.1 }}
             layer = [{{ porosity = 0.4 }}]
             [rock]\n{LINEAR_ROCK}\nbulk_modulus_pa = 1e7\nmobility_m2_per_pa_s = 1e-13"
        );
        let time_factor = 1e-6 * 0.5e-6 * SECONDS_PER_MYR / 100.0;
        let term = |k: i32| {
            let wave = f64::from(2 * k + 1) * PI;
            4.0 / wave * (wave / 2.0).sin() * (-wave * wave * time_factor).exp()
        };
        let expected = -0.1 * (0..5).map(term).sum::<f64>();
        for level in LEVELS {
            assert_near(pressure(&answered(&text, level), 0.5e-6, 0.0, 0.005), expected, level.tolerance());
        }
    }
}

#[test]
fn a_well_of_real_radius_has_the_drawdown_of_theis() {
    let text = format!(
        "domain = {{ symmetry = 'axial', width_km = 3, height_km = 0.01, duration_myr = '0.25 d' }}
         boundary = {{ top = 'closed', bottom = 'closed', right = 'drained' }}
         layer = [{{ porosity = 0.25 }}]
         source = [{{ kind = 'injection', center_km = [0, 0.005], radius_km = ['0.15 m', 10], rate_per_myr = '-700 /d' }}]
         [rock]\n{LINEAR_ROCK}\nbulk_modulus_pa = 5e8\nmobility_m2_per_pa_s = 4e-8"
    );
    let argument: f64 = 30.0 * 30.0 / (4.0 * 20.0 * 21_600.0);
    let well_function = -0.577_215_66 - argument.ln() + argument;
    let drawn_m2_per_s = 700.0 / 86_400.0 * PI * 0.15 * 0.15;
    let expected = drawn_m2_per_s / (4.0 * PI * 4e-8) * well_function * 1e-6;
    for level in [Accuracy::Draft, Accuracy::Standard] {
        let solution = answered(&text, level);
        assert_near(pressure(&solution, solution.time_myr(), 0.03, 0.005), expected, level.tolerance());
    }
}

#[test]
fn a_pulse_of_a_day_in_ten_million_years_is_followed_and_its_fluid_kept() {
    let day = 1e-6 / 365.25;
    let text = |end: f64| {
        format!(
            "domain = {{ height_km = 1, duration_myr = 10 }}
             boundary = {{ top = 'closed', bottom = 'closed' }}
             layer = [{{ porosity = 0.2 }}]
             source = [{{ kind = 'injection', center_km = [0.4], radius_km = [0.005], rate_per_myr = '0.01 /d', from_myr = 5, to_myr = {end} }}]
             [rock]\n{LINEAR_ROCK}\nmobility_m2_per_pa_s = 1e-12"
        )
    };
    let injected_m = 0.01 * 5.0 * PI.sqrt();
    for level in LEVELS {
        let solution = answered(&text(5.0 + day), level);
        assert_near(pressure(&solution, 10.0, 0.0, 0.9), -3000.0 * injected_m / 1000.0, level.tolerance());
        // A month on, it has spread as from a plane in unbounded rock.
        let width_m = (25.0 + 4.0 * 3e-3 * 29.5 * 86_400.0_f64).sqrt();
        let peak = -3000.0 * injected_m / (width_m * PI.sqrt());
        assert_near(pressure(&solution, 5.0 + 30.0 * day, 0.0, 0.4), peak, level.tolerance());
    }
    let warnings = solved(&text(5.0 + 1e-13), Accuracy::Draft).summary().warnings;
    assert!(warnings.len() == 1 && warnings[0].contains("Source 1 has no effect"), "{warnings:?}");
}

fn viscous_column_with_source(times: &str) -> String {
    format!(
        "domain = {{ height_km = 30, duration_myr = 1 }}
         rock = {{ bulk_modulus_pa = inf }}
         layer = [{{ porosity = 0.001 }}]
         source = [{{ kind = 'injection', center_km = [5], radius_km = [1], rate_per_myr = 0.003, {times} }}]"
    )
}

#[test]
fn viscous_rock_changes_its_pressure_at_once_when_a_source_stops() {
    for level in LEVELS {
        let solution = answered(&viscous_column_with_source("to_myr = 0.3"), level);
        assert_near(pressure(&solution, 0.3, 0.0, 5.0), -45.0, 0.02);
        for time in (1..=100).map(|step| 0.3 + 1e-4 * f64::from(step)) {
            let after = pressure(&solution, time, 0.0, 5.0);
            assert!((after - 0.04).abs() < 0.01, "{after} at {time}");
        }
    }
}

#[test]
fn a_late_source_does_what_an_early_one_does() {
    for level in LEVELS {
        let early = answered(&viscous_column_with_source("to_myr = 0.3"), level);
        let late = answered(&viscous_column_with_source("from_myr = 0.5, to_myr = 0.8"), level);
        assert!(pressure(&late, 0.5, 0.0, 5.0).abs() < 1e-6);
        assert_near(pressure(&late, 0.501, 0.0, 5.0), pressure(&early, 0.001, 0.0, 5.0), level.tolerance());
    }
}

#[test]
fn viscous_rock_has_the_pressure_of_its_flow_from_the_start() {
    let text = "domain = { height_km = 10, duration_myr = '100 yr' }
                boundary = { bottom = 'closed', top = 'open' }
                layer = [{ porosity = 0.1 }]
                [rock]
                bulk_viscosity_pa_s = 1e18
                bulk_modulus_pa = inf
                viscosity_exponent = 0
                reference_porosity = 0.1
                mobility_m2_per_pa_s = 1e-12
                solid_density_kg_m3 = 3300
                fluid_density_kg_m3 = 2800";
    for level in LEVELS {
        let solution = answered(text, level);
        for height in [0.0_f64, 0.5, 2.0] {
            assert_near(pressure(&solution, 0.0, 0.0, height), 4.5 * (-height).exp(), level.tolerance());
        }
    }
}

#[test]
fn elastic_rock_is_the_limit_of_a_great_viscosity_by_both_methods() {
    for settings in [Accuracy::Standard.into(), Settings::finite_difference(300)] {
        let [elastic, stiff] = ["inf", "1e30"].map(|viscosity| {
            let mut scenario = Scenario::preset("column-drop-weakening").unwrap();
            scenario.set("rock.bulk_viscosity_pa_s", viscosity).unwrap();
            let scenario = Scenario::from_toml(&scenario.to_toml()).unwrap();
            pressure(&porowave::solve(&scenario, settings).unwrap(), 1.5, 0.0, 11.0)
        });
        assert_near(elastic, stiff, 0.01);
    }
    let refusal = Scenario::preset("solitary-wave").unwrap().set("rock.bulk_viscosity_pa_s", "inf").unwrap_err();
    assert!(refusal.to_string().contains("finite bulk viscosity"), "{refusal}");
}

/// The times are those of the finite-difference baseline, with 240 cells across the section.
#[test]
fn a_sink_closes_the_pores_when_it_has_emptied_them() {
    let column = "domain = { height_km = 30, duration_myr = 0.8 }
                  boundary = { top = 'closed', bottom = 'closed' }
                  layer = [{ porosity = 0.001 }]
                  source = [{ kind = 'injection', center_km = [15], radius_km = [1], rate_per_myr = -0.002 }]";
    let section = "domain = { width_km = 10, height_km = 15, duration_myr = 0.5 }
                   layer = [{ porosity = 0.001 }]
                   anomaly = [{ center_km = [5, 4], radius_km = 1.5, amplitude = 0.001 }]
                   source = [{ kind = 'injection', center_km = [5, 10], radius_km = 0.5, rate_per_myr = -0.01 }]";
    for level in [Accuracy::Draft, Accuracy::Standard] {
        assert_near(closing_time(&solved(column, level)), 0.568, 0.03);
        assert_near(closing_time(&solved(section, level)), 0.111, 0.03);
    }
}

/// No rock of the seal can have more pressure than closes its pores, which is K u = 0.375 MPa. The pressure above it is
/// that of the same beds as a column, by finite volumes.
#[test]
fn pressure_jumps_at_the_top_of_a_seal_that_closes_elastically() {
    for width in ["", "width_km = 16,"] {
        let text = format!(
            "domain = {{ {width} height_km = 12, duration_myr = 1.2 }}
             layer = [{{ porosity = 0.000125 }}, {{ porosity = 0.000669, base_km = 5 }}]"
        );
        let solution = answered(&text, Accuracy::Draft);
        assert_near(pressure(&solution, 1.2, 0.0, 5.005), 1.552, 0.03);
        for metres in 1..100 {
            let below = pressure(&solution, 1.2, 0.0, 5.0 - 1e-3 * f64::from(metres));
            assert!(below.abs() < 0.375, "{below} at {metres} m");
        }
    }
}

/// Most of its pressure, and of the error in that, lies in the front.
#[test]
fn a_long_front_that_enters_a_seal_keeps_its_level_without_alarm() {
    let text = "domain = { width_km = 16, height_km = 20, duration_myr = 1.2 }
                weakening = { ratio = 0.002 }
                layer = [{ porosity = 0.001 },
                         { porosity = 0.00043, base_km = [[0, 8.8], [4, 8.6], [10, 7.9], [12, 7.9], [16, 8.15]] }]";
    let [draft, standard] = [Accuracy::Draft, Accuracy::Standard].map(|level| answered(text, level));
    let places = (0..4000).map(|i| (0.2 + 0.4 * f64::from(i % 40), 6.04 + 0.08 * f64::from(i / 40)));
    let pairs: Vec<_> = places.map(|(x1, x2)| [&draft, &standard].map(|run| pressure(run, 1.2, x1, x2))).collect();
    let gap: f64 = pairs.iter().map(|[coarse, fine]| (coarse - fine).powi(2)).sum();
    let size: f64 = pairs.iter().map(|[_, fine]| fine * fine).sum();
    assert!((gap / size).sqrt() < Accuracy::Draft.tolerance() - Accuracy::Standard.tolerance(), "{gap} of {size}");
}

#[test]
fn a_side_takes_no_fluid_that_is_not_there() {
    let text = "domain = { height_km = 30, duration_myr = 0.02 }
                boundary = { top = { inflow_m_per_yr = -1e-5 }, bottom = 'closed' }
                layer = [{ porosity = 0.001 }]";
    let solution = solved(text, Accuracy::Draft);
    let time = closing_time(&solution);
    // Within the top kilometre, the flow from below makes up for a part of what is drawn.
    let loss = |step: u32| 0.001 - solution.sample(time, 0.0, 30.0 - 1e-4 * (f64::from(step) + 0.5)).unwrap().porosity;
    let lost_km = (0..10_000).map(loss).sum::<f64>() * 1e-4;
    let buoyant_flux = 1e-17 * SECONDS_PER_MYR * 5.0;
    assert_near(lost_km, (0.01 - buoyant_flux) * time, 0.03);
}

/// Its lower part drains, until it passes just the flux of its host. With n = 3 that is at a hundredth of its porosity.
#[test]
fn an_aquifer_a_million_times_more_permeable_drains_until_it_passes_its_hosts_flux() {
    let text = "domain = { height_km = 30, duration_myr = 1 }
                boundary = { top = 'open' }
                layer = [{ porosity = 0.001 },
                         { porosity = 0.001, base_km = 10, rock = { mobility_m2_per_pa_s = 1e-11 } },
                         { porosity = 0.001, base_km = 15 }]
                source = [{ kind = 'injection', center_km = [5], radius_km = [1], rate_per_myr = 0.003 }]";
    for level in [Accuracy::Draft, Accuracy::Standard] {
        let solution = answered(text, level);
        assert_near(solution.sample(0.25, 0.0, 11.5).unwrap().porosity, 1e-5, 0.03);
        assert!(solution.summary().slabs < 1000, "{:?}", solution.summary());
    }
}

#[test]
fn a_faulted_lens_a_million_times_more_permeable_is_solved() {
    let text = "domain = { width_km = 10, height_km = 15, duration_myr = 0.5 }
                layer = [{ porosity = 0.001 }]
                anomaly = [{ center_km = [5, 4], radius_km = 1.5, amplitude = 0.001 }]
                body = [{ outline_km = [[2, 7], [5, 6.5], [8, 7], [5, 7.5]], porosity = 0.001, rock = { mobility_m2_per_pa_s = 1e-11 } }]
                fault = [{ through_km = [5.5, 7], dip_degrees = 60, throw_km = 0.3 }]";
    answered(text, Accuracy::Draft);
}

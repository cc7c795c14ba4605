//! A run's state as it is saved with each slab. The run's own fields are not in it, as far as the slab has them.

use std::hash::Hasher;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::companion::{Companion, LOOSENESS};
use super::march::{Ledger, March};
use super::plan::Plan;
use super::state::{self, FLUX, FLUX_RATE, Fields, P, P_RATE, RAMP, State, U, U_RATE};
use super::verdict::Verdict;
use crate::element::cubic::TERMS;
use crate::element::time::MAX_LEVEL;
use crate::element::{Cubic, Scheme};
use crate::mesh::{Mesh, Roots};
use crate::model::Model;
use crate::solution::SavedRun;

/// What is saved of the companion's fields. Its next slab depends on the first guess, and so on the rates.
const COMPANION_COLUMNS: [usize; 9] = [U, P, RAMP, U_RATE, P_RATE, FLUX, FLUX + 1, FLUX_RATE, FLUX_RATE + 1];

#[derive(Serialize, Deserialize)]
struct Numbers {
    march: MarchNumbers,
    companion: MarchNumbers,
    verdict: Verdict,
    /// The run's cells that have a skin. Their ramps follow the companion's cubics.
    #[serde(default)]
    skins: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
struct MarchNumbers {
    ledger: Ledger,
    /// A checksum of the root mesh. The companion's is not stored, but made anew.
    roots: u64,
    next_duration: f64,
    is_near_gauss: bool,
}

pub fn save(march: &March, companion: &Companion, verdict: &Verdict) -> SavedRun {
    let companion = &companion.march;
    let own_fields = march.state.as_ref().map_or(&[][..], |state| &state.fields);
    let has_ramp = |&cell: &usize| own_fields[cell].column(RAMP).iter().any(|&term| term != 0.0);
    let skins = (0..own_fields.len()).filter(has_ramp).collect();
    let numbers = Numbers { march: numbers_of(march), companion: numbers_of(companion), verdict: *verdict, skins };
    let mut grids = Vec::new();
    let mut cubics = Vec::new();
    for plan in [&march.plan, &companion.plan] {
        grids.extend(plan.mesh.splits().into_iter().map(u8::from));
        grids.extend(&plan.time_levels);
    }
    if let Some(State { mesh, fields }) = &companion.state {
        grids.extend(mesh.splits().into_iter().map(u8::from));
        for column in COMPANION_COLUMNS {
            cubics.extend(fields.iter().map(|fields| in_single_precision(fields, column)));
        }
    }
    cubics.extend(numbers.skins.iter().map(|&cell| in_single_precision(&own_fields[cell], RAMP)));
    SavedRun { numbers: serde_json::to_vec(&numbers).unwrap_or_default(), grids, cubics: cubics.into() }
}

fn in_single_precision(fields: &Fields, column: usize) -> [f32; TERMS] {
    std::array::from_fn(|term| fields[(term, column)] as f32)
}

fn numbers_of(march: &March) -> MarchNumbers {
    MarchNumbers {
        ledger: march.ledger,
        roots: checksum(&march.plan.mesh.roots),
        next_duration: march.plan.duration,
        is_near_gauss: march.plan.scheme == Scheme::NEAR_GAUSS,
    }
}

fn checksum(roots: &Roots) -> u64 {
    let mut hasher = crc32fast::Hasher::new();
    roots.cells.iter().flatten().for_each(|vertex| hasher.update(&vertex.to_le_bytes()));
    roots.points.iter().flatten().for_each(|&coordinate| hasher.update(&(coordinate as f32).to_le_bytes()));
    hasher.finish()
}

/// The run that has this `state` at `time`. `fresh` is its companion at time zero.
///
/// `None` if what was saved does not fit, as when another version of the program made other root meshes.
pub fn restore(
    saved: &SavedRun,
    model: &Arc<Model>,
    tolerance: f64,
    time: f64,
    state: &State,
    fresh: &Companion,
) -> Option<(March, Companion, Verdict)> {
    let numbers: Numbers = serde_json::from_slice(&saved.numbers).ok()?;
    let companion_time = numbers.companion.ledger.time;
    if numbers.march.ledger.time != time || !(0.0..=model.scenario.domain.duration_myr).contains(&companion_time) {
        return None;
    }
    let mut known_roots = [&fresh.march.plan.mesh.roots, &state.mesh.roots].into_iter();
    let companion_roots = known_roots.find(|roots| checksum(roots) == numbers.companion.roots)?;

    let mut grids = saved.grids.iter().copied();
    let plan = read_plan(&numbers.march, &state.mesh.roots, &mut grids)?;
    let companion_plan = read_plan(&numbers.companion, companion_roots, &mut grids)?;
    let (cubics, ramps) = saved.cubics.split_at(saved.cubics.len().checked_sub(numbers.skins.len())?);
    let mut companion_state = None;
    if companion_time > 0.0 {
        companion_state = Some(read_state(model, read_mesh(companion_roots, &mut grids)?, cubics)?);
    }
    let mut state = state.clone();
    for (&cell, ramp) in numbers.skins.iter().zip(ramps) {
        state.fields.get_mut(cell)?.set_column(RAMP, &Cubic::from(ramp.map(f64::from)));
    }

    let march = March::resumed(model, tolerance, numbers.march.ledger, Some(state), plan);
    let companion =
        March::resumed(model, LOOSENESS * tolerance, numbers.companion.ledger, companion_state, companion_plan);
    Some((march, Companion::of(model, companion), numbers.verdict))
}

fn read_mesh(roots: &Arc<Roots>, grids: &mut impl Iterator<Item = u8>) -> Option<Arc<Mesh>> {
    Mesh::from_splits(roots.clone(), &mut grids.map(|split| split != 0)).map(Arc::new)
}

fn read_plan(numbers: &MarchNumbers, roots: &Arc<Roots>, grids: &mut impl Iterator<Item = u8>) -> Option<Plan> {
    let mesh = read_mesh(roots, grids)?;
    let time_levels: Vec<u8> = grids.take(mesh.cells.len()).filter(|&level| level <= MAX_LEVEL).collect();
    let scheme = if numbers.is_near_gauss { Scheme::NEAR_GAUSS } else { Scheme::RADAU };
    let is_sound = time_levels.len() == mesh.cells.len() && numbers.next_duration > 0.0;
    is_sound.then_some(Plan { mesh, time_levels, duration: numbers.next_duration, scheme })
}

fn read_state(model: &Model, mesh: Arc<Mesh>, cubics: &[[f32; TERMS]]) -> Option<State> {
    let mut fields = state::initial(model, &mesh).ok()?.0;
    if cubics.len() != COMPANION_COLUMNS.len() * fields.len() {
        return None;
    }
    for (column, cubics) in COMPANION_COLUMNS.into_iter().zip(cubics.chunks(fields.len())) {
        for (fields, cubic) in fields.iter_mut().zip(cubics) {
            fields.set_column(column, &Cubic::from(cubic.map(f64::from)));
        }
    }
    Some(State { mesh, fields })
}

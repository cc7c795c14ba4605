//! Edits of a layer's or body's rock, which may be a named one that others share.

use crate::scenario::{Lithology, OwnRock, OwnWeakening, Scenario};

/// The regions that are of a lithology.
pub fn users(scenario: &Scenario, lithology: usize) -> Vec<usize> {
    scenario.regions().filter(|&region| scenario.lithology_of(region) == Some(lithology)).collect()
}

/// Whether a region's permeability is that of a rock which others have too, perhaps at other porosities.
pub fn shares_permeability(scenario: &Scenario, region: usize) -> bool {
    let mut own = scenario.material(region).rock;
    own.mobility_mut().is_none() && scenario.lithology_of(region).is_some_and(|index| users(scenario, index).len() > 1)
}

/// Whether a permeability has been given for this region alone, and at its own porosity.
pub fn holds_permeability(scenario: &Scenario, region: usize) -> bool {
    let is_at_own_porosity = scenario.rock_of(region).reference_porosity == scenario.material(region).porosity;
    is_at_own_porosity && scenario.own_rock(region).mobility_mut().is_some() && !shares_permeability(scenario, region)
}

/// A permeability that the region holds stays as it was given. Any other follows the porosity.
pub fn set_porosity(scenario: &mut Scenario, region: usize, porosity: f64) {
    if porosity != scenario.material(region).porosity && holds_permeability(scenario, region) {
        set_permeability(scenario, region, Some(scenario.rock_of(region).mobility_m2_per_pa_s), porosity);
    }
    scenario.material_mut(region).porosity = porosity;
}

/// Gives a region a mobility at a porosity, or none of its own. No other region changes.
pub fn set_permeability(scenario: &mut Scenario, region: usize, mobility: Option<f64>, porosity: f64) {
    let mut own = scenario.material(region).rock;
    let rock = match scenario.lithology_of(region).filter(|_| own.mobility_mut().is_none()) {
        Some(index) if users(scenario, index).len() == 1 && own.reference_porosity_mut().is_none() => {
            &mut scenario.lithologies[index].rock
        }
        _ => &mut scenario.material_mut(region).rock,
    };
    *rock.mobility_mut() = mobility;
    *rock.reference_porosity_mut() = mobility.map(|_| porosity);
}

/// A changed value goes to the region if that has one of its own, and else to the lithology that it shares.
fn hand_out(own: &mut Option<f64>, shared: Option<&mut Option<f64>>, edited: Option<f64>) {
    match shared {
        Some(shared) if own.is_none() => *shared = edited,
        Some(shared) if edited == own.or(*shared) => {}
        _ => *own = edited,
    }
}

/// `edited` is what [`Scenario::own_rock`] is to give.
pub fn set_rock(scenario: &mut Scenario, region: usize, edited: OwnRock) {
    let mut own = scenario.material(region).rock;
    let mut shared = scenario.lithology_of(region).map(|index| &mut scenario.lithologies[index].rock);
    for (index, edited) in edited.0.into_iter().enumerate() {
        hand_out(&mut own.0[index], shared.as_mut().map(|shared| &mut shared.0[index]), edited);
    }
    scenario.material_mut(region).rock = own;
}

pub fn set_weakening(scenario: &mut Scenario, region: usize, edited: OwnWeakening) {
    let lithology = scenario.lithology_of(region);
    let mut own = scenario.material(region).weakening.unwrap_or_default();
    let mut shared = lithology.map(|index| scenario.lithologies[index].weakening.unwrap_or_default());
    hand_out(&mut own.ratio, shared.as_mut().map(|shared| &mut shared.ratio), edited.ratio);
    hand_out(&mut own.width_mpa, shared.as_mut().map(|shared| &mut shared.width_mpa), edited.width_mpa);
    let given = |law: OwnWeakening| Some(law).filter(|law| *law != OwnWeakening::default());
    scenario.material_mut(region).weakening = given(own);
    if let Some((index, shared)) = lithology.zip(shared) {
        scenario.lithologies[index].weakening = given(shared);
    }
}

/// Makes a region of a lithology, or of the scenario's rock. It takes the porosity that goes with a lithology.
pub fn assign(scenario: &mut Scenario, region: usize, lithology: Option<usize>) {
    let porosity = lithology.and_then(|index| {
        let of_user = users(scenario, index).first().map(|&user| scenario.material(user).porosity);
        of_user.or(*scenario.lithologies[index].rock.reference_porosity_mut())
    });
    let name = lithology.map(|index| scenario.lithologies[index].name.clone()).unwrap_or_default();
    let material = scenario.material_mut(region);
    if material.name.is_empty() || material.name == material.lithology {
        material.name = name.clone();
    }
    material.porosity = porosity.unwrap_or(material.porosity);
    material.lithology = name;
    material.rock = OwnRock::default();
    material.weakening = None;
}

/// Makes a new lithology of all that sets a region's rock apart.
pub fn name_rock(scenario: &mut Scenario, region: usize) {
    let own_name = Some(scenario.material(region).name.clone()).filter(|name| !name.is_empty());
    let mut names = own_name.into_iter().chain((1..).map(|number| format!("rock {number}")));
    let name = names.find(|name| scenario.lithologies.iter().all(|known| known.name != *name)).unwrap_or_default();
    let rock = scenario.own_rock(region);
    let weakening = scenario.own_weakening(region);
    scenario.lithologies.push(Lithology { name: name.clone(), rock, weakening });
    let material = scenario.material_mut(region);
    material.lithology = name;
    material.rock = OwnRock::default();
    material.weakening = None;
}

pub fn rename(scenario: &mut Scenario, lithology: usize, name: &str) {
    for region in users(scenario, lithology) {
        scenario.material_mut(region).lithology = name.to_owned();
    }
    scenario.lithologies[lithology].name = name.to_owned();
}

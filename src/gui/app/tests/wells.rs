//! A storage site from a new basin, and histories.

use super::*;
use crate::geometry::Point;
use crate::gui::state::purpose::Purpose;
use crate::scenario::RateBasis;

#[test]
fn a_well_in_a_new_basin_gives_its_overpressure_and_the_verdict_on_its_caprock() {
    let mut window = Window::for_editing("column-uniform", "");
    window.click("File");
    window.click_containing("New");
    window.click_all(&["Basin", "draft"]);
    for (layer, depth, rock) in [(2, "1000 m", "sandstone"), (3, "800 m", "shale")] {
        window.click("+ Layer");
        window.enter(&format!("layer.{layer}.base_km"), depth);
        window.choose("Made of", rock);
    }
    window.click("+ Source");
    window.enter("source.1.rate_mt_per_yr", "1 Mt/yr");
    window.enter("source.1.to_myr", "25 yr");
    assert!(window.shows("25 Mt, 2.5e7 m³"));
    window.click("Run");
    window.click_containing("at 25 years; shale holds");
    assert!(window.shows("Seals after 100 years") && window.shows("of 800 m"));

    window.choose("Given as", "total volume");
    let source = window.scenario().sources.remove(0);
    assert_eq!((source.basis(), source.rate().as_constant()), (RateBasis::TotalVolume, Some(2738.0)));
    window.enter("source.1.rate_m3_per_day", "30 l/s");
    assert!(window.shows("L/s") && !window.shows("kg/s"));
}

#[test]
fn a_history_is_typed_dragged_loaded_and_mended() {
    let mut window = Window::for_editing("melting-ice", "");
    let points = |window: &mut Window| window.scenario().load.pressure_mpa.points;
    window.click("Boundaries");
    window.enter("load.pressure_mpa.3.1", "10 kyr");
    assert!(window.shows("runs backward"));
    window.enter("load.pressure_mpa.3.1", "25");
    assert!(points(&mut window)[2].x == 0.025 && !window.shows("runs backward"));

    let handle = window.rect("Point 2 of Load").center();
    window.drag(&[handle, handle + vec2(-10.0, 10.0), handle + vec2(-30.0, 30.0)]);
    let moved = points(&mut window)[1];
    assert!((0.01..0.018).contains(&moved.x) && (5.0..10.0).contains(&moved.y), "{moved}");

    window.click("Load: Make it constant");
    assert_eq!(window.scenario().load.pressure_mpa.as_constant(), Some(12.0));
    window.click("Load: Let it vary with time");
    assert_eq!(points(&mut window)[1], moved);

    let path = window.file("ice.csv");
    std::fs::write(&path, "Time [ka];Load [bar]\n0;0\n10;55,5\n40;0\n").unwrap();
    window.order(Command::UsePath(Purpose::History(0), path.into()));
    window.settle();
    assert_eq!(points(&mut window)[1], Point::new(0.01, 5.55));
}

#[test]
fn shale_under_the_papers_melt_says_so_and_offers_water() {
    let mut window = Window::for_editing("column-drop", "");
    window.click("Layer 2");
    window.choose("Made of", "shale");
    assert!(window.shows("1/16 of the buoyancy of water"));
    window.click("Use water");
    assert!(window.scenario().rock.fluid_density_kg_m3 == 1000.0 && !window.shows("does not suit"));
}

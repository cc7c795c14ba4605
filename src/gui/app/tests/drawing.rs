//! Strokes and keys on the drawing.

use super::*;

fn drawing(changes: &str) -> Window {
    let mut window = Window::for_editing("wave-drop", changes);
    window.click("Draw");
    window
}

impl Window {
    fn draw(&mut self, tool: &str, places: &[(f32, f32)]) -> Scenario {
        self.click(tool);
        let points: Vec<Pos2> = places.iter().map(|&(x1, x2)| self.on_map(x1, x2)).collect();
        self.drag(&points);
        self.scenario()
    }
}

#[test]
fn what_is_drawn_across_a_fault_lies_as_it_was_drawn() {
    for throw in [-2, 2] {
        let mut window = drawing(&format!("fault.1={{through_km=[5,20],dip_degrees=60,throw_km={throw}}}"));
        let scenario = window.draw("Sketch horizon", &[(0.0, 20.0), (3.0, 21.0), (7.0, 19.0), (10.0, 20.0)]);
        for x1 in (0..50).map(|index| 0.1 + 0.2 * f64::from(index)) {
            let drawn = [(0.0, 20.0), (3.0, 21.0), (7.0, 19.0), (10.0, 20.0)].map(|(x1, x2)| Point::new(x1, x2));
            let height = crate::geometry::height_at(&drawn, x1);
            assert_eq!([-0.1, 0.1].map(|gap| scenario.region_at(Point::new(x1, height + gap))), [1, 2], "at {x1}");
        }
        let scenario = window.draw("Draw lens", &[(1.0, 24.0), (6.0, 24.0), (6.0, 26.0), (1.0, 26.0)]);
        assert!([1.2, 3.0, 5.8].iter().all(|&x1| scenario.region_at(Point::new(x1, 25.0)) == 3));
    }
}

#[test]
fn a_stroke_may_start_beside_the_map() {
    let mut window = drawing("");
    let before = window.scenario();
    for (start, end, height) in [(-0.8, 11.0, 18.0), (11.5, -1.0, 24.0)] {
        let scenario = window.draw("Sketch horizon", &[(start, height), (5.0, height + 1.0), (end, height)]);
        let base = &scenario.layers.last().unwrap().base_km;
        assert_eq!(base.iter().map(|point| point.x).collect::<Vec<_>>(), [0.0, 5.0, 10.0]);
        assert_eq!(scenario.layers[..2], before.layers);
    }
}

#[test]
fn keys_go_to_the_drawing_after_a_drag_and_delete_takes_no_more_than_the_point() {
    let mut window = drawing("");
    let before = window.scenario();
    window.field("layer.1.porosity").focus();
    window.settle();
    let tilted = window.draw("Select", &[(10.0, 10.0), (10.0, 12.0), (10.0, 14.0)]);
    window.field("layer.1.porosity").focus();
    window.settle();
    window.drag(&[window.on_map(10.0, 14.0), window.on_map(10.0, 15.0), window.on_map(10.0, 16.0)]);
    window.press(Modifiers::NONE, Key::Delete);
    assert!(window.scenario().layers.len() == 2 && window.shows("Too few points would be left"));
    for earlier in [tilted, before] {
        window.press(Modifiers::COMMAND, Key::Z);
        assert_eq!(window.scenario(), earlier);
    }
}

#[test]
fn escape_takes_a_drag_back_and_a_second_delete_takes_a_second_point() {
    let mut window = drawing("layer.2.base_km=[[0,10],[3,12],[6,11],[10,10]]");
    let before = window.scenario();
    let [from, to] = [12.0, 16.0].map(|height| window.on_map(3.0, height));
    window.harness.hover_at(from);
    window.harness.drag_at(from);
    window.harness.hover_at(to);
    window.settle();
    assert_ne!(window.scenario(), before);
    window.press(Modifiers::NONE, Key::Escape);
    window.harness.drop_at(to);
    window.rest();
    assert!(window.scenario() == before && !window.app().bench.document.is_unsaved());
    window.drag(&[window.on_map(6.0, 11.0)]);
    (0..3).for_each(|_| window.press(Modifiers::NONE, Key::Delete));
    assert_eq!(window.scenario().layers[1].base_km, [Point::new(0.0, 10.0)]);
}

use super::axes::Axis;
use super::colour::{Colouring, Extent, MISSING, Palette, Scale};
use super::plane::{Lattice, Plane};
use super::raster::rasters;
use super::*;
use crate::geometry::{Bounds, Point};
use crate::measure::Field;
use crate::measure::Line;
use crate::measure::profile::Transect;
use crate::solution::Accuracy;
use crate::solver::solve;
use crate::solver::tests::changed;

fn subject(preset: &str) -> Subject {
    Subject::new(solve(&changed(preset, ""), Accuracy::Draft).unwrap())
}

fn scale(values: &[f64], centre: Option<f64>, log: bool) -> Scale {
    let extent = values.iter().map(|&value| Extent::of(value)).fold(Extent::EMPTY, Extent::union);
    Scale::new(Palette::Viridis, extent, centre, Colouring { range: None, log: Some(log) })
}

#[test]
fn a_log_scale_copes_with_zeros_and_negative_values() {
    let mixed = scale(&[-1.0, 0.0, 0.01, 100.0], None, true);
    assert!(mixed.log && mixed.ends == [-2.0, 2.0], "{mixed:?}");
    assert!([0.0, -1.0, f64::NAN].iter().all(|&value| mixed.colour(value) == MISSING) && mixed.colour(1.0) != MISSING);
    assert!(!scale(&[-2.0, 0.0], None, true).log);
}

#[test]
fn a_constant_field_gets_the_middle_of_a_range_around_it() {
    for (value, centre) in [(0.0, None), (0.0, Some(0.0)), (1.0, Some(1.0)), (1e-17, None), (-3.0, None)] {
        let [low, high] = scale(&[value, value * (1.0 + 1e-7)], centre, false).ends;
        assert!(((value - low) / (high - low) - 0.5).abs() < 0.05, "{value}: {low} to {high}");
    }
    assert_eq!(scale(&[f64::NAN], None, true).ends, [-1.0, 1.0]);
}

#[test]
fn a_missing_value_leaves_a_gap_and_keeps_its_neighbours() {
    let points =
        [1.0, 2.0, f64::NAN, 4.0, 5.0, 0.0, 7.0].iter().zip(0..).map(|(&y, x)| Point::new(f64::from(x), y)).collect();
    let chart = Chart { y: Axis::logarithmic(""), series: vec![ChartLine::new("", 0, points)], ..Chart::default() };
    assert_eq!(chart.stretches(&chart.series[0]).iter().map(Vec::len).collect::<Vec<_>>(), [2, 2, 1]);
}

#[test]
fn ticks_are_round_and_distinct_at_any_zoom() {
    let labels = |low, high, log| {
        Axis { log, ..Axis::default() }.ticks([low, high], 5.0).into_iter().map(|tick| tick.1).collect::<Vec<_>>()
    };
    assert_eq!(labels(-0.1, 0.35, false), ["−0.1", "0", "0.1", "0.2", "0.3"]);
    assert_eq!(labels(9.9999, 10.0001, false), ["9.9999", "9.99995", "10", "10.00005", "10.0001"]);
    assert_eq!(labels(-3.2, 0.1, true), ["0.001", "0.01", "0.1", "1"]);
    let compact = Axis::linear("Flux (m/yr)").compact([0.0, 2.5e-3]);
    assert!(
        compact.label == "Flux (10⁻³ m/yr)" && compact.ticks([0.0, 2.5e-3], 3.0)[2] == (2e-3, "2".into()),
        "{compact:?}"
    );
    assert!(Axis::default().ticks([0.62, 1.38], 2.0).len() > 1, "one tick gives no scale");
}

#[test]
fn a_colour_bar_has_two_numbers_however_short() {
    for width in [45.0, 80.0, 120.0, 400.0] {
        for (values, centre) in [([0.9985, 1.0], Some(1.0)), ([-1.3e-4, 0.0], Some(0.0)), ([7e-4, 2.1e-3], None)] {
            let mut scene = Scene::new(scene::Theme::PRINT);
            let page = Bounds::from_size(Point::new(width, 300.0));
            bar::draw(&mut scene, &scale(&values, centre, false), page, true, [false; 2]);
            let labels = scene.shapes.iter().filter_map(|shape| match shape {
                scene::Shape::Text { text, .. } => Some(text),
                _ => None,
            });
            assert!(labels.collect::<std::collections::BTreeSet<_>>().len() > 1, "{values:?} in {width}");
        }
    }
}

#[test]
fn a_spike_neither_flattens_a_section_nor_goes_unmentioned() {
    let scenario = changed("column-drop-weakening", "layer.2.porosity=1e-4");
    let subject = Subject::new(solve(&scenario, Accuracy::Draft).unwrap());
    let section = profile::Section::new(&subject, Field::Porosity, Line::central(scenario.domain), 1.5);
    let chart = profile::Section { log: Some(false), ..section }.chart();
    let peak = chart.series[1].points.iter().map(|point| point.y).fold(0.0, f64::max);
    assert!(chart.bounds().max.y < 0.5 * peak && chart.heading().contains("spike"), "{peak}: {}", chart.title);
    let close = Bounds { min: Point::new(0.0, 9.99), max: Point::new(1.0, 10.01) };
    let map = picture::Map::new(Source::One(subject), Plane::Map { time: 1.5 }, Field::Porosity);
    assert!(picture::pictures(&[picture::Map { world: close, ..map }], [4, 400], true)[0].is_clipped[1]);
}

#[test]
fn rasters_show_the_sampled_values_and_a_jump_one_pixel_wide() {
    let subject = subject("channel-drop");
    let (domain, plane) = (subject.scenario().domain, Plane::Map { time: 1.2 });
    let close = Bounds { min: Point::new(4.99, 9.99), max: Point::new(5.01, 10.01) };
    let history = Plane::History { line: Line::central(domain) };
    for (plane, world) in [(plane, plane.bounds(domain)), (plane, close), (history, history.bounds(domain))] {
        let (size, mut misses) = ([70, 200], [0; 3]);
        let found = rasters(&subject, &Field::MAIN, &Lattice { plane, world, size }, true);
        for pixel in 0..size[0] * size[1] {
            let share = Point::new(((pixel % 70) as f64 + 0.5) / 70.0, 1.0 - ((pixel / 70) as f64 + 0.5) / 200.0);
            let (place, time) = plane.event(domain, world.min + share.component_mul(&world.size()));
            for (index, tolerance) in [1e-8, 1e-5, 0.01].into_iter().enumerate() {
                misses[index] += usize::from(
                    (f64::from(found[index].values[pixel]) - Field::MAIN[index].at(&subject, place, time)).abs()
                        > tolerance,
                );
            }
        }
        // A contact of the tracer may fall on the other side of a pixel's centre.
        assert!(misses[..2] == [0, 0] && misses[2] < 40, "{misses:?}");
        if world == close {
            assert!(found[0].values[100 * 70] > 1.5 * found[0].values[99 * 70]);
        }
    }
    let [_, high] = Source::One(subject).scale(Field::Porosity, Colouring::default()).range();
    assert!((2.0e-3..2.3e-3).contains(&high), "the spike of 2.7e-3 does not set the range: {high}");
}

#[test]
fn the_history_of_rock_at_rest_lies_flat() {
    let chart = profile::histories(&subject("column-drop"), Field::Porosity, &[Point::new(0.0, 28.0)]);
    let values = Bounds::around(&chart.series[0].points);
    assert!(values.size().y < 0.05 * chart.bounds().size().y, "{values:?} in {:?}", chart.bounds());
}

#[test]
fn a_section_has_both_sides_of_a_jump() {
    let subject = subject("column-drop");
    let profile = Transect::profile(&subject, Line::central(subject.scenario().domain), [0.0, 30.0], 0.0)
        .curve(&subject, Field::Porosity);
    let jump = profile.windows(2).find(|pair| pair[0].y - pair[1].y > 2e-4).unwrap();
    assert!(jump[0].x < 10.0 && jump[1].x > 10.0 && jump[1].x - jump[0].x < 1e-6, "{jump:?}");
}

#[test]
fn the_cut_through_the_grid_lists_each_cell_once() {
    let subject = subject("column-drop");
    let slab = subject.slab_at(1.0).unwrap();
    let cells = crate::measure::line::cells_along(slab, Line::central(subject.scenario().domain), [0.0, 30.0]);
    assert_eq!(cells.iter().map(|(cell, _)| *cell).collect::<Vec<_>>(), (0..slab.cell_count()).collect::<Vec<_>>());
}

#[test]
fn a_rich_pocket_leaves_colours_for_what_rises_from_it() {
    let rich = changed("column-uniform", "anomaly.1.amplitude=0.05 anomaly.1.radius_km=0.5 domain.duration_myr=0.5");
    let source = Source::One(Subject::new(solve(&rich, Accuracy::Draft).unwrap()));
    let scale = source.scale(Field::Porosity, Colouring::default());
    // Twice the background would lie 2 % above it on a linear scale.
    assert!(scale.log && 2.0_f64.log10() / (scale.ends[1] - scale.ends[0]) > 0.12, "{scale:?}");
    assert!(!source.scale(Field::Porosity, Colouring { range: None, log: Some(false) }).log);

    let squeezed = Subject::new(solve(&changed("column-uniform", "initial.pressure_mpa=40"), Accuracy::Draft).unwrap());
    let [_, high] = Source::One(squeezed.clone()).scale(Field::Pressure, Colouring::default()).range();
    let later =
        Transect::profile(&squeezed, Line::central(rich.domain), [0.0, 30.0], 0.375).curve(&squeezed, Field::Pressure);
    let later = Bounds::around(&later);
    assert!(high >= later.max.y && high < 1.1 * (later.max.y + 2.0 * later.size().y), "{high} for {later:?}");
}

/// The texts of a page, each with its place and about its size.
fn texts(page: &Page) -> Vec<(&str, Bounds)> {
    let placed = page.scene.shapes.iter().filter_map(|shape| {
        let scene::Shape::Text { text, at, anchor, size, upright: true, .. } = shape else { return None };
        let size = Point::new(0.85 * page.scene.text_width(text) * size / page.scene.theme.text_size, 0.8 * size);
        let min = at - size.component_mul(&Point::from(*anchor));
        (!text.is_empty()).then_some((text.as_str(), Bounds { min, max: min + size }))
    });
    placed.collect()
}

#[test]
fn a_figure_has_the_width_asked_for_and_no_text_on_another_whatever_the_domain() {
    for (preset, changes) in [("wave-drop", ""), ("wave-drop", "domain.width_km=60"), ("column-drop", "")] {
        let scenario = changed(preset, &format!("{changes} domain.duration_myr=0.1"));
        let subject = Subject::new(solve(&scenario, Accuracy::Draft).unwrap());
        let film = views::Request::new(views::View::Results, &subject).film(&subject);
        for (width_mm, times) in [(90.0, &[0.1][..]), (180.0, &[0.1]), (180.0, &[0.0, 0.05, 0.1])] {
            let figure = film.at_each(times, &Default::default()).unwrap();
            let page = figure.page(&Layout { width_mm, has_letters: true, ..Layout::default() }, 20.0).unwrap();
            let (mm, texts) = (page.size * page.unit_mm, texts(&page));
            assert!((mm.x - width_mm).abs() < 1e-9 && (0.25 * width_mm..240.0).contains(&mm.y), "{changes}: {mm}");
            assert!(texts.iter().any(|(text, _)| text.starts_with("(c) ")));
            for (index, (text, area)) in texts.iter().enumerate() {
                assert!(
                    area.min.min() >= 0.0 && area.max.sup(&page.size) == page.size,
                    "{text} at {width_mm}, {changes}"
                );
                let covers =
                    |(_, other): &&(&str, Bounds)| (area.max.inf(&other.max) - area.min.sup(&other.min)).min() > 0.0;
                assert_eq!(
                    texts[..index].iter().find(covers).map(|other| other.0),
                    None,
                    "{text} at {width_mm}, {changes}"
                );
            }
        }
    }
}

#[test]
fn a_letter_that_no_font_has_is_warned_about() {
    let page =
        |title| Figure::new(title, String::new(), [Panel::chart(Chart::default())]).page(&Layout::default(), 1.0);
    assert_eq!(page("Поры, φ₀ → 1").unwrap().missing_letters(), None);
    assert!(page("Unassigned: \u{50000}").unwrap().missing_letters().unwrap().contains("U+50000"));
}

#[test]
fn arrows_less_their_background_show_the_flow_converge_on_a_channel_and_leave_the_far_rock_bare() {
    let solution = crate::solve(
        &crate::solver::tests::changed("channel-uniform", "domain.duration_myr=0.8"),
        crate::Accuracy::Draft,
    )
    .unwrap();
    let lattice = plane::Lattice {
        plane: plane::Plane::Map { time: 0.8 },
        world: solution.scenario().domain.bounds(),
        size: [200, 600],
    };
    let [whole, excess] = [false, true].map(|is_excess| overlay::arrows(&solution, &lattice, 0.8, is_excess));
    let near = |arrows: &[Vec<Point>], x1: f64, x2: f64| {
        let arrow = arrows.iter().find(|arrow| ((arrow[0] + arrow[1]) / 2.0 - Point::new(x1, x2)).norm() < 0.1)?;
        Some((arrow[1] - arrow[0]).normalize())
    };
    assert!(near(&whole, 3.5, 27.5).unwrap().y > 0.99 && near(&excess, 3.5, 27.5).is_none());
    assert!(near(&excess, 3.5, 4.5).unwrap().x > 0.7 && near(&excess, 6.5, 4.5).unwrap().x < -0.7);
}

#[test]
fn a_long_axis_label_stays_about_as_wide_as_its_plot() {
    let mut scene = Scene::new(scene::Theme::PRINT);
    let em = scene.theme.text_size;
    let page = scene::area(0.0, 0.0, 12.0 * em, 10.0 * em);
    let label = "Distance (km) from (1.23, 4.56) to (7.89, 23.4)";
    let view = axes::Viewport { world: page, page };
    axes::draw_frame(&mut scene, &view, Some(&axes::Axis::linear(label)), &axes::Axis::default(), Default::default());
    let mut words = Vec::new();
    for shape in &scene.shapes {
        if let scene::Shape::Text { text, at, size, .. } = shape
            && at.y > page.max.y + em
        {
            assert!(scene.fits(text, 14.0 * em, size / em), "{text}");
            words.push(text.as_str());
        }
    }
    assert_eq!(words.join(" "), label);
}

#[test]
fn a_channel_keeps_its_colours_beside_a_front_between_unlike_rocks() {
    let changes = "layer.2.concentration=lower-crust tracer.1.partition=0.001";
    let solution =
        crate::solve(&crate::solver::tests::changed("mantle-elements", changes), crate::Accuracy::Draft).unwrap();
    let subject = Subject::new(solution);
    let field = Field::main(subject.scenario())[2];
    let scale = Source::One(subject.clone()).scale(field, field.colouring());
    let [front, head] = [10.5, 15.0].map(|x2| field.at(&subject, Point::new(5.0, x2), 0.18));
    let position = if scale.log { head.log10() } else { head };
    let share = (position - scale.ends[0]) / (scale.ends[1] - scale.ends[0]);
    assert!(front < 0.02 && share > 0.65, "{front}, {head} on {scale:?}");
}

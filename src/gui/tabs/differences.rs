//! The table in which two runs differ: their settings, their costs and their results.

use eframe::egui;
use rayon::prelude::*;

use super::pairing;
use crate::geometry::Point;
use crate::gui::names;
use crate::input::number;
use crate::measure::Field;
use crate::measure::Line;
use crate::measure::profile;
use crate::render::Subject;
use crate::scenario::keys;

/// The upright lines along which two fields are compared.
const LINES: usize = 21;

/// What is compared, its value in A and in B, and the change from one to the other.
pub type Row = [String; 4];

pub fn rows([a, b]: &[Subject; 2]) -> Vec<Row> {
    let setting = |[key, values @ ..]: [String; 3]| {
        let is_inherited = key.contains(".rock.") || key.contains(".weakening.");
        let values = match keys::find(&key) {
            Some(key) if key.kind == keys::Kind::ByTracer => values.map(|value| value.replace("none", &key.default)),
            _ => values,
        };
        let [of_a, of_b] = [0, 1].map(|index| values[index].parse::<f64>().ok());
        let [in_a, in_b] = [(a, &values[0]), (b, &values[1])].map(|(run, value)| match value.as_str() {
            "none" if is_inherited => "inherited".into(),
            _ => pairing::value_text(&key, value, run.scenario(), of_a.or(of_b)),
        });
        let name = if of_a.or(of_b).is_some() { names::of_value(&key, b.scenario()) } else { names::of_key(&key) };
        [name, in_a, in_b, of_a.zip(of_b).map_or(String::new(), |(a, b)| pairing::change(a, b))]
    };
    // Of a part that one run lacks, what stands at its default says nothing.
    let says_something = |[key, values @ ..]: &[String; 3]| {
        let is_silent = |value: &String| value == "none" || keys::find(key).is_some_and(|key| key.default == *value);
        key.contains("weakening.") || !values.iter().all(is_silent)
    };
    let mut rows: Vec<Row> =
        a.scenario().differences(b.scenario()).into_iter().filter(says_something).map(setting).collect();
    if a.is_sketch() || b.is_sketch() {
        return rows;
    }
    // Costs count only as far as both runs have come.
    let end = a.time_myr().min(b.time_myr());
    let until = match a.time_myr() == b.time_myr() {
        true => String::new(),
        false => format!(", up to {}", a.scenario().units().time.text(end, 3)),
    };
    let mut add = |name: String, text: &dyn Fn(&Subject) -> String| {
        let [a, b] = [a, b].map(text);
        rows.extend((a != b).then_some([name, a, b, String::new()]));
    };
    let unknowns = |run: &Subject| {
        let slabs = run.slabs.iter().take_while(|slab| slab.start < end);
        number::short(slabs.map(|slab| slab.statistics.unknowns as f64).sum(), 3)
    };
    let estimate = |run: &Subject| run.slab_at(end).and_then(|slab| slab.statistics.error_estimate);
    add("Method".into(), &|run| run.settings.to_string());
    add("Time reached".into(), &|run| a.scenario().units().time.text(run.time_myr(), 3));
    add(format!("Unknowns{until}"), &unknowns);
    add(format!("Time to solve{until}"), &|run| number::seconds(run.seconds_until(end)));
    add(format!("Error estimate{until}"), &|run| estimate(run).map_or("none".into(), number::percent));
    rows
}

/// How far two runs in one domain lie apart at a time, in words. The lines crowd their samples at the jumps of both.
pub fn distance(([a, b], field, time): &([Subject; 2], Field, f64)) -> String {
    let (bounds, time) = (a.scenario().domain.bounds(), time.min(a.time_myr()).min(b.time_myr()));
    let domain = a.scenario().domain;
    let lines = if domain.is_column() { 1 } else { LINES };
    let (mut squares, mut own_squares, mut greatest) = (0.0, 0.0, 0.0_f64);
    for x1 in (0..lines).map(|index| bounds.max.x * (index as f64 + 0.5) / lines as f64) {
        let line = Line([Point::new(x1, 0.0), Point::new(x1, bounds.max.y)]);
        let mut heights = [a, b].map(|run| profile::positions(run, line, line.positions())).concat();
        heights.sort_by(f64::total_cmp);
        heights.dedup();
        let gap = |x2: f64| Point::new(x2, field.at(b, line.place(x2), time) - field.at(a, line.place(x2), time));
        let own: Vec<Point> = heights.par_iter().map(|&x2| Point::new(x2, field.at(a, line.place(x2), time))).collect();
        let gaps: Vec<Point> = heights.into_par_iter().map(gap).collect();
        greatest = gaps.iter().fold(greatest, |greatest, gap| greatest.max(gap.y.abs()));
        let part = |pair: &[Point]| (pair[1].x - pair[0].x) * (pair[0].y.powi(2) + pair[1].y.powi(2)) / 2.0;
        let share = domain.girth(x1) / domain.girth(bounds.centre().x) / lines as f64;
        squares += share * gaps.windows(2).map(part).sum::<f64>() / bounds.max.y;
        own_squares += share * own.windows(2).map(part).sum::<f64>() / bounds.max.y;
    }
    let [mean, greatest] = [squares.sqrt(), greatest].map(|value| field.text(a.scenario(), value, 2));
    let share = Some((squares / own_squares).sqrt()).filter(|share| share.is_finite());
    let share = share.map_or(String::new(), |share| format!(", which is {} of A’s,", number::percent(share)));
    let when = a.scenario().units().time.text(time, 3);
    format!("At {when}, B − A has a root mean square of {mean}{share} and reaches {greatest}.")
}

pub fn show(ui: &mut egui::Ui, distance: Option<&str>, rows: &[Row]) {
    if rows.is_empty() {
        ui.weak("A and B are the same run. Change something in the side panel.");
        return;
    }
    let width = (ui.available_width() - 30.0).clamp(90.0, 640.0);
    // In a narrow table, each name stands above its values.
    let is_narrow = width < 380.0;
    let shares = if is_narrow { [0.0, 0.37, 0.37, 0.3] } else { [0.42, 0.22, 0.22, 0.14] };
    egui::ScrollArea::vertical().show(ui, |ui| {
        let heading = [if is_narrow { "" } else { "Differs in" }, "A", "B", "Change"].map(str::to_owned);
        for (index, row) in [&heading].into_iter().chain(rows).enumerate() {
            let stripe = if index % 2 == 1 { ui.visuals().faint_bg_color } else { egui::Color32::TRANSPARENT };
            let cells = |ui: &mut egui::Ui| {
                for (cell, share) in row.iter().zip(shares).skip(usize::from(is_narrow)) {
                    let text = egui::RichText::new(names::shortened(cell, 48));
                    ui.vertical(|ui| {
                        ui.set_width(share * width);
                        ui.add(egui::Label::new(if index == 0 { text.weak() } else { text }).wrap());
                    });
                }
            };
            egui::Frame::new().fill(stripe).show(ui, |ui| {
                ui.spacing_mut().interact_size.y = 0.0;
                ui.spacing_mut().item_spacing.y = 0.0;
                if is_narrow && index > 0 {
                    ui.add(egui::Label::new(egui::RichText::new(&row[0]).weak()).truncate());
                }
                ui.horizontal_top(cells)
            });
        }
        ui.add_space(4.0);
        ui.label(distance.unwrap_or_default());
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::{solve, tests::changed};

    #[test]
    fn the_distance_of_two_starts_is_that_of_their_layers() {
        let run = |changes| Subject::new(solve(&changed("column-drop", changes), crate::Accuracy::Draft).unwrap());
        let text = distance(&([run(""), run("layer.2.porosity=6e-4")], Field::Porosity, 0.0));
        // The layer fills two thirds of the column.
        assert!(text.ends_with("root mean square of 0.00012, which is 13 % of A’s, and reaches 0.00015."), "{text}");
        let bed = run("layer.3={base_km=20.01,porosity=6e-4} layer.4={base_km=20.02,porosity=7.5e-4}");
        assert!(distance(&([run(""), bed], Field::Porosity, 0.0)).ends_with("reaches 0.00015."));
    }
}

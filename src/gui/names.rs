//! The keys and messages of scenario files, in the window's own words.

pub use crate::scenario::key_names::of_key;
use crate::scenario::key_names::{capitalised, without_unit};
use crate::scenario::units::{Quantity, Units};
use crate::scenario::{Problem, Scenario, keys};

/// Advice for the command line, and the window's. Results keep their warnings as text, so older ones are here too.
const PHRASES: &[(&str, &str)] = &[
    ("raise --seconds", "allow more seconds"),
    ("the n of lo:hi:n counts the values", "the steps count the values"),
    ("--well picks another", "choose another above"),
    ("say which with --depth-unit", "choose its unit above"),
    ("say which with --permeability-unit", "choose its unit above"),
    ("only if --sheet names it", "only if you choose it above"),
    ("name one as the `variable` to read", "choose one above"),
    ("say which with --x-unit", "choose it under File"),
    ("--x-unit gives another", "choose another under File"),
    ("--depth-unit gives another", "choose another under File"),
    ("--vertical says otherwise", "change that under File"),
    ("name it with --x", "choose it under File"),
    ("name their column with --horizon", "choose their column under File"),
    ("give its cells across with --columns", "give its cells across"),
    ("Resume it to go on", "Press Continue to go on"),
    ("Raise that limit (solver.max_cells)", "Under Solver, raise “Most cells”"),
    ("allow more cells (solver.max_cells)", "set a higher limit on cells under Solver"),
    ("Set solver.iteration to \"gauss-newton\"", "Under Solver, set Iteration to gauss-newton"),
    (", or choose a coarser accuracy.", "."),
    ("a coarser accuracy, a shorter", "a shorter"),
    ("a smaller tolerance", "a smaller tolerance under Solver"),
    ("Raise the viscosity exponent", "Raise the rock’s “Viscosity power”"),
    ("Name another column with --porosity or --depth", "Choose another column above"),
    ("name it with --porosity", "choose it above"),
    ("name it with --depth", "choose it above"),
];

/// A key in words, under the names that `scenario` gives its parts.
pub fn of_value(key: &str, scenario: &Scenario) -> String {
    for_display(&scenario.name_of_value(key))
}

/// What is wrong with a value, with its numbers in the units of the window.
pub fn problem(problem: &Problem, scenario: &Scenario, units: &Units) -> String {
    let unit = units.of(Quantity::of_key(&problem.key), problem.outlier.as_ref().map_or(0.0, |outlier| outlier.value));
    let reason = advice(&format!("It {}", problem.message_in(unit)));
    format!("{}{}", of_value(&problem.key, scenario), reason.trim_start_matches("It"))
}

/// A message about a run or a value, as the window words it: it names controls, and no keys or flags.
pub fn advice(message: &str) -> String {
    let message = PHRASES.iter().fold(message.to_owned(), |text, (phrase, own)| text.replace(phrase, own));
    let is_in_key = |c: char| c.is_ascii_alphanumeric() || "_.`".contains(c);
    let is_section = |name: &str| keys::all().iter().any(|key| key.name == name && key.kind == keys::Kind::Section);
    let worded = |piece: &str| {
        let word = piece.trim_end_matches(|c| !is_in_key(c) || c == '.');
        let key = word.trim_matches('`');
        let is_key = is_section(key.split('.').next().unwrap_or(key)) && (key != word || key.contains('.'));
        if is_key { format!("{}{}", without_unit(key), &piece[word.len()..]) } else { piece.to_owned() }
    };
    sentence(&message.split_inclusive(|c| !is_in_key(c)).map(worded).collect::<String>())
}

/// A message as a sentence on the screen. One that starts with a file's name keeps that name as it is.
pub fn sentence(message: &str) -> String {
    let quoted = |(index, part): (usize, &str)| if index % 2 == 1 { format!("“{part}”") } else { part.to_owned() };
    let text: String = message.split('`').enumerate().map(quoted).collect();
    let starts_with_word = text.split_whitespace().next().is_some_and(|word| word.chars().all(char::is_alphabetic));
    if starts_with_word { capitalised(&text) } else { text }
}

/// A scenario's title, or what stands in for it.
pub fn title(scenario: &Scenario) -> &str {
    if scenario.title.is_empty() { "Untitled" } else { &scenario.title }
}

/// A warning, if the names in a scenario have letters that no font on this computer has.
pub fn unprintable(ctx: &eframe::egui::Context, scenario: &Scenario) -> Option<String> {
    let names = scenario.regions().map(|region| &scenario.material(region).name);
    let texts = names.chain(scenario.tracers.iter().map(|tracer| &tracer.name)).chain([&scenario.title]);
    let mut letters =
        texts.flat_map(|text| text.chars()).filter(|letter| !letter.is_ascii() && letter.is_alphanumeric());
    let font = eframe::egui::FontId::proportional(14.0);
    let missing = letters.find(|&letter| !ctx.fonts_mut(|fonts| fonts.has_glyph(&font, letter)))?;
    Some(format!(
        "No font on this computer has the letter U+{:04X}, so it is drawn as a box. Install a font for its script, such \
         as Noto Sans, and start Porowave again.",
        u32::from(missing)
    ))
}

/// A text as egui has to be given it. That sets each Arabic or Hebrew word rightly, but all words from left to right.
pub fn for_display(text: &str) -> String {
    let runs_left = |word: &str| {
        word.chars().any(|c| matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}'))
    };
    let mut words: Vec<&str> = text.split(' ').collect();
    words.chunk_by_mut(|a, b| runs_left(a) && runs_left(b)).for_each(<[&str]>::reverse);
    words.join(" ")
}

/// A text that names keys, with the names that they have on this keyboard.
pub fn of_keys(ctx: &eframe::egui::Context, text: &str) -> String {
    if ctx.os().is_mac() { text.replace("Ctrl+", "Cmd+").replace("Alt ", "Option ") } else { text.to_owned() }
}

/// At most so many letters of a text, for display.
pub fn shortened(text: &str, letters: usize) -> String {
    let kept: String = text.chars().take(letters - 1).collect();
    if text.chars().count() <= letters { for_display(text) } else { for_display(&kept) + "…" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_and_messages_read_as_words() {
        assert_eq!(of_key("anomaly.1.radius_km"), "Pocket 1: radius (km)");
        assert_eq!(of_key("rock.mobility_m2_per_pa_s"), "Rock: mobility (m²/Pa s)");
        assert_eq!(of_key("solver.local_time_steps"), "Solver: local time steps");
        assert_eq!(of_key("initial.pressure_mpa"), "Initial pressure (MPa)");
        assert_eq!(of_key("layer.2.weakening.ratio"), "Layer 2: weakening ratio");
        assert_eq!(sentence("there is no `time`"), "There is no “time”");
        assert_eq!(for_display("A موجات في الصخور 2 km"), "A الصخور في موجات 2 km");
        assert_eq!(sentence("a.toml:3: wrong"), "a.toml:3: wrong");
    }

    #[test]
    fn advice_names_controls_and_never_a_coarser_accuracy() {
        for (message, worded) in [
            (
                "Resume it to go on, or choose a coarser accuracy, a shorter duration or a smaller domain.",
                "Press Continue to go on, or choose a shorter duration or a smaller domain.",
            ),
            ("Raise that limit (solver.max_cells), or choose a coarser accuracy.", "Under Solver, raise “Most cells”."),
            (
                "with layer.2.porosity=20: `layer.2.porosity` is 20.",
                "With Layer 2: porosity=20: Layer 2: porosity is 20.",
            ),
            ("`anomaly` amplitudes are in the rock. So", "Pocket amplitudes are in the rock. So"),
        ] {
            assert_eq!(advice(message), worded);
        }
    }
}

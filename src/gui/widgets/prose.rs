//! A lesson's text: `*emphasis*`, `**strong**`, `K_{D}`, `10^{3}` and `\phi`. A mark that nothing closes stays as it is.

use eframe::egui::{self, Color32, text::LayoutJob};

const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Look {
    is_emphasised: bool,
    is_strong: bool,
    is_lowered: bool,
    is_raised: bool,
}

/// The letter that a name stands for. With a capital, the name gives a capital.
fn greek(name: &str) -> Option<char> {
    let name = name.strip_prefix("var").filter(|_| name != "varsigma").unwrap_or(name);
    let index = GREEK.iter().position(|known| known.eq_ignore_ascii_case(name))?;
    let letter = char::from_u32('α' as u32 + index as u32)?;
    if name.starts_with(char::is_uppercase) { letter.to_uppercase().next() } else { Some(letter) }
}

/// What a mark at the start of `text` encloses, how that looks, and what follows it.
fn enclosed(text: &str, look: Look, follows_word: bool) -> Option<(&str, Look, &str)> {
    let marks = [
        ("**", "**", Look { is_strong: true, ..look }),
        ("*", "*", Look { is_emphasised: true, ..look }),
        ("_{", "}", Look { is_lowered: true, ..look }),
        ("^{", "}", Look { is_raised: true, ..look }),
    ];
    let (open, close, inner_look) = marks.into_iter().find(|(open, ..)| text.starts_with(open))?;
    let (inner, rest) = text[open.len()..].split_once(close)?;
    // Stars in `2*3*4` and in `a * b * c` multiply.
    let is_product = open == close && (follows_word || inner.trim() != inner);
    (!inner.is_empty() && !is_product).then_some((inner, inner_look, rest))
}

fn add_spans(mut text: &str, look: Look, spans: &mut Vec<(String, Look)>) {
    let mut follows_word = false;
    while let Some(mut letter) = text.chars().next() {
        if let Some((inner, inner_look, rest)) = enclosed(text, look, follows_word) {
            add_spans(inner, inner_look, spans);
            text = rest;
            continue;
        }
        text = &text[letter.len_utf8()..];
        if letter == '\\' {
            let (name, rest) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len()));
            (letter, text) = greek(name)
                .zip(Some(rest.strip_prefix("{}").unwrap_or(rest)))
                .or(Some('*').zip(text.strip_prefix('*')))
                .unwrap_or((letter, text));
        }
        match spans.last_mut().filter(|(_, last)| *last == look) {
            Some((span, _)) => span.push(letter),
            None => spans.push((letter.to_string(), look)),
        }
        follows_word = letter.is_alphanumeric();
    }
}

fn spans(text: &str) -> Vec<(String, Look)> {
    let mut spans = Vec::new();
    add_spans(text, Look::default(), &mut spans);
    spans
}

/// Without its marks.
pub fn plain(text: &str) -> String {
    spans(text).into_iter().map(|(span, _)| span).collect()
}

pub fn layout(ui: &egui::Ui, text: &str, size: f32, colour: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (span, look) in spans(text) {
        let is_small = look.is_lowered || look.is_raised;
        let format = egui::TextFormat {
            italics: look.is_emphasised,
            // The font has no bold weight.
            background: if look.is_strong {
                Color32::from_rgb(255, 200, 0).gamma_multiply(0.3)
            } else {
                Color32::TRANSPARENT
            },
            valign: if look.is_lowered { egui::Align::BOTTOM } else { egui::Align::TOP },
            line_height: (!is_small).then_some(1.36 * size),
            ..egui::TextFormat::simple(
                egui::FontId::proportional(if is_small { 0.74 * size } else { size }),
                if look.is_strong { ui.visuals().strong_text_color() } else { colour },
            )
        };
        job.append(&span, 0.0, format);
    }
    job
}

/// A paragraph.
pub fn show(ui: &mut egui::Ui, text: &str, colour: Color32) {
    ui.add(egui::Label::new(layout(ui, text, 14.0, colour)).wrap());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_set_the_look_and_other_text_stays_as_it_is() {
        let look = Look::default();
        let (emphasised, lowered) = (Look { is_emphasised: true, ..look }, Look { is_lowered: true, ..look });
        let expected = [("A ", look), ("low", emphasised), (" φ", look), ("0", lowered), (", Δρ *", look)];
        assert_eq!(
            spans(r"A *low* \phi_{0}, \Delta{}\varrho \*"),
            expected.map(|(text, look)| (text.to_owned(), look))
        );
        for text in ["2*3*4", "a * b * c", "time_myr^2", "x_{", r"C:\data\é", "** **", "*"] {
            assert_eq!(spans(text), [(text.to_owned(), look)]);
        }
    }
}

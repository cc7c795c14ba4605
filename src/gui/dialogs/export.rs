//! The choices for a figure or a movie, beside a live preview.

use std::sync::Arc;

use eframe::egui::{self, RichText, vec2};

use crate::error::Result;
use crate::gui::command::{Command, Commands};
use crate::gui::platform::files;
use crate::gui::textures::Textures;
use crate::gui::widgets::buttons::{self, Segment};
use crate::gui::widgets::{Form, NumberEntry, text_entry};
use crate::gui::work::jobs::{Jobs, Latest};
use crate::gui::{names, style};
use crate::input::number;
use crate::io::picture::{Choices, USUAL_FRAMES};
use crate::render::film::Omissions;
use crate::render::layout::{MM_PER_INCH, WIDTHS};
use crate::render::scene::Image;
use crate::render::{Film, Layout};
use crate::scenario::units::{Quantity, Unit, UnitContext};

const CONTROLS_WIDTH: f32 = 290.0;
const FIGURES: [(&str, &str); 3] = [("pdf", "PDF"), ("png", "PNG"), ("svg", "SVG")];
const MOVIES: [(&str, &str); 3] = [("apng", "Animated PNG"), ("mp4", "MP4"), ("gif", "GIF")];

#[derive(Clone, PartialEq)]
struct Question {
    film: Film,
    choices: Choices,
    is_movie: bool,
    /// The preview's room, in pixels.
    size_px: [f32; 2],
}

struct Preview {
    image: Arc<Image>,
    /// What the file will measure.
    size: String,
    warning: Option<String>,
}

/// What does not depend on the choices.
#[derive(Default)]
struct Outline {
    panels: Vec<String>,
    has_profiles: bool,
    lack_of_mp4: Option<&'static str>,
}

pub struct Export {
    film: Film,
    is_movie: bool,
    /// What the user should know of the run before exporting it.
    caveat: Option<&'static str>,
    choices: Choices,
    extension: &'static str,
    /// As typed, with the reason if they cannot be used.
    times: String,
    refusal: Option<String>,
    outline: Latest<(Film, bool), Outline>,
    preview: Latest<Question, Result<Preview, String>>,
}

fn outline((film, is_movie): &(Film, bool)) -> Outline {
    let panels = film.at(0.0, &Omissions::default()).map(|figure| figure.panels).unwrap_or_default();
    Outline {
        has_profiles: panels.iter().any(|panel| panel.tile().is_some_and(|tile| tile.profile.is_some())),
        panels: panels.iter().map(|panel| panel.description()).collect(),
        lack_of_mp4: is_movie.then(files::lack_of_mp4).flatten(),
    }
}

/// The file's own drawing, at the size that fits the room.
fn preview(Question { film, choices, is_movie, size_px }: &Question) -> Result<Preview> {
    let sketch = choices.page(film, *is_movie, 1.0)?;
    let (mm, [width, height]) = (sketch.size * sketch.unit_mm, sketch.pixels(choices.dpi(*is_movie)));
    let dpi = MM_PER_INCH * (f64::from(size_px[0]) / mm.x).min(f64::from(size_px[1]) / mm.y);
    let page = choices.page(film, *is_movie, dpi)?;
    let size = format!("{:.0} by {:.0} mm, or {width} by {height} pixels", mm.x, mm.y);
    Ok(Preview { image: Arc::new(page.to_image(dpi)?), size, warning: page.missing_letters() })
}

/// A labelled number.
fn entry(ui: &mut egui::Ui, [label, meaning]: [&str; 2], unit: Unit, quantity: Quantity, value: &mut f64) {
    let row = ui.horizontal(|ui| {
        Form::label(ui, label, egui::Sense::hover()).on_hover_text(meaning);
        let key = format!("export {}", label.to_lowercase());
        let refusal = NumberEntry::new(&key, quantity, unit, UnitContext::PLAIN).show(ui, value).refusal;
        ui.weak(unit.name);
        refusal
    });
    if let Some(refusal) = row.inner {
        ui.colored_label(ui.visuals().error_fg_color, RichText::new(names::sentence(&refusal) + ".").small());
    }
}

impl Export {
    /// `layout` is the one last used.
    pub fn new(film: Film, time: f64, is_movie: bool, layout: Option<Layout>, caveat: Option<&'static str>) -> Self {
        let layout = layout.unwrap_or(Layout { has_letters: true, ..Layout::default() });
        let layout = Layout { columns: None, has_letters: layout.has_letters && !is_movie, ..layout };
        let time = time.min(film.subject.time_myr());
        Self {
            times: number::short(film.subject.scenario().units().time.shown(time), 4),
            choices: Choices {
                layout,
                omissions: Omissions::default(),
                times: vec![time],
                frames: USUAL_FRAMES,
                dpi: None,
            },
            extension: if is_movie { MOVIES } else { FIGURES }[0].0,
            film,
            is_movie,
            caveat,
            refusal: None,
            outline: Latest::default(),
            preview: Latest::default(),
        }
    }

    pub fn show(&mut self, ui: &mut egui::Ui, jobs: &Jobs, textures: &Textures) -> Commands {
        let size = (ui.ctx().content_rect().size() - vec2(70.0, 110.0)).min(vec2(1300.0, 860.0));
        ui.set_width(size.x);
        super::heading::show(ui, if self.is_movie { "Export a movie" } else { "Export a figure" });
        let area = ui.allocate_space(size).1;
        let (left, right) = area.split_left_right_at_x(area.left() + CONTROLS_WIDTH);
        let (sheet, foot) = right.with_min_x(right.left() + 12.0).split_top_bottom_at_y(area.bottom() - 34.0);

        self.outline.ask(jobs, (self.film.clone(), self.is_movie), outline);
        let mut controls = ui.new_child(egui::UiBuilder::new().max_rect(left));
        egui::ScrollArea::vertical().auto_shrink(false).show(&mut controls, |ui| {
            self.format(ui);
            ui.separator();
            self.measures(ui);
            ui.separator();
            self.contents(ui);
        });

        let size_px = (sheet.shrink(10.0).size() * ui.pixels_per_point()).round().into();
        let question =
            Question { film: self.film.clone(), choices: self.choices.clone(), is_movie: self.is_movie, size_px };
        let work = |question: &Question| preview(question).map_err(|error| names::sentence(&error.to_string()) + ".");
        let answer = self.preview.ask(jobs, question, work).map(|(_, answer)| answer);
        ui.painter().rect_filled(sheet, 4.0, egui::Color32::from_gray(128).gamma_multiply(0.25));
        let mut note = ui.new_child(egui::UiBuilder::new().max_rect(sheet.shrink(10.0)));
        let mut size = "";
        match (&self.refusal, answer) {
            (Some(reason), _) | (None, Some(Err(reason))) => {
                note.centered_and_justified(|ui| ui.colored_label(ui.visuals().error_fg_color, reason));
            }
            (None, Some(Ok(Preview { image, size: own, warning }))) => {
                let points = vec2(image.size[0] as f32, image.size[1] as f32) / ui.pixels_per_point();
                let corner = (sheet.center() - points / 2.0).round();
                textures.paint(ui.painter(), image, egui::Rect::from_min_size(corner, points));
                size = own;
                if let Some(warning) = warning {
                    note.add_space(60.0);
                    egui::Frame::popup(ui.style())
                        .show(&mut note, |ui| ui.colored_label(ui.visuals().warn_fg_color, warning));
                }
            }
            (None, None) => drop(note.centered_and_justified(|ui| ui.weak("Drawing…"))),
        }

        let layout = egui::Layout::right_to_left(egui::Align::Center);
        let mut foot = ui.new_child(egui::UiBuilder::new().max_rect(foot.with_min_y(foot.top() + 8.0)).layout(layout));
        let mut commands = Commands::default();
        if foot.add_enabled(!size.is_empty(), style::primary("Export…")).clicked() {
            let (film, choices) = (self.film.clone(), self.choices.clone());
            commands.add(Command::ExportPicture { film, choices, extension: self.extension });
            ui.close();
        }
        match self.caveat {
            Some(caveat) => foot.colored_label(ui.visuals().warn_fg_color, caveat),
            None => foot.weak(size),
        };
        commands
    }

    fn format(&mut self, ui: &mut egui::Ui) {
        let lack = self.outline.answer().and_then(|(_, outline)| outline.lack_of_mp4);
        let lack = names::sentence(lack.unwrap_or_default());
        let segments = if self.is_movie { MOVIES } else { FIGURES }.map(|(extension, name)| match extension {
            "mp4" => Segment { is_enabled: lack.is_empty(), ..Segment::new(extension, name, &lack) },
            _ => Segment::new(extension, name, ""),
        });
        buttons::joined(ui, &mut self.extension, &segments);
        let remark = match self.extension {
            "pdf" | "svg" => "Lines and text stay sharp at any size.",
            "png" => "For slides and documents.",
            "apng" => "Every colour. It plays in web browsers.",
            "mp4" => "Small, and it plays in slides.",
            _ => "It plays anywhere, but its 256 colours band.",
        };
        ui.weak(RichText::new(remark).small());
    }

    fn measures(&mut self, ui: &mut egui::Ui) {
        let (usual_dpi, layout) = (self.choices.dpi(self.is_movie), &mut self.choices.layout);
        let mut widths: Vec<(&str, f64)> = WIDTHS.iter().map(|&(_, name, mm)| (name, mm)).collect();
        if widths.iter().all(|&(_, mm)| mm != layout.width_mm) {
            widths.push(("Your own", layout.width_mm));
        }
        Form::choice(ui, ["Fits", "Widths that journals commonly ask for."], &mut layout.width_mm, &widths);
        let (millimetre, mut width) = (Unit::new("mm", 1e-6), layout.width_mm * 1e-6);
        entry(ui, ["Width", "As it will be printed."], millimetre, Quantity::Length, &mut width);
        if width != layout.width_mm * 1e-6 {
            layout.width_mm = number::round(millimetre.shown(width), 12);
        }
        let texts = ["Type size", "That of the labels at this width. Journals ask for 7 to 9 pt."];
        entry(ui, texts, Unit::new("pt", 1.0), Quantity::Pure, &mut layout.type_pt);
        let mut dpi = usual_dpi;
        let texts = ["Resolution", "Of a PNG or a movie, and of the maps in a PDF or an SVG."];
        entry(ui, texts, Unit::new("dpi", 1.0), Quantity::Pure, &mut dpi);
        self.choices.dpi = Some(dpi).filter(|&dpi| dpi != usual_dpi).or(self.choices.dpi);
    }

    fn contents(&mut self, ui: &mut egui::Ui) {
        let Choices { layout, omissions, times, frames, .. } = &mut self.choices;
        if self.is_movie {
            let mut count = *frames as f64;
            entry(
                ui,
                ["Frames", "Evenly through the run, 12½ to a second."],
                Unit::default(),
                Quantity::Pure,
                &mut count,
            );
            *frames = count.round() as usize;
        } else if self.film.subject.time_myr() > 0.0 {
            let (unit, before) = (self.film.subject.scenario().units().time, self.times.clone());
            ui.horizontal(|ui| {
                let meaning = "One or several, with a comma and a space between. Each may carry its unit.";
                Form::label(ui, &unit.label("Times"), egui::Sense::hover()).on_hover_text(meaning);
                text_entry(ui, "export times", &mut self.times, 150.0).on_hover_text(meaning);
            });
            if self.times != before {
                let read = crate::render::film::times(&self.film.subject, &number::list_with_points(&self.times), unit)
                    .map(|read| *times = read);
                self.refusal = read.err().map(|error| names::sentence(&error.to_string()) + ".");
            }
        }
        let columns =
            [("automatic", None), ("1", Some(1)), ("2", Some(2)), ("3", Some(3)), ("4", Some(4)), ("6", Some(6))];
        Form::choice(ui, ["Panels in a row", "Automatic makes the plots largest."], &mut layout.columns, &columns);
        ui.checkbox(&mut layout.has_title, "Title");
        ui.checkbox(&mut layout.has_letters, "Panel letters");
        let Some((_, outline)) = self.outline.answer() else { return };
        if outline.has_profiles {
            let mut has_profiles = !omissions.profiles;
            ui.checkbox(&mut has_profiles, "Profiles beside the maps");
            omissions.profiles = !has_profiles;
        }
        ui.separator();
        ui.weak("Panels");
        for (index, title) in outline.panels.iter().enumerate() {
            let mut is_kept = !omissions.panels.contains(&index);
            if ui.checkbox(&mut is_kept, title.as_str()).changed() {
                omissions.panels.retain(|&other| other != index);
                omissions.panels.extend((!is_kept).then_some(index));
            }
        }
    }
}

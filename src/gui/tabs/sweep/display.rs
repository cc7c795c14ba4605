//! The answer to a question on the screen: its sentence, its plots and its maps.

use std::sync::Arc;

use eframe::egui::{self, Rect, vec2};

use super::thumbnails::{Arrangement, Thumbnails};
use super::{cases, diagrams};
use crate::gui::names;
use crate::gui::textures::Textures;
use crate::gui::widgets::buttons::{self, Segment};
use crate::render::diagram::Diagram;
use crate::render::{Figure, Panel};
use crate::study::sweep::plots::{self, Style};
use crate::study::sweep::{Agenda, Answer, Design, Gallery, map_aspect};

/// The share of the page that the chart has at least, beside or under the thumbnails.
const CHART_SHARE: f32 = 0.38;
/// In less, a ranking or a sample could not be read, so the page scrolls.
const LEAST_HEIGHT: f32 = 420.0;
/// A figure of more cases has its chart alone.
const MOST_PRINTED: usize = 24;

#[derive(Clone, Copy, Default, PartialEq)]
enum Part {
    #[default]
    Both,
    Chart,
    Thumbnails,
}

#[derive(Default)]
pub struct Display {
    part: Part,
    style: Style,
    /// The generation of the inquiry, the revision of its agenda and the style that the rest was made for.
    made_for: Option<(usize, usize, Style)>,
    headline: String,
    caption: String,
    plots: Vec<Diagram>,
    thumbnails: Thumbnails,
}

impl Display {
    /// For another inquiry, with the same choices.
    pub fn renewed(&self) -> Self {
        Self { part: self.part, style: self.style, ..Self::default() }
    }

    pub fn update(&mut self, agenda: &Agenda, generation: usize) {
        let before = self.made_for.replace((generation, agenda.revision, self.style));
        if before == self.made_for {
            return;
        }
        if before.is_some_and(|(own, ..)| own != generation) {
            self.thumbnails = Thumbnails::default();
        }
        let answer = agenda.sweep.answer_to_own(&agenda.outcomes);
        self.headline = names::for_display(answer.headline());
        self.caption = plots::caption(&agenda.sweep, &answer);
        self.thumbnails.marked = match &answer {
            Answer::Search(found) => found.roots.iter().map(|root| root.case).collect(),
            _ => Vec::new(),
        };
        self.plots = plots::of(&agenda.sweep, &agenda.outcomes, &answer, self.style);
        if let Gallery::Summary(summary) = &agenda.gallery {
            self.plots.extend(plots::summary(&agenda.sweep, summary));
        }
        self.thumbnails.update(agenda);
    }

    /// What of the answer is to be seen, where there is a choice.
    pub fn show_choices(&mut self, ui: &mut egui::Ui, agenda: &Agenda) {
        if matches!(&agenda.sweep.design, Design::Axes(axes) if axes.len() == 2) {
            let segments = [
                Segment::new(false, "Map", "The measure over both values"),
                Segment::new(true, "Curves", "A curve for each value of the second"),
            ];
            buttons::joined(ui, &mut self.style.prefers_curves, &segments);
        }
        if matches!(agenda.gallery, Gallery::Thumbnails(_)) {
            let parts = [(Part::Both, "Both"), (Part::Chart, "Chart"), (Part::Thumbnails, "Thumbnails")];
            buttons::joined(ui, &mut self.part, &parts.map(|(part, name)| Segment::new(part, name, "")));
        }
    }

    /// Fills what `ui` has left. Returns the case that was clicked.
    pub fn show(&mut self, ui: &mut egui::Ui, textures: &Textures, agenda: &mut Agenda) -> Option<usize> {
        if !self.headline.is_empty() {
            // Two lines are kept free, so that the plots hold still while the sentence changes.
            ui.scope(|ui| {
                ui.set_min_height(38.0);
                ui.label(egui::RichText::new(&self.headline).size(15.0).strong());
            });
        }
        let area = ui.available_rect_before_wrap();
        if area.height() >= LEAST_HEIGHT || matches!(agenda.gallery, Gallery::Thumbnails(_)) {
            return self.show_pictures(ui, textures, area, agenda);
        }
        let scrolled = egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let area = ui.allocate_space(vec2(ui.available_width(), LEAST_HEIGHT)).1;
            self.show_pictures(ui, textures, area, agenda)
        });
        scrolled.inner
    }

    fn show_pictures(
        &mut self,
        ui: &mut egui::Ui,
        textures: &Textures,
        area: Rect,
        agenda: &mut Agenda,
    ) -> Option<usize> {
        let mut clicked = None;
        let areas = match (&agenda.gallery, self.part) {
            (Gallery::Summary(_), _) => {
                diagrams::sample_areas(area, map_aspect(agenda.sweep.base.domain) as f32).into()
            }
            (Gallery::Nothing, _) | (_, Part::Chart) => vec![area],
            (_, Part::Thumbnails) => {
                return self.thumbnails.show(ui, textures, (area, Arrangement::of(agenda, area.size(), None)), agenda);
            }
            (_, Part::Both) => {
                let (sheet, chart) = shared(area, agenda);
                clicked = self.thumbnails.show(ui, textures, sheet, agenda);
                vec![chart]
            }
        };
        if let ([.., first, second, _], [.., mean, spread, chance]) = (&areas[..], &mut self.plots[..]) {
            let is_row = first.top() == second.top();
            mean.shares_labels = [!is_row, false];
            spread.shares_labels = [!is_row, is_row];
            chance.shares_labels = [false, is_row];
        }
        for (area, plot) in areas.into_iter().zip(&self.plots) {
            if let (response, Some(case)) = diagrams::show(ui, textures, area, plot) {
                clicked = response.clicked().then_some(case).or(clicked);
                let response = response.on_hover_cursor(egui::CursorIcon::PointingHand);
                response.on_hover_ui_at_pointer(|ui| drop(ui.label(cases::description(agenda, case))));
            }
        }
        clicked
    }

    /// What is on the screen, for paper.
    pub fn figure(&self, agenda: &Agenda) -> Figure {
        let sweep = &agenda.sweep;
        let mut panels = Vec::new();
        let mut period = 1;
        if let (Gallery::Thumbnails(maps), Some(scale)) = (&agenda.gallery, self.thumbnails.scale)
            && self.part != Part::Chart
            && maps.len() <= MOST_PRINTED
        {
            let solved = maps.iter().enumerate().filter_map(|(case, map)| Some((case, map.as_ref()?)));
            panels.extend(solved.map(|(case, map)| plots::thumbnail(sweep, case, Arc::new(map.painted(&scale)), None)));
            panels.last_mut().into_iter().for_each(|last| last.scale = Some(scale));
            if let Design::Axes(axes) = &sweep.design {
                period = axes[1..].last().map_or(1, |(_, values)| values.len());
            }
        }
        let title = match panels.is_empty() {
            true => sweep.base.title.clone(),
            false => {
                let keys: Vec<String> = sweep.keys().into_iter().map(|key| sweep.base.name_of_value(key)).collect();
                format!("{} by {}", sweep.focus.field.title(&sweep.base), keys.join(" and "))
            }
        };
        if self.part != Part::Thumbnails || panels.is_empty() {
            panels.extend(self.plots.iter().map(|plot| Diagram { shares_labels: [false; 2], ..plot.clone() }));
        }
        let caption = self.caption.clone();
        Figure { period, caption, ..Figure::new(title, String::new(), panels.into_iter().map(Panel::diagram)) }
    }
}

/// The places of the thumbnails and of the chart: side by side or above each other, whichever gives larger maps.
fn shared(area: Rect, agenda: &Agenda) -> ((Rect, Arrangement), Rect) {
    let beside = Arrangement::of(agenda, area.size() * vec2(1.0 - CHART_SHARE, 1.0), Some(1));
    let above = Arrangement::of(agenda, area.size() * vec2(1.0, 1.0 - CHART_SHARE), Some(0));
    let (arrangement, (sheet, chart)) = match area.width() > area.height() && 1.15 * beside.map.x >= above.map.x {
        true => (beside, area.split_left_right_at_x(area.left() + beside.size.x)),
        false => (above, area.split_top_bottom_at_y(area.top() + above.size.y)),
    };
    ((sheet, arrangement), chart)
}

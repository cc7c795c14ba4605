//! The cases of a sweep as small maps on one colour scale, as large as their space allows.

use std::sync::Arc;

use eframe::egui::{self, Align2, FontId, Rect, Sense, Vec2, vec2};

use super::cases;
use crate::gui::names;
use crate::gui::style::{self, ACCENT};
use crate::gui::textures::{self, Textures};
use crate::render::colour::{Extent, MARK, Scale};
use crate::render::scene::Image;
use crate::render::{Scene, bar};
use crate::study::sweep::{Agenda, Design, Gallery, Status, map_aspect, plots};

/// Of each line of a caption, which has one for each varied value.
const LINE_HEIGHT: f32 = 15.0;
const GAP: f32 = 6.0;
/// For the colour bar, and for its title.
const BAR_WIDTH: f32 = 76.0;
const TITLE_HEIGHT: f32 = 24.0;
/// Smaller maps would show nothing, so the sheet scrolls. It is the root of their area.
const LEAST_SIDE: f32 = 56.0;
const MOST_COLUMNS: usize = 200;
/// The rest are painted in later frames.
const PIXELS_IN_A_FRAME: usize = 600_000;

#[derive(Clone, Default)]
struct Tile {
    extent: Option<Extent>,
    /// With the scale that it was painted on.
    image: Option<(Scale, Arc<Image>)>,
}

#[derive(Default)]
pub struct Thumbnails {
    tiles: Vec<Tile>,
    pub scale: Option<Scale>,
    /// The cases that meet a search's target.
    pub marked: Vec<usize>,
    /// Whether some maps go below the scale, and above it.
    is_clipped: [bool; 2],
}

/// How the maps stand in their space.
#[derive(Clone, Copy)]
pub struct Arrangement {
    columns: usize,
    pub map: Vec2,
    step: Vec2,
    /// What all of it takes, with its colour bar.
    pub size: Vec2,
}

impl Arrangement {
    /// With two values varied, each row has whole runs of the second. Along the axis `filled` it leaves little space.
    pub fn of(agenda: &Agenda, space: Vec2, filled: Option<usize>) -> Self {
        let count = agenda.outcomes.len();
        let aspect = map_aspect(agenda.sweep.base.domain) as f32;
        let frame = vec2(BAR_WIDTH, TITLE_HEIGHT);
        let inner = space - frame;
        let around = vec2(GAP, GAP + LINE_HEIGHT * agenda.sweep.keys().len() as f32);
        let cells = |columns: usize| vec2(columns as f32, count.div_ceil(columns) as f32);
        let with = |columns: usize, width: f32| {
            let map = vec2(width, width / aspect).floor().max(Vec2::splat(4.0));
            Self { columns, map, step: map + around, size: ((map + around) * cells(columns) + frame).min(space) }
        };
        let fitted = |columns: usize| {
            let cell = inner / cells(columns) - around;
            with(columns, cell.x.min(cell.y * aspect))
        };
        let merit = |own: &Self| own.map.x * filled.map_or(1.0, |axis| own.size[axis] / space[axis]).sqrt();
        let period = match &agenda.sweep.design {
            Design::Axes(axes) => axes[1..].last().map_or(1, |(_, values)| values.len()),
            _ => 1,
        };
        let keeps_runs = |columns: &usize| columns.is_multiple_of(period) || period.is_multiple_of(*columns);
        let best =
            (1..=count.min(MOST_COLUMNS)).filter(keeps_runs).map(fitted).max_by(|a, b| merit(a).total_cmp(&merit(b)));
        let least = LEAST_SIDE * aspect.sqrt();
        best.filter(|best| best.map.x >= least).unwrap_or_else(|| {
            let most = ((inner.x / (least + GAP)) as usize).max(1);
            let columns = (most.div_ceil(2)..=most).rev().find(keeps_runs).unwrap_or(most);
            with(columns, inner.x / columns as f32 - GAP - 1.0)
        })
    }
}

/// That of all maps, cut down where a few cases reach far beyond the others.
fn common_extent(extents: &[Extent]) -> Option<Extent> {
    let median = |end: fn(&Extent) -> f64| {
        let mut ends: Vec<f64> = extents.iter().map(end).collect();
        ends.sort_by(f64::total_cmp);
        ends[ends.len() / 2]
    };
    let all = extents.iter().copied().reduce(Extent::union)?;
    let usual = Extent { low: median(|own| own.low), high: median(|own| own.high), ..all };
    let cut = all.around(usual);
    let low = if usual.low > 0.0 && usual.high > 1.01 * usual.low { cut.low.max(usual.low / 3.0) } else { cut.low };
    Some(Extent { low, least_positive: all.least_positive.max(low), ..cut })
}

impl Thumbnails {
    /// Takes in the maps that have come, and suits the scale to all.
    pub fn update(&mut self, agenda: &Agenda) {
        let Gallery::Thumbnails(maps) = &agenda.gallery else { return };
        self.tiles.resize(agenda.outcomes.len(), Tile::default());
        for (tile, map) in self.tiles.iter_mut().zip(maps).filter(|(tile, _)| tile.extent.is_none()) {
            tile.extent = map.as_ref().map(|map| map.broad_extent());
        }
        let extents: Vec<Extent> = self.tiles.iter().filter_map(|tile| tile.extent).collect();
        self.scale = common_extent(&extents).map(|own| agenda.sweep.focus.field.scale_over(own, &agenda.sweep.base));
        let [low, high] = self.scale.map_or([f64::NAN; 2], |scale| scale.range());
        let slack = 0.01 * (high - low);
        self.is_clipped[0] = extents.iter().any(|own| own.low < low - slack);
        self.is_clipped[1] = extents.iter().any(|own| own.high > high + slack);
    }

    /// Returns the case that was clicked.
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        textures: &Textures,
        (area, arrangement): (Rect, Arrangement),
        agenda: &mut Agenda,
    ) -> Option<usize> {
        let area = Rect::from_center_size(area.center(), arrangement.size);
        let sheet = Rect::from_min_max(area.min + vec2(0.0, TITLE_HEIGHT), area.max - vec2(BAR_WIDTH, 0.0));
        let mut scene = Scene::new(style::scene_theme(ui));
        let sweep = &agenda.sweep;
        let when = if sweep.base.domain.is_column() { "through time" } else { "at the end" };
        let keys: Vec<String> = sweep.keys().into_iter().map(|key| names::of_value(key, &sweep.base)).collect();
        let title = format!("{} {when}, by “{}”", sweep.focus.field.title(&sweep.base), keys.join("” and “"));
        let title = scene.fitted(&title, sheet.width().into(), 1.08);
        scene.text(title, textures::point(sheet.center_top() - vec2(0.0, 5.0)), [0.5, 1.0], 1.08);
        if let Some(scale) = &self.scale {
            let beside = sheet.with_max_y((sheet.top() + 320.0).min(sheet.bottom() - LINE_HEIGHT - GAP));
            bar::draw(&mut scene, scale, textures::bounds(beside), false, self.is_clipped);
        }
        textures.paint_scene(ui.painter(), &scene);

        let mut order: Vec<usize> = (0..agenda.outcomes.len()).collect();
        if let Design::Search(search) = &sweep.design {
            let share = |case: &usize| search.span.share_of(sweep.values(*case)[0]);
            order.sort_by(|a, b| share(a).total_cmp(&share(b)));
        }
        let step = arrangement.step;
        let mut clicked = None;
        let mut pixels = 0;
        let mut inner = ui.new_child(egui::UiBuilder::new().max_rect(sheet.with_max_x(sheet.right() + 6.0)));
        inner.spacing_mut().item_spacing = Vec2::ZERO;
        let rows = order.len().div_ceil(arrangement.columns);
        egui::ScrollArea::vertical().auto_shrink(false).show_rows(&mut inner, step.y, rows, |ui, shown| {
            for row in order.chunks(arrangement.columns).take(shown.end).skip(shown.start) {
                let corner = ui.allocate_space(vec2(sheet.width(), step.y)).1.min;
                for (column, &case) in row.iter().enumerate() {
                    let place = Rect::from_min_size(corner + vec2(step.x * column as f32, 0.0), arrangement.map);
                    let image = self.image(agenda, case, &mut pixels);
                    clicked = tile(ui, textures, place, image, agenda, case).then_some(case).or(clicked);
                    if self.marked.contains(&case) {
                        ui.painter().rect_stroke(place, 0.0, (3.0, style::colour(MARK)), egui::StrokeKind::Inside);
                    }
                }
            }
        });
        if pixels > PIXELS_IN_A_FRAME {
            ui.ctx().request_repaint();
        }
        clicked
    }

    /// On the present scale, unless too many `pixels` have been painted in this frame.
    fn image(&mut self, agenda: &Agenda, case: usize, pixels: &mut usize) -> Option<Arc<Image>> {
        let Gallery::Thumbnails(maps) = &agenda.gallery else { return None };
        let map = maps.get(case)?.as_ref()?;
        let scale = self.scale?;
        let tile = self.tiles.get_mut(case)?;
        if tile.image.as_ref().is_none_or(|(own, _)| *own != scale) && *pixels <= PIXELS_IN_A_FRAME {
            *pixels += map.values.len();
            tile.image = Some((scale, Arc::new(map.painted(&scale))));
        }
        tile.image.as_ref().map(|(_, image)| image.clone())
    }
}

/// A case's map, or what stands in for it, over its caption. Returns whether it was clicked.
fn tile(
    ui: &mut egui::Ui,
    textures: &Textures,
    place: Rect,
    image: Option<Arc<Image>>,
    agenda: &mut Agenda,
    case: usize,
) -> bool {
    let response = ui.interact(place, ui.scope_id().with(("case", case)), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Map of case {}", case + 1)));
    let outcome = &agenda.outcomes[case];
    let is_due = image.is_none() && agenda.is_due(case);
    let visuals = ui.visuals();
    let painter = ui.painter();
    match &image {
        Some(image) => {
            let own = vec2(image.size[0] as f32, image.size[1] as f32);
            textures.paint(
                painter,
                image,
                Rect::from_center_size(place.center(), own * (place.size() / own).min_elem()),
            );
        }
        None => drop(painter.rect_filled(place, 3.0, visuals.widgets.inactive.weak_bg_fill.gamma_multiply(0.6))),
    }
    let font = FontId::proportional(if place.width() < 70.0 { 11.0 } else { 12.5 });
    if outcome.status != Status::Complete && !is_due {
        let colour = match outcome.status {
            Status::Failed => visuals.error_fg_color,
            Status::Stopped => visuals.warn_fg_color,
            _ => visuals.weak_text_color(),
        };
        let word = painter.layout_no_wrap(outcome.status.word().into(), font.clone(), colour);
        let plate = Align2::CENTER_CENTER.anchor_size(place.center(), word.size());
        if image.is_some() {
            painter.rect_filled(plate.expand(3.0), 3.0, visuals.panel_fill);
        }
        painter.galley(plate.min, word, colour);
    } else if outcome.has_warning() {
        let centre = place.right_top() + vec2(-10.0, 10.0);
        painter.circle(centre, 7.0, style::colour(plots::WARNING), (1.0, egui::Color32::WHITE));
        painter.text(centre, Align2::CENTER_CENTER, "!", FontId::proportional(12.0), egui::Color32::BLACK);
    }
    if let Some(running) = agenda.running.iter().find(|running| running.case == case) {
        let track = Rect::from_min_size(place.left_bottom() + vec2(4.0, -10.0), vec2(place.width() - 8.0, 5.0));
        painter.rect_filled(track, 2.0, visuals.extreme_bg_color);
        painter.rect_filled(track.with_max_x(track.left() + track.width() * running.share as f32), 2.0, ACCENT);
    }
    for (line, text) in agenda.sweep.captions(case).into_iter().enumerate() {
        let mut caption = egui::text::LayoutJob::simple_singleline(text, font.clone(), visuals.text_color());
        caption.wrap = egui::text::TextWrapping::truncate_at_width(place.width() + GAP);
        let caption = painter.layout_job(caption);
        let offset = vec2(-caption.size().x / 2.0, 1.0 + (LINE_HEIGHT - 1.0) * line as f32);
        painter.galley(place.center_bottom() + offset, caption, visuals.text_color());
    }

    if is_due {
        if ui.rect_contains_pointer(place) {
            let button = Rect::from_center_size(place.center(), vec2(44.0, 22.0));
            let mut over = ui.new_child(egui::UiBuilder::new().max_rect(button).id_salt(("skip", case)));
            if over.button("Skip").clicked() {
                agenda.skip(case);
            }
        }
        return false;
    }
    if response.hovered() {
        painter.rect_stroke(place, 0.0, (2.0, ACCENT), egui::StrokeKind::Outside);
    }
    let response = response.on_hover_ui(|ui| drop(ui.label(cases::description(agenda, case))));
    response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}

//! From values to colours.

use std::sync::{Arc, LazyLock};

use super::axes::round_step;
use super::scene::{Image, Rgba};
use crate::scenario::units::Unit;

/// The colour of a value that is not a number, or that a log scale cannot show.
pub const MISSING: Rgba = [150, 150, 150, 255];

/// For what the user has put on a map; it stands out on every palette.
pub const MARK: Rgba = [255, 70, 160, 255];

/// Values that span this factor get a log scale unasked, of at most so many decades.
const WIDE_RATIO: f64 = 12.0;
const MOST_DECADES: i32 = 5;

/// For lines; distinct with any kind of colour vision, on light and on dark.
pub const SERIES: [Rgba; 6] = [
    [30, 130, 210, 255],
    [225, 110, 20, 255],
    [0, 160, 120, 255],
    [204, 100, 167, 255],
    [190, 160, 0, 255],
    [110, 180, 235, 255],
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(target_family = "wasm", derive(serde::Serialize, serde::Deserialize))]
pub enum Palette {
    Viridis,
    Plasma,
    BlueRed,
    PurpleOrange,
}

impl Palette {
    fn table(self) -> &'static [Rgba; 256] {
        static TABLES: LazyLock<[[Rgba; 256]; 4]> = LazyLock::new(|| {
            let gradients = [
                (colorous::VIRIDIS, 0.0, 1.0),
                // Without its darkest part, on which a mesh would not show.
                (colorous::PLASMA, 0.25, 1.0),
                (colorous::RED_BLUE, 1.0, 0.0),
                (colorous::PURPLE_ORANGE, 0.0, 1.0),
            ];
            gradients.map(|(gradient, from, to)| {
                std::array::from_fn(|i| {
                    // An odd number of colours gives the centre of a diverging scale one of its own.
                    let share = i.min(254) as f64 / 254.0;
                    let colour = gradient.eval_continuous(from + share * (to - from));
                    [colour.r, colour.g, colour.b, 255]
                })
            })
        });
        &TABLES[self as usize]
    }

    /// The whole palette as a strip, from left to right or from the bottom up.
    pub fn strip(self, upright: bool) -> Arc<Image> {
        static STRIPS: LazyLock<[[Arc<Image>; 2]; 4]> = LazyLock::new(|| {
            [Palette::Viridis, Palette::Plasma, Palette::BlueRed, Palette::PurpleOrange].map(|palette| {
                let colours = palette.table().iter().copied();
                [
                    Image { size: [256, 1], pixels: colours.clone().collect() },
                    Image { size: [1, 256], pixels: colours.rev().collect() },
                ]
                .map(Arc::new)
            })
        });
        STRIPS[self as usize][usize::from(upright)].clone()
    }
}

/// What the user chose for a field's colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Colouring {
    /// `None` for a range that suits the whole run.
    pub range: Option<[f64; 2]>,
    /// `None` for a log scale where the values call for one.
    pub log: Option<bool>,
}

impl Colouring {
    /// The typed range, if it is finite and rises.
    pub fn usable_range(self) -> Option<[f64; 2]> {
        self.range.filter(|[low, high]| low < high && (high - low).is_finite())
    }
}

/// How far a field's values reach, thin spikes aside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extent {
    pub low: f64,
    pub high: f64,
    pub least_positive: f64,
}

impl Extent {
    pub const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY, least_positive: f64::INFINITY };

    pub fn of(value: f64) -> Self {
        let least_positive = if value > 0.0 { value } else { f64::INFINITY };
        if value.is_finite() { Self { low: value, high: value, least_positive } } else { Self::EMPTY }
    }

    pub fn union(self, other: Self) -> Self {
        let least_positive = self.least_positive.min(other.least_positive);
        Self { low: self.low.min(other.low), high: self.high.max(other.high), least_positive }
    }

    /// Cut down to where `core` keeps a third of it, unless `core` is next to nothing.
    pub fn around(self, core: Self) -> Self {
        let span = core.high - core.low;
        match span > 1e-3 * (self.high - self.low) {
            true => Self { low: self.low.max(core.low - span), high: self.high.min(core.high + span), ..self },
            false => self,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(target_family = "wasm", derive(serde::Serialize, serde::Deserialize))]
pub struct Scale {
    pub palette: Palette,
    /// The ends, as decimal logarithms if `log`.
    pub ends: [f64; 2],
    pub log: bool,
    /// Whether only whole numbers occur.
    pub is_counted: bool,
    /// That of the labels.
    #[cfg_attr(target_family = "wasm", serde(skip))]
    pub unit: Unit,
}

impl Scale {
    /// A scale for values of this extent. A diverging one is symmetric about `centre`.
    ///
    /// A log scale that was asked for becomes linear if no value is positive, and a constant gets a range around it.
    pub fn new(palette: Palette, extent: Extent, centre: Option<f64>, colouring: Colouring) -> Self {
        let typed = colouring.usable_range();
        // A ratio that reaches far above 1 would otherwise get a scale that runs below 0.
        let is_lopsided = centre.is_some_and(|centre| centre > 0.0 && extent.high > 2.0 * centre);
        let is_wide = centre.is_none() && extent.high > WIDE_RATIO * extent.low;
        let log = colouring.log.unwrap_or(typed.is_none() && extent.low > 0.0 && (is_lopsided || is_wide))
            && centre != Some(0.0)
            && typed.map_or(extent.least_positive.is_finite(), |[low, _]| low > 0.0);
        let position = |value: f64| if log { value.log10() } else { value };
        if let Some(range) = typed {
            return Self { palette, ends: range.map(position), log, is_counted: false, unit: Unit::default() };
        }
        let decades = if colouring.log.is_some() { 12 } else { MOST_DECADES };
        let low = if log { extent.least_positive.max(extent.high / 10.0_f64.powi(decades)) } else { extent.low };
        let [mut low, mut high] = if low <= extent.high { [low, extent.high].map(position) } else { [0.0; 2] };
        if let Some(centre) = centre.map(position) {
            let reach = (high - centre).max(centre - low);
            (low, high) = (centre - reach, centre + reach);
        }
        // Differences this small are rounding, which must not be painted as structure.
        if high - low <= 1e-5 * if log { 1.0 } else { high.abs().max(low.abs()) } || high - low < 1e-300 {
            let reach = if log || high.abs() < 1e-300 { 1.0 } else { 0.1 * high.abs() };
            (low, high) = (low - reach, high + reach);
        }
        let step = round_step((high - low) / 40.0);
        let ends = [(low / step + 1e-3).floor() * step, (high / step - 1e-3).ceil() * step];
        Self { palette, ends, log, is_counted: false, unit: Unit::default() }
    }

    /// The ends as values.
    pub fn range(&self) -> [f64; 2] {
        self.ends.map(|end| if self.log { 10.0_f64.powf(end) } else { end })
    }

    /// The choices that give this scale, whatever the values.
    #[cfg(target_family = "wasm")]
    pub fn colouring(&self) -> Colouring {
        Colouring { range: Some(self.range()), log: Some(self.log) }
    }

    /// The function from a position on the scale to its colour.
    pub fn painter(&self) -> impl Fn(f32) -> Rgba + Sync {
        let (table, low, factor) = (self.palette.table(), self.ends[0], 255.0 / (self.ends[1] - self.ends[0]));
        move |position| {
            if position.is_finite() {
                table[usize::from(((f64::from(position) - low) * factor) as u8)]
            } else {
                MISSING
            }
        }
    }

    pub fn colour(&self, value: f64) -> Rgba {
        self.painter()(if self.log { value.log10() } else { value } as f32)
    }
}

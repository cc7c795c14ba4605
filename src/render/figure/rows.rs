//! Plots in rows, as large as an area allows. The window and printed figures share this.

use crate::geometry::{Bounds, Point};

/// What one plot asks for, in units of the page.
#[derive(Clone, Copy, Debug)]
pub struct Need {
    /// Width over height. Unless it `is_rigid`, that is only preferred.
    pub aspect: f64,
    pub is_rigid: bool,
    /// Left, top, right and bottom.
    pub margins: [f64; 4],
    /// The least width of a profile beside it; 0 for none.
    pub profile: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub plot: Bounds,
    /// The width that its profile has got.
    pub profile: f64,
}

#[derive(Clone, Copy)]
pub struct Constraints {
    pub size: Point,
    pub widest_profile: f64,
    /// Plots are never lower than this for lack of height. They overflow instead.
    pub least_height: f64,
    /// Whether all plots are equally high.
    pub is_even: bool,
    /// Whether rows without a rigid plot take all the height there is.
    pub fills: bool,
}

pub struct Placed {
    pub rows: Vec<Vec<Place>>,
    /// Of each row, and of all together. They start at the origin, and include the margins.
    pub widths: Vec<f64>,
    pub size: Point,
}

impl Placed {
    /// How well it uses its room: the plots' mean side, with a slender plot counting as little more than its width.
    pub fn merit(&self) -> f64 {
        let sizes = || self.rows.iter().flatten().map(|place| place.plot.size());
        sizes().map(|size| 2.0 / (1.0 / size.x + 1.0 / size.y)).sum::<f64>() / sizes().count().max(1) as f64
    }
}

/// The width that a row has for its plots.
fn free_width(row: &[Need], width: f64) -> f64 {
    let taken: f64 = row.iter().map(|need| need.margins[0] + need.margins[2] + need.profile).sum();
    (width - taken).max(2.0 * row.len() as f64)
}

fn margin(row: &[Need], side: usize) -> f64 {
    row.iter().map(|need| need.margins[side]).fold(0.0, f64::max)
}

/// Each row as high as its width allows, with the highest ones lowered until all fit.
fn heights(rows: &[Vec<Need>], constraints: Constraints) -> Vec<f64> {
    let natural = |row: &Vec<Need>| match constraints.fills && row.iter().all(|need| !need.is_rigid) {
        true => f64::INFINITY,
        false => free_width(row, constraints.size.x) / row.iter().map(|need| need.aspect).sum::<f64>(),
    };
    let natural: Vec<f64> = rows.iter().map(natural).collect();
    let mut rising = natural.clone();
    rising.sort_by(f64::total_cmp);
    let mut left = constraints.size.y - rows.iter().map(|row| margin(row, 1) + margin(row, 3)).sum::<f64>();
    let mut cap = f64::INFINITY;
    for (index, &height) in rising.iter().enumerate() {
        let share = left / (rising.len() - index) as f64;
        if height > share || constraints.is_even {
            cap = share.max(constraints.least_height).min(height);
            break;
        }
        left -= height;
    }
    natural.into_iter().map(|height| height.min(cap)).collect()
}

/// Width that is left over goes to the profiles and to the plots that are not rigid.
pub fn place(rows: &[Vec<Need>], constraints: Constraints) -> Placed {
    let mut placed = Placed { rows: Vec::new(), widths: Vec::new(), size: Point::zeros() };
    for (row, height) in rows.iter().zip(heights(rows, constraints)) {
        let aspects =
            |is_rigid| row.iter().filter(|need| need.is_rigid == is_rigid).map(|need| need.aspect).sum::<f64>();
        let spare = (free_width(row, constraints.size.x) - height * aspects(true)).max(0.0);
        let profiles = row.iter().filter(|need| need.profile > 0.0).count() as f64;
        let beyond_preferred = (spare - height * aspects(false)).max(0.0);
        let for_profile = beyond_preferred / (profiles + row.iter().filter(|need| !need.is_rigid).count() as f64);
        let profile_of = |need: &Need| match need.profile > 0.0 {
            true => (need.profile + for_profile).min(constraints.widest_profile.max(need.profile)),
            false => 0.0,
        };
        let spare = spare - row.iter().map(|need| profile_of(need) - need.profile).sum::<f64>();
        let (mut left, top, mut places) = (0.0, placed.size.y + margin(row, 1), Vec::new());
        for need in row {
            let width = if need.is_rigid { height * need.aspect } else { spare * need.aspect / aspects(false) };
            let profile = profile_of(need);
            let min = Point::new(left + need.margins[0], top);
            places.push(Place { plot: Bounds { min, max: min + Point::new(width, height) }, profile });
            left = min.x + width + profile + need.margins[2];
        }
        placed.size = Point::new(placed.size.x.max(left), top + height + margin(row, 3));
        placed.rows.push(places);
        placed.widths.push(left);
    }
    placed
}

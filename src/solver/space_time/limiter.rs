//! Keeps the porosity that is shown and traced positive.

use crate::element::{Cubic, Element, cubic};

/// `u` drawn toward its mean as far as it takes to stay clear of zero. The mean, and so the mass, is kept.
#[inline(always)]
pub fn limited(element: &Element, u: Cubic, least_initial: f64) -> Cubic {
    let (mean, least) = (element.mean(element.values(u.as_slice())), element.least(u.as_slice()));
    let floor = (0.1 * mean).min(0.5 * least_initial.max(0.01 * mean));
    if mean <= 0.0 {
        return cubic::linear(1e-3 * least_initial, 0.0, 0.0);
    }
    if least >= floor {
        return u;
    }
    let share = (mean - floor) / (mean - least);
    let mut limited = u * share;
    limited[0] += mean * (1.0 - share);
    limited
}

//! Solitary waves of the viscous model at small porosity.
//!
//! In compaction lengths, with f the porosity over its background and h = ∫ f⁻ᵐ df, a wave of speed c
//! that is round in d dimensions obeys
//!
//! ```text
//! c f′ = (fⁿ)′ + c (fⁿ h″)′ + c (d − 1) fⁿ (h′ / r)′.
//! ```
//!
//! It is found by shooting from the crest. Any background can be scaled to 1 afterwards, so for each speed
//! only the curvature at the crest has to be sought.

use std::sync::{Arc, Mutex, PoisonError};

/// Integration steps in one decay length of the tail.
const STEPS_PER_DECAY: f64 = 25.0;
const MOST_STEPS: usize = 5000;
const CACHED_WAVES: usize = 16;

pub struct Wave {
    /// Porosity at the crest over that of the background.
    pub amplitude: f64,
    /// In units of the background's fluid velocity.
    #[cfg(test)]
    speed: f64,
    /// Distance from the crest in compaction lengths, (f − 1) / (amplitude − 1) there, and its slope.
    profile: Vec<[f64; 3]>,
    radius: f64,
}

#[derive(Clone, Copy, PartialEq)]
struct Equation {
    n: f64,
    m: f64,
    dimension: f64,
}

impl Wave {
    /// The wave of a given amplitude. The last few are remembered, since editing a scenario asks for them again.
    pub fn cached(n: f64, m: f64, dimension: u8, amplitude: f64) -> Arc<Self> {
        type Entry = ((Equation, f64), Arc<Wave>);
        static KNOWN: Mutex<Vec<Entry>> = Mutex::new(Vec::new());
        let key = (Equation { n, m, dimension: dimension.into() }, amplitude);
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, wave)) = known.iter().find(|(other, _)| *other == key) {
            return wave.clone();
        }
        let wave = Arc::new(key.0.wave_where(amplitude, |wave| (wave.amplitude / amplitude).ln()));
        known.truncate(CACHED_WAVES - 1);
        known.insert(0, (key, wave.clone()));
        wave
    }

    /// (f − 1) / (amplitude − 1) at a distance from the crest, in compaction lengths.
    pub fn shape(&self, distance: f64) -> f64 {
        let next = self.profile.partition_point(|node| node[0] <= distance).max(1);
        let (Some([r0, f0, d0]), Some([r1, f1, d1])) = (self.profile.get(next - 1), self.profile.get(next)) else {
            return 0.0;
        };
        let (width, rise) = (r1 - r0, f1 - f0);
        let s = (distance - r0) / width;
        f0 + s * rise + s * (1.0 - s) * ((1.0 - s) * (d0 * width - rise) - s * (d1 * width - rise))
    }

    /// The distance at which the shape has fallen to 1/e.
    pub fn radius(&self) -> f64 {
        self.radius
    }
}

impl Equation {
    /// The speed of the one-dimensional wave, from the equation's two first integrals.
    fn speed_in_a_column(self, amplitude: f64) -> f64 {
        // ∫ f^(power − n − m) df from 1 to the amplitude.
        let integral = |power: f64| match power + 1.0 - self.n - self.m {
            0.0 => amplitude.ln(),
            exponent => (exponent * amplitude.ln()).exp_m1() / exponent,
        };
        (integral(self.n) - integral(0.0)) / (integral(1.0) - integral(0.0))
    }

    /// The wave for which `excess`, which grows with the amplitude, is zero. Its amplitude is about `guess`.
    fn wave_where(self, guess: f64, excess: impl Fn(&Wave) -> f64) -> Wave {
        // With a crest of 1 the speed falls from n to 0 as the amplitude grows.
        let wave = |x: f64| self.wave_with_unit_crest(self.n / (1.0 + x.exp()));
        let point = |x: f64| (x, excess(&wave(x)));
        let start = (self.n * guess.powf(self.n - 1.0) / self.speed_in_a_column(guess) - 1.0).ln();
        let (mut a, mut b) = (point(start - 0.01), point(start + 0.5));
        for _ in 0..30 {
            if a.1 * b.1 <= 0.0 {
                break;
            }
            (a, b) = if a.1 > 0.0 { (point(a.0 - 1.0), a) } else { (b, point(b.0 + 1.0)) };
        }
        // Regula falsi, Illinois variant.
        for _ in 0..12 {
            if b.1.abs() < 1e-6 || a.1 * b.1 > 0.0 {
                break;
            }
            let next = point(b.0 - b.1 * (b.0 - a.0) / (b.1 - a.1));
            a = if next.1 * b.1 < 0.0 { b } else { (a.0, a.1 / 2.0) };
            b = next;
        }
        wave(b.0)
    }

    fn wave_with_unit_crest(self, speed: f64) -> Wave {
        let (mut gentle, mut sharp) = (0.0, -1.0);
        while sharp > -1e12 && !self.shoot(speed, sharp).1 {
            (gentle, sharp) = (sharp, 4.0 * sharp);
        }
        for _ in 0..64 {
            let middle = 0.5 * (gentle + sharp);
            if middle == gentle || middle == sharp {
                break;
            }
            *(if self.shoot(speed, middle).1 { &mut sharp } else { &mut gentle }) = middle;
        }
        let path = self.shoot(speed, gentle).0;
        let background = path.last().map_or(1.0, |node| node[1]);
        let (length, height) = (background.powf((self.n - self.m) / 2.0), (1.0 - background).max(1e-300));
        let scaled = |[r, f, slope]: [f64; 3]| [r / length, (f - background) / height, slope * length / height];
        let profile: Vec<_> = path.into_iter().map(scaled).collect();
        let radius = profile.iter().find(|node| node[1] < (-1.0_f64).exp()).map_or(1.0, |node| node[0].max(1e-3));
        Wave {
            amplitude: 1.0 / background,
            #[cfg(test)]
            speed: speed / background.powf(self.n - 1.0),
            profile,
            radius,
        }
    }

    /// Follows (r, f, f′) from a crest with h″ = `curvature` until f rises again, or until it has
    /// plunged through its background, which the second value reports.
    fn shoot(self, speed: f64, curvature: f64) -> (Vec<[f64; 3]>, bool) {
        type State = nalgebra::Vector3<f64>;
        let Self { n, m, dimension } = self;
        // The state is f, h′ and fⁿ h″.
        let rate = |r: f64, y: State| {
            let f = y.x.max(1e-9);
            let (power, slope) = (f.powf(n), f.powf(m) * y.y);
            let bend = y.z / power;
            let spreading = if r == 0.0 { 0.0 } else { (dimension - 1.0) * power * (bend - y.y / r) / r };
            State::new(slope, bend, slope * (1.0 - n * power / (f * speed)) - spreading)
        };
        let (mut r, mut y, mut convex) = (0.0, State::new(1.0, 0.0, curvature), false);
        let mut path = vec![[0.0, 1.0, 0.0]];
        while path.len() < MOST_STEPS {
            let k1 = rate(r, y);
            // The squares of the inverse lengths over which the wave decays, falls and bends here.
            let (soft, power) = (y.x.powf(m), y.x.powf(n));
            let decay = soft / power * ((1.0 - n * power / (y.x * speed)).abs() + (n / speed - 1.0).min(1.0));
            let (fall, bend) = (((n + m) * k1.x / y.x).powi(2), (n + m) * soft / y.x * k1.y.abs());
            let h = 1.0 / (STEPS_PER_DECAY * (decay + fall + bend).sqrt());
            let k2 = rate(r + h / 2.0, y + k1 * (h / 2.0));
            let k3 = rate(r + h / 2.0, y + k2 * (h / 2.0));
            let k4 = rate(r + h, y + k3 * h);
            (r, y) = (r + h, y + (k1 + (k2 + k3) * 2.0 + k4) * (h / 6.0));
            if y.y >= 0.0 {
                break;
            }
            if !(y.x > 1e-4 && y.z.is_finite()) || (convex && y.z < 0.0) {
                return (path, true);
            }
            convex |= y.z > 0.0;
            path.push([r, y.x, y.x.powf(m) * y.y]);
        }
        (path, false)
    }
}

/// The distance from the crest at which the one-dimensional wave for n = 3, m = 0 has the porosity `f`.
#[cfg(test)]
pub fn closed_form_distance(amplitude: f64, f: f64) -> f64 {
    let (a, b) = ((amplitude - 1.0).sqrt(), (amplitude - f).sqrt());
    (amplitude + 0.5).sqrt() * (2.0 * b - ((a - b) / (a + b)).ln() / a)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn waves_in_a_column_have_their_closed_forms() {
        for amplitude in [1.05, 2.0, 4.0, 20.0] {
            let wave = Wave::cached(3.0, 0.0, 1, amplitude);
            assert!((wave.speed / (2.0 * amplitude + 1.0) - 1.0).abs() < 1e-5, "{amplitude}: {}", wave.speed);
            for shape in [0.99, 0.5, 0.1, 1e-3] {
                let distance = closed_form_distance(amplitude, 1.0 + shape * (amplitude - 1.0));
                assert!((wave.shape(distance) - shape).abs() < 1e-5, "{amplitude}, {shape}");
            }
            let a = amplitude;
            let speed = 3.0 * (3.0 * a * a + 2.0 * a + 1.0) / (a * a + 2.0 * a + 3.0);
            assert!((Wave::cached(3.0, 2.0, 1, a).speed / speed - 1.0).abs() < 1e-5, "{amplitude}");
        }
    }

    #[test]
    fn waves_are_found_for_extreme_exponents_and_amplitudes() {
        for (n, m, amplitude) in
            [(1.5, 5.0, 1.01), (1.5, 0.0, 31.0), (2.0, 4.0, 31.0), (3.0, 5.0, 31.0), (10.0, 5.0, 3.0)]
        {
            let (wave, round) = (Wave::cached(n, m, 1, amplitude), Wave::cached(n, m, 2, amplitude));
            let speed = Equation { n, m, dimension: 1.0 }.speed_in_a_column(amplitude);
            assert!((wave.speed / speed - 1.0).abs() < 1e-4, "{n}, {m}, {amplitude}: {}", wave.speed);
            assert!((round.amplitude / amplitude - 1.0).abs() < 1e-4, "{n}, {m}, {amplitude}: {}", round.amplitude);
        }
    }

    /// Simpson and Spiegelman, J. Sci. Comput. 49, 268 (2011).
    #[test]
    fn round_waves_have_the_published_amplitudes() {
        for (m, speed, amplitude) in
            [(0.0, 5.0, 2.33407), (0.0, 10.0, 5.18711), (1.0, 5.0, 2.66227), (2.0, 4.0, 1.96908), (2.0, 5.0, 3.62673)]
        {
            let wave = Equation { n: 3.0, m, dimension: 2.0 }.wave_where(2.0, |wave| (wave.speed / speed).ln());
            assert!((wave.amplitude - amplitude).abs() < 2e-5, "m = {m}, c = {speed}: {}", wave.amplitude);
        }
    }

    /// From the same source.
    #[test]
    fn spherical_waves_have_the_published_amplitudes() {
        for (n, m, speed, amplitude) in [
            (3.0, 0.0, 5.0, 2.725877),
            (3.0, 0.0, 10.0, 5.90543),
            (3.0, 2.0, 4.0, 3.190279),
            (2.0, 1.0, 4.0, 17.658396),
        ] {
            let wave = Equation { n, m, dimension: 3.0 }.wave_where(2.0, |wave| (wave.speed / speed).ln());
            assert!((wave.amplitude / amplitude - 1.0).abs() < 2e-5, "{n}, {m}, {speed}: {}", wave.amplitude);
        }
    }
}

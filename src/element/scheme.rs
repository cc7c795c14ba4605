//! The two instants of a time step at which the equations are asked to hold, its *stages*. Time is counted in steps.
//!
//! All schemes here are collocation methods of third order. They lie between Radau IIA, whose last stage is the step's
//! end, and the Gauss method. The nearer to Gauss, the smaller the error, and the less is damped of what a step is too
//! long to follow.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scheme {
    /// As shares of a step.
    pub stages: [f64; 2],
    /// Those of the stages in an integral over the step.
    pub weights: [f64; 2],
    /// From a rate at the stages to the change since the step's start, and back.
    pub integral: [[f64; 2]; 2],
    pub derivative: [[f64; 2]; 2],
}

impl Scheme {
    /// It damps at once what is far quicker than a step, such as the pressure in a sill.
    pub const RADAU: Self = Self::with_last_stage(1.0);

    /// Its error is a fifth of that, which a wave needs that travels far. What is far quicker fades by 0.7 a step.
    pub const NEAR_GAUSS: Self = Self::with_last_stage(0.82);

    const fn with_last_stage(b: f64) -> Self {
        let a = (3.0 * b - 2.0) / (6.0 * b - 3.0);
        let apart = 2.0 * (b - a);
        let integral = [[a * (2.0 * b - a) / apart, -a * a / apart], [b * b / apart, b * (b - 2.0 * a) / apart]];
        let scale = 2.0 / (a * b);
        Self {
            stages: [a, b],
            weights: [(2.0 * b - 1.0) / apart, (1.0 - 2.0 * a) / apart],
            integral,
            derivative: [
                [scale * integral[1][1], -scale * integral[0][1]],
                [-scale * integral[1][0], scale * integral[0][0]],
            ],
        }
    }

    /// What a step's error is in proportion to: the error of the stages as a rule of quadrature for s³.
    pub fn error_constant(&self) -> f64 {
        let [a, b] = self.stages;
        (self.weights[0] * a.powi(3) + self.weights[1] * b.powi(3) - 0.25).abs()
    }

    /// The weights of the values at the stages in the line through them, at the share `s`.
    #[inline(always)]
    pub fn line(&self, s: f64) -> [f64; 2] {
        let [a, b] = self.stages;
        [(b - s) / (b - a), (s - a) / (b - a)]
    }

    /// The weights of the values at a step's start and at its stages in the parabola through them, at the share `s`.
    #[inline(always)]
    pub fn parabola(&self, s: f64) -> [f64; 3] {
        let ([a, b], [first, last]) = (self.stages, self.line(s));
        [(s - a) * (s - b) / (a * b), first * s / a, last * s / b]
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{Matrix2, Vector2};

    use super::*;

    /// What a step makes of 1 under y' = z y.
    fn growth(scheme: Scheme, z: f64) -> f64 {
        let integral = Matrix2::from(scheme.integral).transpose();
        assert!((integral * Matrix2::from(scheme.derivative).transpose() - Matrix2::identity()).amax() < 1e-14);
        let stages = (Matrix2::identity() - integral * z).try_inverse().unwrap() * Vector2::repeat(1.0);
        let [start, first, last] = scheme.parabola(1.0);
        let end = start + first * stages.x + last * stages.y;
        assert!((end - 1.0 - z * Vector2::from(scheme.weights).dot(&stages)).abs() < 1e-9);
        end
    }

    #[test]
    fn radau_damps_what_is_quick_and_the_other_errs_less_on_what_is_slow() {
        let error = |scheme, z: f64| (growth(scheme, z) - z.exp()).abs();
        for scheme in [Scheme::RADAU, Scheme::NEAR_GAUSS] {
            assert!((15.0..17.0).contains(&(error(scheme, -0.02) / error(scheme, -0.01))));
        }
        assert!(error(Scheme::RADAU, -0.01) > 5.0 * error(Scheme::NEAR_GAUSS, -0.01));
        assert!(growth(Scheme::RADAU, -1e5).abs() < 1e-4 && (growth(Scheme::NEAR_GAUSS, -1e5) - 0.7).abs() < 0.01);
    }
}

//! Points, segments and polygons in the plane of a section.

/// A place or a direction: `x` is the paper's x1 and `y` its x2, in km.
pub type Point = nalgebra::Vector2<f64>;

/// An upright rectangle.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    pub fn from_size(size: Point) -> Self {
        Self { min: Point::zeros(), max: size }
    }

    pub fn around(points: &[Point]) -> Self {
        let empty = Self { min: Point::repeat(f64::INFINITY), max: Point::repeat(f64::NEG_INFINITY) };
        points.iter().fold(empty, |b, p| Self { min: b.min.inf(p), max: b.max.sup(p) })
    }

    pub fn size(&self) -> Point {
        self.max - self.min
    }

    pub fn centre(&self) -> Point {
        (self.min + self.max) / 2.0
    }

    pub fn contains(&self, p: Point) -> bool {
        self.clamp(p) == p
    }

    pub fn clamp(&self, p: Point) -> Point {
        p.sup(&self.min).inf(&self.max)
    }

    /// The corners, counter-clockwise from the lower left.
    pub fn corners(&self) -> [Point; 4] {
        [self.min, Point::new(self.max.x, self.min.y), self.max, Point::new(self.min.x, self.max.y)]
    }

    /// The part of a segment that lies inside.
    pub fn clip(&self, [a, b]: [Point; 2]) -> Option<[Point; 2]> {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for axis in 0..2 {
            let along = b[axis] - a[axis];
            if along == 0.0 {
                if a[axis] < self.min[axis] || a[axis] > self.max[axis] {
                    return None;
                }
                continue;
            }
            let (s, t) = ((self.min[axis] - a[axis]) / along, (self.max[axis] - a[axis]) / along);
            (enter, leave) = (enter.max(s.min(t)), leave.min(s.max(t)));
        }
        let at = |s: f64| self.clamp(if s == 1.0 { b } else { a + (b - a) * s });
        (enter < leave).then(|| [at(enter), at(leave)])
    }
}

/// The unit vector to the left of `direction`.
pub fn left_normal(direction: Point) -> Point {
    Point::new(-direction.y, direction.x).normalize()
}

/// The point of a segment that is nearest to `p`, as a fraction of its length.
pub fn nearest_fraction(p: Point, [a, b]: [Point; 2]) -> f64 {
    let length_squared = (b - a).norm_squared();
    if length_squared == 0.0 { 0.0 } else { ((p - a).dot(&(b - a)) / length_squared).clamp(0.0, 1.0) }
}

pub fn distance_to_segment(p: Point, [a, b]: [Point; 2]) -> f64 {
    (a + (b - a) * nearest_fraction(p, [a, b]) - p).norm()
}

/// Where two segments cross, as a fraction of the first. Parallel segments do not cross.
pub fn crossing([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Option<f64> {
    let turn = (b - a).perp(&(d - c));
    let (s, t) = ((c - a).perp(&(d - c)) / turn, (c - a).perp(&(b - a)) / turn);
    ((0.0..=1.0).contains(&s) && (0.0..=1.0).contains(&t)).then_some(s)
}

/// The sides of a polygon, the closing one included.
pub fn sides(outline: &[Point]) -> impl Iterator<Item = [Point; 2]> + '_ {
    (0..outline.len()).map(|i| [outline[i], outline[(i + 1) % outline.len()]])
}

/// That of a polygon; it is negative if the points run clockwise.
pub fn area(outline: &[Point]) -> f64 {
    sides(outline).map(|[a, b]| (a - outline[0]).perp(&(b - outline[0]))).sum::<f64>() / 2.0
}

/// A closed line around an upright ellipse.
pub fn ellipse(centre: Point, radius: Point) -> Vec<Point> {
    let angles = (0..=48).map(|i| f64::from(i) * std::f64::consts::TAU / 48.0);
    angles.map(|angle| centre + radius.component_mul(&Point::new(angle.cos(), angle.sin()))).collect()
}

/// Whether `p` lies inside a polygon, by the even-odd rule.
pub fn encloses(outline: &[Point], p: Point) -> bool {
    let passes_right =
        |[a, b]: &[Point; 2]| (a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x);
    sides(outline).filter(passes_right).count() % 2 == 1
}

/// The height of a left-to-right polyline at `x`. It is level beyond its ends.
#[inline]
pub fn height_at(line: &[Point], x: f64) -> f64 {
    let right = line.partition_point(|p| p.x <= x);
    if right == 0 || right == line.len() {
        return line[right.saturating_sub(1)].y;
    }
    let (a, b) = (line[right - 1], line[right]);
    a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x)
}

/// The fewest points of a stroke that stay within `tolerance` of it, by Douglas and Peucker's rule.
pub fn simplified(stroke: &[Point], tolerance: f64) -> Vec<Point> {
    /// The rule takes quadratic time on a zigzag, so a long stroke is taken in parts.
    const PART: usize = 4096;
    let Some(last) = stroke.len().checked_sub(1) else { return Vec::new() };
    let mut open: Vec<[usize; 2]> = (0..last).step_by(PART).map(|from| [from, last.min(from + PART)]).rev().collect();
    let mut kept = vec![stroke[0]];
    while let Some([from, to]) = open.pop() {
        let distances =
            (from + 1..to).map(|index| (index, distance_to_segment(stroke[index], [stroke[from], stroke[to]])));
        match distances.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, distance)) if distance > tolerance => open.extend([[index, to], [from, index]]),
            _ => kept.push(stroke[to]),
        }
    }
    kept
}

/// A stroke from left to right, without the parts in which it turns back.
pub fn rightward(mut stroke: Vec<Point>) -> Vec<Point> {
    if stroke.first().map(|point| point.x) > stroke.last().map(|point| point.x) {
        stroke.reverse();
    }
    stroke.dedup_by(|next, kept| next.x < kept.x || next == kept);
    stroke
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fault_belongs_to_its_right_side_and_the_ends_are_level() {
        let line = [Point::new(1.0, 1.0), Point::new(3.0, 2.0), Point::new(3.0, 5.0)];
        assert_eq!([0.0, 2.0, 3.0, 9.0].map(|x| height_at(&line, x)), [1.0, 1.5, 5.0, 5.0]);
    }

    #[test]
    fn clipping_keeps_the_inner_part() {
        let bounds = Bounds::from_size(Point::new(2.0, 2.0));
        let inner = bounds.clip([Point::new(-2.0, 1.0), Point::new(6.0, 1.0)]);
        assert_eq!(inner, Some([Point::new(0.0, 1.0), Point::new(2.0, 1.0)]));
        assert_eq!(bounds.clip([Point::new(-2.0, 3.0), Point::new(6.0, 3.0)]), None);
    }
}

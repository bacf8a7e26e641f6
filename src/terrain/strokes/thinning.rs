//! Turns the many positions of a drag into the few corners of a stroke.

use super::footprint::Segment;

/// A line that follows a drag with few corners.
/// Corners never move once they are set, so what has been drawn stays still under the pointer.
pub(crate) struct ThinnedLine {
    corners: Vec<[f64; 2]>,
    /// The positions since the last corner.
    since_corner: Vec<[f64; 2]>,
    tolerance: f64,
}

impl ThinnedLine {
    /// The line will stray from the drag by a twelfth of the radius, or less than a cell.
    pub fn new(start: [f64; 2], radius: f64) -> Self {
        Self { corners: vec![start], since_corner: Vec::new(), tolerance: (radius / 12.0).max(0.9) }
    }

    pub fn extend_to(&mut self, end: [f64; 2]) {
        let corner = self.corners[self.corners.len() - 1];
        if *self.since_corner.last().unwrap_or(&corner) == end {
            return;
        }
        let shortcut = Segment::new(corner, end);
        if self
            .since_corner
            .iter()
            .any(|&passed| shortcut.squared_distance(passed) > self.tolerance * self.tolerance)
        {
            self.corners.extend(self.since_corner.drain(..).next_back());
        }
        self.since_corner.push(end);
    }

    pub fn points(&self) -> Vec<[f64; 2]> {
        self.corners.iter().chain(self.since_corner.last()).copied().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn thinned(drag: &[[f64; 2]], radius: f64) -> Vec<[f64; 2]> {
        let mut line = ThinnedLine::new(drag[0], radius);
        drag.iter().for_each(|&at| line.extend_to(at));
        line.points()
    }

    #[test]
    fn a_straight_drag_keeps_its_ends_and_a_circle_its_shape() {
        let straight: Vec<_> = (0..=300).map(|x| [f64::from(x), (f64::from(x) * 0.37).round()]).collect();
        assert_eq!(thinned(&straight, 16.0), [[0.0, 0.0], [300.0, 111.0]]);
        assert_eq!(thinned(&[[3.0, 4.0]; 9], 16.0), [[3.0, 4.0]]);
        let there_and_back = [[0.0, 0.0], [20.0, 0.0], [40.0, 0.0], [10.0, 0.0]];
        assert_eq!(thinned(&there_and_back, 16.0), [[0.0, 0.0], [40.0, 0.0], [10.0, 0.0]]);

        let turn = |step| (f64::from(step) * std::f64::consts::TAU / 1000.0).sin_cos();
        let circle: Vec<_> =
            (0..=1000).map(turn).map(|(y, x)| [x, y].map(|at| (80.0 * at).round())).collect();
        let corners = thinned(&circle, 24.0);
        assert!(corners.len() < 25, "{}", corners.len());
        for &at in &circle {
            assert!(corners.array_windows().any(|&[a, b]| Segment::new(a, b).squared_distance(at) <= 4.0));
        }
    }
}

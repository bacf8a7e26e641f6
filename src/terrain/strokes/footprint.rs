//! The cells that a stroke covers, and how near each is to its line.

use crate::{
    grid::{Cell, Grid, Region},
    simd::{dispatch, vectorised},
};
use fearless_simd::{f32x8, f64x8, prelude::*};
use std::ops::Range;

/// Cells are measured this many at a time, so that short rows need no slow tail.
const LANES: usize = 8;

/// The cells round a stroke, each with its nearness to the stroke's line.
///
/// A cell's nearness is 1 − (distance / radius)²: 1 on the line, 0 at the radius and negative beyond.
/// Within the radius it has the same bits in whatever area it is computed.
#[derive(Default)]
pub(crate) struct Footprint {
    /// Each row's first cell, and its part of `nearness`.
    rows: Vec<(Cell, Range<usize>)>,
    nearness: Vec<f32>,
}

impl Footprint {
    /// The part in `area` of all cells within `radius` of any of the lines.
    pub fn new<'a>(lines: impl Iterator<Item = &'a [[f64; 2]]>, radius: f64, area: Region) -> Self {
        // A line of one point is a segment from that point to itself.
        let ends = lines.flat_map(|points| points.iter().zip(&points[usize::from(points.len() > 1)..]));
        let segments: Vec<_> = ends.map(|(&from, &to)| Segment::new(from, to)).collect();
        let mut footprint = Self::default();
        let mut spans = Vec::new();
        dispatch!(simd => {
            for y in area.origin[1]..area.end(1) {
                spans.clear();
                for segment in &segments {
                    spans.extend(segment.span(y as f64, radius, area).map(|span| (segment, span)));
                }
                footprint.add_row(simd, y, radius, &spans);
            }
        });
        footprint
    }

    /// Adds row `y`. `spans` has each segment that comes near it, with the columns in which it does.
    #[inline(always)]
    fn add_row<S: Simd>(&mut self, simd: S, y: i64, radius: f64, spans: &[(&Segment, Range<i64>)]) {
        let Some(first) = spans.iter().map(|(_, span)| span.start).min() else { return };
        let length = spans.iter().map(|(_, span)| span.end - first).max().unwrap_or(0) as usize;
        let offset = self.nearness.len();
        let square = radius * radius;
        let per_square = 1.0 / square;
        self.nearness.resize(offset + length + LANES, -1.0);
        for (segment, span) in spans {
            let (groups, _) =
                self.nearness[offset + (span.start - first) as usize..].as_chunks_mut::<LANES>();
            let mut columns = f64x8::from_fn(simd, |lane| lane as f64) + span.start as f64;
            for group in &mut groups[..((span.end - span.start) as usize).div_ceil(LANES)] {
                let squares = segment.squared_distances(columns, y as f64);
                let (west, east) = ((f64x8::splat(simd, square) - squares) * per_square).split();
                simd.narrow_f64x4(west, east).max(f32x8::from_slice(simd, group)).store_slice(group);
                columns += LANES as f64;
            }
        }
        self.nearness.truncate(offset + length);
        self.rows.push(([first, y], offset..offset + length));
    }

    /// Each row's first cell and nearnesses, from north to south.
    pub fn rows(&self) -> impl Iterator<Item = (Cell, &[f32])> {
        self.rows.iter().map(|(start, part)| (*start, &self.nearness[part.clone()]))
    }

    /// Replaces the grid's values, given each one's cell and nearness. That includes some beyond the radius.
    #[inline(always)]
    pub fn change<T: Copy>(&self, grid: &mut Grid<T>, changed: impl Fn(Cell, T, f32) -> T) {
        vectorised(
            #[inline(always)]
            || {
                for ([first, y], nearness) in self.rows() {
                    let row = grid.row_mut([first, y], nearness.len());
                    for (step, (value, &nearness)) in row.iter_mut().zip(nearness).enumerate() {
                        *value = changed([first.wrapping_add(step as i64), y], *value, nearness);
                    }
                }
            },
        );
    }
}

/// A straight piece of a stroke's line.
pub(super) struct Segment {
    from: [f64; 2],
    /// From its start to its end.
    step: [f64; 2],
    /// One over the squared length, and over the step south. Each is 0 if there is no such length.
    per_square: f64,
    per_row: f64,
}

impl Segment {
    pub fn new(from: [f64; 2], to: [f64; 2]) -> Self {
        let step @ [east, south] = [to[0] - from[0], to[1] - from[1]];
        let inverse = |length: f64| if length.abs() < 1e-12 { 0.0 } else { 1.0 / length };
        Self { from, step, per_square: inverse(east * east + south * south), per_row: inverse(south) }
    }

    #[inline(always)]
    #[cfg(any(feature = "app", test))]
    pub fn squared_distance(&self, [x, y]: [f64; 2]) -> f64 {
        let [east, south] = self.step;
        let [x, y] = [x - self.from[0], y - self.from[1]];
        let share = ((x * east + y * south) * self.per_square).clamp(0.0, 1.0);
        let [x, y] = [x - share * east, y - share * south];
        x * x + y * y
    }

    /// The squared distances of eight cells of a row, which the compiler does not vectorise by itself.
    #[inline(always)]
    fn squared_distances<S: Simd>(&self, x: f64x8<S>, y: f64) -> f64x8<S> {
        let [east, south] = self.step;
        let x = x - self.from[0];
        let y = y - self.from[1];
        let share = ((x * east + y * south) * self.per_square).max(0.0).min(1.0);
        let (x, y) = (x - share * east, f64x8::splat(x.simd, y) - share * south);
        x * x + y * y
    }

    /// The columns of `area` in which row `y` may come within `radius`, with a cell to spare.
    #[inline(always)]
    fn span(&self, y: f64, radius: f64, area: Region) -> Option<Range<i64>> {
        let [east, south] = self.step;
        let y = y - self.from[1];
        let gap = (south.min(0.0) - y).max(y - south.max(0.0)).max(0.0);
        if gap > radius {
            return None;
        }
        let share = |y: f64| (y * self.per_row).clamp(0.0, 1.0);
        let [a, b] = if self.per_row == 0.0 {
            [0.0, east]
        } else {
            [share(y - radius) * east, share(y + radius) * east]
        };
        let half = (radius * radius - gap * gap).sqrt();
        let first = ((self.from[0] + a.min(b) - half - 1.0) as i64).max(area.origin[0]);
        let end = ((self.from[0] + a.max(b) + half + 2.0) as i64).min(area.end(0));
        (first < end).then_some(first..end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        seed::{hash_cell, unit},
        terrain::strokes::{Stroke, Tool},
    };

    #[test]
    fn a_footprint_holds_every_cell_within_the_radius_of_any_segment() {
        let region = Region::new([-30, -20], [61, 45]);
        for case in 0..200 {
            let random = |index: i64, purpose: i64| unit(hash_cell(case, &[index, purpose]));
            // Coarse steps give level, upright and empty segments.
            let grain = [0.01, 1.0, 25.0][case as usize % 3];
            let point =
                |index| [0, 1].map(|axis| ((random(index, axis) - 0.5) * 90.0 / grain).round() * grain);
            let mut stroke = Stroke::new(Tool::Raise, (0..=case as i64 % 5).map(point).collect::<Vec<_>>());
            stroke.radius = 0.5 + (random(0, 2) * 30.0).round() / 2.0;
            let mut found = Grid::blank(region);
            Footprint::new([&stroke.points[..]].into_iter(), stroke.radius, stroke.reach().overlap(&region))
                .change(&mut found, |_, _, nearness| nearness >= 0.0);
            for cell in region.cells() {
                let ends = stroke.points.iter().zip(stroke.points.iter().skip(1).chain(stroke.points.last()));
                let mut squares = ends
                    .map(|(&from, &to)| Segment::new(from, to).squared_distance(cell.map(|at| at as f64)));
                let is_within = squares.any(|square| square <= stroke.radius * stroke.radius);
                assert_eq!(found[cell], is_within, "{stroke:?} at {cell:?}");
            }
        }
    }
}

//! The strokes that change heights.

use super::{Stroke, Strokes, Tool, blur::Blurred, footprint::Footprint};
use crate::{
    grid::{Grid, Region, cell_at},
    simd::vectorised,
};

/// `smooth` works this many cells beyond the map. The heights may reach further, but how far depends
/// on other settings, which must not change the result.
const SMOOTHED_MARGIN: usize = 8;
/// A stroke is blurred in bands of this many rows, so that a long diagonal does not blur its whole box.
const BAND_ROWS: usize = 96;

/// Applies the strokes in order. `flatten` takes its level from the nearest cell of `map`.
pub(crate) fn sculpt(heights: &mut Grid<f32>, strokes: &Strokes, map: Region) {
    strokes.for_each_on(heights.region(), |stroke, footprint| {
        let strength = stroke.strength as f32;
        match stroke.tool {
            Tool::Raise => lift(heights, footprint, strength),
            Tool::Lower => lift(heights, footprint, -strength),
            Tool::Flatten => {
                let level = heights[map.nearest(cell_at(&stroke.points[0].map(|at| at + 0.5)))];
                footprint.change(heights, |_, height, nearness| towards(level, height, nearness, strength));
            }
            Tool::Smooth => smooth(heights, stroke, footprint, map),
            Tool::Deposit | Tool::Erase | Tool::KeepOut => {}
        }
    });
}

fn lift(heights: &mut Grid<f32>, footprint: &Footprint, rise: f32) {
    footprint.change(heights, |_, height, nearness| {
        let lifted = (height + rise * (nearness * nearness)).clamp(0.0, 1.0);
        if nearness > 0.0 { lifted } else { height }
    });
}

/// Pulls a height towards `target`. The pull is full over the inner half of the radius, and eases off from there.
#[inline(always)]
fn towards(target: f32, height: f32, nearness: f32, strength: f32) -> f32 {
    let inward = (nearness * (4.0 / 3.0)).clamp(0.0, 1.0);
    let pull = strength * inward * inward * (3.0 - 2.0 * inward);
    let pulled = if pull < 1.0 { height + (target - height) * pull } else { target };
    if nearness > 0.0 { pulled } else { height }
}

fn smooth(heights: &mut Grid<f32>, stroke: &Stroke, footprint: &Footprint, map: Region) {
    let known = map.grown(SMOOTHED_MARGIN).overlap(&heights.region());
    let strength = stroke.strength as f32;
    let passes = (stroke.radius as u32).clamp(4, 32).ilog2() - 1;
    let clipped = footprint.rows().filter_map(|(start, nearness)| {
        let line = Region::new(start, [nearness.len(), 1]).overlap(&known);
        (line.count() > 0).then(|| (line, &nearness[(line.origin[0] - start[0]) as usize..]))
    });
    let rows: Vec<_> = clipped.collect();
    let blur = |band: &[(Region, _)]| {
        let part = band.iter().fold(band[0].0, |part, (line, _)| part.joined(line));
        Blurred::new(heights, known, part, passes)
    };
    let blurred: Vec<_> = rows.chunks(BAND_ROWS).map(blur).collect();
    vectorised(
        #[inline(always)]
        || {
            for (index, (line, nearness)) in rows.iter().enumerate() {
                let targets = blurred[index / BAND_ROWS].row_from(line.origin);
                let row = heights.row_mut(line.origin, line.size[0]);
                for ((height, &target), &nearness) in row.iter_mut().zip(targets).zip(*nearness) {
                    *height = towards(target, *height, nearness, strength);
                }
            }
        },
    );
}

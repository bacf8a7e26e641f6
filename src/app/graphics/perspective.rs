//! What a perspective camera sees, and how finely.

use crate::{
    grid::Region,
    picture::quadtree::{Altitudes, Quad},
    swarm::Point,
};
use bevy::prelude::*;

/// A tile is split once a painted pixel would cover more screen pixels than this.
const MAX_STRETCH: f32 = 1.25;

/// A perspective camera in map space, which decides what detail the 3-D view needs.
#[derive(Clone, Copy)]
pub(super) struct PerspectiveView {
    pub clip_from_map: Mat4,
    pub eye: Vec3,
    /// The physical pixels that a cell covers at a distance of one cell.
    pub focal_length: f32,
    /// The world position of map space's origin.
    pub origin: Point,
}

impl PerspectiveView {
    /// The lowest and highest corner of the box over `cells`.
    fn bounds(&self, cells: Region, [low, high]: [f32; 2]) -> [Vec3; 2] {
        let [west, north] = [0, 1].map(|axis| (cells.origin[axis] as f64 - self.origin[axis]) as f32);
        let [width, depth] = cells.size.map(|side| side as f32);
        [Vec3::new(west, -north - depth, low), Vec3::new(west + width, -north, high)]
    }

    /// Whether the box over `cells` and between `altitudes` may be on the screen. It errs towards true.
    pub fn sees(&self, cells: Region, altitudes: [f32; 2]) -> bool {
        let [low, high] = self.bounds(cells, altitudes);
        let [x, y, w] = [0, 1, 3].map(|row| self.clip_from_map.row(row));
        [w + x, w - x, w + y, w - y].into_iter().all(|plane| {
            plane.dot(Vec3::select(plane.truncate().cmpgt(Vec3::ZERO), high, low).extend(1.0)) >= 0.0
        })
    }

    /// Whether a tile is on the screen, and so near that its picture would look blurred.
    pub fn wants_finer(&self, tile: Quad, altitudes: &Altitudes) -> bool {
        let cells = tile.region(altitudes.world.region());
        let samples = Region::new([0, 0], [4, 4]).cells().map(|step| {
            let along = |axis: usize| cells.size[axis] as f64 * step[axis] as f64 / 3.0;
            altitudes.around([0, 1].map(|axis| cells.origin[axis] as f64 + along(axis)), 1.0)
        });
        let [low, high] = samples.fold([f32::MAX, 0.0], |[low, high], at| [low.min(at), at.max(high)]);
        // Peaks and pits may lie between the samples.
        let slack = 0.15 * tile.0.chunk_cells() as f32;
        let [least, most] = self.bounds(cells, [low, high]);
        let distance = self.eye.distance(self.eye.max(least).min(most));
        self.focal_length > MAX_STRETCH * tile.0.factor() as f32 * distance
            && self.sees(cells, [low - slack, high + slack])
    }
}

//! What a step costs, and how far each cell is from water on foot.

use super::distance::{RIM, spread};
use crate::{
    grid::{Cell, Grid, Region, shifted, step_length},
    schema::settings,
    shared::Shared,
    terrain::{Biome, SurfaceType, Terrain, flatness},
    water::Rivers,
};
use std::sync::OnceLock;

settings! {
    /// Walking, for the distance to water and for routes.
    WalkingSettings {
        /// The extra cost of a step on the steepest ground. At 2 it costs three steps on the flat.
        slope_cost: f64 = 2.0, 0..=10;
    }
}

/// A map as a walker meets it, with its distances to water once they are asked for.
#[derive(Debug)]
pub(crate) struct Walking {
    terrain: Shared<Terrain>,
    map: Region,
    rivers: Option<Shared<Rivers>>,
    slope_cost: f32,
    grades_roads: bool,
    water_distance: OnceLock<Grid<f32>>,
    #[cfg(feature = "app")]
    ordered: std::sync::Once,
}

impl Walking {
    pub fn new(
        terrain: Shared<Terrain>,
        map: Region,
        rivers: Option<Shared<Rivers>>,
        settings: &WalkingSettings,
        grades_roads: bool,
    ) -> Self {
        Self {
            terrain,
            map,
            rivers,
            slope_cost: settings.slope_cost as f32,
            grades_roads,
            water_distance: OnceLock::new(),
            #[cfg(feature = "app")]
            ordered: std::sync::Once::new(),
        }
    }

    pub fn ground(&self) -> Ground<'_> {
        Ground {
            terrain: &self.terrain,
            map: self.map,
            slope_cost: self.slope_cost,
            rivers: self.rivers.as_deref(),
            grades_roads: self.grades_roads,
        }
    }

    pub fn known_water_distance(&self) -> Option<&Grid<f32>> {
        self.water_distance.get()
    }

    pub fn water_distance(&self) -> &Grid<f32> {
        // Computed outside the lock: a rayon thread that waits inside it could steal a job that wants it too.
        self.water_distance.get().unwrap_or_else(|| {
            let distance = self.ground().water_distance();
            self.water_distance.get_or_init(|| distance)
        })
    }
}

#[cfg(feature = "app")]
impl Shared<Walking> {
    /// Has the distances to water worked out on another thread.
    pub(crate) fn order_water_distance(&self) {
        let walking = self.clone();
        self.ordered.call_once(|| rayon::spawn(move || _ = walking.water_distance()));
    }
}

/// The land of a map, as a walker meets it.
#[derive(Clone, Copy)]
pub(crate) struct Ground<'a> {
    pub terrain: &'a Terrain,
    pub map: Region,
    pub slope_cost: f32,
    pub rivers: Option<&'a Rivers>,
    /// Whether roads are laid as a builder would, and not along the quickest walk.
    pub grades_roads: bool,
}

impl Ground<'_> {
    #[inline]
    pub fn is_land(&self, cell: Cell) -> bool {
        self.map.contains(cell) && self.terrain.biome[cell] != Biome::Water
    }

    /// Half the cost of a unit step on this slope: a step pays for both of its ends.
    #[inline(always)]
    pub(super) fn half_pace(&self, slope: f32) -> f32 {
        0.5 + 0.5 * self.slope_cost * (1.0 - flatness(slope, self.terrain.max_slope))
    }

    #[inline]
    pub fn step_cost(&self, from: Cell, to: Cell) -> f32 {
        let paces = self.half_pace(self.terrain.slope[from]) + self.half_pace(self.terrain.slope[to]);
        step_length([to[0] - from[0], to[1] - from[1]]) * paces
    }

    /// Each cell's walking distance to a river or shore: 0 on them and in open water, and
    /// infinite on a map without water. The grid reaches one cell past the map.
    fn water_distance(&self) -> Grid<f32> {
        // A rim keeps steps from wrapping round to the next row.
        let mut distance = self.sources();
        let half_paces = Grid::from_rows(
            distance.region(),
            #[inline(always)]
            |start, row: &mut [f32]| {
                row.fill(f32::INFINITY);
                let first = shifted(start, [1, 0]);
                if self.map.contains(first) {
                    for (pace, &slope) in
                        row[1..].iter_mut().zip(self.terrain.slope.row(first, self.map.size[0]))
                    {
                        *pace = self.half_pace(slope);
                    }
                    let surface_types = self.terrain.surface_type_row(first, self.map.size[0]);
                    for (pace, &kind) in row[1..].iter_mut().zip(surface_types) {
                        *pace = if kind == SurfaceType::Outside { f32::INFINITY } else { *pace };
                    }
                }
            },
        );
        spread(&mut distance, half_paces.values());
        distance
    }

    fn sources(&self) -> Grid<f32> {
        let (map, width) = (self.map, self.map.size[0]);
        Grid::from_rows(
            map.grown(1),
            #[inline(always)]
            |start, row: &mut [f32]| {
                let first = shifted(start, [1, 0]);
                if !map.contains(first) {
                    return row.fill(RIM);
                }
                row[1..=width].fill(f32::INFINITY);
                for y in (first[1] - 1).max(map.origin[1])..(first[1] + 2).min(map.end(1)) {
                    for shift in 0..3 {
                        let (first, row) = ([first[0], y], &mut row[shift..]);
                        match self.terrain.surface_type_row(first, width) {
                            [] => zero_where(row, self.terrain.biome.row(first, width), |biome| {
                                biome == Biome::Water
                            }),
                            surface_types => zero_where(row, surface_types, |kind| {
                                matches!(kind, SurfaceType::Sea | SurfaceType::Lake)
                            }),
                        }
                    }
                }
                let flows = self.rivers.map_or(&[][..], |rivers| rivers.flow.row(first, width));
                zero_where(&mut row[1..], flows, |flow| flow > 0);
                for (distance, &kind) in row[1..].iter_mut().zip(self.terrain.surface_type_row(first, width))
                {
                    *distance = if kind == SurfaceType::Outside { f32::INFINITY } else { *distance };
                }
                (row[0], row[width + 1]) = (RIM, RIM);
            },
        )
    }
}

#[inline(always)]
fn zero_where<T: Copy>(distances: &mut [f32], values: &[T], is_source: impl Fn(T) -> bool) {
    for (distance, &value) in distances.iter_mut().zip(values) {
        *distance = if is_source(value) { 0.0 } else { *distance };
    }
}

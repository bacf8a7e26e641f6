//! A quick guess at what a stroke does to the land, shown until the real land is ready.
//!
//! The real land has to be eroded and drained again. This only reshapes the old heights, on a coarse grid.

use crate::{
    World,
    grid::{Cell, Grid, Region, cell_at, shifted},
    terrain::strokes::{Strokes, sculpt},
};
use bevy_egui::egui::Color32;

const NEW_WATER: Color32 = Color32::from_rgb(140, 195, 228);
const NEW_LAND: Color32 = Color32::from_rgb(150, 180, 110);
/// A slope of this share of a steep one gets half of the most light. Even a gentle stroke must show.
const SOFTNESS: f32 = 0.25;
/// Light comes in this many steps each way, so that neighbours often have one colour, and share a strip.
const LIGHT_STEPS: f32 = 8.0;

/// The heights under a stroke, on squares of several cells.
pub(super) struct ReliefSketch {
    before: Grid<f32>,
    after: Grid<f32>,
    water_level: f32,
    /// The rise across two squares at which the ground counts as steep.
    steep_rise: f32,
}

impl ReliefSketch {
    /// `world` is as it was before the strokes. They are scaled to the `squares`, which are `side` cells wide.
    pub fn new(world: &World, strokes: &Strokes, squares: Region, side: f64) -> Self {
        let terrain = &world.layers.terrain;
        let mut before = Grid::blank(squares.grown(1));
        // A parallel loop could have to wait for the threads that are generating the map.
        for square in before.region().cells() {
            let middle = cell_at(&square.map(|at| (at as f64 + 0.5) * side));
            before.set(square, terrain.height[world.region().nearest(middle)]);
        }
        let mut after = before.clone();
        sculpt(&mut after, strokes, squares);
        let water_level = world.scenario().terrain.water_level as f32;
        Self { before, after, water_level, steep_rise: 2.0 * side as f32 * terrain.max_slope }
    }

    /// What to lay over the old picture at a square: new water, new land, or a change of light.
    pub fn colour(&self, square: Cell) -> Color32 {
        let was_wet = self.before[square] < self.water_level;
        let is_wet = self.after[square] < self.water_level;
        match (was_wet, is_wet) {
            (true, true) => Color32::TRANSPARENT,
            (false, true) => NEW_WATER,
            (true, false) => NEW_LAND.blend(shading(self.added_light(square))),
            (false, false) => shading(self.added_light(square)),
        }
    }

    /// How much the stroke turns a square towards a sun in the north-west, from −1 to 1.
    fn added_light(&self, square: Cell) -> f32 {
        let rise = |step: Cell| self.after[shifted(square, step)] - self.before[shifted(square, step)];
        let facing = (rise([1, 0]) - rise([-1, 0]) + rise([0, 1]) - rise([0, -1])) / self.steep_rise;
        facing / (SOFTNESS + facing.abs())
    }
}

/// Translucent white for more light, and black for less.
fn shading(light: f32) -> Color32 {
    let strength = (light.abs().min(1.0) * LIGHT_STEPS).round() / LIGHT_STEPS;
    if light > 0.0 { Color32::WHITE } else { Color32::BLACK }.gamma_multiply(0.7 * strength)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Scenario,
        terrain::strokes::{Stroke, Tool},
    };

    #[test]
    fn a_new_hill_is_lit_from_the_north_west_and_a_pit_fills_with_water() {
        let mut scenario = Scenario::default();
        scenario.merge_toml("map = { width = 64, height = 64 }\nterrain.water_level = 0.1").unwrap();
        let world = World::generate(&scenario).unwrap();
        let sketch = |tool: Tool, strength: f64| {
            let mut strokes = Strokes::default();
            strokes.push(Stroke { radius: 12.0, strength, ..Stroke::new(tool, [[32.0, 32.0]]) }).unwrap();
            ReliefSketch::new(&world, &strokes, world.region(), 1.0)
        };
        let hill = sketch(Tool::Raise, 0.2);
        let [sunny, shady] = [[27, 27], [37, 37]].map(|square| hill.colour(square));
        assert!(sunny.r() > 0 && shady.r() == 0 && shady.a() > 0, "{sunny:?} and {shady:?}");
        assert_eq!(hill.colour([5, 5]), Color32::TRANSPARENT);
        assert_eq!(sketch(Tool::Lower, 1.0).colour([32, 32]), NEW_WATER);
    }
}

//! What every recording draws: the map, and a swarm on it.

use crate::{
    picture::{
        Painter, Style, Zoom, draw_shapes,
        marks::{Shapes, Trails},
    },
    schema::Colour,
    swarm::Swarm,
    world::World,
};
use image::{RgbaImage, imageops};

/// Of a larger swarm, only about this many particles are drawn.
const MAX_PARTICLES: usize = 20_000;

/// The map, scaled so that its longer side has this many pixels. A test function has its minima marked.
pub(super) fn background(world: &World, side: u32, style: &Style) -> RgbaImage {
    let map = world.region();
    let pixels_per_cell = f64::from(side) / map.size[0].max(map.size[1]) as f64;
    let [width, height] = map.size.map(|cells| ((cells as f64 * pixels_per_cell).round() as u32).max(1));
    // Zooms are powers of two, so this is the least one that need not be enlarged.
    let painted = Painter::new(world, style).paint_map(Zoom::at_most(pixels_per_cell * 1.99));
    let mut image = imageops::resize(&painted, width, height, imageops::FilterType::Triangle);
    let mut marks = Shapes::default();
    marks.minima(world);
    draw_shapes(&mut image, map, &marks.0, 1.0);
    image
}

/// Adds a swarm's particles and their trails of `trail_length` steps.
/// `colour` gives a particle's colour by its id.
pub(super) fn add_swarm(
    shapes: &mut Shapes,
    swarm: &Swarm<2>,
    trails: &Trails,
    trail_length: usize,
    colour: &dyn Fn(usize) -> Colour,
) {
    let count = swarm.particles.len();
    for (id, position) in swarm.positions().enumerate().take(Trails::PARTICLES) {
        shapes.trail(position, trails.of(id).take(trail_length), colour(id));
    }
    for (id, position) in swarm.positions().enumerate().step_by(count.div_ceil(MAX_PARTICLES)) {
        shapes.particle(position, colour(id), count);
    }
}

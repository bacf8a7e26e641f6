//! A search as an animated GIF, without a window.

mod palette;
mod scoreboard;

use crate::{
    Measures,
    picture::{
        Painter, Style, Zoom, draw_shapes,
        marks::{self, Shapes, Trails, particle_colour},
        territory::TerritoryPicture,
    },
    sites::Report,
    swarm::Swarm,
    world::World,
};
use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};
use image::{RgbaImage, imageops};
use palette::{Palette, UNCHANGED};
use std::io::{self, Write};

const SIDE: usize = 640;
/// A longer search skips iterations to stay within this.
const MAX_FRAMES: u64 = 180;
/// Moving borders change far more pixels than particles do.
const MAX_BALANCING_FRAMES: u64 = 64;
/// In hundredths of a second.
const FRAME_DELAY: u16 = 7;
const LAST_FRAME_DELAY: u16 = 300;
/// Replays the search that gave `report`.
pub(crate) fn write_gif(world: &World, report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let (last, is_balanced) = (result_frame(world, report), report.balance.is_some());
    let background = background(world);
    let mut palette = Palette::new(if is_balanced { &last } else { &background });
    let (width, height) = (last.width() as u16, last.height() as u16);
    let mut encoder = Encoder::new(out, width, height, palette.colours.as_flattened()).map_err(to_io)?;
    encoder.set_repeat(Repeat::Infinite).map_err(to_io)?;
    let mut shown = vec![UNCHANGED; last.len() / 4];
    let mut write_frame = |image: &RgbaImage, delay: u16| {
        let changes = image.pixels().zip(&mut shown).map(|(pixel, shown)| {
            let index = palette.index(pixel.0);
            if std::mem::replace(shown, index) == index { UNCHANGED } else { index }
        });
        let frame = Frame::from_indexed_pixels(width, height, changes.collect::<Vec<_>>(), Some(UNCHANGED));
        encoder.write_frame(&Frame { delay, dispose: DisposalMethod::Keep, ..frame }).map_err(to_io)
    };

    let mut solver = world.solver().map_err(io::Error::other)?;
    let mut trails = Trails::default();
    let (frames, delay) =
        if is_balanced { (MAX_BALANCING_FRAMES, 2 * FRAME_DELAY) } else { (MAX_FRAMES, FRAME_DELAY) };
    let stride = report.iterations.div_ceil(frames).max(1);
    loop {
        let swarm = &solver.swarm;
        // Balanced starts have no layout before their first iteration.
        if swarm.iterations().checked_sub(is_balanced.into()).is_some_and(|run| run.is_multiple_of(stride)) {
            let balancer = solver.balancer.as_ref().filter(|_| is_balanced);
            let territories = balancer.and_then(TerritoryPicture::of_search);
            let shapes = swarm_shapes(swarm, &trails, territories.as_ref());
            let figures = balancer.map(|balancer| balancer.figures.as_slice());
            write_frame(&compose(world, background.clone(), territories, &shapes, figures), delay)?;
        }
        trails.record(swarm.positions());
        if solver.step(&mut world.fitness(), &mut |_| {}).is_some() {
            break;
        }
    }
    write_frame(&last, LAST_FRAME_DELAY)?;
    encoder.into_inner().map(drop).map_err(to_io)
}

fn background(world: &World) -> RgbaImage {
    let map = world.region();
    let fit = SIDE as f64 / map.size[0].max(map.size[1]) as f64;
    let [width, height] = map.size.map(|side| ((side as f64 * fit).round() as u32).max(1));
    let painted = Painter::new(world, &Style::default()).paint_map(Zoom::at_most(fit * 1.99));
    imageops::resize(&painted, width, height, imageops::FilterType::Triangle)
}

fn result_frame(world: &World, report: &Report) -> RgbaImage {
    let territories = TerritoryPicture::of_result(world, report);
    let shapes = Shapes::of_result(world, report, territories.as_ref());
    compose(
        world,
        background(&world.topped_up(report)),
        territories,
        &shapes,
        report.figures_by_flock().as_deref(),
    )
}

fn compose(
    world: &World,
    mut image: RgbaImage,
    territories: Option<TerritoryPicture>,
    shapes: &Shapes,
    figures: Option<&[Measures]>,
) -> RgbaImage {
    if let Some(territories) = territories {
        territories.lay_over(&mut image, world.region());
    }
    draw_shapes(&mut image, world.region(), &shapes.0, 1.0);
    let Some(figures) = figures else { return image };
    let mut whole = RgbaImage::new(image.width(), image.height() + scoreboard::HEIGHT);
    imageops::replace(&mut whole, &image, 0, 0);
    imageops::replace(&mut whole, &scoreboard::paint(image.width(), figures), 0, image.height().into());
    whole
}

fn swarm_shapes(swarm: &Swarm<2>, trails: &Trails, territories: Option<&TerritoryPicture>) -> Shapes {
    const MAX_PARTICLES: usize = 20_000;
    let mut shapes = Shapes::default();
    shapes.borders(territories);
    let colour = |id: usize| particle_colour(swarm.director.order(id), marks::PARTICLE);
    // Flocks hop about their starts, so their trails would be a tangle.
    let trail_length = if territories.is_some() { 0 } else { 3 };
    for (id, position) in swarm.positions().enumerate().take(Trails::PARTICLES) {
        shapes.trail(position, trails.of(id).take(trail_length), colour(id));
    }
    for (id, position) in swarm.positions().enumerate().step_by(swarm.particles.len().div_ceil(MAX_PARTICLES))
    {
        shapes.particle(position, colour(id), swarm.particles.len());
    }
    shapes.leaders(&swarm.director);
    shapes
}

fn to_io(error: EncodingError) -> io::Error {
    match error {
        EncodingError::Io(cause) => cause,
        other => io::Error::other(other),
    }
}

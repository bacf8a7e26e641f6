//! One search as an animated GIF.

use super::{
    animation::{Animation, FRAME_DELAY},
    palette::Palette,
    scene,
    scoreboard::{self, Scores},
};
use crate::{
    cancel::checkpoint,
    picture::{
        Style, draw_shapes,
        marks::{self, Shapes, Trails, colour_of_particle},
        territory::TerritoryPicture,
    },
    sites::{MapLandscape, Report, Solver, balance::Balancer},
    swarm::Strategy,
    world::World,
};
use image::{RgbaImage, imageops};
use std::io::{self, Write};

/// The longer side of the map, in pixels.
const SIDE: u32 = 640;
/// A longer search skips iterations to stay within this many frames.
const MAX_FRAMES: u64 = 180;
/// Balanced starts get fewer, because moving borders change far more pixels than particles do.
const MAX_BALANCING_FRAMES: u64 = 64;

/// Replays the search that gave `report`.
pub(crate) fn write_gif(world: &World, report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let is_balanced = report.balance.is_some();
    let background = scene::background(world, SIDE, &Style::default().under_territories(is_balanced));
    let last = result_frame(world, report);
    let starts: Vec<_> = report.sites.iter().map(|site| marks::site_colour(report, site)).collect();
    let palette = Palette::new(if is_balanced { &last } else { &background }, &starts);
    let mut animation = Animation::new(out, last.dimensions(), palette)?;

    let max_frames = if is_balanced { MAX_BALANCING_FRAMES } else { MAX_FRAMES };
    let delay = if is_balanced { 2 * FRAME_DELAY } else { FRAME_DELAY };
    let stride = report.iterations.div_ceil(max_frames).max(1);
    // Balanced starts have no layout to show before their first iteration.
    let first_iteration = u64::from(is_balanced);
    let mut solver = world.solver().map_err(io::Error::other)?;
    let fitness = world.searched_fitness();
    let mut landscape = MapLandscape::new(world.scenario(), &fitness);
    let mut trails = Trails::default();
    loop {
        checkpoint();
        let since_first = solver.swarm.iterations().checked_sub(first_iteration);
        if since_first.is_some_and(|iterations| iterations.is_multiple_of(stride)) {
            animation.add(&search_frame(world, &background, &solver, &trails, is_balanced), delay)?;
        }
        trails.record(solver.swarm.positions());
        if solver.step(&mut landscape, &mut |_| {}).is_some() {
            break;
        }
    }
    // A test function has no sites to show, so its recording ends on the swarm.
    match world.scenario().function() {
        Some(_) => animation.finish(&search_frame(world, &background, &solver, &Trails::default(), false)),
        None => animation.finish(&last),
    }
}

/// A frame of the running search.
fn search_frame(
    world: &World,
    background: &RgbaImage,
    solver: &Solver,
    trails: &Trails,
    is_balanced: bool,
) -> RgbaImage {
    let balancer = solver.balancer.as_ref().filter(|_| is_balanced);
    let territories = balancer.and_then(TerritoryPicture::of_search);
    let mut shapes = Shapes::default();
    shapes.borders(territories.as_ref());
    // Flocks hop about their starts, and an adaptive swarm about its centre, so their trails would be a tangle.
    let hops = territories.is_some() || world.scenario().swarm.strategy == Strategy::Adaptive;
    let trail_length = if hops { 0 } else { 3 };
    let teams = balancer.map_or(&[][..], Balancer::teams);
    let colour = |id: usize| colour_of_particle(solver.swarm.director.order(id), marks::PARTICLE, teams);
    scene::add_swarm(&mut shapes, &solver.swarm, trails, trail_length, &colour);
    shapes.best_so_far(&solver.swarm.director, teams);
    let scores = balancer.map(|balancer| Scores { starts: &balancer.figures, teams });
    compose(world, background.clone(), territories, &shapes, scores)
}

/// The frame that shows the sites and their routes.
fn result_frame(world: &World, report: &Report) -> RgbaImage {
    let territories = TerritoryPicture::of_result(world, report);
    let shapes = Shapes::of_result(world, report, territories.as_ref());
    let style = Style::default().under_territories(territories.is_some());
    let background = scene::background(&world.with_result(report), SIDE, &style);
    let figures = report.figures_by_flock();
    let team_of = |flock| report.sites.iter().find(|site| site.flock == Some(flock))?.team;
    let teams: Vec<_> = (0..report.sites.len()).map_while(team_of).collect();
    let scores = figures.as_deref().map(|starts| Scores { starts, teams: &teams });
    compose(world, background, territories, &shapes, scores)
}

/// Draws territories and shapes on the map, and puts the figures of balanced starts under it.
fn compose(
    world: &World,
    mut image: RgbaImage,
    territories: Option<TerritoryPicture>,
    shapes: &Shapes,
    scores: Option<Scores<'_>>,
) -> RgbaImage {
    if let Some(territories) = territories {
        territories.lay_over(&mut image, world.region());
    }
    draw_shapes(&mut image, world.region(), &shapes.0, 1.0);
    let Some(scores) = scores else { return image };
    let mut whole = RgbaImage::new(image.width(), image.height() + scoreboard::HEIGHT);
    imageops::replace(&mut whole, &image, 0, 0);
    imageops::replace(
        &mut whole,
        &scoreboard::paint(world.scenario(), image.width(), scores),
        0,
        image.height().into(),
    );
    whole
}

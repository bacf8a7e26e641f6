//! A race as an animated GIF: the swarms side by side, over one chart.

use super::{
    animation::{Animation, FRAME_DELAY},
    lettering,
    palette::{Palette, TEXT},
    plot::{self, Chart, Progress},
    scene,
};
use crate::{
    error::Result,
    picture::{
        Style, draw_shapes,
        marks::{Shapes, Trails, contender_colour},
        tileset::Tile,
    },
    sites::{MapLandscape, race::Contender},
    swarm::{Strategy, Swarm},
    world::World,
};
use image::{RgbaImage, imageops};
use std::io::{self, Write};

/// The longer side of each swarm's map, in pixels.
const SIDE: u32 = 400;
/// The room between the maps and around them, and for the caption above each, in pixels.
const GAP: u32 = 6;
const CAPTION_HEIGHT: u32 = 28;
/// The most frames. Each shows every swarm after the same number of look-ups.
const MAX_FRAMES: u64 = 150;

/// One contender's search.
struct Racer {
    swarm: Swarm<2>,
    trails: Trails,
}

impl Racer {
    fn new(world: &World, contender: &Contender) -> Result<Self> {
        Ok(Self { swarm: contender.swarm_on(world)?, trails: Trails::default() })
    }

    /// Runs until the swarm has made this many look-ups, or has ended.
    fn run_to(&mut self, world: &World, evaluations: u64) {
        while self.swarm.evaluations() < evaluations && self.swarm.director.stop().is_none() {
            self.trails.record(self.swarm.positions());
            self.swarm.evaluate(&mut MapLandscape::of(world), None);
            self.swarm.move_on();
        }
    }
}

/// Where the maps lie in a frame.
struct PanelGrid {
    columns: u32,
    rows: u32,
    map_height: u32,
}

impl PanelGrid {
    /// The pixel at the top left of a contender's caption.
    fn corner(&self, index: usize) -> [u32; 2] {
        let column = index as u32 % self.columns;
        let row = index as u32 / self.columns;
        [GAP + column * (SIDE + GAP), row * (CAPTION_HEIGHT + self.map_height)]
    }

    fn width(&self) -> u32 {
        GAP + self.columns * (SIDE + GAP)
    }

    fn height(&self) -> u32 {
        self.rows * (CAPTION_HEIGHT + self.map_height)
    }
}

/// All that stays the same from frame to frame.
struct RacePainter<'a> {
    world: &'a World,
    contenders: &'a [Contender],
    map: RgbaImage,
    grid: PanelGrid,
    chart: Chart,
    /// Each contender's progress over the whole race.
    curves: Vec<Vec<Progress>>,
}

/// Records one race of up to four contenders.
pub(crate) fn write_race_gif(world: &World, contenders: &[Contender], out: &mut dyn Write) -> io::Result<()> {
    let start = || -> io::Result<Vec<Racer>> {
        contenders.iter().map(|contender| Racer::new(world, contender).map_err(io::Error::other)).collect()
    };
    let budget = u64::from(world.scenario().budget());
    let mut rehearsal = start()?;
    // There is no use in more frames than the smallest swarm has iterations.
    let fewest_particles = rehearsal.iter().map(|racer| racer.swarm.particles.len()).min().unwrap_or(1);
    let frames = budget.div_ceil(fewest_particles as u64).min(MAX_FRAMES);
    let moments: Vec<u64> = (0..=frames).map(|frame| frame * budget / frames).collect();

    // The chart's axes must hold the whole race, so it is run once before anything is drawn.
    let curves = rehearsal.iter_mut().map(|racer| curve(world, racer, &moments)).collect();
    let painter = RacePainter::new(world, contenders, curves);
    for racer in &mut rehearsal {
        racer.run_to(world, u64::MAX);
        racer.trails = Trails::default();
    }
    let last = painter.frame(&rehearsal);

    let mut animation = Animation::new(out, last.dimensions(), Palette::new(&last, &[]))?;
    // A short race is slowed down, so that it can still be followed.
    let delay = FRAME_DELAY * (MAX_FRAMES / frames).min(3) as u16;
    let mut racers = start()?;
    for &evaluations in &moments {
        for racer in &mut racers {
            racer.run_to(world, evaluations);
        }
        animation.add(&painter.frame(&racers), delay)?;
    }
    animation.finish(&last)
}

/// A racer's progress at each of these numbers of look-ups, from its first valid find.
fn curve(world: &World, racer: &mut Racer, moments: &[u64]) -> Vec<Progress> {
    let progress = |&evaluations: &u64| {
        racer.run_to(world, evaluations);
        Some(Progress { evaluations: racer.swarm.evaluations(), best: racer.swarm.best()?.fitness })
    };
    moments.iter().filter_map(progress).collect()
}

impl<'a> RacePainter<'a> {
    fn new(world: &'a World, contenders: &'a [Contender], curves: Vec<Vec<Progress>>) -> Self {
        let map = scene::background(world, SIDE, &Style::default());
        let count = contenders.len() as u32;
        let columns = if count == 4 { 2 } else { count };
        let grid = PanelGrid { columns, rows: count.div_ceil(columns), map_height: map.height() };
        let chart = Chart::new(world, &curves, grid.width(), grid.height());
        Self { world, contenders, map, grid, chart, curves }
    }

    fn frame(&self, racers: &[Racer]) -> RgbaImage {
        let mut shapes = Shapes::default();
        self.chart.add_axes(&mut shapes);
        for (index, (racer, curve)) in racers.iter().zip(&self.curves).enumerate() {
            self.add_caption(&mut shapes, index, racer);
            self.chart.add_curve(&mut shapes, curve, racer.swarm.evaluations(), contender_colour(index));
        }
        let mut frame = lettering::panel(self.grid.width(), self.grid.height() + plot::HEIGHT, &shapes);
        for (index, racer) in racers.iter().enumerate() {
            let mut shapes = Shapes::default();
            // The best find goes under the particles, or it would hide a small swarm that has closed in.
            shapes.best_so_far(&racer.swarm.director, &[]);
            // Trails would be a tangle where particles jump from one sample to the next.
            let jumps =
                matches!(self.contenders[index].swarm.strategy, Strategy::Random | Strategy::Adaptive);
            let trail_length = if jumps { 0 } else { 2 };
            scene::add_swarm(&mut shapes, &racer.swarm, &racer.trails, trail_length, &|_| {
                contender_colour(index)
            });
            let mut map = self.map.clone();
            draw_shapes(&mut map, self.world.region(), &shapes.0, 0.85);
            let [left, top] = self.grid.corner(index);
            let left = left + (SIDE - map.width()) / 2;
            imageops::replace(&mut frame, &map, left.into(), (top + CAPTION_HEIGHT).into());
        }
        frame
    }

    /// Adds a contender's colour and label on the left, and its best find on the right.
    fn add_caption(&self, shapes: &mut Shapes, index: usize, racer: &Racer) {
        const MAX_LETTERS: usize = 31;
        let [left, top] = self.grid.corner(index).map(f64::from);
        let line = top + f64::from(CAPTION_HEIGHT) / 2.0 + 1.0;
        shapes.sprite([left + 7.0, line], 14.0, Tile::BEAD, contender_colour(index).faded(1.0));
        let label: String = self.contenders[index].label.chars().take(MAX_LETTERS).collect();
        lettering::write(shapes, &label, [left + 20.0, line], TEXT);
        if let Some(best) = racer.swarm.best() {
            let reading = self.chart.reading(best.fitness);
            lettering::write(
                shapes,
                &reading,
                [left + f64::from(SIDE) - 10.0 - lettering::width(&reading), line],
                TEXT,
            );
        }
    }
}

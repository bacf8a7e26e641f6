//! How a search is shown: particles, trails, bests, sites and routes, as shapes for any renderer.

pub(crate) use super::{
    colours::{
        BEST, FLOCKS, OPTIMUM, PARTICLE, ROAD, SITE, WAY_TO_WATER, colour_of_particle, contender_colour,
        site_colour, start_colour,
    },
    shapes::{Shape, Shapes},
};

use super::{
    canvas::lightness,
    colours::{INK, WHITE},
    territory::TerritoryPicture,
    tileset::Tile,
};
use crate::{
    grid::{Cell, centre_of},
    resources::{Catalogue, Mark},
    schema::Colour,
    sites::{Report, RouteKind},
    swarm::{Director, Point},
    world::World,
};
use std::collections::VecDeque;

/// How far above its site a badge is drawn, in pixels.
pub(crate) const BADGE_LIFT: f32 = -23.0;

impl Shapes {
    /// One of `count` particles. The more there are, the smaller each is.
    pub fn particle(&mut self, at: Point, colour: Colour, count: usize) {
        self.sprite(at, (110.0 / (count as f32).sqrt()).clamp(4.0, 11.0), Tile::BEAD, colour.faded(1.0));
    }

    #[cfg(feature = "app")]
    pub fn personal_best(&mut self, best: &crate::swarm::Sample, colour: Colour) {
        if best.is_valid() {
            self.sprite(best.position, 10.0, Tile::RING, colour.faded(0.85));
        }
    }

    /// What a running search has so far: its starts, or else its best cell. `teams` has each flock's team, if any.
    pub fn best_so_far(&mut self, director: &Director, teams: &[usize]) {
        if director.is_guided() {
            for (flock, start) in director.sites().iter().enumerate() {
                self.sprite(centre_of(start.cell()), 24.0, Tile::BEAD, WHITE.faded(1.0));
                self.sprite(
                    centre_of(start.cell()),
                    19.0,
                    Tile::mark(Mark::Star),
                    start_colour(flock, teams).faded(1.0),
                );
            }
        } else if let Some(best) = director.best() {
            self.sprite(director.shown_at(&best), 26.0, Tile::mark(Mark::Star), BEST.faded(1.0));
        }
    }

    /// The lines between territories. Those between allies are faint.
    pub fn borders(&mut self, territories: Option<&TerritoryPicture>) {
        let Some(territories) = territories else { return };
        for (lines, width, opacity) in [(&territories.borders, 1.2, 0.65), (&territories.fronts, 2.0, 0.9)] {
            let line =
                |points: &Vec<Point>| Shape::Line { points: points.clone(), width, tint: INK.faded(opacity) };
            self.0.extend(lines.iter().map(line));
        }
    }

    /// Each cluster that `balance.top_up` added, as its kind's mark with a plus. It is for a close look.
    #[cfg(feature = "app")]
    pub fn top_ups(&mut self, report: &Report, catalogue: &Catalogue) {
        for top_up in report.top_ups.iter().flatten() {
            let Some((_, kind)) = catalogue.iter().find(|(name, _)| *name == top_up.resource) else {
                continue;
            };
            let at = centre_of([top_up.x, top_up.y]);
            self.sprite(at, 14.0, Tile::mark(kind.mark), kind.colour.faded(1.0));
            self.nudged(at, [6.0, -6.0], 9.0, Tile::DISC, INK);
            for [x, y] in (-2..=2).flat_map(|step| [[step, 0], [0, step]]) {
                self.nudged(at, [6.0 + x as f32, -6.0 + y as f32], 2.0, Tile::DISC, WHITE);
            }
        }
    }

    /// Each prize, as its kind's mark on a dark medal with a golden rim.
    pub fn prizes(&mut self, report: &Report, catalogue: &Catalogue) {
        for prize in report.prizes.iter().flatten() {
            let Some((_, kind)) = catalogue.iter().find(|(name, _)| *name == prize.resource) else {
                continue;
            };
            let at = centre_of([prize.x, prize.y]);
            for (size, colour) in [(34.0, INK), (31.0, BEST), (25.0, INK)] {
                self.sprite(at, size, Tile::DISC, colour.faded(1.0));
            }
            self.sprite(at, 18.0, Tile::mark(kind.mark), kind.colour.faded(1.0));
        }
    }

    /// Everything that a finished search shows.
    pub fn of_result(world: &World, report: &Report, territories: Option<&TerritoryPicture>) -> Self {
        let mut shapes = Self::default();
        shapes.routes(report, territories.is_some());
        shapes.borders(territories);
        shapes.prizes(report, &world.scenario().resources);
        shapes.sites(report, world);
        shapes
    }

    #[cfg(feature = "app")]
    pub fn optimum(&mut self, cell: Cell) {
        self.sprite(centre_of(cell), 40.0, Tile::SIGHT, OPTIMUM.faded(1.0));
    }

    /// The known minima of the world's test function, if it has one.
    pub fn minima(&mut self, world: &World) {
        let Some(formula) = world.scenario().function() else { return };
        for &point in formula.minima {
            self.sprite(formula.position_of(point), 40.0, Tile::SIGHT, OPTIMUM.faded(1.0));
        }
    }

    /// A trail that fades from `head` back through the earlier positions.
    pub fn trail(&mut self, head: Point, earlier: impl Iterator<Item = Point>, colour: Colour) {
        let mut newer = head;
        for (age, older) in earlier.enumerate() {
            let strength = 1.0 - age as f32 / Trails::LENGTH as f32;
            let width = 1.0 + 1.4 * strength;
            let tint = colour.faded(0.5 * strength * strength);
            self.0.push(Shape::Line { points: vec![newer, older], width, tint });
            newer = older;
        }
    }

    /// Roads, and ways to water. Over territories there are only the roads, as thin pale lines that
    /// cannot be mistaken for borders.
    pub fn routes(&mut self, report: &Report, has_territories: bool) {
        let mut lines = Vec::new();
        for route in &report.routes {
            let points = smooth_line(&route.cells);
            let (width, colour) = match route.kind {
                RouteKind::Road if has_territories => {
                    lines.push(Shape::Line { points, width: 1.3, tint: WHITE.faded(0.7) });
                    continue;
                }
                _ if has_territories => continue,
                RouteKind::Road => (2.4, ROAD),
                _ => (1.8, WAY_TO_WATER),
            };
            // All casings come first, or one road's would cut another where they join.
            self.casing(points.clone(), width);
            lines.push(Shape::Line { points, width, tint: colour.faded(1.0) });
        }
        self.0.extend(lines);
    }

    /// Each site under a badge with its rank, in a ring round its tile or round the cells that its fitness counts.
    pub fn sites(&mut self, report: &Report, world: &World) {
        const RING_CORNERS: u32 = 48;
        let fitness_radius = f64::from(world.scenario().fitness.radius) + 0.5;
        let radius = world.board.as_ref().map_or(fitness_radius, |board| 0.62 * board.tiling.tile_size);
        for (index, site) in report.sites.iter().enumerate().rev() {
            let at = centre_of(site.cell());
            let fill = site_colour(report, site);
            let on_ring = |corner: u32| {
                let (sine, cosine) =
                    libm::sincos(f64::from(corner) * std::f64::consts::TAU / f64::from(RING_CORNERS));
                [at[0] + cosine * radius, at[1] + sine * radius]
            };
            self.cased_line((0..=RING_CORNERS).map(on_ring).collect(), 1.8, WHITE);
            self.sprite(at, 9.0, Tile::BEAD, fill.faded(1.0));
            self.badge(at, index as u32 + 1, fill);
        }
    }

    /// A number below 100 on a disc above a position.
    fn badge(&mut self, at: Point, number: u32, fill: Colour) {
        let digits = if lightness(fill.0.map(f32::from)) > 150.0 { INK } else { WHITE };
        let mut put = |x: f32, size: f32, tile: Tile, colour: Colour| {
            self.nudged(at, [x, BADGE_LIFT], size, tile, colour)
        };
        put(0.0, 30.0, Tile::BEAD, WHITE);
        put(0.0, 25.0, Tile::DISC, fill);
        if number < 10 {
            put(0.0, 15.0, Tile::digit(number), digits);
        } else {
            put(-3.6, 12.0, Tile::digit(number / 10), digits);
            put(3.6, 12.0, Tile::digit(number % 10), digits);
        }
    }
}

/// A line through the midpoints of a route's steps, which keep to the land and take the corners off.
fn smooth_line(cells: &[Cell]) -> Vec<Point> {
    let centres: Vec<Point> = cells.iter().copied().map(centre_of).collect();
    let midpoints = centres.array_windows().map(|[a, b]| [(a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0]);
    centres.first().copied().into_iter().chain(midpoints).chain(centres.last().copied()).collect()
}

/// The recent positions of the first particles.
#[derive(Default)]
pub(crate) struct Trails(VecDeque<Vec<Point>>);

impl Trails {
    const LENGTH: usize = 5;
    /// More trails than this would hide the map.
    pub const PARTICLES: usize = 256;

    /// Takes positions in the order of their ids.
    pub fn record(&mut self, positions: impl Iterator<Item = Point>) {
        self.0.push_front(positions.take(Self::PARTICLES).collect());
        self.0.truncate(Self::LENGTH);
    }

    /// Newest first.
    pub fn of(&self, id: usize) -> impl Iterator<Item = Point> {
        self.0.iter().filter_map(move |positions| positions.get(id).copied())
    }
}

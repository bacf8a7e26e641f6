//! How a search is shown: particles, trails, bests, sites and routes, as shapes for any renderer.

use super::{territory::TerritoryPicture, tileset::Tile};
use crate::{
    grid::centre_of,
    resources::{Catalogue, Mark},
    schema::Colour,
    sites::{Report, RouteKind},
    swarm::{Director, Order, Point},
    world::World,
};
use std::collections::VecDeque;

const INK: Colour = Colour::hex(0x1a1d24);
const WHITE: Colour = Colour::hex(0xffffff);
pub(crate) const PARTICLE: Colour = WHITE;
pub(crate) const BEST: Colour = Colour::hex(0xffd83d);
#[cfg(feature = "app")]
pub(crate) const OPTIMUM: Colour = Colour::hex(0x4df3ff);
pub(crate) const SITE: Colour = Colour::hex(0xe0333f);
pub(crate) const ROAD: Colour = Colour::hex(0xffe9bd);
pub(crate) const WAY_TO_WATER: Colour = Colour::hex(0xc2f4ff);
/// The first eight differ in lightness and along blue to yellow, so that none rests on red against green.
pub(crate) const FLOCKS: [Colour; 12] = [
    Colour::hex(0xff8a1f),
    Colour::hex(0x2f6bff),
    Colour::hex(0xfff04d),
    Colour::hex(0xff8fe0),
    Colour::hex(0x5fe6ff),
    Colour::hex(0xc4122f),
    Colour::hex(0xf5f5f5),
    Colour::hex(0x6a1fb5),
    Colour::hex(0x4dffb8),
    Colour::hex(0x8a5a2b),
    Colour::hex(0xa9b4ff),
    Colour::hex(0x0c7a7a),
];

/// How far above its site a badge is drawn, in pixels.
pub(crate) const BADGE_LIFT: f32 = -23.0;

/// Positions are world coordinates. Sizes are pixels, whatever the zoom.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Sprite { at: Point, nudge: [f32; 2], size: f32, tile: Tile, tint: [u8; 4] },
    Line { points: Vec<Point>, width: f32, tint: [u8; 4] },
}

#[derive(Default)]
pub(crate) struct Shapes(pub Vec<Shape>);

impl Shapes {
    pub fn sprite(&mut self, at: Point, size: f32, tile: Tile, tint: [u8; 4]) {
        self.0.push(Shape::Sprite { at, nudge: [0.0; 2], size, tile, tint });
    }

    /// A line with a dark casing, so that it shows on any ground.
    pub fn cased_line(&mut self, points: Vec<Point>, width: f32, colour: Colour) {
        self.0.push(Shape::Line { points: points.clone(), width: width + 2.0, tint: INK.faded(0.6) });
        self.0.push(Shape::Line { points, width, tint: colour.faded(1.0) });
    }

    pub fn particle(&mut self, at: Point, colour: Colour, count: usize) {
        self.sprite(at, (110.0 / (count as f32).sqrt()).clamp(4.0, 11.0), Tile::BEAD, colour.faded(1.0));
    }

    #[cfg(feature = "app")]
    pub fn personal_best(&mut self, best: &crate::swarm::Sample, colour: Colour) {
        if best.is_valid() {
            self.sprite(best.position, 10.0, Tile::RING, colour.faded(0.85));
        }
    }

    /// What a running search has so far: its starts, or else its best cell.
    pub fn leaders(&mut self, director: &Director) {
        if director.is_guided() {
            for (flock, start) in director.sites().iter().enumerate() {
                self.sprite(centre_of(start.cell()), 24.0, Tile::BEAD, WHITE.faded(1.0));
                self.sprite(
                    centre_of(start.cell()),
                    19.0,
                    Tile::mark(Mark::Star),
                    flock_colour(flock).faded(1.0),
                );
            }
        } else if let Some(best) = director.best() {
            self.sprite(centre_of(best.cell()), 26.0, Tile::mark(Mark::Star), BEST.faded(1.0));
        }
    }

    pub fn borders(&mut self, territories: Option<&TerritoryPicture>) {
        for points in territories.iter().flat_map(|territories| territories.borders.clone()) {
            self.0.push(Shape::Line { points, width: 1.8, tint: INK.faded(0.85) });
        }
    }

    /// Each added cluster, as its kind's mark with a plus.
    pub fn top_ups(&mut self, report: &Report, catalogue: &Catalogue) {
        for top_up in report.top_ups.iter().flatten() {
            let Some((_, kind)) = catalogue.iter().find(|(name, _)| *name == top_up.resource) else {
                continue;
            };
            let at = centre_of([top_up.x, top_up.y]);
            let mut put = |nudge: [f32; 2], size: f32, tile: Tile, colour: Colour| {
                self.0.push(Shape::Sprite { at, nudge, size, tile, tint: colour.faded(1.0) });
            };
            put([0.0; 2], 14.0, Tile::mark(kind.mark), kind.colour);
            put([6.0, -6.0], 9.0, Tile::DISC, INK);
            for nudge in (-2..=2).flat_map(|step| [[step, 0], [0, step]]) {
                put([6.0 + nudge[0] as f32, -6.0 + nudge[1] as f32], 2.0, Tile::DISC, WHITE);
            }
        }
    }

    /// Everything that a finished search shows.
    pub fn of_result(world: &World, report: &Report, territories: Option<&TerritoryPicture>) -> Self {
        let mut shapes = Self::default();
        shapes.borders(territories);
        shapes.routes(report);
        shapes.top_ups(report, &world.scenario().resources);
        shapes.sites(report, world.scenario().fitness.radius);
        shapes
    }

    #[cfg(feature = "app")]
    pub fn optimum(&mut self, cell: crate::Cell) {
        self.sprite(centre_of(cell), 40.0, Tile::SIGHT, OPTIMUM.faded(1.0));
    }

    /// A trail that fades from `head` back through the earlier positions.
    pub fn trail(&mut self, head: Point, earlier: impl Iterator<Item = Point>, colour: Colour) {
        let mut newer = head;
        for (age, older) in earlier.enumerate() {
            let strength = 1.0 - age as f32 / Trails::LENGTH as f32;
            let (width, tint) = (1.0 + 1.4 * strength, colour.faded(0.5 * strength * strength));
            self.0.push(Shape::Line { points: vec![newer, older], width, tint });
            newer = older;
        }
    }

    pub fn routes(&mut self, report: &Report) {
        let mut lines = Self::default();
        for route in &report.routes {
            let (width, colour) =
                if route.kind == RouteKind::Road { (2.4, ROAD) } else { (1.8, WAY_TO_WATER) };
            // The midpoints of the steps keep to the land, and take the corners off.
            let centres: Vec<Point> = route.cells.iter().copied().map(centre_of).collect();
            let midpoints = centres.array_windows().map(|[a, b]| [(a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0]);
            let points = centres.first().copied().into_iter().chain(midpoints).chain(centres.last().copied());
            lines.cased_line(points.collect(), width, colour);
        }
        // All casings come first, or one road's would cut another where they join.
        self.0.extend(lines.0.iter().step_by(2).chain(lines.0.iter().skip(1).step_by(2)).cloned());
    }

    /// Each site with its catchment, under a badge with its rank.
    pub fn sites(&mut self, report: &Report, radius: u32) {
        for (rank, site) in report.sites.iter().enumerate().rev() {
            let (at, fill) = (centre_of(site.cell()), site.flock.map_or(SITE, flock_colour));
            let is_light = 3 * u32::from(fill.0[0]) + 6 * u32::from(fill.0[1]) + u32::from(fill.0[2]) > 1500;
            let digits = if is_light { INK } else { WHITE };
            let on_rim = |step: u32| {
                let (sine, cosine) = libm::sincos(f64::from(step) * std::f64::consts::TAU / 48.0);
                [at[0] + cosine * (f64::from(radius) + 0.5), at[1] + sine * (f64::from(radius) + 0.5)]
            };
            self.cased_line((0..=48).map(on_rim).collect(), 1.8, WHITE);
            self.sprite(at, 9.0, Tile::BEAD, fill.faded(1.0));
            let mut badge = |x: f32, size: f32, tile: Tile, colour: Colour| {
                self.0.push(Shape::Sprite {
                    at,
                    nudge: [x, BADGE_LIFT],
                    size,
                    tile,
                    tint: colour.faded(1.0),
                });
            };
            badge(0.0, 30.0, Tile::BEAD, WHITE);
            badge(0.0, 25.0, Tile::DISC, fill);
            match rank as u32 + 1 {
                number @ ..10 => badge(0.0, 15.0, Tile::digit(number), digits),
                number => {
                    badge(-3.6, 12.0, Tile::digit(number / 10), digits);
                    badge(3.6, 12.0, Tile::digit(number % 10), digits);
                }
            }
        }
    }
}

/// The colour of a particle under this order.
pub(crate) fn particle_colour(order: &Order, lone: Colour) -> Colour {
    order.flock.map_or(lone, |flock| flock_colour(flock.into()))
}

pub(crate) fn flock_colour(flock: usize) -> Colour {
    FLOCKS[flock % FLOCKS.len()]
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

//! The result of a search. It serialises to the document of `run --json`.

use super::{balance::measures::Measures, function::FunctionResult};
use crate::{
    board::Board,
    grid::{Cell, Grid},
    schema::choice,
    sort,
    swarm::{Stop, Strategy},
    terrain::Biome,
    world::World,
};
use serde::{Serialize, Serializer};
use std::sync::Arc;

/// What a search found.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    pub(super) format: u32,
    /// The map's width in cells.
    pub width: u32,
    /// The map's height in cells.
    pub height: u32,
    /// How the swarm searched.
    pub strategy: Strategy,
    /// How many iterations ran.
    pub iterations: u64,
    /// How many times fitness was looked up.
    pub evaluations: u64,
    /// Why the search ended.
    pub stop: Stop,
    /// Best first.
    pub sites: Vec<Site>,
    /// The exhaustive scan's best cell. A lazy search has none.
    pub optimum: Option<Optimum>,
    /// Each site's way to water, and the roads between sites. A lazy search has none, and nor has a board.
    pub routes: Vec<Route>,
    /// Set if the sites are too few or not fair enough: what was reached, and which setting to relax.
    pub shortfall: Option<String>,
    /// What else the user should know.
    pub warnings: Vec<String>,
    /// The world coordinates of the map's north-west cell.
    pub origin: Cell,
    /// The height of the sea, on the scale of a site's `height`.
    pub water_level: f64,
    /// For balanced starts: the best start's figure over the worst's. It is infinite if a start has nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub balance: Option<Measures>,
    /// For balanced starts: the deposits that were added. `balance` and each `territory` include them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub top_ups: Option<Vec<TopUp>>,
    /// Set if the swarm missed an `optimum` that it could have had: which key to raise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub advice: Option<String>,
    /// For balanced starts with `sites.teams`: the teams, in the order of their numbers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub teams: Option<Vec<Team>>,
    /// For balanced starts with `prizes.count`: the deposits to fight over. Each `territory` includes its part of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub prizes: Option<Vec<Prize>>,
    /// From real terrain: the elevations that heights 0 and 1 stand for, in the file's unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub elevation_range: Option<[f32; 2]>,
    /// From real terrain: a cell's side on the ground. It is in metres for a file in degrees, and else in the file's unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell_size: Option<f64>,
    /// After `--best-of`: the seed that was chosen.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) seed: Option<String>,
    /// With `fitness.function`: the lowest point found. There are then no `sites` and no `optimum`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub function: Option<FunctionResult>,
    /// For balanced starts: the territories that were measured, so that no export walks them again.
    #[serde(skip)]
    pub(super) territories: Option<Arc<KnownTerritories>>,
    /// With a board: the board as it is played, with the homes of these starts.
    #[serde(skip)]
    pub(crate) board: Option<Arc<Board>>,
    /// Each cell that a deal or a prize changed, with one bit for each kind that it now holds.
    #[serde(skip)]
    pub(super) changed_resources: Vec<(Cell, u32)>,
}

/// The territories of some starts.
#[derive(Debug, PartialEq)]
pub(super) struct KnownTerritories {
    /// A caller may have changed the report's sites since, and `owners` holds only for these.
    pub starts: Vec<Cell>,
    /// Each cell's start, as an index.
    pub owners: Grid<u8>,
}

impl Report {
    pub(crate) fn cells(&self) -> Vec<Cell> {
        self.sites.iter().map(Site::cell).collect()
    }

    /// Puts the best site first.
    pub(super) fn sort_sites(&mut self) {
        sort::descending(&mut self.sites, |site| site.fitness);
    }

    /// The figures of balanced starts, in the order of their flocks.
    pub(crate) fn figures_by_flock(&self) -> Option<Vec<Measures>> {
        self.balance?;
        let figures = |flock| self.sites.iter().find(|site| site.flock == Some(flock))?.territory;
        (0..self.sites.len()).map(figures).collect()
    }
}

/// A place to settle.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
#[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
pub struct Site {
    /// Its world coordinate, growing east.
    pub x: i64,
    /// Its world coordinate, growing south.
    pub y: i64,
    /// The sum of `terms`.
    pub fitness: f32,
    /// Its biome.
    pub biome: Biome,
    /// Each fitness term's name and weighted value.
    #[serde(serialize_with = "as_object")]
    pub terms: Vec<(String, f32)>,
    /// The kinds within `fitness.radius`, and how many cells hold each.
    #[serde(serialize_with = "as_object")]
    pub resources: Vec<(String, u32)>,
    /// The walking distance to a river or shore, if there is one.
    pub water_distance: Option<f32>,
    /// Whether it can be reached on foot from the best site. A lazy search cannot tell.
    pub reachable: Option<bool>,
    /// The height of its cell, from 0 to 1.
    pub height: f32,
    /// Its place from 0 at the map's first column to 1 at the last.
    pub u: f64,
    /// Its place from 0 at the map's first row to 1 at the last.
    pub v: f64,
    /// Its elevation in the unit of a real heightmap.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub elevation: Option<f32>,
    /// `[east, north]` in the coordinates of a real heightmap.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub geo: Option<[f64; 2]>,
    /// For a balanced start: its figure for each measure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub territory: Option<Measures>,
    /// For a balanced start with `sites.teams`: its team, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub team: Option<usize>,
    /// On a board: the column and row of its tile, from 0. Its `territory` is then in tiles and moves.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tile: Option<[usize; 2]>,
    /// For a balanced start: the flock that found it, whose colour it keeps.
    #[serde(skip)]
    pub(crate) flock: Option<usize>,
    /// For a balanced start: its cells of each kind of resource, in the order of the catalogue or of the board's rules.
    #[serde(skip)]
    pub(crate) kinds: Vec<KindCount>,
}

/// How many cells of a start's land hold one kind of resource.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
pub(crate) struct KindCount {
    pub home: u32,
    /// This includes the home.
    pub territory: u32,
}

impl Site {
    /// Its cell.
    pub fn cell(&self) -> Cell {
        [self.x, self.y]
    }
}

/// Balanced starts that are allies.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Team {
    /// The indices of its sites.
    pub sites: Vec<usize>,
    /// The sums of their figures, but for `rival_walk`, which is the shortest of theirs.
    pub totals: Measures,
}

/// A cluster of deposits that `balance.top_up` added.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TopUp {
    /// The index of the site in whose territory it lies.
    pub site: usize,
    /// The kind's name.
    pub resource: String,
    /// The world coordinate of its middle, growing east.
    pub x: i64,
    /// The world coordinate of its middle, growing south.
    pub y: i64,
    /// Its cells. None of them held the kind before.
    pub cells: Vec<Cell>,
}

/// A rich deposit on a border between rivals.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Prize {
    /// The world coordinate of its middle, growing east.
    pub x: i64,
    /// The world coordinate of its middle, growing south.
    pub y: i64,
    /// The kind's name.
    pub resource: String,
    /// Its cells. None of them held the kind before.
    pub cells: Vec<Cell>,
}

/// The best cell of a map.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Optimum {
    /// Its world coordinate, growing east.
    pub x: i64,
    /// Its world coordinate, growing south.
    pub y: i64,
    /// Its fitness.
    pub fitness: f32,
}

impl Optimum {
    /// It is `None` on a map without land.
    pub(super) fn of(world: &World) -> Option<Self> {
        let ([x, y], fitness) = world.optimum();
        fitness.is_finite().then_some(Self { x, y, fitness })
    }
}

choice! {
    /// Where a route leads.
    pub RouteKind {
        /// From a site to the nearest river or shore.
        Water = "water",
        /// From one site to another.
        Road = "road",
    }
}

/// The cheapest walk between two places.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Route {
    /// Where it leads.
    pub kind: RouteKind,
    /// The index of the site where it starts.
    pub from: usize,
    /// The index of the site where a road ends.
    pub to: Option<usize>,
    /// Its cost, in steps on level ground.
    pub cost: f32,
    /// The cells walked, both ends included.
    pub cells: Vec<Cell>,
}

fn as_object<T: Serialize, S: Serializer>(pairs: &[(String, T)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

/// Such as "site 3" or "sites 1, 2", from indices that count from 0.
pub(super) fn sites_in_words(indices: impl Iterator<Item = usize>) -> Option<String> {
    let ranks: Vec<String> = indices.map(|index| (index + 1).to_string()).collect();
    match ranks.as_slice() {
        [] => None,
        [rank] => Some(format!("site {rank}")),
        _ => Some(format!("sites {}", ranks.join(", "))),
    }
}

/// `value` as a share of `best`, if that means anything.
pub(crate) fn share_of(value: f64, best: f64) -> Option<f64> {
    if value == best { Some(1.0) } else { (best > 0.0 && value.is_finite()).then(|| value / best) }
}

/// A share as a percentage, rounded down so that 100% means the optimum itself.
pub(crate) fn percent(share: f64) -> String {
    format!("{:.1}%", (share * 1000.0).floor() / 10.0)
}

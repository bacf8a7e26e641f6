//! Rivers and roads as links across the sides of cells. Tiles cannot join at their corners.

use crate::{
    cancel::checkpoint,
    grid::{Cell, SIDES, shifted},
    sites::{Report, RouteKind},
    terrain::Biome,
    world::World,
};
use std::collections::HashMap;

/// The widths of a link.
pub(super) const NARROW: u8 = 1;
pub(super) const WIDE: u8 = 2;

/// What crosses each of a cell's [`SIDES`]: 0 for nothing, or a [`NARROW`] or [`WIDE`] link.
pub(super) type Arms = [u8; 4];

/// The rivers or the roads of a map, as the links that leave each cell.
#[derive(Default)]
pub(super) struct Network(HashMap<Cell, Arms>);

impl Network {
    pub fn rivers(world: &World) -> Self {
        /// A stream becomes a river at this multiple of `rivers.threshold`.
        const WIDENING: u32 = 4;
        let map = world.region();
        let mut network = Self::default();
        let Some(rivers) = &world.rivers else { return network };
        let is_water = |cell| world.layers.terrain.biome.get(cell) == Some(Biome::Water);
        let width = |cell| {
            if rivers.flow[cell] / WIDENING > world.scenario().rivers.threshold { WIDE } else { NARROW }
        };
        for cell in map.cells().filter(|&cell| world.is_river(cell) || world.is_lake(cell)) {
            checkpoint();
            let is_outlet = |&next: &Cell| !map.contains(next) || is_water(next) || world.is_outside(next);
            let outlet = || SIDES.map(|side| shifted(cell, side)).into_iter().find(is_outlet);
            let Some(next) = rivers.downstream(cell).or_else(outlet) else { continue };
            if world.is_river(cell) {
                network.join(cell, next, width(cell), |network, bend| {
                    // The bend should be as wet as the next cell, then join a river that goes
                    // the same way, then be free of other rivers, and then lie low.
                    let merges = world.is_river(bend) && rivers.downstream(bend) == Some(next);
                    let height = world.layers.terrain.height.get(bend).map(f32::to_bits);
                    let is_taken = world.is_river(bend) || network.arms(bend) != Arms::default();
                    (is_water(bend) != is_water(next), !merges, is_taken, height)
                });
            } else if world.is_river(next) {
                // This is where a river leaves a lake.
                network.join(cell, next, width(next), |_, bend| !is_water(bend));
            }
        }
        network
    }

    pub fn roads(world: &World, report: &Report, rivers: &Self) -> Self {
        let mut network = Self::default();
        let roads = report.routes.iter().filter(|route| route.kind == RouteKind::Road);
        for &[from, to] in roads.flat_map(|road| road.cells.array_windows()) {
            network.join(from, to, NARROW, |_, bend| {
                let is_blocked = world.scenario().walking.blocks(world.layers.terrain.biome[bend])
                    || world.is_outside(bend);
                (is_blocked, rivers.arms(bend) != Arms::default())
            });
        }
        network
    }

    pub fn arms(&self, cell: Cell) -> Arms {
        self.0.get(&cell).copied().unwrap_or_default()
    }

    /// Links two neighbouring cells. A diagonal step bends through one of the two cells beside it.
    /// It takes one that needs no new link, or else the one with the lower `cost`, or else one that needs only one.
    fn join<C: Ord>(&mut self, from: Cell, to: Cell, width: u8, cost: impl Fn(&Self, Cell) -> C) {
        let rank = |bend: Cell| {
            let is_linked = |end| side_of(bend, end).is_some_and(|side| self.arms(bend)[side] > 0);
            (!(is_linked(from) && is_linked(to)), cost(self, bend), !is_linked(from) && !is_linked(to))
        };
        let bend = match side_of(from, to) {
            Some(_) => to,
            None => std::cmp::min_by_key([to[0], from[1]], [from[0], to[1]], |&bend| rank(bend)),
        };
        for [cell, other] in [[from, bend], [bend, from], [bend, to], [to, bend]] {
            if let Some(side) = side_of(cell, other) {
                let arm = &mut self.0.entry(cell).or_default()[side];
                *arm = width.max(*arm);
            }
        }
    }
}

fn side_of(cell: Cell, neighbour: Cell) -> Option<usize> {
    SIDES.iter().position(|&side| shifted(cell, side) == neighbour)
}

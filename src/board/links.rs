//! Which sides of a tile its river, its road and its shore lie on.

use super::model::Board;

/// Some of a tile's sides, as one bit for each, counted clockwise from north.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sides(pub u8);

impl Sides {
    pub fn iter(self) -> impl Iterator<Item = usize> {
        (0..6).filter(move |side| self.0 >> side & 1 == 1)
    }
}

impl Board {
    /// The sides across which `joins` holds for the next tile.
    fn sides_towards(&self, tile: usize, joins: &dyn Fn(usize) -> bool) -> Sides {
        let is_joined = |&step| self.tiling.follow(tile, step).is_some_and(joins);
        Sides(
            self.tiling
                .sides()
                .iter()
                .enumerate()
                .map(|(side, step)| u8::from(is_joined(step)) << side)
                .sum(),
        )
    }

    /// The sides at which land meets water. Water itself has none.
    pub fn shores(&self, tile: usize) -> Sides {
        let is_wet = |tile: usize| self.is_water(tile) || self.terrain_under_roads(tile) != self[tile].ground;
        self.sides_towards(tile, &|next| is_wet(next) && !is_wet(tile))
    }

    /// Where a river that is drawn as a line leaves a tile. One that fills its tiles is a terrain, and has none.
    pub fn river_sides(&self, tile: usize) -> Option<Sides> {
        let is_line = self[tile].has_river && self.terrain_under_roads(tile) == self[tile].ground;
        is_line.then(|| self.sides_towards(tile, &|next| self[next].has_river || self.is_water(next)))
    }

    /// Where a tile's road leads: to more road, or else into a home.
    pub fn road_sides(&self, tile: usize) -> Option<Sides> {
        self[tile].has_road.then(|| {
            let roads = self.sides_towards(tile, &|next| self[next].has_road);
            let homes = self.sides_towards(tile, &|next| self[next].is_built);
            let gate = homes.iter().next().filter(|_| roads.iter().count() < 2);
            Sides(roads.0 | gate.map_or(0, |side| 1 << side))
        })
    }
}

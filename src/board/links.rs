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
        self.sides_towards(tile, &|next| self.is_wet(next) && !self.is_wet(tile))
    }

    /// Where a river that is drawn as a line leaves a tile. One that fills its tiles is a terrain, and has none.
    pub fn river_sides(&self, tile: usize) -> Option<Sides> {
        let is_line = self[tile].has_river && !self.is_wet(tile);
        is_line.then(|| self.sides_towards(tile, &|next| self[next].has_river || self.is_water(next)))
    }

    /// Where a tile's road leads: to more road, and into a home beside it.
    pub fn road_sides(&self, tile: usize) -> Option<Sides> {
        // Three hexes of road that all touch would make a loop, so the two with the higher indices are not joined.
        let is_loop = |next: usize| {
            let mut shared = self.tiling.beside(tile).filter(|&third| self.tiling.share_a_side(third, next));
            shared.any(|third| self[third].has_road && third < tile.min(next))
        };
        self[tile].has_road.then(|| {
            let roads = self.sides_towards(tile, &|next| self[next].has_road && !is_loop(next));
            let homes =
                self.sides_towards(tile, &|next| self[next].is_built && self[next].resource.is_none());
            Sides(roads.0 | homes.iter().next().map_or(0, |gate| 1 << gate))
        })
    }
}

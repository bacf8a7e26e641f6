//! Walking routes: to water, and between sites.

use super::{Ground, Landmasses, tariff::OnFoot, way::Walk};
use crate::grid::{Cell, Grid, squared_gap};
use pathfinding::prelude::kruskal_indices;
use rayon::prelude::*;

impl Ground<'_> {
    fn walk(&self, start: Cell, least_cost: impl Fn(Cell) -> f32) -> Option<Walk> {
        self.cheapest_way(start, least_cost, &OnFoot)
    }

    pub fn walk_between(&self, from: Cell, to: Cell) -> Option<Walk> {
        (self.is_land(from) && self.is_land(to)).then(|| self.walk(from, |cell| flat_cost(cell, to)))?
    }

    pub fn walk_to_water(&self, start: Cell, distance: &Grid<f32>) -> Option<Walk> {
        distance[start].is_finite().then(|| self.walk(start, |cell| distance[cell]))?
    }

    /// For each site, the index of the first site from which it can be reached on foot.
    pub fn landmasses(&self, sites: &[Cell]) -> Vec<usize> {
        if sites.len() < 2 {
            return vec![0; sites.len()];
        }
        let landmasses = Landmasses::new(&self.terrain.biome, self.map);
        let held: Vec<_> = sites.iter().map(|&site| landmasses.holding(site)).collect();
        let first = |site: usize| held.iter().position(|other| other.is_some() && *other == held[site]);
        (0..sites.len()).map(|site| first(site).unwrap_or(site)).collect()
    }

    /// The fewest roads that join the sites of each landmass, chosen by straight-line distance.
    pub fn roads(&self, sites: &[Cell], landmasses: &[usize]) -> Vec<([usize; 2], Walk)> {
        let count = sites.len();
        let pairs = (0..count).flat_map(|to| (0..to).map(move |from| (from, to)));
        // The pair is part of the weight, so that no tie is left to the library.
        let links: Vec<_> = pairs
            .filter(|&(from, to)| landmasses[from] == landmasses[to])
            .map(|(from, to)| (from, to, (squared_gap(sites[from], sites[to]), from, to)))
            .collect();
        let tree: Vec<_> = kruskal_indices(count, links).collect();
        if self.grades_roads {
            return self.graded_roads(sites, tree.into_iter().map(|(from, to, _)| [from, to]));
        }
        let road = |&(from, to, _): &(usize, usize, _)| {
            Some(([from, to], self.walk_between(sites[from], sites[to])?))
        };
        // The longest come last in the tree. Taken first, they leave no thread idle at the end.
        let mut roads: Vec<_> =
            tree.iter().enumerate().rev().par_bridge().map(|(index, link)| (index, road(link))).collect();
        roads.sort_unstable_by_key(|&(index, _)| index);
        roads.into_iter().filter_map(|(_, road)| road).collect()
    }
}

#[inline]
pub(super) fn flat_cost(from: Cell, to: Cell) -> f32 {
    let (dx, dy) = ((from[0] - to[0]).abs(), (from[1] - to[1]).abs());
    dx.max(dy) as f32 + (std::f32::consts::SQRT_2 - 1.0) * dx.min(dy) as f32
}

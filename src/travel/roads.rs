//! The network of roads between sites.

use super::{a_star::Path, graded_roads::RoadBuilder, landmass::Landmasses, walking::Walking};
use crate::{
    grid::{Cell, Twins, squared_gap, twin_indices},
    parallel,
};
use pathfinding::prelude::kruskal_indices;

/// A road between two sites, which are given by their indices.
pub(crate) struct Road {
    pub ends: [usize; 2],
    pub path: Path,
}

impl Walking {
    /// For each site, the index of the first site from which it can be reached on foot.
    pub fn first_sites_in_reach(&self, sites: &[Cell]) -> Vec<usize> {
        if sites.len() < 2 {
            return vec![0; sites.len()];
        }
        let landmasses = Landmasses::new(self);
        let held: Vec<_> = sites.iter().map(|&site| landmasses.holding(site)).collect();
        let first = |site: usize| held.iter().position(|other| other.is_some() && *other == held[site]);
        (0..sites.len()).map(|site| first(site).unwrap_or(site)).collect()
    }

    /// The fewest roads that join the sites of each landmass, with the twins of those roads.
    /// `landmasses` is the result of [`Self::first_sites_in_reach`].
    pub fn roads(&self, sites: &[Cell], landmasses: &[usize], twins: &Twins) -> Vec<Road> {
        let links = with_twins(&spanning_tree(sites, landmasses), sites, twins);
        if !twins.symmetry.is_exact() {
            // The sectors differ by a cell here and there, so each twin has to find its own way.
            let links: Vec<_> = links.concat().into_iter().map(|ends| vec![ends]).collect();
            return self.lay(&links, sites, twins);
        }
        self.lay(&links, sites, twins)
    }

    /// Finds a way for the first link of each set, and copies it to the others.
    fn lay(&self, links: &[Vec<[usize; 2]>], sites: &[Cell], twins: &Twins) -> Vec<Road> {
        // The quickest walks do not depend on each other. A graded road can use those laid before it.
        if !self.grades_roads || links.is_empty() {
            let roads = parallel::map(links, |set| {
                let [from, to] = set[0];
                Some(self.copies(self.walk_between(sites[from], sites[to])?.cells, set, twins))
            });
            return roads.into_iter().flatten().flatten().collect();
        }
        let mut builder = RoadBuilder::new(self);
        let mut roads = Vec::new();
        for set in links {
            let [from, to] = set[0];
            let Some(cells) = builder.plan(sites[from], sites[to]) else { continue };
            for road in self.copies(cells, set, twins) {
                builder.pave(&road.path.cells);
                roads.push(road);
            }
        }
        roads
    }

    /// A road with these cells for the first of `set`, and its images for the links in the other sectors.
    fn copies(&self, mut cells: Vec<Cell>, set: &[[usize; 2]], twins: &Twins) -> Vec<Road> {
        let [from, to] = set[0];
        if let Some(sector) = set.iter().position(|&ends| ends == [to, from]) {
            cells = self.folded(&cells, twins, sector).unwrap_or(cells);
        }
        let mut roads: Vec<Road> = Vec::new();
        for (sector, &ends) in set.iter().enumerate() {
            let cells: Vec<Cell> = cells.iter().map(|&cell| twins.cell(cell, sector)).collect();
            if !roads.iter().any(|road| road.path.cells.iter().rev().eq(&cells)) {
                roads.push(Road { ends, path: Path { cost: self.cost_along(&cells), cells } });
            }
        }
        roads
    }

    /// For a way between a site and its twin in `sector`: the part up to where it meets its own image,
    /// and that image from there on. One such road is its own twin. A way that never meets its image,
    /// as when it passes the centre of a turned map on one side, gives `None`, and gets a second road.
    fn folded(&self, cells: &[Cell], twins: &Twins, sector: usize) -> Option<Vec<Cell>> {
        let image = |cell: Cell| twins.cell(cell, sector);
        let meets_image = |&cell: &Cell| {
            squared_gap(cell, image(cell)) <= 2 && self.step_cost(cell, image(cell)).is_finite()
        };
        let half = &cells[..=cells.iter().position(meets_image)?];
        let mut whole: Vec<Cell> =
            half.iter().copied().chain(half.iter().rev().map(|&cell| image(cell))).collect();
        whole.dedup();
        Some(whole)
    }
}

/// The pairs of sites that join each landmass's sites by the shortest straight lines, shortest first.
fn spanning_tree(sites: &[Cell], landmasses: &[usize]) -> Vec<[usize; 2]> {
    let pairs = (0..sites.len()).flat_map(|to| (0..to).map(move |from| (from, to)));
    // The pair is part of the weight, so that no tie is left to the library.
    let links: Vec<_> = pairs
        .filter(|&(from, to)| landmasses[from] == landmasses[to])
        .map(|(from, to)| (from, to, (squared_gap(sites[from], sites[to]), from, to)))
        .collect();
    kruskal_indices(sites.len(), links).map(|(from, to, _)| [from, to]).collect()
}

/// Each link with its image in every sector. A link that is an image of an earlier one is left out,
/// and a set never has the same link twice unless the symmetry is exact.
fn with_twins(links: &[[usize; 2]], sites: &[Cell], twins: &Twins) -> Vec<Vec<[usize; 2]>> {
    // For each sector, this lists the index of every site's twin there.
    let twin_sites = twin_indices(twins, sites);
    let is_same = |[a, b]: [usize; 2], other: &[usize; 2]| [a, b] == *other || [b, a] == *other;
    let mut sets: Vec<Vec<[usize; 2]>> = Vec::new();
    for &link in links {
        if sets.iter().flatten().any(|other| is_same(link, other)) {
            continue;
        }
        let mut set = Vec::new();
        for twin_of in &twin_sites {
            let image = link.map(|site| twin_of[site]);
            if twins.symmetry.is_exact() || !set.iter().any(|other| is_same(image, other)) {
                set.push(image);
            }
        }
        sets.push(set);
    }
    sets
}

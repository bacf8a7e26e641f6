//! The problem that the flocks solve: candidates on a graph, and an estimate of any layout of them.

use super::{candidate::Candidate, figures::Wealth, graph::Graph, shortlist::Shortlist};
use crate::{
    grid::{Cell, squared_gap},
    swarm::SiteSettings,
    travel::territory::Paces,
    world::World,
};
use rayon::prelude::*;

/// Each start's candidate.
pub(super) type Layout = Vec<usize>;

pub(super) struct Problem {
    pub paces: Paces,
    pub graph: Graph,
    /// The first `count` are the first layout.
    pub candidates: Vec<Candidate>,
    pub count: usize,
    /// In the graph's unit.
    home_reach: u16,
}

/// One start's figures on the graph.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    /// In the order of `Measures`.
    pub measures: [f32; 4],
    /// The mean walk to its land. It is least where the territory is round and the start is in its middle.
    pub mean_walk: f32,
}

/// A layout without one of its starts, which can then be tried anywhere.
pub(super) struct Vacancy {
    start: usize,
    /// For each node, the nearest of the other starts and the walk from it.
    owners: Vec<u8>,
    walks: Vec<u16>,
    holdings: Vec<Holding>,
    rival_walks: Vec<f32>,
}

/// Sums over nodes: area, worth, home worth, and area times walk.
type Holding = [f32; 4];

impl Problem {
    pub fn new(world: &World) -> Option<Self> {
        let (list, paces) = (Shortlist::new(world)?, Paces::new(world.ground()));
        let graph = Graph::new(&paces, &list.land, &Wealth::of(world), world.scenario().sites.count as usize);
        let candidates = list
            .cells
            .par_iter()
            .map(|&cell| Candidate::new(world, &paces, &graph, list.standard, cell))
            .collect();
        let home_reach = (world.scenario().balance.home_reach as f32 / graph.unit) as u16;
        Some(Self { paces, graph, candidates, count: list.count, home_reach })
    }

    pub fn cells(&self, layout: &[usize]) -> Vec<Cell> {
        layout.iter().map(|&candidate| self.candidates[candidate].cell).collect()
    }

    /// Whether `start` would keep the spacing at this candidate.
    pub fn has_room(&self, layout: &[usize], start: usize, candidate: usize, wanted: &SiteSettings) -> bool {
        let gap = |at: usize| squared_gap(self.candidates[at].cell, self.candidates[candidate].cell);
        layout.iter().enumerate().all(|(other, &at)| other == start || wanted.keeps_apart(gap(at)))
    }

    /// The side of a start's share of the land, if that were square.
    pub fn typical_gap(&self) -> f64 {
        (f64::from(self.graph.areas.iter().sum::<f32>()) / self.count as f64).sqrt()
    }

    #[inline(always)]
    fn add(&self, holding: &mut Holding, node: usize, walk: u16, sign: f32) {
        let (area, worth) = (self.graph.areas[node], self.graph.worths[node]);
        let parts = [area, worth, if walk <= self.home_reach { worth } else { 0.0 }, area * f32::from(walk)];
        *holding = std::array::from_fn(|part| holding[part] + sign * parts[part]);
    }

    pub fn vacate(&self, layout: &[usize], start: usize) -> Vacancy {
        let nodes = self.graph.cells.len();
        let (mut owners, mut walks) = (vec![start as u8; nodes], vec![u16::MAX; nodes]);
        let mut rival_walks = vec![f32::INFINITY; layout.len()];
        let others =
            || layout.iter().map(|&at| &self.candidates[at]).enumerate().filter(|(other, _)| *other != start);
        for (other, candidate) in others() {
            for ((owner, walk), &offered) in owners.iter_mut().zip(&mut walks).zip(&candidate.walks) {
                *owner = if offered < *walk { other as u8 } else { *owner };
                *walk = offered.min(*walk);
            }
            for (rival, theirs) in others().take_while(|(rival, _)| *rival < other) {
                let walk = self.walk_between(candidate, theirs);
                (rival_walks[other], rival_walks[rival]) =
                    (rival_walks[other].min(walk), rival_walks[rival].min(walk));
            }
        }
        let mut holdings = vec![[0.0; 4]; layout.len()];
        for (node, (&owner, &walk)) in owners.iter().zip(&walks).enumerate() {
            self.add(&mut holdings[usize::from(owner)], node, walk, 1.0);
        }
        Vacancy { start, owners, walks, holdings, rival_walks }
    }

    /// The same whichever comes first.
    fn walk_between(&self, a: &Candidate, b: &Candidate) -> f32 {
        if a.cell < b.cell { a.walk_to(b, self.graph.unit) } else { b.walk_to(a, self.graph.unit) }
    }

    /// `layout` is the one that was vacated, with any candidate for that start.
    pub fn estimate(&self, vacancy: &Vacancy, layout: &[usize]) -> Vec<Estimate> {
        const RUN: usize = 16;
        let newcomer = &self.candidates[layout[vacancy.start]];
        let (mut holdings, mut rival_walks, mut won) =
            (vacancy.holdings.clone(), vacancy.rival_walks.clone(), [0.0; 4]);
        for (first, (ours, theirs)) in
            (0..).step_by(RUN).zip(newcomer.walks.chunks(RUN).zip(vacancy.walks.chunks(RUN)))
        {
            // Most runs of nodes stay as they are, which one vectorised pass shows.
            if ours.iter().zip(theirs).fold(false, |wins, (ours, theirs)| wins | (ours < theirs)) {
                for (node, (&ours, &theirs)) in
                    (first..).zip(ours.iter().zip(theirs)).filter(|(_, (a, b))| a < b)
                {
                    self.add(&mut won, node, ours, 1.0);
                    self.add(&mut holdings[usize::from(vacancy.owners[node])], node, theirs, -1.0);
                }
            }
        }
        holdings[vacancy.start] = won;
        for (other, &at) in layout.iter().enumerate().filter(|(other, _)| *other != vacancy.start) {
            let walk = self.walk_between(newcomer, &self.candidates[at]);
            for start in [other, vacancy.start] {
                rival_walks[start] = rival_walks[start].min(walk);
            }
        }
        let estimate =
            |(([area, worth, home_worth, walked], rival_walk), &at): ((Holding, f32), &usize)| Estimate {
                measures: [area, worth, home_worth + self.candidates[at].home_error, rival_walk],
                mean_walk: walked * self.graph.unit / area.max(1.0),
            };
        holdings.into_iter().zip(rival_walks).zip(layout).map(estimate).collect()
    }
}

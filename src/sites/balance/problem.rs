//! The problem that the flocks solve: candidates on a graph, and an estimate of any layout of them.

use super::{
    candidate::Candidate,
    estimate::{Estimate, StartEstimate},
    graph::{Graph, Node},
    measures::{Measure, PerMeasure},
    method::Method,
    setup::{Ground, Setup},
    teams::{are_rivals, assign_teams, split_teams, twin_index},
};
use crate::{
    grid::{Cell, Twins, squared_gap},
    swarm::SiteSettings,
    world::World,
};
use std::ops::Range;

/// For each start, the index of the candidate where it stands.
pub(super) type Layout = Vec<usize>;

/// All that a search knows of its map.
///
/// On a symmetric map, starts and candidates are both listed in whole sets of twins. The first start
/// of a set is its *leader*: the search moves only that one, and the others follow.
pub(super) struct Problem {
    pub ground: Ground,
    pub graph: Graph,
    /// The first `count` of these are the first layout.
    pub candidates: Vec<Candidate>,
    /// How many starts a layout has.
    pub count: usize,
    /// How many of them are pinned. Those come first, and never move.
    pub pinned: usize,
    /// The scenario's `sites`, with the spacing that this search keeps.
    pub wanted: SiteSettings,
    pub twins: Twins,
    /// Each start's team. It is empty without teams.
    pub teams: Vec<usize>,
    pub method: Method,
    /// The longest walk within a home, in the graph's unit.
    home_reach: u16,
    /// Whether the cost depends on where territories meet, which takes most of an estimate's time.
    needs_borders: bool,
}

/// A layout without one set of twins, which can then be tried in many places at little cost.
pub(super) struct Vacancy {
    /// The starts that were taken out.
    vacant: Range<usize>,
    nearest: NearestStarts,
    holdings: Vec<Holding>,
    neighbours: Vec<NeighbourWalks>,
}

/// For each node of the graph, the nearest of some starts and the walk from it, in the graph's unit.
struct NearestStarts {
    owners: Vec<u8>,
    walks: Vec<u16>,
}

/// Sums over the nodes that are nearest to one start.
#[derive(Clone, Copy, Default)]
struct Holding {
    area: f32,
    worth: f32,
    home_worth: f32,
    home_room: f32,
    /// The sum of the walks to all of its cells, in the graph's unit.
    total_walk: f32,
}

/// The walks from one start to the nearest others.
#[derive(Clone, Copy)]
struct NeighbourWalks {
    rival: f32,
    ally: f32,
}

impl Problem {
    pub fn new(world: &World, setup: Setup) -> Self {
        let Setup { ground, graph, candidates, count, pinned, spacing, home_reach, method } = setup;
        let scenario = world.scenario();
        let first_layout: Vec<Cell> = candidates[..count].iter().map(|candidate| candidate.cell).collect();
        let teams = assign_teams(&first_layout, scenario.sites.teams as usize, world.twins());
        Self {
            home_reach: (home_reach / graph.unit) as u16,
            needs_borders: !teams.is_empty() || scenario.weight(Measure::Front) > 0.0,
            wanted: SiteSettings { spacing, ..scenario.sites.clone() },
            twins: world.twins().clone(),
            ground,
            graph,
            candidates,
            count,
            pinned,
            teams,
            method,
        }
    }

    pub fn cells(&self, layout: &[usize]) -> Vec<Cell> {
        layout.iter().map(|&candidate| self.candidates[candidate].cell).collect()
    }

    /// A leader and its twins.
    pub fn set_of(&self, leader: usize) -> Range<usize> {
        leader..leader + self.twins.count()
    }

    /// Whether a leader may stand at this candidate. It may roam a turned map, but it cannot cross a
    /// mirror, where it would only swap places with a twin.
    pub fn can_lead(&self, candidate: usize) -> bool {
        !self.twins.symmetry.has_mirrors() || candidate.is_multiple_of(self.twins.count())
    }

    /// A candidate's twins, itself first.
    fn twins_of(&self, candidate: usize) -> impl Iterator<Item = usize> + use<> {
        let sectors = self.twins.count();
        (0..sectors).map(move |steps| twin_index(candidate, steps, sectors))
    }

    /// Moves a leader to a candidate, and its twins to that candidate's twins.
    pub fn place(&self, layout: &mut [usize], leader: usize, candidate: usize) {
        for (start, twin) in layout[leader..].iter_mut().zip(self.twins_of(candidate)) {
            *start = twin;
        }
    }

    /// Whether the layout would keep its spacing with a leader at this candidate.
    pub fn has_room(&self, layout: &[usize], leader: usize, candidate: usize) -> bool {
        let others =
            self.starts_outside(self.set_of(leader)).map(|start| self.candidates[layout[start]].cell);
        self.twins_of(candidate).all(|twin| {
            others
                .clone()
                .all(|other| self.wanted.keeps_apart(squared_gap(other, self.candidates[twin].cell)))
        })
    }

    pub fn starts_outside(&self, set: Range<usize>) -> impl Iterator<Item = usize> + Clone + use<> {
        (0..set.start).chain(set.end..self.count)
    }

    /// The side of a start's share of the land, if that were square, in cells.
    pub fn typical_gap(&self) -> f64 {
        let area: f32 = self.graph.nodes.iter().map(|node| node.area).sum();
        let side = (f64::from(area) / self.count as f64).sqrt();
        match &self.ground {
            Ground::Cells(_) => side,
            Ground::Tiles { board, .. } => side * board.tiling.tile_size,
        }
    }

    /// Takes a leader and its twins out of a layout.
    pub fn vacate(&self, layout: &[usize], leader: usize) -> Vacancy {
        let vacant = self.set_of(leader);
        let others = self.starts_outside(vacant.clone());
        let nearest = self.nearest_starts(layout, others.clone(), leader);
        let mut holdings = vec![Holding::default(); self.count];
        for (node, (&owner, &walk)) in self.graph.nodes.iter().zip(nearest.owners.iter().zip(&nearest.walks))
        {
            self.add(&mut holdings[usize::from(owner)], node, walk, 1.0);
        }
        let mut neighbours = vec![NeighbourWalks { rival: f32::INFINITY, ally: f32::INFINITY }; self.count];
        for one in others.clone() {
            for other in others.clone().take_while(|&other| other < one) {
                self.meet(&mut neighbours, layout, [one, other]);
            }
        }
        Vacancy { vacant, nearest, holdings, neighbours }
    }

    /// The figures of `layout`, which is the one that was vacated, with the vacant starts anywhere.
    pub fn estimate(&self, vacancy: &Vacancy, layout: &[usize]) -> Estimate {
        let vacant = vacancy.vacant.clone();
        let newcomers = self.nearest_starts(layout, vacant.clone(), vacant.start);
        let holdings = self.holdings_with(vacancy, &newcomers);
        let mut neighbours = vacancy.neighbours.clone();
        for newcomer in vacant.clone() {
            for other in self.starts_outside(newcomer..vacant.end) {
                self.meet(&mut neighbours, layout, [newcomer, other]);
            }
        }
        let start_estimate = |start: usize| {
            let holding = holdings[start];
            let candidate = &self.candidates[layout[start]];
            let measures = PerMeasure::from_fn(|measure| match measure {
                Measure::Area => holding.area,
                Measure::Worth => holding.worth,
                // A home was also summed cell by cell, and `graph_error` is what the nodes miss of that.
                Measure::HomeWorth => holding.home_worth + candidate.home_worth.graph_error,
                Measure::RivalWalk => neighbours[start].rival,
                Measure::HomeRoom => holding.home_room + candidate.home_room.graph_error,
                Measure::Front => 0.0,
            });
            let mean_walk = holding.total_walk * self.graph.unit / holding.area.max(1.0);
            StartEstimate { measures, mean_walk, ally_walk: neighbours[start].ally }
        };
        let mut estimate = Estimate {
            starts: (0..self.count).map(start_estimate).collect(),
            penalty: layout.iter().map(|&at| self.candidates[at].penalty).sum(),
            split_teams: 0,
        };
        if self.needs_borders {
            self.add_borders(&mut estimate, &vacancy.nearest, &newcomers);
        }
        estimate
    }

    /// The figures of a whole layout, with its fronts even if they do not count.
    pub fn estimate_whole(&self, layout: &[usize]) -> Estimate {
        let vacancy = self.vacate(layout, 0);
        let mut estimate = self.estimate(&vacancy, layout);
        if !self.needs_borders {
            self.add_borders(
                &mut estimate,
                &vacancy.nearest,
                &self.nearest_starts(layout, self.set_of(0), 0),
            );
        }
        estimate
    }

    /// A node that none of `starts` reaches goes to `fallback`, at the longest walk that there is.
    fn nearest_starts(
        &self,
        layout: &[usize],
        starts: impl Iterator<Item = usize>,
        fallback: usize,
    ) -> NearestStarts {
        let mut owners = vec![fallback as u8; self.graph.nodes.len()];
        let mut walks = vec![u16::MAX; self.graph.nodes.len()];
        for start in starts {
            let offers = &self.candidates[layout[start]].walks;
            for ((owner, walk), &offered) in owners.iter_mut().zip(&mut walks).zip(offers) {
                *owner = std::hint::select_unpredictable(offered < *walk, start as u8, *owner);
                *walk = offered.min(*walk);
            }
        }
        NearestStarts { owners, walks }
    }

    /// Every start's holding, once the newcomers have taken the nodes that they are nearer to.
    fn holdings_with(&self, vacancy: &Vacancy, newcomers: &NearestStarts) -> Vec<Holding> {
        const CHUNK: usize = 16;
        let mut holdings = vacancy.holdings.clone();
        let mut won = vec![Holding::default(); vacancy.vacant.len()];
        let chunks = newcomers.walks.chunks(CHUNK).zip(vacancy.nearest.walks.chunks(CHUNK));
        for (first, (new_walks, old_walks)) in (0..).step_by(CHUNK).zip(chunks) {
            let pairs = new_walks.iter().zip(old_walks);
            // Most chunks of nodes stay as they are, which one vectorised pass shows.
            if !pairs.clone().fold(false, |changes, (new, old)| changes | (new < old)) {
                continue;
            }
            for (index, (&new, &old)) in (first..).zip(pairs).filter(|(_, (new, old))| new < old) {
                let node = &self.graph.nodes[index];
                self.add(
                    &mut won[usize::from(newcomers.owners[index]) - vacancy.vacant.start],
                    node,
                    new,
                    1.0,
                );
                self.add(&mut holdings[usize::from(vacancy.nearest.owners[index])], node, old, -1.0);
            }
        }
        holdings[vacancy.vacant.clone()].copy_from_slice(&won);
        holdings
    }

    /// Adds a node at this walk to a holding, or takes it away if `sign` is −1.
    #[inline(always)]
    fn add(&self, holding: &mut Holding, node: &Node, walk: u16, sign: f32) {
        let sign_at_home = if walk <= self.home_reach { sign } else { 0.0 };
        holding.area += sign * node.area;
        holding.worth += sign * node.worth;
        holding.home_worth += sign_at_home * node.worth;
        holding.home_room += sign_at_home * node.room;
        holding.total_walk += sign * (node.area * f32::from(walk));
    }

    /// Notes the walk between two starts, for each of them to which the other is the nearest so far.
    fn meet(&self, neighbours: &mut [NeighbourWalks], layout: &[usize], pair: [usize; 2]) {
        let [one, other] = pair.map(|start| &self.candidates[layout[start]]);
        let walk = one.walk_to(other, self.graph.unit);
        for start in pair {
            let NeighbourWalks { rival, ally } = &mut neighbours[start];
            let nearest = if are_rivals(&self.teams, pair) { rival } else { ally };
            *nearest = nearest.min(walk);
        }
    }

    /// Fills in the fronts, and how many teams are split.
    fn add_borders(&self, estimate: &mut Estimate, others: &NearestStarts, newcomers: &NearestStarts) {
        let owner = |node: usize| {
            if newcomers.walks[node] < others.walks[node] {
                newcomers.owners[node]
            } else {
                others.owners[node]
            }
        };
        let owners: Vec<u8> = (0..self.graph.nodes.len()).map(owner).collect();
        let mut touching_allies = Vec::new();
        for &(nodes, sides) in &self.graph.shared_sides {
            let pair = nodes.map(|node| usize::from(owners[usize::from(node)]));
            if pair[0] == pair[1] {
                continue;
            }
            if are_rivals(&self.teams, pair) {
                pair.into_iter()
                    .for_each(|start| estimate.starts[start].measures[Measure::Front] += sides as f32);
            } else if touching_allies.last() != Some(&pair) {
                touching_allies.push(pair);
            }
        }
        estimate.split_teams = split_teams(&self.teams, touching_allies).len();
    }
}

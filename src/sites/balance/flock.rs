//! A few particles that look for a better place for one start.

use super::{
    candidate::{Candidate, HomeFigure},
    measures::Measure,
    problem::Problem,
};
use crate::{
    grid::{centre_of, squared_gap},
    scenario::Scenario,
    seed::{combine, unit},
    swarm::{Order, Point, Turn, squared_distance},
};
use std::ops::Range;

/// The particles of one start. They take turns to scatter round it, and to close in on their best find.
pub(super) struct Flock {
    /// The index of its start in the layout.
    pub start: usize,
    /// The ids of its particles.
    pub members: Range<usize>,
    /// For each member, the candidate that it tries where it lands.
    pub trials: Vec<Option<usize>>,
    /// The best candidate of the latest scattering, while the flock closes in on it.
    pub best_find: Option<usize>,
    /// The candidates that were tried since the flock last scattered.
    tried: Vec<usize>,
}

/// What all flocks go by in one iteration.
pub(super) struct FlightPlan<'a> {
    pub problem: &'a Problem,
    pub layout: &'a [usize],
    pub scenario: &'a Scenario,
    /// How far a flock scatters at most, in cells.
    pub reach: f64,
    /// How far a home may differ from the others and still be worth a visit, as the logarithm of a ratio.
    pub leeway: f64,
}

/// A candidate that a flock's start could move to.
#[derive(Clone, Copy)]
struct Opening {
    candidate: usize,
    position: Point,
    /// The square of how much further a particle would rather fly than try it.
    /// That spares look-ups for homes that cannot match the others.
    squared_detour: f64,
}

impl Flock {
    pub fn new(start: usize, size: usize) -> Self {
        Self {
            start,
            members: start * size..(start + 1) * size,
            trials: vec![None; size],
            best_find: None,
            tried: Vec::new(),
        }
    }

    /// Gives each member its order, and the candidate to try where it lands.
    pub fn send_out(&mut self, plan: &FlightPlan<'_>, turn: &mut Turn<'_>) {
        let position_of = |candidate: usize| centre_of(plan.problem.candidates[candidate].cell);
        let home = position_of(plan.layout[self.start]);
        let mut openings = self.openings(plan, &home);
        if self.best_find.is_none() || openings.len() <= self.tried.len() {
            self.best_find = None;
            self.tried.clear();
        }
        openings.retain(|opening| !self.tried.contains(&opening.candidate));
        for (id, trial) in self.members.clone().zip(&mut self.trials) {
            let order = match self.best_find {
                Some(find) => Order::follow(position_of(find)),
                None => {
                    Order { forgets: true, ..Order::visit(scattered(home, plan.reach, turn.random_bits(id))) }
                }
            };
            let opening = take_nearest(&mut openings, &turn.landing(id, &order));
            *trial = opening.map(|opening| opening.candidate);
            self.tried.extend(*trial);
            turn.orders[id] = match opening {
                Some(opening) if !order.pulls => Order { target: opening.position, ..order },
                Some(_) => order,
                None => Order::fly(home),
            };
        }
    }

    /// The candidates within twice the reach that keep the spacing.
    fn openings(&self, plan: &FlightPlan<'_>, home: &Point) -> Vec<Opening> {
        let FlightPlan { problem, layout, reach, leeway, .. } = *plan;
        let wanted = &problem.wanted;
        let range = 2.0 * reach + wanted.spacing;
        let others = problem.starts_outside(problem.set_of(self.start));
        let others_in_range: Vec<_> = others
            .map(|start| problem.candidates[layout[start]].cell)
            .filter(|&cell| squared_distance(&centre_of(cell), home) <= range * range)
            .collect();
        let worth_mismatch = mismatch(plan, Measure::HomeWorth, |candidate| &candidate.home_worth);
        let room_mismatch = mismatch(plan, Measure::HomeRoom, |candidate| &candidate.home_room);
        let opening = |(index, candidate): (usize, &Candidate)| {
            let position = centre_of(candidate.cell);
            let is_open = squared_distance(&position, home) <= 4.0 * reach * reach
                && index != layout[self.start]
                && problem.can_lead(index)
                && others_in_range
                    .iter()
                    .all(|&other| wanted.keeps_apart(squared_gap(other, candidate.cell)));
            is_open.then(|| {
                let drawback =
                    worth_mismatch(candidate) + room_mismatch(candidate) + f64::from(candidate.penalty);
                let excess = drawback / leeway;
                let detour = 0.3 * reach * excess * excess;
                Opening { candidate: index, position, squared_detour: detour * detour }
            })
        };
        problem.candidates.iter().enumerate().filter_map(opening).collect()
    }
}

/// A function that tells how far a candidate's home is from the layout's mean in one measure, as far as
/// that measure counts.
fn mismatch(
    plan: &FlightPlan<'_>,
    measure: Measure,
    figure: fn(&Candidate) -> &HomeFigure,
) -> impl Fn(&Candidate) -> f64 + use<> {
    let FlightPlan { problem, layout, scenario, .. } = plan;
    let mean =
        layout.iter().map(|&at| figure(&problem.candidates[at]).log).sum::<f32>() / layout.len() as f32;
    // Twins match each other wherever they go, so a single set of them has nothing to match.
    let is_one_set = problem.twins.count() > 1 && layout.len() == problem.twins.count();
    let weight = if is_one_set { 0.0 } else { scenario.search_weight(measure).min(1.0) };
    move |candidate| weight * f64::from((figure(candidate).log - mean).abs())
}

/// A random point within `reach` of `home` along each axis. Short hops are the more common.
fn scattered(home: Point, reach: f64, random_bits: u64) -> Point {
    let draw = |purpose: u64| unit(combine(random_bits, purpose));
    let hop = reach * (0.15 + 0.85 * draw(2) * draw(3));
    [0, 1].map(|axis| home[axis] + hop * (2.0 * draw(axis as u64) - 1.0))
}

/// Takes the opening that is nearest to a point, detours included, out of the list.
fn take_nearest(openings: &mut Vec<Opening>, point: &Point) -> Option<Opening> {
    let distances =
        openings.iter().map(|opening| squared_distance(&opening.position, point) + opening.squared_detour);
    let (index, _) = distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(openings.swap_remove(index))
}

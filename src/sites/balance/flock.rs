//! A few particles that look for a better place for one start.

use super::problem::Problem;
use crate::{
    grid::{centre_of, squared_gap},
    seed::{combine, unit},
    swarm::{Order, Point, SiteSettings, Turn, squared_distance},
};
use std::ops::Range;

pub(super) struct Flock {
    pub start: usize,
    pub members: Range<usize>,
    /// For each member, the candidate that it tries where it lands.
    pub trials: Vec<Option<usize>>,
    /// The best find of the latest scattering, which the flock then closes in on.
    pub lead: Option<usize>,
    /// What was tried in that scattering.
    tried: Vec<usize>,
}

/// What all flocks go by in one iteration.
pub(super) struct Brief<'a> {
    pub problem: &'a Problem,
    pub layout: &'a [usize],
    pub wanted: &'a SiteSettings,
    /// How far a flock scatters at most.
    pub reach: f64,
    /// How far a home's worth may stray from the others', as a logarithm.
    pub leeway: f64,
}

impl Flock {
    pub fn new(start: usize, size: usize) -> Self {
        Self {
            start,
            members: start * size..(start + 1) * size,
            trials: vec![None; size],
            lead: None,
            tried: Vec::new(),
        }
    }

    /// The flock takes turns to scatter round its start, and to fly as a swarm towards its best find.
    pub fn send_out(&mut self, brief: &Brief<'_>, turn: &mut Turn<'_>) {
        let candidates = &brief.problem.candidates;
        let home = centre_of(candidates[brief.layout[self.start]].cell);
        let mut open = self.open_places(brief, &home);
        if self.lead.is_none() || open.len() <= self.tried.len() {
            self.lead = None;
            self.tried.clear();
        }
        let lead = self.lead.map(|lead| centre_of(candidates[lead].cell));
        open.retain(|(candidate, ..)| !self.tried.contains(candidate));
        for (id, trial) in self.members.clone().zip(&mut self.trials) {
            let draw = |purpose: u64| unit(combine(turn.random_bits(id), purpose));
            // Short hops are the more common.
            let hop = brief.reach * (0.15 + 0.85 * draw(2) * draw(3));
            let scatter = [0, 1].map(|axis| home[axis] + hop * (2.0 * draw(axis as u64) - 1.0));
            let order = lead.map_or(Order { forgets: true, ..Order::visit(scatter) }, Order::follow);
            let landing = turn.landing(id, &order);
            let remoteness =
                |(_, at, drawback): &(usize, Point, f64)| squared_distance(at, &landing) + drawback;
            let nearest = open.iter().map(remoteness).enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
            let place = nearest.map(|(index, _)| open.swap_remove(index));
            *trial = place.map(|(candidate, ..)| candidate);
            self.tried.extend(*trial);
            turn.orders[id] = match place {
                Some((_, target, _)) if !order.pulls => Order { target, ..order },
                Some(_) => order,
                None => Order::fly(home),
            };
        }
    }

    /// The candidates that keep the spacing, each with its place and, as a squared distance, how
    /// much further a particle would fly to avoid it. That spares look-ups for homes that cannot match.
    fn open_places(&self, brief: &Brief<'_>, home: &Point) -> Vec<(usize, Point, f64)> {
        let Brief { problem, layout, wanted, reach, leeway } = *brief;
        let range = 2.0 * reach + wanted.spacing;
        let rivals = layout
            .iter()
            .enumerate()
            .filter(|(start, _)| *start != self.start)
            .map(|(_, &at)| problem.candidates[at].cell);
        let rivals: Vec<_> =
            rivals.filter(|&cell| squared_distance(&centre_of(cell), home) <= range * range).collect();
        let level =
            layout.iter().map(|&at| problem.candidates[at].home_level).sum::<f32>() / layout.len() as f32;
        let places = problem.candidates.iter().enumerate().filter_map(|(index, candidate)| {
            let at = centre_of(candidate.cell);
            let is_open = squared_distance(&at, home) <= 4.0 * reach * reach
                && index != layout[self.start]
                && rivals.iter().all(|&rival| wanted.keeps_apart(squared_gap(rival, candidate.cell)));
            let mismatch =
                (f64::from((candidate.home_level - level).abs()) + f64::from(candidate.handicap)) / leeway;
            let detour = 0.3 * reach * mismatch * mismatch;
            is_open.then_some((index, at, detour * detour))
        });
        places.collect()
    }
}

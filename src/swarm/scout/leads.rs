//! The places that may be worth a flock's visit, most promising first.

use super::tactics::Tactics;
use crate::swarm::{
    Point, Sample, SiteSettings,
    selection::{greedy, too_close},
    squared_distance,
};
use std::{cmp::Ordering, collections::BinaryHeap};

const PATIENCE: u32 = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Lead<const N: usize> {
    pub sample: Sample<N>,
    /// How many times a flock has searched around it.
    pub visits: u32,
}

struct Ranked<const N: usize> {
    promise: f64,
    lead: Lead<N>,
}

impl<const N: usize> Ord for Ranked<N> {
    fn cmp(&self, other: &Self) -> Ordering {
        let tie =
            || other.lead.sample.best_first(&self.lead.sample).then(other.lead.visits.cmp(&self.lead.visits));
        self.promise.total_cmp(&other.promise).then_with(tie)
    }
}

impl<const N: usize> PartialOrd for Ranked<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<const N: usize> PartialEq for Ranked<N> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<const N: usize> Eq for Ranked<N> {}

pub(super) struct Leads<const N: usize> {
    tactics: Tactics,
    queue: BinaryHeap<Ranked<N>>,
    /// The sites that would be chosen now.
    leaders: Vec<Sample<N>>,
    /// How far the worst leader stands above a typical place.
    relief: f64,
    /// How many times in a row the most promising lead was not taken.
    passed_over: u32,
}

impl<const N: usize> Leads<N> {
    pub fn new(tactics: Tactics) -> Self {
        Self { tactics, queue: BinaryHeap::new(), leaders: Vec::new(), relief: 0.0, passed_over: 0 }
    }

    pub fn add(&mut self, lead: Lead<N>, wanted: &SiteSettings) {
        if lead.sample.is_valid() {
            self.queue.push(Ranked { promise: self.promise(&lead, wanted), lead });
        }
    }

    /// Takes the nearest of the most promising leads, so that a flock works a vein before it
    /// crosses the map. The most promising one is never passed over for long.
    pub fn take_near(&mut self, position: &Point<N>) -> Option<Lead<N>> {
        let mut shortlist: Vec<_> =
            std::iter::from_fn(|| self.queue.pop()).take(self.tactics.shortlist).collect();
        let distance = |index: &usize| squared_distance(&shortlist[*index].lead.sample.position, position);
        let nearest = (0..shortlist.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let chosen = if self.passed_over < PATIENCE { nearest } else { 0 };
        self.passed_over = if chosen == 0 { 0 } else { self.passed_over + 1 };
        let lead = shortlist.swap_remove(chosen).lead;
        self.queue.extend(shortlist);
        Some(lead)
    }

    pub fn take(&mut self) -> Option<Lead<N>> {
        self.queue.pop().map(|ranked| ranked.lead)
    }

    /// Ranks every lead anew against the best finds, which include those that flocks are `working`.
    pub fn rerank(&mut self, working: impl Iterator<Item = Sample<N>>, wanted: &SiteSettings) {
        let mut leads = std::mem::take(&mut self.queue).into_vec();
        let mut samples: Vec<_> = leads.iter().map(|ranked| ranked.lead.sample).chain(working).collect();
        samples.sort_unstable_by(Sample::best_first);
        self.leaders = greedy(&samples, wanted);
        if let Some(worst) = self.leaders.last() {
            self.relief = (worst.fitness - samples[samples.len() / 2].fitness).abs().max(f64::MIN_POSITIVE);
        }
        for ranked in &mut leads {
            ranked.promise = self.promise(&ranked.lead, wanted);
        }
        self.queue = leads.into();
    }

    /// By how much the lead might beat the site that it would replace. Hope fades with each visit.
    fn promise(&self, lead: &Lead<N>, wanted: &SiteSettings) -> f64 {
        let [fresh, visited, fading] = self.tactics.hope;
        let hope = match lead.visits {
            0 => fresh,
            visits => visited - fading * f64::from(visits - 1),
        };
        let rival = self
            .leaders
            .iter()
            .find(|leader| too_close(leader, &lead.sample, wanted))
            .or(self.leaders.last());
        let promise = lead.sample.fitness + hope * self.relief - rival.map_or(0.0, |rival| rival.fitness);
        // A NaN, from infinite values, has no sign that machines agree on.
        promise.max(f64::MIN)
    }
}

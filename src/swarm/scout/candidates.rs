//! The places that may be worth a flock's visit, most promising first.

use super::parameters::Parameters;
use crate::swarm::{Point, Sample, SiteSettings, spacing::SpacedSamples, squared_distance};
use std::{cmp::Ordering, collections::BinaryHeap};

/// The most promising candidate is passed over for a nearer one at most this many times in a row.
const MAX_PASSED_OVER: u32 = 8;

/// A sample near which there may be a peak.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate<const N: usize> {
    pub sample: Sample<N>,
    /// How many times a flock has searched around it.
    pub visits: u32,
}

/// A candidate in the queue. The greatest entry has the highest priority, and ties go to the
/// fitter sample and then to the one with fewer visits.
struct Entry<const N: usize> {
    priority: f64,
    candidate: Candidate<N>,
}

impl<const N: usize> Ord for Entry<N> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.priority
            .total_cmp(&other.priority)
            .then_with(|| other.candidate.sample.best_first(&self.candidate.sample))
            .then_with(|| other.candidate.visits.cmp(&self.candidate.visits))
    }
}

impl<const N: usize> PartialOrd for Entry<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<const N: usize> PartialEq for Entry<N> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<const N: usize> Eq for Entry<N> {}

/// A priority queue of the candidates that no flock is searching.
pub(super) struct CandidateQueue<const N: usize> {
    parameters: Parameters,
    queue: BinaryHeap<Entry<N>>,
    /// The sites that would have been chosen at the latest ranking, best first.
    sites: SpacedSamples<N>,
    /// The gap in fitness between the worst of those sites and the median sample.
    fitness_gap: f64,
    /// How many times in a row the most promising candidate was not taken.
    passed_over: u32,
}

impl<const N: usize> CandidateQueue<N> {
    pub fn new(parameters: Parameters) -> Self {
        let sites = SpacedSamples::default();
        Self { parameters, queue: BinaryHeap::new(), sites, fitness_gap: 0.0, passed_over: 0 }
    }

    /// Adds a candidate, unless its place is ruled out.
    pub fn add(&mut self, candidate: Candidate<N>) {
        if candidate.sample.is_valid() {
            self.queue.push(Entry { priority: self.priority(&candidate), candidate });
        }
    }

    /// Takes the nearest of the most promising candidates, so that a flock searches one vein before
    /// it crosses the map.
    pub fn take_near(&mut self, position: &Point<N>) -> Option<Candidate<N>> {
        let mut shortlist: Vec<_> =
            std::iter::from_fn(|| self.queue.pop()).take(self.parameters.shortlist).collect();
        let distance =
            |&index: &usize| squared_distance(&shortlist[index].candidate.sample.position, position);
        let nearest = (0..shortlist.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let chosen = if self.passed_over < MAX_PASSED_OVER { nearest } else { 0 };
        self.passed_over = if chosen == 0 { 0 } else { self.passed_over + 1 };
        let candidate = shortlist.swap_remove(chosen).candidate;
        self.queue.extend(shortlist);
        Some(candidate)
    }

    /// Takes the most promising candidate.
    pub fn take(&mut self) -> Option<Candidate<N>> {
        self.queue.pop().map(|entry| entry.candidate)
    }

    /// Works out every priority anew. `taken` are the samples of the candidates that flocks are searching.
    pub fn rerank(&mut self, taken: impl Iterator<Item = Sample<N>>, wanted: &SiteSettings) {
        let mut entries = std::mem::take(&mut self.queue).into_vec();
        let mut samples: Vec<_> = entries.iter().map(|entry| entry.candidate.sample).chain(taken).collect();
        samples.sort_unstable_by(Sample::best_first);
        // When every site is pinned, there are none to find. Each candidate then competes only
        // with those near it, and saved scenarios depend on that.
        let limit = if wanted.count == 0 { usize::MAX } else { wanted.count as usize };
        self.sites = SpacedSamples::greedy(&samples, wanted.spacing, limit);
        if let Some(worst) = self.sites.last() {
            let median = samples[samples.len() / 2];
            self.fitness_gap = (worst.fitness - median.fitness).abs().max(f64::MIN_POSITIVE);
        }
        for entry in &mut entries {
            entry.priority = self.priority(&entry.candidate);
        }
        self.queue = entries.into();
    }

    /// By how much a peak near the candidate might beat the site that it would replace. That is a
    /// site too close to it, or else the worst one.
    fn priority(&self, candidate: &Candidate<N>) -> f64 {
        let optimism = self.parameters.optimism.after(candidate.visits);
        let assumed_peak = candidate.sample.fitness + optimism * self.fitness_gap;
        let rival = self.sites.first_near(&candidate.sample.position).or(self.sites.last());
        let margin = assumed_peak - rival.map_or(0.0, |rival| rival.fitness);
        // Infinite values can give a NaN, whose sign differs between machines. `max` replaces it.
        margin.max(f64::MIN)
    }
}

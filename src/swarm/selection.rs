//! Picks several well-spaced sites from everything that the swarm has seen.

use super::{
    Objective, Sample, SiteSettings,
    spacing::{SpacedSamples, too_close},
};
use crate::sort;

/// Past this many samples the archive thins its worse part, which bounds memory.
const ARCHIVE_LIMIT: usize = 1 << 21;

/// The valid samples that a search has seen.
#[derive(Default)]
pub(super) struct Archive<const N: usize>(Vec<Sample<N>>);

impl<const N: usize> Archive<N> {
    pub fn add(&mut self, sample: Sample<N>) {
        self.0.push(sample);
        if self.0.len() == ARCHIVE_LIMIT {
            // The best quarter stays whole, and one in four of the others.
            let ranked = self.ranked().into_iter().enumerate();
            self.0 = ranked
                .filter(|(rank, _)| *rank < ARCHIVE_LIMIT / 4 || rank % 4 == 0)
                .map(|(_, kept)| kept)
                .collect();
        }
    }

    /// The distinct samples, best first.
    fn ranked(&self) -> Vec<Sample<N>> {
        let mut ranked = self.0.clone();
        ranked.sort_unstable_by(Sample::best_first);
        ranked.dedup();
        ranked
    }

    /// The sites, pins included and best first. The spacing always holds; the count and the tolerance may not.
    ///
    /// `wanted.count` is the number of sites to add to the pins. No sample in the archive is too close to a pin.
    pub fn select(&self, wanted: &SiteSettings, pins: &[Sample<N>]) -> Vec<Sample<N>> {
        let ranked = if wanted.count > 0 { self.ranked() } else { Vec::new() };
        let first_choice = match greedy(&ranked, wanted) {
            sites if sites.len() == wanted.count as usize => sites,
            sites => std::cmp::max_by_key(packed(&ranked, wanted), sites, Vec::len),
        };
        let mut sites = match wanted.objective {
            _ if first_choice.len() < wanted.count.max(1) as usize => first_choice,
            Objective::Total => best_total(&ranked, wanted, first_choice),
            Objective::Fair | Objective::Balanced => fairest(&ranked, wanted, pins, first_choice),
        };
        sites.extend(pins);
        sites.sort_unstable_by(Sample::best_first);
        sites
    }
}

/// Takes each sample in turn that keeps its distance from those already taken, up to `wanted.count`.
fn greedy<'a, const N: usize>(
    samples: impl IntoIterator<Item = &'a Sample<N>>,
    wanted: &SiteSettings,
) -> Vec<Sample<N>> {
    SpacedSamples::greedy(samples, wanted.spacing, wanted.count as usize).into_vec()
}

/// Packs sites from one corner, and then moves each to the best place that the others leave free.
/// This fits more sites than greedy picking does when the best places leave no room for the rest.
fn packed<const N: usize>(ranked: &[Sample<N>], wanted: &SiteSettings) -> Vec<Sample<N>> {
    let mut in_rows = ranked.to_vec();
    sort::by(&mut in_rows, Sample::scan_order);
    let mut sites = greedy(&in_rows, wanted);
    for index in (0..sites.len()).rev() {
        let is_free = |sample: &&Sample<N>| {
            sites.iter().enumerate().all(|(other, site)| {
                other == index || !too_close(&site.position, &sample.position, wanted.spacing)
            })
        };
        sites[index] = ranked.iter().find(is_free).copied().unwrap_or(sites[index]);
    }
    sites
}

/// Greedy picking can let one site block two good ones, so it is retried with each of the best
/// samples placed first.
fn best_total<const N: usize>(
    ranked: &[Sample<N>],
    wanted: &SiteSettings,
    start: Vec<Sample<N>>,
) -> Vec<Sample<N>> {
    /// Bounds the time that the retries take.
    const COMPARISONS: usize = 100_000_000;
    let total = |sites: &[Sample<N>]| sites.iter().map(|site| site.fitness).sum::<f64>();
    let retries = (COMPARISONS / (ranked.len() * start.len())).min(300);
    ranked.iter().take(retries).fold(start, |best, first| {
        let sites = greedy(std::iter::once(first).chain(ranked), wanted);
        if sites.len() == best.len() && total(&sites) > total(&best) { sites } else { best }
    })
}

/// How far the worst site falls below the best, as a share of the best.
pub(crate) fn spread<const N: usize>(sites: &[Sample<N>]) -> f64 {
    let best = sites.iter().map(|site| site.fitness).fold(f64::NEG_INFINITY, f64::max);
    if best > worst(sites) { (best - worst(sites)) / best.abs() } else { 0.0 }
}

/// The lowest fitness among the sites.
fn worst<const N: usize>(sites: &[Sample<N>]) -> f64 {
    sites.iter().map(|site| site.fitness).fold(f64::INFINITY, f64::min)
}

/// The fair set whose worst site is best, or else the set that is least unfair.
///
/// A band of fitness as wide as the tolerance slides down the ranking, and sites are picked greedily
/// inside it. A site on a rich vein thus moves to the vein's flank until it matches the others.
fn fairest<const N: usize>(
    ranked: &[Sample<N>],
    wanted: &SiteSettings,
    pins: &[Sample<N>],
    start: Vec<Sample<N>>,
) -> Vec<Sample<N>> {
    let spread = |sites: &[Sample<N>]| spread(&[sites, pins].concat());
    let is_fair =
        |sites: &[Sample<N>]| sites.len() == wanted.count as usize && spread(sites) <= wanted.tolerance;
    let mut fair = is_fair(&start).then(|| start.clone());
    let mut top = 0;
    while let Some(ceiling) = ranked.get(top).map(|sample| sample.fitness) {
        let to_beat = fair.as_deref().map_or(f64::NEG_INFINITY, worst);
        if ceiling <= to_beat {
            break;
        }
        let floor = ceiling - wanted.tolerance * ceiling.abs();
        let width = ranked[top..].partition_point(|sample| sample.fitness >= floor);
        let sites = greedy(&ranked[top..top + width], wanted);
        if is_fair(&sites) && worst(&sites) > to_beat {
            fair = Some(sites);
        }
        top += 1 + width / 64;
    }
    fair.unwrap_or_else(|| {
        let attempts =
            (0..ranked.len()).step_by(1 + ranked.len() / 128).map(|top| greedy(&ranked[top..], wanted));
        let full = attempts.filter(|sites| sites.len() == wanted.count as usize);
        full.fold(start, |best, sites| if spread(&sites) < spread(&best) { sites } else { best })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn select(samples: &[(f64, f64)], count: u32, objective: Objective) -> Vec<f64> {
        let archive =
            Archive(samples.iter().map(|&(x, fitness)| Sample { position: [x], fitness }).collect());
        let sites = archive.select(
            &SiteSettings { count, spacing: 10.0, objective, tolerance: 0.05, ..Default::default() },
            &[],
        );
        sites.iter().map(|site| site.position[0]).collect()
    }

    #[test]
    fn two_good_sites_beat_the_best_one_that_blocks_them() {
        assert_eq!(
            select(&[(5.0, 10.0), (0.0, 9.0), (10.0, 8.0), (50.0, 1.0)], 2, Objective::Total),
            [0.0, 10.0]
        );
    }

    #[test]
    fn sites_are_packed_when_the_best_one_leaves_no_room() {
        assert_eq!(select(&[(5.0, 10.0), (0.0, 2.0), (10.0, 1.0)], 2, Objective::Total), [0.0, 10.0]);
    }

    #[test]
    fn a_fair_site_steps_off_its_peak_to_match_the_others() {
        let samples = [(0.0, 20.0), (2.0, 10.2), (30.0, 10.0), (60.0, 3.0), (90.0, 3.0)];
        assert_eq!(select(&samples, 2, Objective::Fair), [2.0, 30.0]);
    }

    #[test]
    fn without_a_fair_set_the_least_unfair_one_is_given() {
        assert_eq!(select(&[(0.0, 20.0), (30.0, 10.0), (60.0, 8.0)], 2, Objective::Fair), [30.0, 60.0]);
    }
}

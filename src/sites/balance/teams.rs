//! Which starts are allies.
//!
//! A layout's teams are a list with each start's team, from 0. Without teams the list is empty.

use crate::{
    grid::{Cell, Twins, centre_of, squared_gap},
    sort,
};
use std::f64::consts::TAU;

/// Whether two different starts are in different teams, as all are without teams.
#[inline]
pub(super) fn are_rivals(teams: &[usize], [one, other]: [usize; 2]) -> bool {
    teams.is_empty() || teams[one] != teams[other]
}

/// The angle of a cell round `centre`, clockwise from north, from 0 to 2π.
pub(super) fn bearing(cell: Cell, centre: [f64; 2]) -> f64 {
    let [x, y] = centre_of(cell);
    libm::atan2(x - centre[0], centre[1] - y).rem_euclid(TAU)
}

/// Cuts a layout into `count` teams as one would a cake. On a symmetric map the slices are twins.
pub(super) fn assign_teams(starts: &[Cell], count: usize, twins: &Twins) -> Vec<usize> {
    if count == 0 {
        return Vec::new();
    }
    let mean =
        |axis: usize| starts.iter().map(|&cell| centre_of(cell)[axis]).sum::<f64>() / starts.len() as f64;
    let centre = if twins.count() > 1 { twins.map.centre() } else { [mean(0), mean(1)] };
    let order = if twins.count() > 1 {
        sector_by_sector(starts, twins)
    } else {
        clockwise(0..starts.len(), starts, centre)
    };
    let slices = |first: usize| {
        let mut teams = vec![0; starts.len()];
        for place in 0..starts.len() {
            teams[order[(first + place) % starts.len()]] = place * count.min(starts.len()) / starts.len();
        }
        teams
    };
    let spread_of_allies = |teams: &Vec<usize>| -> i64 {
        let pairs = (0..starts.len()).flat_map(|one| (0..one).map(move |other| [one, other]));
        pairs
            .filter(|&pair| !are_rivals(teams, pair))
            .map(|[one, other]| squared_gap(starts[one], starts[other]))
            .sum()
    };
    // Slices are mirror images of each other only if the first cut is along a mirror.
    let first_cuts = if twins.symmetry.has_mirrors() { 0..1 } else { 0..starts.len() };
    first_cuts.map(slices).min_by_key(spread_of_allies).unwrap_or_default()
}

/// These starts in clockwise order, from north.
fn clockwise(indices: impl Iterator<Item = usize>, starts: &[Cell], centre: [f64; 2]) -> Vec<usize> {
    let mut order: Vec<usize> = indices.collect();
    sort::ascending(&mut order, |&index| bearing(starts[index], centre));
    order
}

/// The clockwise order on a symmetric map, where a layout lists each start with its twins.
/// The order within one sector is repeated in the others, so that rounding cannot make them differ.
fn sector_by_sector(starts: &[Cell], twins: &Twins) -> Vec<usize> {
    let sectors = twins.count();
    let centre = twins.map.centre();
    let first_of_set = |first: usize| clockwise(first..first + sectors, starts, centre)[0];
    let mut in_sector = clockwise((0..starts.len()).step_by(sectors).map(first_of_set), starts, centre);
    let mut order = Vec::new();
    for sector in 0..sectors {
        order.extend(in_sector.iter().map(|&start| twin_index(start, sector, sectors)));
        // Every second sector is a mirror image, so its starts come in the opposite order.
        if twins.symmetry.has_mirrors() {
            in_sector.reverse();
        }
    }
    order
}

/// In a list of whole sets of twins, the index of the twin that lies `steps` sectors on from `index`.
#[inline]
pub(super) fn twin_index(index: usize, steps: usize, sectors: usize) -> usize {
    index - index % sectors + (index + steps) % sectors
}

/// The teams whose land is in several pieces, given the pairs of starts whose territories touch.
pub(super) fn split_teams(teams: &[usize], touching: impl IntoIterator<Item = [usize; 2]>) -> Vec<usize> {
    let mut pieces: Vec<usize> = (0..teams.len()).collect();
    for pair in touching.into_iter().filter(|&pair| !are_rivals(teams, pair)) {
        let [kept, merged] = pair.map(|start| pieces[start]);
        pieces.iter_mut().filter(|piece| **piece == merged).for_each(|piece| *piece = kept);
    }
    let is_cut_off =
        |&start: &usize| (0..start).any(|ally| teams[ally] == teams[start] && pieces[ally] != pieces[start]);
    let mut split: Vec<usize> = (0..teams.len()).filter(is_cut_off).map(|start| teams[start]).collect();
    split.sort_unstable();
    split.dedup();
    split
}

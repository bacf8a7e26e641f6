//! A*. It is our own because saved routes depend on how ties are settled, which a library is free to change.

use super::{
    Ground,
    chart::{Chart, Spot, stepped},
    frontier::{Frontier, Visit},
    tariff::Tariff,
};
use crate::grid::{CORNERS, Cell, STEPS, shifted, step_length};

/// The cells walked, both ends included, and what they cost.
pub(crate) type Walk = (Vec<Cell>, f32);

impl Ground<'_> {
    /// The cheapest way from `start` to the first cell whose `least_cost` is 0.
    pub(super) fn cheapest_way(
        &self,
        start: Cell,
        least_cost: impl Fn(Cell) -> f32,
        tariff: &impl Tariff,
    ) -> Option<Walk> {
        let cell_at = |[x, y]: [u16; 2]| shifted(self.map.origin, [x.into(), y.into()]);
        let (mut chart, first) =
            (Chart::new(*self, tariff), [0, 1].map(|axis| (start[axis] - self.map.origin[axis]) as u16));
        let slot = chart.slot(first);
        chart.spots[slot as usize].cost = 0.0;
        let mut frontier = Frontier::new(Visit::new(least_cost(start), first, slot, 0.0));
        loop {
            let is_current =
                |visit: &Visit| chart.spots[visit.slot as usize].cost.to_bits() == visit.cost_bits;
            let visit = frontier.pop(|visit| {
                chart.warm(visit.slot);
                is_current(visit)
            })?;
            if !is_current(&visit) {
                continue;
            }
            let (place, here) = (visit.place(), chart.spots[visit.slot as usize]);
            if least_cost(cell_at(place)) == 0.0 {
                let back = |&place: &[u16; 2]| {
                    let slot = chart.slot(place) as usize;
                    (place != first).then(|| stepped(place, 7 - usize::from(chart.steps[slot])))
                };
                let mut cells: Vec<Cell> = std::iter::successors(Some(place), back).map(cell_at).collect();
                cells.reverse();
                return Some((cells, here.cost));
            }
            let slots = chart.around(place, visit.slot);
            let (offers, mut promising) = steps_from(here, &slots, &chart.spots, tariff);
            while promising != 0 {
                let direction = promising.trailing_zeros() as usize % 8;
                promising &= promising - 1;
                let (next, slot, offered) = (stepped(place, direction), slots[direction], offers[direction]);
                (chart.spots[slot as usize].cost, chart.steps[slot as usize]) = (offered, direction as u8);
                frontier.push(Visit::new(offered + least_cost(cell_at(next)), next, slot, offered));
            }
        }
    }
}

/// What each neighbour costs to reach from here, and a bit for each where that is the least so far. It takes no branch.
#[inline(always)]
fn steps_from<T: Tariff>(
    here: Spot<T::Note>,
    slots: &[u32; 8],
    spots: &[Spot<T::Note>],
    tariff: &T,
) -> ([f32; 8], u32) {
    let (mut on_foot, mut known, mut notes, mut land) = ([0.0; 8], [0.0; 8], [here.note; 8], 0);
    for direction in 0..8 {
        let there = spots[slots[direction] as usize];
        on_foot[direction] = step_length(STEPS[direction]) * (here.half_pace + there.half_pace);
        (known[direction], notes[direction]) = (there.cost, there.note);
        land |= u32::from(there.half_pace < f32::INFINITY) << direction;
    }
    let (mut offers, mut promising) = (tariff.prices(&here.note, &notes, on_foot), 0);
    for direction in 0..8 {
        offers[direction] += here.cost;
        promising |= u32::from(offers[direction] < known[direction]) << direction;
    }
    // A walker cannot slip between two waters that touch at a corner.
    for (corner, sides) in CORNERS {
        promising &= !(u32::from(land & (1 << sides[0] | 1 << sides[1]) == 0) << corner);
    }
    (offers, promising)
}

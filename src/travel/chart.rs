//! The part of a map that a search has reached, in square sheets that are drawn when it gets there.

use super::{Ground, tariff::Tariff};
use crate::{
    grid::{Region, STEPS, shifted},
    terrain::Biome,
};

const SIDE: usize = 64;
/// The slot of everything off the map.
const NOWHERE: u32 = 0;

#[derive(Clone, Copy)]
pub(super) struct Spot<Note> {
    /// The cheapest way here so far.
    pub cost: f32,
    /// [`Ground::half_pace`], which is infinite where nobody walks.
    pub half_pace: f32,
    pub note: Note,
}

impl<Note: Default> Spot<Note> {
    fn barred() -> Self {
        Self { cost: f32::INFINITY, half_pace: f32::INFINITY, note: Note::default() }
    }
}

/// A cell's slot is its index in `spots` and `steps`. Places count from the map's corner.
pub(super) struct Chart<'a, T: Tariff> {
    ground: Ground<'a>,
    tariff: &'a T,
    /// Each sheet's first slot, or [`NOWHERE`] until it is drawn.
    sheets: Vec<u32>,
    pub spots: Vec<Spot<T::Note>>,
    /// The index in [`STEPS`] of the last step of that cheapest way.
    pub steps: Vec<u8>,
}

impl<'a, T: Tariff> Chart<'a, T> {
    pub fn new(ground: Ground<'a>, tariff: &'a T) -> Self {
        let sheets = vec![NOWHERE; ground.map.size.iter().map(|side| side.div_ceil(SIDE)).product()];
        Self { ground, tariff, sheets, spots: vec![Spot::barred()], steps: vec![0] }
    }

    #[inline]
    pub fn slot(&mut self, [x, y]: [u16; 2]) -> u32 {
        let ([x, y], [width, height]) = ([x, y].map(usize::from), self.ground.map.size);
        if x >= width || y >= height {
            return NOWHERE;
        }
        let sheet = y / SIDE * width.div_ceil(SIDE) + x / SIDE;
        if self.sheets[sheet] == NOWHERE {
            self.sheets[sheet] = self.draw([x / SIDE * SIDE, y / SIDE * SIDE]);
        }
        self.sheets[sheet] + (y % SIDE * SIDE + x % SIDE) as u32
    }

    /// The slots round a cell, in the order of [`STEPS`].
    #[inline(always)]
    pub fn around(&mut self, place: [u16; 2], slot: u32) -> [u32; 8] {
        let is_inside = |at: u16| (usize::from(at) + 1) % SIDE > 1;
        let mut slots = [NOWHERE; 8];
        if is_inside(place[0]) & is_inside(place[1]) {
            for (next, [dx, dy]) in slots.iter_mut().zip(STEPS) {
                *next = slot.wrapping_add((dx + dy * SIDE as i64) as u32);
            }
        } else {
            for (direction, next) in slots.iter_mut().enumerate() {
                *next = self.slot(stepped(place, direction));
            }
        }
        slots
    }

    /// Reads the rows above and below a slot, so that they are in the cache when they are wanted.
    #[inline(always)]
    pub fn warm(&self, slot: u32) {
        for slot in [(slot as usize).wrapping_sub(SIDE), slot as usize + SIDE] {
            std::hint::black_box(self.spots.get(slot).map(|spot| spot.cost.to_bits()));
        }
    }

    #[cold]
    fn draw(&mut self, corner: [usize; 2]) -> u32 {
        let (ground, first) = (self.ground, self.spots.len());
        self.spots.resize(first + SIDE * SIDE, Spot::barred());
        self.steps.resize(first + SIDE * SIDE, 0);
        let corner = shifted(ground.map.origin, corner.map(|at| at as i64));
        let sheet = Region::new(corner, [SIDE; 2]).overlap(&ground.map);
        let land = ground.terrain.biome.rows(sheet).zip(ground.terrain.slope.rows(sheet));
        for ((spots, (biomes, slopes)), y) in self.spots[first..].chunks_mut(SIDE).zip(land).zip(corner[1]..)
        {
            for (((spot, &biome), &slope), x) in spots.iter_mut().zip(biomes).zip(slopes).zip(corner[0]..) {
                spot.half_pace = if biome == Biome::Water { f32::INFINITY } else { ground.half_pace(slope) };
                spot.note = self.tariff.note([x, y]);
            }
        }
        first as u32
    }
}

/// A step off the north or west edge wraps round to a place that is off every map.
#[inline(always)]
pub(super) fn stepped([x, y]: [u16; 2], direction: usize) -> [u16; 2] {
    let [dx, dy] = STEPS[direction % 8];
    [x.wrapping_add(dx as u16), y.wrapping_add(dy as u16)]
}

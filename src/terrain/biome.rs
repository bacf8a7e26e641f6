//! Biomes by height, smoothed by majority vote.

use super::{Surface, SurfaceType, TerrainSettings};
use crate::{
    grid::{Grid, Region, add_into, shifted, zeroed},
    schema::{Setting, Slot, Subset, choice},
};

choice! {
    /// A cell's kind of ground, from low to high. `biome as u8` is its id in exports.
    pub Biome {
        /// Below `water_level`.
        Water = "water",
        /// The band above the water.
        Beach = "beach",
        /// Below `hill_level`.
        Plains = "plains",
        /// The band above the plains.
        Foothills = "foothills",
        /// Below `mountain_level`.
        Hills = "hills",
        /// The band above the hills.
        Highlands = "highlands",
        /// The rest.
        Mountains = "mountains",
    }
}

impl Biome {
    #[inline(always)]
    pub(crate) fn bit(self) -> u32 {
        1 << self as u32
    }

    #[inline(always)]
    fn with_id(id: u8) -> Self {
        match id {
            0 => Self::Water,
            1 => Self::Beach,
            2 => Self::Plains,
            3 => Self::Foothills,
            4 => Self::Hills,
            5 => Self::Highlands,
            _ => Self::Mountains,
        }
    }
}

/// A set of biomes. Collect one from an iterator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "app", derive(bevy::reflect::Reflect))]
pub struct Biomes(u16);

impl Biomes {
    /// Whether `biome` is in the set.
    pub fn contains(self, biome: Biome) -> bool {
        self.bits() & biome.bit() != 0
    }

    pub(crate) fn bits(self) -> u32 {
        self.0.into()
    }
}

impl FromIterator<Biome> for Biomes {
    fn from_iter<I: IntoIterator<Item = Biome>>(biomes: I) -> Self {
        Self(biomes.into_iter().fold(0, |bits, biome| bits | 1 << biome as u8))
    }
}

impl Subset for Biomes {
    fn names(&self) -> &'static [&'static str] {
        Biome::NAMES
    }

    fn bits(&mut self) -> &mut u16 {
        &mut self.0
    }
}

impl Setting for Biomes {
    fn slot(&mut self) -> Slot<'_> {
        Slot::Subset(self)
    }
}

/// The height at which each biome but the last ends. A wide band swallows the biome above it.
pub(crate) fn ceilings(settings: &TerrainSettings) -> [f32; 6] {
    let &TerrainSettings {
        water_level: water, hill_level: hill, mountain_level: mountain, transition, ..
    } = settings;
    let mut highest: f32 = 0.0;
    [water, water + transition, hill, hill + transition, mountain, mountain + transition].map(|level| {
        highest = highest.max(level as f32);
        highest
    })
}

/// The biome of each height, after the rounds of voting that remove specks.
pub(crate) fn biomes<const N: usize>(
    heights: &Grid<f32, N>,
    settings: &TerrainSettings,
    region: Region<N>,
) -> Grid<Biome, N> {
    let ceilings = ceilings(settings);
    let radius = settings.smoothing_radius as usize;
    let passes = if radius == 0 { 0 } else { settings.smoothing_passes as usize };
    // Each round reads further out than it writes, so the earlier rounds cover more cells.
    let needed = |passes_left: usize| region.grown(passes_left * radius).overlap(&heights.region());
    let mut biomes = Grid::from_rows(
        needed(passes),
        #[inline(always)]
        |start, row| {
            // The compiler keeps a local copy in registers, because writing to the row cannot change it.
            let local_ceilings = ceilings;
            let heights = heights.row(start, row.len());
            for (biome, &height) in row.iter_mut().zip(heights) {
                *biome = Biome::with_id(
                    local_ceilings.iter().map(|&ceiling| u32::from(height >= ceiling)).sum::<u32>() as u8,
                );
            }
        },
    );
    for passes_left in (0..passes).rev() {
        biomes = vote(&biomes, radius, needed(passes_left));
    }
    biomes
}

/// Where a surface has types, they say where the water is, and heights choose among the biomes of the land.
/// Land below sea level is plains, and so is the lowest land of a map without a sea.
pub(super) fn biomes_of_surface<const N: usize>(
    surface: &Surface<N>,
    settings: &TerrainSettings,
    region: Region<N>,
) -> Grid<Biome, N> {
    let mut biomes = biomes(&surface.height, settings, region);
    let Some(surface_types) = &surface.types else { return biomes };
    let ceilings = ceilings(settings);
    let band = |height: f32| ceilings.iter().filter(|&&ceiling| height >= ceiling).count() as u8;
    let cells = surface_types.rows(region).flatten().zip(surface.height.rows(region).flatten());
    for (biome, (&kind, &height)) in biomes.values_mut().iter_mut().zip(cells) {
        // The vote may have flooded a speck of land, which then goes by its own height.
        let own = if *biome == Biome::Water { Biome::with_id(band(height)) } else { *biome };
        *biome = match own {
            _ if kind != SurfaceType::Land => Biome::Water,
            Biome::Water => Biome::Plains,
            Biome::Beach if !surface.has_sea || height < ceilings[0] => Biome::Plains,
            _ => own,
        };
    }
    biomes
}

/// One round of majority vote, in the square of `radius` round each cell. Cells outside `voters` cast none.
fn vote<const N: usize>(voters: &Grid<Biome, N>, radius: usize, region: Region<N>) -> Grid<Biome, N> {
    Grid::from_rows_with(
        region,
        #[inline(always)]
        |[columns, votes, leaders]: &mut [Vec<u32>; 3], start, row: &mut [Biome]| {
            let length = row.len();
            let own = voters.row(start, row.len());
            let leaders = zeroed(leaders, length);
            for &biome in Biome::ALL {
                // Count down each column of the square first, and then add up neighbouring columns.
                let columns = zeroed(columns, length + 2 * radius);
                for step in Region::around([0; N], radius).row_starts() {
                    let Some((skip, line)) = voters.clipped_row(shifted(start, step), columns.len()) else {
                        continue;
                    };
                    for (count, &voter) in columns[skip..].iter_mut().zip(line) {
                        *count += u32::from(voter == biome);
                    }
                }
                let votes = zeroed(votes, length);
                for shift in 0..=2 * radius {
                    add_into(votes, &columns[shift..]);
                }
                // One number ranks by votes, then by being the cell's own biome, then by lowest id.
                for ((leader, &votes), &own) in leaders.iter_mut().zip(&*votes).zip(own) {
                    *leader = (*leader).max(votes << 4 | u32::from(own == biome) << 3 | (7 - biome as u32));
                }
            }
            for (biome, &leader) in row.iter_mut().zip(&*leaders) {
                *biome = Biome::with_id(7 - (leader & 7) as u8);
            }
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seed::hash_cell;
    use std::cmp::Reverse;

    fn assert_vote_matches_counting<const N: usize>(region: Region<N>, radius: usize) {
        let voters = Grid::from_cells(region, |cell| Biome::with_id((hash_cell(1, &cell) % 7) as u8));
        let result = vote(&voters, radius, region);
        for cell in region.cells() {
            let square = Region::around(cell, radius).overlap(&region);
            let winner = Biome::ALL.iter().max_by_key(|&&biome| {
                let votes = square.cells().filter(|&voter| voters[voter] == biome).count();
                (votes, voters[cell] == biome, Reverse(biome as u8))
            });
            assert_eq!(Some(&result[cell]), winner, "at {cell:?}");
        }
    }

    #[test]
    fn the_majority_wins_and_ties_go_to_the_own_biome_then_the_lowest() {
        assert_vote_matches_counting(Region::new([-5], [40]), 2);
        assert_vote_matches_counting(Region::new([-5, 3], [40, 20]), 1);
        assert_vote_matches_counting(Region::new([-5, 3], [40, 20]), 2);
        assert_vote_matches_counting(Region::new([0, 0, -2], [7, 6, 5]), 1);
    }

    #[test]
    fn bands_follow_the_levels_and_vanish_without_a_transition() {
        let region = Region::new([0], [7]);
        let heights = Grid::new(region, vec![0.29, 0.3, 0.36, 0.5, 0.56, 0.7, 0.76]);
        let mut settings = TerrainSettings {
            water_level: 0.3,
            hill_level: 0.5,
            mountain_level: 0.7,
            smoothing_passes: 0,
            ..Default::default()
        };
        assert_eq!(biomes(&heights, &settings, region).values(), Biome::ALL);
        settings.transition = 0.0;
        assert_eq!(
            biomes(&heights, &settings, region).map(region, |biome| biome as u8).values(),
            [0, 2, 2, 4, 4, 6, 6]
        );
    }
}

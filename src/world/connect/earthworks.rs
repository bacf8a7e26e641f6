//! Raises or lowers the ground along a way until it can be walked.
//!
//! A broad swell lifts the sea bed with its own bumps, so that the new coast follows contours that
//! were there already. A pass is the same swell upside down. Only a narrow core is forced.

use crate::{
    grid::{Blend, Cell, Grid, Twins, squared_gap},
    noise::Fractal,
    terrain::{
        Biome, Biomes, Surface, SurfaceType, Terrain, TerrainSettings, ceilings, strokes::with_new_shores,
    },
};

/// A swell reaches this many cells from a very short crossing, and at most so many from a long one.
const LEAST_REACH: f32 = 13.0;
const MOST_REACH: f32 = 30.0;
/// Within this many cells of the way, the ground is forced to a walkable height.
const CORE: f32 = 2.0;
/// How far inside the walkable heights the way is brought.
const CLEARANCE: f32 = 0.045;
/// The height of the bumps that are added to a swell.
const BUMPS: f32 = 0.09;

/// The heights from `low` to `high`, all of which can be walked.
#[derive(Clone, Copy)]
struct Band {
    low: f32,
    high: f32,
}

impl Band {
    /// The nearest height that lies this far inside the band, or in its middle third if it is narrow.
    fn inside(self, height: f32, clearance: f32) -> f32 {
        let clearance = clearance.min((self.high - self.low) / 3.0);
        height.clamp(self.low + clearance, self.high - clearance)
    }
}

/// What the crossings along one way do to a cell.
#[derive(Clone, Copy, Default)]
struct Change {
    raised: f32,
    lowered: f32,
    /// From 0 at the rim of a swell to 1 on the way.
    nearness: f32,
    is_core: bool,
}

pub(super) struct Earthworks<'a> {
    twins: &'a Twins,
    water_level: f32,
    pub walkable: Biomes,
    bands: Vec<Band>,
    /// From 0 to 1, and the same for all twins.
    pub noise: Grid<f32>,
}

impl<'a> Earthworks<'a> {
    pub fn new(
        key: u64,
        twins: &'a Twins,
        settings: &TerrainSettings,
        walkable: Biomes,
        surface: &Surface,
    ) -> Self {
        let mut noise = Fractal::new(key, 26.0, 3, 0.55, 2.0).grid(surface.height.region());
        if twins.is_symmetric() {
            noise = Blend::for_land(twins, &noise, key).land(&noise);
        }
        let floors = ceilings(settings);
        let mut bands: Vec<Band> = Vec::new();
        for (index, &biome) in Biome::ALL[1..].iter().enumerate() {
            let low = floors[index];
            let high = floors.get(index + 1).map_or(1.0, |&ceiling| ceiling.min(1.0));
            match bands.last_mut() {
                _ if !walkable.contains(biome) || high <= low => {}
                Some(below) if below.high == low => below.high = high,
                _ => bands.push(Band { low, high }),
            }
        }
        Self { twins, water_level: floors[0], walkable, bands, noise }
    }

    /// The nearest height that is this far inside a walkable band.
    fn walkable_height(&self, height: f32, clearance: f32) -> f32 {
        let heights = self.bands.iter().map(|band| band.inside(height, clearance));
        heights.min_by(|a, b| (a - height).abs().total_cmp(&(b - height).abs())).unwrap_or(height)
    }

    /// How far ground of this height must rise to carry a way. It is negative if it must sink.
    pub fn rise_needed(&self, height: f32) -> f32 {
        self.walkable_height(height, CLEARANCE) - height
    }

    /// The surface with a crossing wherever the way, or a twin of it, cannot be walked.
    /// The core is wider for each of the earlier `failures`.
    pub fn build(&self, surface: &Surface, terrain: &Terrain, way: &[Cell], failures: usize) -> Surface {
        let before = &surface.height;
        let region = before.region();
        let changes = self.changes(terrain, way, CORE + 2.0 * failures as f32);
        let mut after = Grid::from_slow_cells(region, &|cell| {
            let Change { raised, lowered, nearness, is_core } = changes[cell];
            let old = before[cell];
            if !is_core && (nearness == 0.0 || terrain.is(cell, SurfaceType::Lake)) {
                return old;
            }
            let height = old + raised - lowered + BUMPS * nearness * (self.noise[cell] - 0.5);
            // No land is drowned, and a lake is filled in by any rise at all.
            let floor = if terrain.is(cell, SurfaceType::Lake) {
                old.next_up()
            } else if old >= self.water_level {
                self.water_level
            } else {
                0.0
            };
            let height = height.max(floor).min(1.0);
            if is_core { self.walkable_height(height, 0.2 * CLEARANCE) } else { height }
        });
        self.twins.equalise(&mut after);
        let Some(types) = &surface.types else { return surface.with_height(after.into()) };
        let (mut height, mut types) = with_new_shores(before, &after, types, self.water_level);
        self.twins.equalise(&mut height);
        self.twins.equalise(&mut types);
        Surface { height: height.into(), types: Some(types.into()), has_sea: surface.has_sea }
    }

    fn changes(&self, terrain: &Terrain, way: &[Cell], core: f32) -> Grid<Change> {
        let region = terrain.height.region();
        let mut changes: Grid<Change> = Grid::blank(region);
        let is_blocked = |cell: &Cell| !self.walkable.contains(terrain.biome[*cell]);
        for crossing in
            way.chunk_by(|a, b| is_blocked(a) == is_blocked(b)).filter(|cells| is_blocked(&cells[0]))
        {
            let reach = (LEAST_REACH + 0.4 * crossing.len() as f32).min(MOST_REACH);
            for &on_way in crossing {
                let rise = self.rise_needed(terrain.height[on_way]);
                for centre in self.twins.of(on_way) {
                    for cell in region.ball(centre, (1.5 * reach).max(core) as usize) {
                        let distance = (squared_gap(cell, centre) as f32).sqrt();
                        // Noise makes the swell broad here and narrow there.
                        let outward = distance / (reach * (2.4 * self.noise[cell] - 0.2).clamp(0.45, 1.5));
                        let inward = (1.0 - outward * outward).max(0.0);
                        let nearness = inward * inward;
                        let old = changes[cell];
                        changes.set(
                            cell,
                            Change {
                                raised: old.raised.max(rise * nearness),
                                lowered: old.lowered.max(-rise * nearness),
                                nearness: old.nearness.max(nearness),
                                is_core: old.is_core || distance <= core,
                            },
                        );
                    }
                }
            }
        }
        changes
    }
}

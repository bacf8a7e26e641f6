//! Symmetric heights, from noise or from a heightmap.

use super::{Surface, SurfaceType, TerrainSettings, height};
use crate::{
    grid::{Blend, Cell, Grid, Patch, Region, Twins, cell_at, centre_of, patches},
    seed::Seed,
};

/// A round island begins to sink at this share of its radius.
const SINKS_FROM: f64 = 0.62;
/// This many cells of open sea are left between a round island and the map's edge.
const MOAT: f64 = 2.0;

/// Symmetric heights from noise, from 0 to 1. `region` must have the same centre as the map.
pub(crate) fn generate(seed: &Seed, settings: &TerrainSettings, region: Region, twins: &Twins) -> Grid<f32> {
    let noise = height::noise(seed, settings, region);
    let noise = Blend::for_land(twins, &noise, seed.key("borders")).land(&noise);
    let mut heights = Grid::from_slow_cells(region, &|cell| {
        libm::powf(noise[cell], settings.exponent as f32) * islands_falloff(settings, twins, cell)
    });
    twins.equalise(&mut heights);
    heights
}

/// An island that lies off the centre has twins. Where they overlap, this is a smooth maximum of their falloffs.
fn islands_falloff(settings: &TerrainSettings, twins: &Twins, cell: Cell) -> f32 {
    if settings.island_radius == 0.0 {
        return 1.0;
    }
    let mut sum = 0.0;
    let mut weights = 0.0;
    for sector in 0..twins.count() {
        let point = twins.point(centre_of(cell), sector);
        let falloff = height::island_falloff(settings, &point.map(|at| at - 0.5));
        let weight = (falloff * falloff) * (falloff * falloff);
        sum += weight * falloff;
        weights += weight;
    }
    sum / f32::max(weights, f32::MIN_POSITIVE)
}

/// A heightmap made symmetric. Away from the borders, sector 0 keeps its heights and shores.
pub(crate) fn from_heightmap(file: &Surface, water_level: f32, twins: &Twins) -> Surface {
    // A heightmap's land does not depend on the seed, so neither do the bends of its borders.
    let blend = Blend::for_land(twins, &file.height, 0);
    let mut heights = blend.land(&file.height);
    let Some(old_types) = &file.types else {
        twins.equalise(&mut heights);
        return file.with_height(heights.into());
    };
    let map = twins.map;
    let mixed = Grid::from_slow_cells(map, &|cell| {
        let sources = blend.weights(cell).map(|(point, weight)| {
            let twin = map.nearest(cell_at(&point));
            Source { kind: old_types[twin], height: file.height[twin], weight }
        });
        mix(sources, heights[cell], water_level)
    });
    let mut types = mixed.map(map, |(kind, _)| kind);
    let mut heights = mixed.map(map, |(_, height)| height);
    twins.equalise(&mut types);
    twins.equalise(&mut heights);
    level_lakes(&mut heights, &types);
    Surface::new(heights.into(), Some(types.into()))
}

/// One of the twins that a cell of a heightmap is blended from.
#[derive(Clone, Copy)]
struct Source {
    kind: SurfaceType,
    height: f32,
    weight: f32,
}

/// The type and height of a cell whose `sources` blend to the height `blended`.
fn mix(sources: impl Iterator<Item = Source> + Clone, blended: f32, water_level: f32) -> (SurfaceType, f32) {
    let Some(main) = sources.clone().max_by(|a, b| a.weight.total_cmp(&b.weight)) else {
        return (SurfaceType::Land, blended);
    };
    let all_are = |kind| sources.clone().all(|source| source.kind == kind);
    let any_is = |kind| sources.clone().any(|source| source.kind == kind);
    match main.kind {
        SurfaceType::Outside => (SurfaceType::Outside, main.height),
        // Where a twin's land rises out of the lake, the lake ends.
        SurfaceType::Lake if all_are(SurfaceType::Lake) || blended <= main.height => {
            (SurfaceType::Lake, main.height)
        }
        SurfaceType::Sea if all_are(SurfaceType::Sea) => {
            (SurfaceType::Sea, blended.min(main.height.max(water_level.next_down())))
        }
        _ if any_is(SurfaceType::Sea) && blended < water_level => (SurfaceType::Sea, blended),
        _ => (SurfaceType::Land, blended),
    }
}

/// Lakes of different levels may have met, as at a border. Each takes the lowest level in it.
pub(crate) fn level_lakes(heights: &mut Grid<f32>, types: &Grid<SurfaceType>) {
    let lakes: Vec<Patch> = patches(types.region(), |cell| types[cell] == SurfaceType::Lake).collect();
    for lake in lakes {
        let level = lake.cells().map(|cell| heights[cell]).fold(f32::INFINITY, f32::min);
        lake.cells().for_each(|cell| heights.set(cell, level));
    }
}

/// Sinks the land towards the largest circle in the map. A turn by a third, a fifth or a sixth
/// takes the corners off the map, so they must be sea.
pub(crate) fn round_island(surface: &Surface, water_level: f32, twins: &Twins) -> Surface {
    let region = surface.height.region();
    let [width, height] = twins.map.size();
    let radius = (width.min(height) as f64 / 2.0 - MOAT).max(1.0);
    let kept_share = Grid::from_slow_cells(region, &|cell| {
        let [x, y] = twins.offset(cell);
        let outward = (((x * x + y * y).sqrt() / radius - SINKS_FROM) / (1.0 - SINKS_FROM)).clamp(0.0, 1.0);
        (1.0 - outward * outward * outward) as f32
    });
    let mut heights = Grid::from_slow_cells(region, &|cell| surface.height[cell] * kept_share[cell]);
    // Nothing lies below a water level of 0, so then only surface types can say that the rim is sea.
    if surface.types.is_none() && water_level > 0.0 {
        return surface.with_height(heights.into());
    }
    let types = Grid::from_slow_cells(region, &|cell| {
        let is_sunk = kept_share[cell] == 0.0 || kept_share[cell] < 1.0 && heights[cell] < water_level;
        match surface.types.as_ref().map_or(SurfaceType::Land, |types| types[cell]) {
            _ if is_sunk => SurfaceType::Sea,
            // A lake that has tilted runs dry.
            SurfaceType::Lake if kept_share[cell] < 0.99 => SurfaceType::Land,
            kind => kind,
        }
    });
    level_lakes(&mut heights, &types);
    Surface::new(heights.into(), Some(types.into()))
}

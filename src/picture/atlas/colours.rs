//! The colours of an atlas: vegetation under shaded relief, and a pale sea in steps of depth.

use crate::{
    climate::Vegetation,
    grid::{Cell, Region, shifted},
    picture::{
        Painter,
        canvas::{Rgb, blend},
        palette::lit,
        tileset::Tile,
    },
    scenario::Scenario,
    seed::{hash_cell, unit},
    terrain::Biome,
};

/// The weights of a 3 × 3 blur, row by row.
pub(super) const BINOMIAL: [f32; 9] = [0.0625, 0.125, 0.0625, 0.125, 0.25, 0.125, 0.0625, 0.125, 0.0625];
pub(super) const COASTLINE: Rgb = [52.0, 104.0, 150.0];
const SHALLOWS: Rgb = [184.0, 222.0, 236.0];
const DEEPS: Rgb = [98.0, 156.0, 204.0];
const ROCK: Rgb = [186.0, 160.0, 132.0];
const SUNLIGHT: Rgb = [255.0, 250.0, 226.0];

#[inline]
pub(crate) fn vegetation_colour(vegetation: Vegetation) -> Rgb {
    match vegetation {
        Vegetation::Water => [160.0, 204.0, 227.0],
        Vegetation::Desert => [236.0, 212.0, 160.0],
        Vegetation::Steppe => [212.0, 204.0, 142.0],
        Vegetation::Grassland => [172.0, 196.0, 120.0],
        Vegetation::Forest => [116.0, 164.0, 94.0],
        Vegetation::Rainforest => [66.0, 140.0, 86.0],
        Vegetation::Taiga => [98.0, 142.0, 116.0],
        Vegetation::Tundra => [176.0, 176.0, 156.0],
        Vegetation::Marsh => [126.0, 176.0, 154.0],
        Vegetation::Snow => [244.0, 246.0, 250.0],
    }
}

pub(crate) fn river_colour(scenario: &Scenario) -> Rgb {
    if scenario.climate.enabled { [56.0, 122.0, 186.0] } else { Tile::RIVER.colour() }
}

impl Painter {
    /// The height that colours a cell's water. A lake's bed is not known, so it is drawn as a shallow sea.
    pub(super) fn water_height(&self, cell: Cell) -> f32 {
        if self.world.is_lake(cell) {
            0.92 * self.heights.water_level() - 1e-3
        } else {
            self.world.layers.terrain.height[cell]
        }
    }

    #[inline(always)]
    pub(in crate::picture) fn water_colour(&self, height: f32) -> Rgb {
        const STEPS: f32 = 6.0;
        if self.world.climate.is_none() {
            return self.heights.sea.at(height);
        }
        let water_level = self.heights.water_level();
        let depth = ((water_level - height) / (0.85 * water_level).max(1e-2)).clamp(0.0, 1.0).sqrt() * STEPS;
        let step = f32::from(depth as u8);
        blend(SHALLOWS, DEEPS, (step + (8.0 * (depth - step) - 7.0).max(0.0)) / STEPS)
    }

    pub(super) fn land_colour(&self, cell: Cell) -> Rgb {
        let terrain = &self.world.layers.terrain;
        let map = self.world.region();
        let Some(climate) = &self.world.climate else {
            let mut around = std::iter::once(cell).chain(Region::around(cell, 1).overlap(&map).cells());
            let dry = around.find(|&near| terrain.biome[near] != Biome::Water).unwrap_or(cell);
            return self.heights.land.at(self.heights.level(terrain.height[dry], terrain.biome[dry]));
        };
        let mut sum = [0.0; 3];
        let mut total = 0.0;
        for (near, weight) in Region::around(cell, 1).cells().zip(BINOMIAL) {
            let vegetation = climate.vegetation[map.nearest(near)];
            let weight = if vegetation == Vegetation::Water { 1e-6 } else { weight };
            let colour = vegetation_colour(vegetation);
            sum = [0, 1, 2].map(|channel| sum[channel] + weight * colour[channel]);
            total += weight;
        }
        let (mottle, rockiness) = match climate.vegetation[cell] {
            Vegetation::Forest | Vegetation::Rainforest | Vegetation::Taiga => (0.13, 0.35),
            Vegetation::Snow => (0.0, 0.0),
            _ => (0.03, 0.7),
        };
        let shade = (1.0 + mottle * (unit(hash_cell(2, &cell)) as f32 - 0.5)) / total;
        let rise = self.rise(terrain.height[cell]);
        blend(sum.map(|channel| channel * shade), ROCK, rockiness * rise * rise)
    }

    /// The light at a cell's north-west corner, from −1 to 1. Slopes are sharper there than at a centre.
    pub(super) fn corner_light(&self, cell: Cell) -> f32 {
        let terrain = &self.world.layers.terrain;
        let known = terrain.height.region();
        let water_level = self.heights.water_level();
        let height = |step: Cell| terrain.height[known.nearest(shifted(cell, step))];
        let facing = |reach: i64| (height([reach - 1; 2]) - height([-reach; 2])) / (2 * reach - 1) as f32;
        // The broad slope lets whole ranges stand out, beside their gullies.
        let facing = (1.3 * facing(1) + 0.7 * facing(4)) / terrain.max_slope;
        let facing = facing * (0.5 + 0.35 * self.rise(height([0, 0]).max(water_level)));
        facing / (1.0 + facing.abs())
    }

    #[inline(always)]
    pub(super) fn shaded(&self, colour: Rgb, light: f32) -> Rgb {
        if self.world.climate.is_none() {
            lit(colour, 0.9 * light)
        } else if light > 0.0 {
            blend(colour, SUNLIGHT, 0.55 * light)
        } else {
            let [red, green, blue] = colour;
            [red * (1.0 + 0.66 * light), green * (1.0 + 0.6 * light), blue * (1.0 + 0.42 * light)]
        }
    }

    /// The biome whose tile has a pattern that suits the cell.
    pub(super) fn grain_of(&self, cell: Cell, biome: Biome) -> Biome {
        match self.world.vegetation(cell) {
            Some(Vegetation::Desert | Vegetation::Snow) => Biome::Beach,
            Some(_) if biome == Biome::Beach => Biome::Plains,
            _ => biome,
        }
    }

    /// 0 at the sea, and 1 where the mountains begin.
    #[inline]
    pub(in crate::picture) fn rise(&self, height: f32) -> f32 {
        let [_, sea, .., mountains, _] = self.heights.bounds;
        ((height - sea) / (mountains.min(1.0) - sea).max(0.01)).clamp(0.0, 1.0)
    }
}

//! A heightmap's elevations, and the heights from 0 to 1 that they become.

use super::{georeference::Georeference, settings::HeightmapSettings, voids};
use crate::{
    error::{Result, bad_input},
    grid::{Cell, Grid, Region},
};

/// A heightmap's samples with their voids filled in. Its north-west cell is at 0, 0.
#[derive(Debug)]
pub(crate) struct ElevationGrid {
    pub samples: Grid<f32>,
    /// The lowest and highest samples that were not voids.
    pub range: [f32; 2],
    /// Marks the voids that are so large that they are outside the map, if there are any.
    pub(super) outside: Option<Grid<bool>>,
    /// Whether the samples are real lengths, and not shades of grey.
    pub has_unit: bool,
    pub georeference: Option<Georeference>,
    /// What the user should know about the file.
    pub warnings: Vec<String>,
}

impl ElevationGrid {
    /// Samples that are not finite are voids.
    pub fn new(mut samples: Grid<f32>, settings: &HeightmapSettings) -> Result<Self> {
        let range = samples.range(samples.region());
        if range[0] > range[1] {
            return Err(bad_input!("every cell is a void (no data)"));
        }
        let outside = voids::find_outside(&samples, settings.outside_area as usize);
        let filled = voids::fill(&mut samples, range, outside.as_ref());
        let mut warnings = Vec::new();
        if filled > 0 {
            let cells = if filled == 1 { "cell was" } else { "cells were" };
            warnings.push(format!("{filled} void {cells} filled from the neighbouring cells"));
        }
        Ok(Self { samples, range, outside, has_unit: false, georeference: None, warnings })
    }

    pub(super) fn is_outside(&self, cell: Cell) -> bool {
        self.outside.as_ref().is_some_and(|outside| outside[cell])
    }

    /// The sample of a cell, if that is part of the map.
    pub fn at(&self, cell: Cell) -> Option<f32> {
        self.samples.get(cell).filter(|_| !self.is_outside(cell))
    }

    /// The elevations that become heights 0 and 1.
    fn span(&self, settings: &HeightmapSettings) -> [f64; 2] {
        let [lowest, highest] = self.range.map(f64::from);
        [settings.min.unwrap_or(lowest), settings.max.unwrap_or(highest)]
    }

    /// The elevation that [`Self::heights`] would turn into this height.
    pub fn elevation_of(&self, height: f32, settings: &HeightmapSettings, water_level: f64) -> f32 {
        let [low, high] = self.span(settings);
        let height = f64::from(height);
        let elevation = match settings.sea_level {
            None => low + (high - low) * height,
            Some(sea) if height < water_level => sea - (sea - low).max(0.0) * (1.0 - height / water_level),
            Some(sea) => sea + (high - sea) * (height - water_level) / (1.0 - water_level).max(f64::EPSILON),
        };
        elevation as f32
    }

    /// The samples as heights from 0 to 1, on a map whose north-west cell is at `origin`.
    pub fn heights(&self, settings: &HeightmapSettings, water_level: f64, origin: Cell) -> Result<Grid<f32>> {
        let region = self.samples.region();
        if self.range[0] == self.range[1] && (settings.min.is_none() || settings.max.is_none()) {
            return Err(bad_input!(
                "the heightmap is flat: every valid cell is {}. To use it, give heightmap.min and heightmap.max",
                self.range[0]
            ));
        }
        let [low, high] = self.span(settings);
        if low >= high {
            return Err(bad_input!("heightmap.min ({low}) must be below heightmap.max ({high})"));
        }
        if let Some(sea) = settings.sea_level.filter(|&sea| sea >= high) {
            return Err(bad_input!(
                "heightmap.sea_level ({sea}) must be below the highest value ({high}), or there is no land"
            ));
        }
        let lowest_land = water_level as f32;
        let height = |value: f64| match settings.sea_level {
            None => ((value - low) / (high - low)) as f32,
            Some(sea) if value > sea => {
                (water_level + (1.0 - water_level) * (value - sea) / (high - sea)) as f32
            }
            Some(sea) => {
                let depth = if sea > low { (sea - value) / (sea - low) } else { 0.0 };
                ((water_level * (1.0 - depth)) as f32).min(lowest_land.next_down())
            }
        };
        Ok(Grid::from_rows(Region::new(origin, region.size), |start, row| {
            let samples = self.samples.row([0, start[1] - origin[1]], row.len());
            for (slot, &value) in row.iter_mut().zip(samples) {
                *slot = height(value.into()).clamp(0.0, 1.0);
            }
        }))
    }
}

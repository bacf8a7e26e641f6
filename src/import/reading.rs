//! Streams the samples of a mosaic into the grid of a map.

use super::{
    archive::Sources,
    colour::{self, EncodingDetector},
    extent::Extent,
    mosaic::{Mosaic, MosaicTile},
    raster::{Pixel, RowSink, Scale},
    resample::Resampler,
};
use crate::{
    cancel::checkpoint,
    error::Result,
    grid::{Cell, Grid, Region},
    terrain::elevation::{
        ElevationGrid, Encoding, Georeference, HeightmapSettings,
        outliers::{self, OutlierFilter},
    },
};
use std::path::PathBuf;

/// The value that marks a void in SRTM data, and in most signed 16-bit elevation files.
const SRTM_VOID: f32 = -32_768.0;
/// Outliers are looked for among about this many samples at most.
const MAX_EXTREMES: usize = 4_000_000;

/// Reads a heightmap. `raw_size` is the size of a RAW file, if it fits the file's length.
pub(crate) fn read(
    paths: &[PathBuf],
    settings: &HeightmapSettings,
    raw_size: Option<[usize; 2]>,
) -> Result<ElevationGrid> {
    let mosaic = Mosaic::new(&Sources::open(paths, settings.rules)?, settings, raw_size)?;
    Reading::new(&mosaic, settings)?.into_elevations(settings)
}

/// The samples of a map, with their voids still in them, and what came to light while they were read.
pub(crate) struct Reading {
    pub samples: Grid<f32>,
    /// The encoding that a colour picture seems to have, if it was read as grey.
    pub likely_encoding: Option<Encoding>,
    /// The samples as they were before resampling. Of a large file, only the lowest and highest of each short run.
    extremes: Vec<f32>,
    scale: Option<Scale>,
    has_unit: bool,
    is_colour: bool,
    georeference: Option<Georeference>,
    label: String,
    warnings: Vec<String>,
}

impl Reading {
    pub fn new(mosaic: &Mosaic, settings: &HeightmapSettings) -> Result<Self> {
        let extent = Extent::new(mosaic, settings)?;
        extent.check().map_err(|error| error.within(&mosaic.label))?;
        let mut collector = Collector {
            part: extent.part,
            resampler: Resampler::new(extent.part.size, extent.size, mosaic.tiles.len() > 1),
            outliers: OutlierFilter::new(settings),
            extremes: Vec::new(),
            detector: EncodingDetector::default(),
            warnings: Vec::new(),
        };
        for tile in &mosaic.tiles {
            let mut sink = TileSink::new(tile, settings, &mut collector);
            tile.raster.warnings.iter().for_each(|warning| sink.warn(warning.clone()));
            if !sink.wanted.size.contains(&0) {
                (tile.raster.read)(&mut sink).map_err(|error| error.within(&tile.label))?;
            }
        }
        let Collector { resampler, outliers, extremes, detector, mut warnings, .. } = collector;
        warnings.extend(detector.warning());
        warnings.extend(outliers.warning());
        Ok(Self {
            samples: resampler.finish(),
            likely_encoding: detector.likely_encoding(),
            extremes,
            scale: mosaic.tiles[0].raster.scale,
            has_unit: mosaic.has_unit(),
            is_colour: mosaic.is_colour(),
            georeference: extent.georeference,
            label: mosaic.label.clone(),
            warnings,
        })
    }

    /// The elevations below and above which the samples cannot be ground. An end without such samples has no bound.
    pub fn outlier_bounds(&self) -> [Option<f64>; 2] {
        outliers::bounds(&self.extremes, |stored| Scale::apply(self.scale, stored))
    }

    /// Fills the voids.
    pub fn into_elevations(self, settings: &HeightmapSettings) -> Result<ElevationGrid> {
        let Self { samples, has_unit, is_colour, georeference, label, mut warnings, .. } = self;
        let size = samples.region().size;
        let mut grid = ElevationGrid::new(samples, settings).map_err(|error| error.within(&label))?;
        warnings.append(&mut grid.warnings);
        warnings.extend(georeference.as_ref().and_then(|found| found.distortion_warning(size)));
        if is_colour {
            warnings.extend(colour::doubt_about(settings.encoding, grid.range));
        }
        grid.warnings = warnings.iter().map(|warning| format!("{label}: {warning}")).collect();
        grid.has_unit = has_unit;
        grid.georeference = georeference;
        Ok(grid)
    }
}

/// Gathers the elevations of all tiles.
struct Collector {
    /// The cells of the mosaic that are read.
    part: Region,
    resampler: Resampler,
    outliers: OutlierFilter,
    extremes: Vec<f32>,
    detector: EncodingDetector,
    warnings: Vec<String>,
}

impl Collector {
    /// Takes a run of elevations that starts at a cell of the mosaic.
    fn add(&mut self, start: Cell, elevations: &mut [f32]) {
        if self.part.count() <= MAX_EXTREMES {
            self.extremes.extend_from_slice(elevations);
        } else {
            for run in elevations.chunks(2 * self.part.count().div_ceil(MAX_EXTREMES)) {
                self.extremes.push(run.iter().copied().fold(f32::NAN, f32::min));
                self.extremes.push(run.iter().copied().fold(f32::NAN, f32::max));
            }
        }
        // Outliers must go before they are averaged with their neighbours.
        self.outliers.apply(elevations);
        self.resampler.add([0, 1].map(|axis| start[axis] - self.part.origin[axis]), elevations);
    }
}

/// Turns the stored values of one tile into elevations, and passes them on at their place in the mosaic.
struct TileSink<'a> {
    tile: &'a MosaicTile,
    /// The cells that are read, counted as the file stores them.
    wanted: Region,
    /// The stored values that mark voids. One that is not in use is NaN, which equals nothing.
    void_values: [f32; 3],
    encoding: Encoding,
    collector: &'a mut Collector,
}

impl<'a> TileSink<'a> {
    fn new(tile: &'a MosaicTile, settings: &HeightmapSettings, collector: &'a mut Collector) -> Self {
        let visible = collector.part.overlap(&tile.region());
        let within_tile =
            Region::new([0, 1].map(|axis| visible.origin[axis] - tile.origin[axis]), visible.size);
        let [declared, given] =
            [tile.raster.nodata, settings.nodata].map(|nodata| nodata.map_or(f32::NAN, |value| value as f32));
        Self {
            tile,
            wanted: in_other_order(within_tile, tile),
            void_values: [SRTM_VOID, declared, given],
            encoding: settings.encoding,
            collector,
        }
    }
}

/// Carries cells of a tile from the order in which they are stored to the map's order, or back.
fn in_other_order(cells: Region, MosaicTile { raster, .. }: &MosaicTile) -> Region {
    let origin = [0, 1].map(|axis| match raster.is_reversed[axis] {
        true => raster.size[axis] as i64 - cells.end(axis),
        false => cells.origin[axis],
    });
    Region::new(origin, cells.size)
}

impl RowSink for TileSink<'_> {
    fn wanted(&self) -> Region {
        self.wanted
    }

    fn put(&mut self, start: Cell, samples: &mut [f32]) {
        checkpoint();
        let run = self.wanted.overlap(&Region::new(start, [samples.len(), 1]));
        if run.size.contains(&0) {
            return;
        }
        let samples = &mut samples[(run.origin[0] - start[0]) as usize..][..run.size[0]];
        let [srtm, declared, given] = self.void_values;
        let scale = self.tile.raster.scale;
        for sample in samples.iter_mut() {
            // The extremes of an f32 are a common marker, and are rarely declared to the last digit.
            let is_void = *sample == srtm || *sample == declared || *sample == given || sample.abs() > 1e38;
            *sample = if is_void { f32::NAN } else { Scale::apply(scale, (*sample).into()) };
        }
        if self.tile.raster.is_reversed[0] {
            samples.reverse();
        }
        let in_tile = in_other_order(run, self.tile).origin;
        self.collector.add([0, 1].map(|axis| self.tile.origin[axis] + in_tile[axis]), samples);
    }

    fn put_colours(&mut self, start: Cell, pixels: &[Pixel]) {
        if self.tile.raster.is_8_bit && self.encoding == Encoding::Grey {
            self.collector.detector.add(start, pixels);
        }
        let mut samples: Vec<f32> =
            pixels.iter().map(|&pixel| colour::decode(pixel, self.encoding)).collect();
        self.put(start, &mut samples);
    }

    fn warn(&mut self, warning: String) {
        if !self.collector.warnings.contains(&warning) {
            self.collector.warnings.push(warning);
        }
    }
}

//! Which part of a heightmap becomes the map, and how many cells the map has.

use super::mosaic::Mosaic;
use crate::{
    error::{Result, bad_input},
    grid::{Region, check_size},
    terrain::elevation::{Georeference, HeightmapSettings},
};

/// The most cells that are read for one map. As 32-bit floats, they would just about fill the limit of an archive.
const MAX_CELLS_READ: usize = 500_000_000;

/// The part of a mosaic that is read, and the size that it is resampled to.
pub(crate) struct Extent {
    /// The cells of the mosaic that are read.
    pub part: Region,
    /// The map's columns and rows.
    pub size: [usize; 2],
    /// Where the map lies.
    pub(super) georeference: Option<Georeference>,
}

impl Extent {
    pub fn new(mosaic: &Mosaic, settings: &HeightmapSettings) -> Result<Self> {
        let part = chosen_part(mosaic, settings).map_err(|error| error.within(&mosaic.label))?;
        let of_part =
            mosaic.georeference.clone().map(|whole| whole.starting_at(part.origin.map(|at| at as f64)));
        let size = map_size(part.size, of_part.as_ref(), settings);
        let cell_factors = [0, 1].map(|axis| part.size[axis] as f64 / size[axis] as f64);
        Ok(Self { part, size, georeference: of_part.map(|found| found.scaled(cell_factors)) })
    }

    /// Refuses a part that is too large to read, or a map that is too large to hold.
    pub(super) fn check(&self) -> Result<()> {
        let [width, height] = self.part.size;
        if width.saturating_mul(height) > MAX_CELLS_READ {
            return Err(bad_input!(
                "its {width} × {height} cells are past the limit of {} million that are read for one map; choose a part with --crop or --bounds",
                MAX_CELLS_READ / 1_000_000
            ));
        }
        check_size(&self.size)
            .map_err(|error| bad_input!("{error}; give a smaller one with --size (heightmap.width)"))
    }
}

/// The cells that both the crop and the bounds keep.
fn chosen_part(mosaic: &Mosaic, settings: &HeightmapSettings) -> Result<Region> {
    let whole = Region::new([0, 0], mosaic.size);
    let [width, height] = mosaic.size;
    let crop_size = [0, 1].map(|axis| match settings.crop_size[axis] {
        0 => mosaic.size[axis],
        side => side as usize,
    });
    let cropped = whole.overlap(&Region::new(settings.crop_origin, crop_size));
    if cropped.size.contains(&0) {
        let [x, y] = settings.crop_origin;
        return Err(bad_input!(
            "the crop begins at {x}, {y} (heightmap.crop_origin), which is outside its {width} × {height} cells"
        ));
    }
    if settings.bounds() == [None; 4] {
        return Ok(cropped);
    }
    let georeference = mosaic.georeference.as_ref().ok_or_else(|| {
        bad_input!("it has no coordinates for the bounds to be in; choose a part in cells, with --crop (heightmap.crop_size)")
    })?;
    let part = cropped.overlap(&cells_within_bounds(georeference, mosaic.size, settings)?);
    if part.size.contains(&0) {
        let [west, south, east, north] = outer_bounds(georeference, mosaic.size);
        return Err(bad_input!(
            "the bounds hold none of its cells. As west, south, east and north, it covers {west},{south},{east},{north}"
        ));
    }
    Ok(part)
}

/// The west, south, east and north limits of a grid.
fn outer_bounds(georeference: &Georeference, size: [usize; 2]) -> [f64; 4] {
    let [width, height] = size.map(|side| side as f64);
    let corners =
        [[0.0, 0.0], [width, 0.0], [0.0, height], [width, height]].map(|at| georeference.rounded_at(at));
    let ([west, south], [east, north]) = box_round(corners);
    [west, south, east, north]
}

/// The lowest and the highest corner of the box round some points.
fn box_round(points: [[f64; 2]; 4]) -> ([f64; 2], [f64; 2]) {
    let low = [0, 1].map(|axis| points.iter().map(|point| point[axis]).fold(f64::INFINITY, f64::min));
    let high = [0, 1].map(|axis| points.iter().map(|point| point[axis]).fold(f64::NEG_INFINITY, f64::max));
    (low, high)
}

/// The cells whose centres lie within the bounds. On a rotated grid, it is the smallest rectangle that has them all.
fn cells_within_bounds(
    georeference: &Georeference,
    size: [usize; 2],
    settings: &HeightmapSettings,
) -> Result<Region> {
    /// A centre that is this near to a bound, in cells, is on it. That allows for rounded coordinates.
    const TOLERANCE: f64 = 0.01;
    let outer = outer_bounds(georeference, size);
    let [west, south, east, north] = [0, 1, 2, 3].map(|side| settings.bounds()[side].unwrap_or(outer[side]));
    // In degrees, a part that lies across the antimeridian has its west above its east.
    let may_cross = georeference.is_in_degrees() && west - east > 180.0;
    let is_given = settings.bounds().map(|bound| bound.is_some());
    if is_given[0] && is_given[2] && west >= east && !may_cross
        || is_given[1] && is_given[3] && south >= north
    {
        return Err(bad_input!(
            "the bounds must be west, south, east and north, with west below east and south below north"
        ));
    }
    if west >= east && !may_cross || south >= north {
        return Ok(Region::new([0, 0], [0, 0]));
    }
    let middle = size.map(|side| side as f64 / 2.0);
    let corners = [[west, north], [east, north], [west, south], [east, south]];
    let (low, high) = box_round(corners.map(|point| georeference.position_of(point, middle)));
    let first = [0, 1].map(|axis| (low[axis] - 0.5 - TOLERANCE).ceil().clamp(0.0, size[axis] as f64));
    let end = [0, 1].map(|axis| (high[axis] + 0.5 + TOLERANCE).floor().clamp(0.0, size[axis] as f64));
    Ok(Region::new(first.map(|at| at as i64), [0, 1].map(|axis| (end[axis] - first[axis]) as usize)))
}

fn map_size(
    part: [usize; 2],
    georeference: Option<&Georeference>,
    settings: &HeightmapSettings,
) -> [usize; 2] {
    let mut shape = part.map(|side| side as f64);
    if let Some(georeference) = georeference.filter(|_| settings.square_cells) {
        // Square cells take the longer side of the file's cells, so that no detail is made up.
        let sides = georeference.cell_sides(part);
        shape = [0, 1].map(|axis| shape[axis] * sides[axis] / sides[0].max(sides[1]));
    }
    let size = match [settings.width, settings.height].map(f64::from) {
        [0.0, 0.0] => shape,
        [width, 0.0] => [width, width * shape[1] / shape[0]],
        [0.0, height] => [height * shape[0] / shape[1], height],
        both => both,
    };
    size.map(|side| (side.round() as usize).max(1))
}

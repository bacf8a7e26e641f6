//! Places the tiles of a web map, which say where they lie only by the numbers in their paths.

use crate::terrain::elevation::{Crs, Georeference};

/// The deepest zoom level that any web map has.
const MAX_ZOOM: u32 = 24;

/// Where a square tile lies in Web Mercator, if its path ends like `12/654/1583.png` or `dem_12-654-1583.png`.
/// The numbers are its zoom level, its column and its row.
pub(super) fn georeference(path: &str, [width, height]: [usize; 2]) -> Option<Georeference> {
    // Tiles for dense screens end in "@2x".
    let stem = path.rsplit_once('.')?.0.trim_end_matches("@2x");
    let mut numbers = stem.rsplit(['/', '\\', '-', '_', ' ']).map(str::parse::<u32>);
    let row = numbers.next()?.ok()?;
    let column = numbers.next()?.ok()?;
    let zoom = numbers.next()?.ok().filter(|&zoom| zoom <= MAX_ZOOM)?;
    let tiles_per_side = 1 << zoom;
    if width != height || column.max(row) >= tiles_per_side {
        return None;
    }
    // The map of the world is a square, with the equator across its middle.
    let equator = std::f64::consts::TAU * Crs::WEB_MERCATOR_RADIUS;
    let cell = equator / f64::from(tiles_per_side) / width as f64;
    let world = Georeference::north_up([0.0; 2], [-equator / 2.0, equator / 2.0], [cell; 2]);
    let corner = [column, row].map(|tile| f64::from(tile) * width as f64);
    Some(Georeference { crs: Some(Crs::web_mercator()), ..world.starting_at(corner) })
}

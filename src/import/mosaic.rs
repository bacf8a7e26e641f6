//! Joins the files of a heightmap into one grid, by their places on Earth.

use super::{archive::Sources, formats, raster::Raster, web_tiles};
use crate::{
    cancel::checkpoint,
    error::{Error, Result, bad_input},
    grid::{Cell, Region},
    sort,
    terrain::elevation::{Crs, Georeference, HeightmapSettings},
};

/// How far a tile's corners may lie from the corners of the common grid's cells, in cells.
const ALIGNMENT_TOLERANCE: f64 = 0.1;
/// Tiles that cover less than one part in this many of the rectangle round them are not of one place.
const SPARSEST: u64 = 20;

/// One file of a mosaic.
pub(super) struct MosaicTile {
    pub raster: Raster,
    /// What messages call it.
    pub label: String,
    /// The cell of the mosaic that is the tile's north-west cell.
    pub origin: Cell,
}

impl MosaicTile {
    pub fn region(&self) -> Region {
        Region::new(self.origin, self.raster.size)
    }
}

/// The files of a heightmap, laid out on the smallest grid that holds them all. No sample has been read yet.
pub(crate) struct Mosaic {
    /// There is at least one.
    pub(super) tiles: Vec<MosaicTile>,
    pub size: [usize; 2],
    pub(super) georeference: Option<Georeference>,
    /// What messages call the files together.
    pub label: String,
    /// Whether `heightmap.rules` makes a difference.
    pub depends_on_rules: bool,
}

impl Mosaic {
    /// `raw_size` is the size of a RAW file, if it fits the file's length.
    pub fn new(
        sources: &Sources,
        settings: &HeightmapSettings,
        raw_size: Option<[usize; 2]>,
    ) -> Result<Self> {
        let mut tiles = Vec::new();
        for source in &sources.files {
            checkpoint();
            let raster =
                formats::open(source, settings, raw_size).map_err(|error| error.within(&source.label))?;
            tiles.push(MosaicTile { raster, label: source.label.clone(), origin: [0, 0] });
        }
        // A picture alone may have numbers in its path by chance, so only a set is placed by them.
        if tiles.len() > 1 {
            for MosaicTile { raster, label, .. } in tiles.iter_mut().filter(|tile| tile.raster.is_colour) {
                raster.georeference =
                    raster.georeference.take().or_else(|| web_tiles::georeference(label, raster.size));
            }
        }
        for index in 1..tiles.len() {
            tiles[index].origin = origin_beside(&tiles[index], &tiles[0])?;
            if let Some(twin) = tiles[..index].iter().find(|other| other.region() == tiles[index].region()) {
                return Err(misfit(twin, &tiles[index], "they cover the same ground"));
            }
        }
        let bounds = tiles.iter().fold(tiles[0].region(), |bounds, tile| bounds.joined(&tile.region()));
        let cells = |[width, height]: [usize; 2]| width as u64 * height as u64;
        let covered: u64 = tiles.iter().map(|tile| cells(tile.raster.size)).sum();
        let [width, height] = bounds.size;
        if cells(bounds.size) / SPARSEST > covered {
            return Err(bad_input!(
                "{}: the tiles are not adjacent, but so far apart that nearly all of the {width} × {height} cells round them would be void",
                sources.label
            ));
        }
        for tile in &mut tiles {
            tile.origin = [0, 1].map(|axis| tile.origin[axis] - bounds.origin[axis]);
        }
        // The order in which the files were named must not change the map.
        sort::by_key(&mut tiles, |tile| (tile.origin[1], tile.origin[0], tile.raster.size));
        Ok(Self {
            size: bounds.size,
            georeference: common_georeference(&tiles),
            label: sources.label.clone(),
            depends_on_rules: sources.depends_on_rules
                || tiles.iter().any(|tile| tile.raster.depends_on_rules),
            tiles,
        })
    }

    fn any(&self, has: fn(&Raster) -> bool) -> bool {
        self.tiles.iter().any(|tile| has(&tile.raster))
    }

    pub fn tile_count(&self) -> usize {
        self.tiles.len()
    }

    pub fn first_file_width(&self) -> usize {
        self.tiles[0].raster.size[0]
    }

    /// Whether the samples are real lengths, and not shades of grey.
    pub fn has_unit(&self) -> bool {
        self.any(|raster| raster.has_unit)
    }

    pub fn is_colour(&self) -> bool {
        self.any(|raster| raster.is_colour)
    }

    pub fn is_8_bit(&self) -> bool {
        self.any(|raster| raster.is_8_bit)
    }

    /// Whether the settings decide the size of the file.
    pub fn is_raw(&self) -> bool {
        self.any(|raster| raster.is_raw)
    }

    /// Whether a RAW file that is read as 16-bit seems to be 8-bit.
    pub fn looks_8_bit(&self) -> bool {
        self.any(|raster| raster.looks_8_bit)
    }

    /// Whether `heightmap.metadata` makes a difference.
    pub fn depends_on_metadata(&self) -> bool {
        self.any(|raster| raster.depends_on_metadata)
    }
}

/// The mosaic's place is that of its first tile, and its system is the first that any tile names.
fn common_georeference(tiles: &[MosaicTile]) -> Option<Georeference> {
    let first = tiles[0].raster.georeference.clone()?.starting_at(tiles[0].origin.map(|at| -at as f64));
    let mut systems = tiles.iter().filter_map(|tile| tile.raster.georeference.as_ref()?.crs.clone());
    let crs = systems.find(|crs| crs.name.is_some()).or(first.crs.clone());
    Some(Georeference { crs, ..first })
}

/// The cell of `first`'s grid at which `tile` begins, if the two fit together.
fn origin_beside(tile: &MosaicTile, first: &MosaicTile) -> Result<Cell> {
    let refusal = |reason: &str| misfit(first, tile, reason);
    let (Some(grid), Some(own)) = (&first.raster.georeference, &tile.raster.georeference) else {
        let unplaced = if first.raster.georeference.is_none() { first } else { tile };
        return Err(refusal(&format!(
            "{} does not say where it lies, and has no world file",
            unplaced.label
        )));
    };
    if grid.is_in_degrees() != own.is_in_degrees() || are_known_to_differ(grid.crs.as_ref(), own.crs.as_ref())
    {
        return Err(refusal("they are in different coordinate systems"));
    }
    if first.raster.has_unit != tile.raster.has_unit {
        return Err(refusal("one holds elevations and the other shades of grey"));
    }
    let origin = grid.position_of(own.corner, [0.0; 2]);
    let [width, height] = tile.raster.size.map(|side| side as f64);
    for [x, y] in [[width, 0.0], [0.0, height]] {
        let expected = [origin[0] + x, origin[1] + y];
        if !is_near(grid.position_of(own.at([x, y]), expected), expected) {
            let [theirs, ours] = [grid, own].map(describe_cells);
            return Err(refusal(&format!("their cells differ in size or direction ({theirs}, and {ours})")));
        }
    }
    let whole = origin.map(|at| at.round());
    if !is_near(origin, whole) {
        return Err(refusal("the cells of one are shifted against those of the other by part of a cell"));
    }
    // The limit keeps sums from overflowing. Tiles that are so far apart are refused later.
    Ok(whole.map(|at| at.clamp(-1e9, 1e9) as i64))
}

fn is_near(position: [f64; 2], other: [f64; 2]) -> bool {
    (0..2).all(|axis| (position[axis] - other[axis]).abs() <= ALIGNMENT_TOLERANCE)
}

fn describe_cells(georeference: &Georeference) -> String {
    format!("{} × {}", georeference.column_step[0] as f32, -georeference.row_step[1] as f32)
}

/// A code and a text may well name the same system, so only names of one kind are compared.
fn are_known_to_differ(one: Option<&Crs>, other: Option<&Crs>) -> bool {
    let [Some(one), Some(other)] = [one, other].map(|crs| crs?.name.as_ref()) else { return false };
    // Programs spell the same system differently, but the name that its text begins with tells systems apart.
    let title =
        |name: &str| name.split(',').next().unwrap_or(name).to_lowercase().replace([' ', '_', '/'], "");
    one.starts_with("urn:") == other.starts_with("urn:") && title(one) != title(other)
}

fn misfit(one: &MosaicTile, other: &MosaicTile, reason: &str) -> Error {
    bad_input!(
        "{} and {} do not fit together as tiles of one map: {reason}. Open one of them alone, or merge them with gdalwarp",
        one.label,
        other.label
    )
}

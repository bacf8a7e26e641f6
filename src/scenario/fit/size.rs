//! Chooses how many cells the map of a heightmap has.

use super::fitter::Fitter;
use crate::{
    error::Result,
    grid::{Symmetry, check_size},
    import::{Extent, Mosaic},
};

/// A file that is too large for a map is reduced to this many cells or fewer. Such a map needs about half a gigabyte.
const REDUCED_CELLS: usize = 10_000_000;

/// A size that the user asks for.
#[derive(Clone, Copy)]
pub(crate) enum MapSize {
    /// The longer side has this many cells, and the other keeps the shape of the ground.
    LongerSide(usize),
    /// The map has exactly these columns and rows.
    Exact([usize; 2]),
}

impl Fitter<'_> {
    /// Resamples a grid whose cells are not square on the ground.
    pub(super) fn choose_square_cells(&mut self, mosaic: &Mosaic) -> Result<()> {
        let mut settings = self.scenario.heightmap.clone();
        let as_stored = Extent::new(mosaic, &settings)?.size;
        settings.square_cells = true;
        if Extent::new(mosaic, &settings)?.size != as_stored {
            self.choose("heightmap.square_cells", true)?;
        }
        Ok(())
    }

    /// Gives the map the size that was asked for, or else reduces a file that is too large.
    pub(super) fn choose_size(&mut self, mosaic: &Mosaic, wanted: Option<MapSize>) -> Result<()> {
        // For a RAW file, a size that fits its length only says how to read it.
        let is_raw_size = mosaic.is_raw() && mosaic.size == self.scenario.map.region().size;
        let wanted = wanted.filter(|_| !is_raw_size);
        if wanted.is_some() {
            self.choose("heightmap.width", 0)?;
            self.choose("heightmap.height", 0)?;
        }
        let natural = Extent::new(mosaic, &self.scenario.heightmap)?;
        let [width, height] = natural.size;
        let longer_key = if width >= height { "heightmap.width" } else { "heightmap.height" };
        let has_own_size = self.scenario.heightmap.width > 0 || self.scenario.heightmap.height > 0;
        let reduction = reduction_factor(natural.part.size).filter(|_| wanted.is_none() && !has_own_size);
        match (wanted, reduction) {
            (Some(MapSize::LongerSide(side)), _) if side != width.max(height) => {
                self.choose(longer_key, check_size(&[side]).map(|()| side)?)?;
            }
            (Some(MapSize::Exact(size)), _) if size != natural.size => {
                check_size(&size)?;
                self.choose("heightmap.width", size[0])?;
                self.choose("heightmap.height", size[1])?;
            }
            (_, Some(factor)) => self.choose(longer_key, width.max(height).div_ceil(factor))?,
            _ => {}
        }

        let size = Extent::new(mosaic, &self.scenario.heightmap)?.size;
        let [columns, rows] = natural.part.size;
        let change = format!("{columns} × {rows} cells");
        if reduction.is_some() {
            self.findings.push(format!(
                "{change} are too many for a map and are reduced to {} × {} unless you choose a part with --crop or --bounds or another size with --size",
                size[0], size[1]
            ));
        } else if size != natural.part.size {
            self.findings.push(format!("{change} resampled to {} × {}", size[0], size[1]));
        }
        // The map's size will no longer be that of a RAW file, so it cannot say how to read it.
        if mosaic.is_raw() && self.scenario.heightmap.changes_size() {
            self.choose("heightmap.raw_width", mosaic.first_file_width())?;
            self.choose("heightmap.eight_bit", mosaic.is_8_bit())?;
        }
        if wanted.is_some()
            && check_size(&size).is_ok()
            && (!mosaic.is_raw() || self.scenario.heightmap.changes_size())
        {
            [self.scenario.map.width, self.scenario.map.height] = size.map(|side| side as u32);
        }
        Ok(())
    }

    /// Gives up the part of a preset's symmetry that only a square map can have.
    pub(super) fn choose_symmetry(&mut self, mosaic: &Mosaic) -> Result<()> {
        let [width, height] = Extent::new(mosaic, &self.scenario.heightmap)?.size;
        match self.scenario.map.symmetry {
            Symmetry::Mirror8 if width != height => self.choose("map.symmetry", Symmetry::Mirror4),
            Symmetry::Turn4 if width != height => self.choose("map.symmetry", Symmetry::Turn2),
            _ => Ok(()),
        }
    }
}

/// The whole factor by which a grid is reduced, if it is too large for a map.
fn reduction_factor(size: [usize; 2]) -> Option<usize> {
    check_size(&size).err()?;
    (2..).find(|&factor| {
        let reduced = size.map(|side| side.div_ceil(factor));
        check_size(&reduced).is_ok() && reduced[0] * reduced[1] <= REDUCED_CELLS
    })
}

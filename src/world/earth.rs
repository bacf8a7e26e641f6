//! What a world from real terrain knows about the Earth: elevations, coordinates and the size of a cell.

use super::World;
use crate::{
    grid::{Cell, centre_of},
    terrain::elevation::{ElevationGrid, Georeference},
};

impl World {
    /// The heightmap's samples, if they are in a real unit.
    fn real_elevations(&self) -> Option<&ElevationGrid> {
        Some(&*self.land.file.as_ref()?.elevations).filter(|elevations| elevations.has_unit)
    }

    /// The elevation that a height from 0 to 1 stands for.
    fn elevation_of(&self, height: f32) -> Option<f32> {
        let scenario = self.scenario();
        Some(self.real_elevations()?.elevation_of(height, &scenario.heightmap, scenario.terrain.water_level))
    }

    /// A cell's elevation in the unit of a real heightmap, after any strokes.
    pub(crate) fn elevation(&self, cell: Cell) -> Option<f32> {
        let origin = self.region().origin;
        let sample = self.real_elevations()?.at([0, 1].map(|axis| cell[axis] - origin[axis]))?;
        let file = self.land.file.as_ref()?;
        // The sample itself is exact, and a height has been rounded.
        if file.sculpted[cell] == file.heights[cell] {
            Some(sample)
        } else {
            self.elevation_of(file.sculpted[cell])
        }
    }

    /// The elevations of heights 0 and 1, in the unit of a real heightmap.
    pub(crate) fn elevation_range(&self) -> Option<[f32; 2]> {
        Some([self.elevation_of(0.0)?, self.elevation_of(1.0)?])
    }

    /// A cell's side on the ground: in metres for a heightmap in degrees, and otherwise in its own unit.
    /// For cells that are not square, it is the side of a square with the same area.
    pub(crate) fn cell_size(&self) -> Option<f64> {
        let [width, height] = self.georeference()?.cell_sides(self.region().size);
        // Digits past the sixth would only show rounding errors.
        format!("{:.5e}", (width * height).sqrt()).parse().ok()
    }

    /// Where on Earth the heightmap lies.
    pub(crate) fn georeference(&self) -> Option<&Georeference> {
        self.land.file.as_ref()?.elevations.georeference.as_ref()
    }

    /// A cell's centre as `[east, north]`, in the coordinates of a real heightmap.
    pub(crate) fn geo(&self, cell: Cell) -> Option<[f64; 2]> {
        let origin = self.region().origin;
        Some(self.georeference()?.rounded_at(centre_of([0, 1].map(|axis| cell[axis] - origin[axis]))))
    }

    /// A cell's centre in words, such as "44.271° N, 71.303° W" or "500015 E, 5000945 N".
    #[cfg(feature = "app")]
    pub(crate) fn geo_in_words(&self, cell: Cell) -> Option<String> {
        Some(self.georeference()?.in_words(self.geo(cell)?))
    }
}

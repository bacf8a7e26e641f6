//! Tells a sea floor from dry land below 0.

use super::{
    grid::ElevationGrid,
    waters::{MIN_SEA_AREA, area_of, cells_of},
};

/// No polder lies deeper than this, in metres.
const DEEPEST_POLDER: f32 = -12.0;

/// What a heightmap holds where the sea is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Coast {
    /// It holds the depths of the sea floor, or has nothing below 0. All low ground that the sea can reach is wet.
    Floor,
    /// It holds the sea as a level surface at this elevation. Other ground is dry, even if it is below 0.
    Surface(f32),
}

impl ElevationGrid {
    /// How the heightmap records the sea, if it has both sea and land.
    pub fn coast(&self) -> Option<Coast> {
        let [lowest, highest] = self.range;
        let is_low = |cell| self.samples[cell] <= 0.0;
        let low_area = area_of(&self.open_water(&is_low));
        let floor = (low_area > 0 && highest > 0.0).then_some(Coast::Floor);
        if lowest >= 0.0 {
            return floor;
        }
        let waters = self.level_waters(MIN_SEA_AREA);
        let at_zero = self.open_water(&|cell| self.samples[cell] == 0.0);
        let zero_area = area_of(&at_zero);
        let area_with_shores: usize =
            waters.iter().filter(|water| water.elevation == 0.0).map(|water| water.patch.size()).sum();
        if zero_area > 0 && (2 * area_with_shores > zero_area || self.has_polders_without_dykes()) {
            // Some files give the shallows as 0, and go on with depths further out.
            let beyond = self.flooded_from(&at_zero, &is_low);
            let deep_area = cells_of(&beyond).filter(|&cell| self.samples[cell] < DEEPEST_POLDER).count();
            return if 10 * deep_area > zero_area { floor } else { Some(Coast::Surface(0.0)) };
        }
        // A large surface far below 0 is a sea like the Dead Sea, whose shores are dry.
        let sunken =
            waters.iter().filter(|water| water.elevation < DEEPEST_POLDER && water.elevation < highest);
        match sunken.max_by_key(|water| water.patch.size()) {
            Some(largest) if 10 * largest.patch.size() > low_area => Some(Coast::Surface(largest.elevation)),
            _ => floor,
        }
    }

    /// Whether there is dry land below 0 behind dykes that are too thin to show.
    ///
    /// The sea is then still by far the broadest level surface. And the ground below it borders on
    /// land, which a sea floor beyond shallows does not.
    fn has_polders_without_dykes(&self) -> bool {
        let surfaces = self.level_surfaces();
        let broadest = |is_wanted: fn(f32) -> bool| {
            let wanted = surfaces.iter().filter(|surface| is_wanted(surface.elevation));
            wanted.map(|surface| surface.inner_cells).max().unwrap_or(0)
        };
        let below_zero = self.cells_inside().filter(|&cell| self.samples[cell] < 0.0);
        let beside_land = below_zero.filter(|&cell| self.beside(cell).any(|next| self.samples[next] > 0.0));
        broadest(|elevation| elevation == 0.0) > 4 * broadest(|elevation| elevation < 0.0).max(MIN_SEA_AREA)
            && beside_land.count() >= MIN_SEA_AREA
    }
}

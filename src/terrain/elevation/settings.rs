//! How a heightmap is read. Each default leaves the file as it is stored; opening a file fits them to it.

use crate::schema::{choice, settings};
use std::path::PathBuf;

choice! {
    /// The order of the bytes of a RAW sample.
    pub ByteOrder {
        /// Low byte first, as game engines write it.
        Little = "little",
        /// High byte first.
        Big = "big",
    }
}

choice! {
    /// How the colours of a picture hold its heights.
    pub Encoding {
        /// Brighter is higher.
        Grey = "grey",
        /// Mapbox's web tiles: red, green and blue are the digits of decimetres above −10,000 m.
        TerrainRgb = "terrain-rgb",
        /// Mapzen's web tiles: red and green are the digits of metres above −32,768 m, and blue is the fraction.
        Terrarium = "terrarium",
        /// The tiles of Japan's GSI: red, green and blue are the digits of a signed number of centimetres.
        Gsi = "gsi",
    }
}

choice! {
    /// Which of the ground below `terrain.water_level` is sea.
    pub Sea {
        /// All of it.
        Everywhere = "everywhere",
        /// What water can reach from the map's edge.
        Connected = "connected",
    }
}

settings! {
    /// How the file in `terrain.heightmap` is read. Values are in the file's own unit.
    HeightmapSettings {
        /// The value that becomes height 0. Without it, the file's lowest.
        min: Option<f64> = None, -1e12..=1e12;
        /// The value that becomes height 1. Without it, the file's highest.
        max: Option<f64> = None, -1e12..=1e12;
        /// Values up to this one are water, and the land rises from the water level.
        sea_level: Option<f64> = None, -1e12..=1e12;
        /// A value that marks missing data, beside those that the file declares.
        nodata: Option<f64> = None, -1e12..=1e12;
        /// The byte order of a RAW file.
        byte_order: ByteOrder = ByteOrder::Little;
        /// Reads a .raw file as 8-bit, even if its length would suit 16 bits.
        eight_bit: bool = false;
        /// How a colour picture holds its heights: as brightness, or packed as in a web map's tiles.
        encoding: Encoding = Encoding::Grey;
        /// Applies the file's scale and offset, and takes voids from its mask, alpha band and missing tiles.
        metadata: bool = false;
        /// Values below this one are voids.
        void_below: Option<f64> = None, -1e12..=1e12;
        /// Values above this one are voids.
        void_above: Option<f64> = None, -1e12..=1e12;
        /// A void of this many cells is outside the map, and a smaller one is filled. 0 fills them all.
        outside_area: u32 = 0, 0..=100_000_000;
        /// Whether ground below the water level is sea everywhere, or only if connected to the map's edge.
        sea: Sea = Sea::Everywhere;
        /// The value of the file's level sea. A connected sea spreads from there alone, so lower land is dry.
        sea_surface: Option<f64> = None, -1e12..=1e12;
        /// A level surface of this many cells, with shores that rise from it, is a lake. 0 finds none.
        lake_area: u32 = 0, 0..=100_000_000;
        /// The edition of the rules for reading. 2 also applies ENVI's gain and offset, turns a mirrored grid north up, heeds quotes in an XYZ file, and finds more formats in an archive.
        rules: u32 = 1, 1..=2;
        /// Further files that lie beside `terrain.heightmap` on the ground, and make one map with it.
        tiles: Vec<PathBuf> = Vec::new();
        /// The width of a RAW file in samples. With 0 it is square, or has the map's size if that fits and the file is read whole.
        raw_width: u32 = 0, 0..=1_000_000;
        /// The column and row at which the part that is read begins, counted from the north-west corner.
        crop_origin: [i64; 2] = [0, 0], 0..=1_000_000_000;
        /// How many columns and rows are read. 0 reads on to the edge.
        crop_size: [i64; 2] = [0, 0], 0..=1_000_000_000;
        /// Leaves out what lies west of this, in the file's coordinates.
        west: Option<f64> = None, -1e12..=1e12;
        /// Leaves out what lies south of this, in the file's coordinates.
        south: Option<f64> = None, -1e12..=1e12;
        /// Leaves out what lies east of this, in the file's coordinates.
        east: Option<f64> = None, -1e12..=1e12;
        /// Leaves out what lies north of this, in the file's coordinates.
        north: Option<f64> = None, -1e12..=1e12;
        /// Resamples the file to cells that are square on the ground, which those of a grid in degrees are not.
        square_cells: bool = false;
        /// Resamples the file to this many columns. With 0 they keep its shape.
        width: u32 = 0, 0..=16_384;
        /// Resamples the file to this many rows. With 0 they keep its shape.
        height: u32 = 0, 0..=16_384;
    }
}

impl HeightmapSettings {
    /// These settings with all at their defaults but those that decide the file's samples.
    pub(crate) fn reading(&self) -> Self {
        let Self { min, max, sea_level, sea, sea_surface, lake_area, .. } = Self::default();
        Self { min, max, sea_level, sea, sea_surface, lake_area, ..self.clone() }
    }

    /// The limits of the part that is read: west, south, east and north.
    pub(crate) fn bounds(&self) -> [Option<f64>; 4] {
        [self.west, self.south, self.east, self.north]
    }

    /// Whether the map may have another size than the file, because it is cropped or resampled.
    pub(crate) fn changes_size(&self) -> bool {
        let is_cropped = [self.crop_origin, self.crop_size] != [[0; 2]; 2] || self.bounds() != [None; 4];
        is_cropped || self.square_cells || self.width > 0 || self.height > 0
    }

    /// Whether the user has said how values become heights.
    pub(crate) fn has_mapping(&self) -> bool {
        self.min.or(self.max).or(self.sea_level).is_some()
    }
}

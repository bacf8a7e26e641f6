//! Turns positions on the map into the coordinates of a GeoJSON file.
//!
//! Longitudes must lie between −180° and 180°, but a heightmap may count from 0° to 360°, or lie across
//! the antimeridian. So each position has a *lap*: how many whole turns its longitude is east of that range.

use crate::{
    grid::{Cell, centre_of},
    terrain::elevation::Georeference,
    world::World,
};

/// `[east, north]` in a heightmap's coordinates, or else `[x, y]` in world cells.
pub(super) type Point = [f64; 2];

/// The coordinate system of a world's GeoJSON file.
#[derive(Clone, Copy)]
pub(super) struct Coordinates<'a> {
    origin: Cell,
    georeference: Option<&'a Georeference>,
}

impl<'a> Coordinates<'a> {
    pub fn of(world: &'a World) -> Self {
        Self { origin: world.region().origin, georeference: world.georeference() }
    }

    fn on_file(self, position: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| position[axis] - self.origin[axis] as f64)
    }

    /// The lap of a cell's centre. It is 0 unless the coordinates are degrees.
    pub fn lap(self, cell: Cell) -> i32 {
        let Some(georeference) = self.georeference.filter(|found| found.is_in_degrees()) else { return 0 };
        let [longitude, _] = georeference.rounded_at(self.on_file(centre_of(cell)));
        if longitude.abs() <= 180.0 { 0 } else { (longitude / 360.0).round() as i32 }
    }

    /// A position as a point of a shape that lies in this lap. It stops at the antimeridian.
    pub fn point(self, position: [f64; 2], lap: i32) -> Point {
        let Some(georeference) = self.georeference else { return position };
        let [east, north] = georeference.at(self.on_file(position));
        if !georeference.is_in_degrees() {
            return georeference.rounded([east, north]);
        }
        georeference.rounded([(east - 360.0 * f64::from(lap)).clamp(-180.0, 180.0), north])
    }

    pub fn centre(self, cell: Cell) -> Point {
        self.point(centre_of(cell), self.lap(cell))
    }

    /// The line through the centres of cells, cut into pieces where it crosses the antimeridian.
    pub fn line(self, cells: &[Cell]) -> Vec<Vec<Point>> {
        let mut pieces = Vec::new();
        let mut piece = Vec::from_iter(cells.first().map(|&cell| self.centre(cell)));
        for &[from, to] in cells.array_windows() {
            if self.lap(from) != self.lap(to) {
                let [_, latitude] = self.centre(from);
                let exit = if self.lap(from) < self.lap(to) { 180.0 } else { -180.0 };
                piece.push([exit, latitude]);
                pieces.push(std::mem::replace(&mut piece, vec![[-exit, latitude]]));
            }
            piece.push(self.centre(to));
        }
        pieces.push(piece);
        pieces
    }

    /// Whether a ring that runs anticlockwise in cells runs clockwise in these coordinates.
    /// It does on most heightmaps, because y grows southward and latitude northward.
    pub fn is_mirrored(self) -> bool {
        self.georeference.is_some_and(|Georeference { column_step, row_step, .. }| {
            column_step[0] * row_step[1] < column_step[1] * row_step[0]
        })
    }
}

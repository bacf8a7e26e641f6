//! Where on Earth a heightmap lies.

/// Cells get a warning if one side is this many times as long as the other on the ground.
const FAR_FROM_SQUARE: f64 = 1.1;
/// The length of a degree of latitude on a sphere of the Earth's mean radius, in metres.
const METRES_PER_DEGREE: f64 = 111_195.0;

/// A coordinate reference system.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Crs {
    /// An EPSG code's URN, or well-known text. A system that the file defines for itself has none.
    pub name: Option<String>,
    pub in_degrees: bool,
}

impl Crs {
    pub const WGS_84_CODE: u32 = 4326;
    /// The radius of the sphere that web maps are projected from, in metres.
    pub const WEB_MERCATOR_RADIUS: f64 = 6_378_137.0;

    /// The longitude and latitude of GPS, which GeoJSON assumes.
    pub fn wgs_84() -> Self {
        Self::epsg(Self::WGS_84_CODE, true)
    }

    pub fn web_mercator() -> Self {
        Self::epsg(3857, false)
    }

    pub fn epsg(code: u32, in_degrees: bool) -> Self {
        Self { name: Some(format!("urn:ogc:def:crs:EPSG::{code}")), in_degrees }
    }
}

/// Maps positions on a grid to points, which are `[east, north]` in the file's coordinates.
/// A position is counted in cells from the grid's first corner, so a cell's centre is at a half.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Georeference {
    /// The point at the outer corner of the first cell.
    pub corner: [f64; 2],
    /// How a point changes from one column to the next.
    pub column_step: [f64; 2],
    /// How a point changes from one row to the next.
    pub row_step: [f64; 2],
    pub crs: Option<Crs>,
}

impl Georeference {
    pub fn new(corner: [f64; 2], column_step: [f64; 2], row_step: [f64; 2]) -> Self {
        Self { corner, column_step, row_step, crs: None }
    }

    /// A grid with north up and cells of this size, on which `position` is at `point`.
    pub fn north_up(position: [f64; 2], point: [f64; 2], [width, height]: [f64; 2]) -> Self {
        Self::new(point, [width, 0.0], [0.0, -height]).starting_at(position.map(|along| -along))
    }

    /// The same cells, counted from `position`.
    pub fn starting_at(self, position: [f64; 2]) -> Self {
        Self { corner: self.at(position), ..self }
    }

    /// The same ground, in cells whose width and height are multiplied by these factors.
    pub fn scaled(self, [across, down]: [f64; 2]) -> Self {
        let column_step = self.column_step.map(|step| step * across);
        let row_step = self.row_step.map(|step| step * down);
        Self { column_step, row_step, ..self }
    }

    /// The same ground, once a grid of `size` has its columns (axis 0) or rows (axis 1) in reverse order.
    pub fn reversed(self, axis: usize, size: [usize; 2]) -> Self {
        let mut far_corner = [0.0; 2];
        far_corner[axis] = size[axis] as f64;
        let mut factors = [1.0; 2];
        factors[axis] = -1.0;
        self.starting_at(far_corner).scaled(factors)
    }

    /// Whether the columns (axis 0) run west, or the rows (axis 1) run north.
    pub fn runs_backwards(&self, axis: usize) -> bool {
        match axis {
            0 => -self.column_step[0] > self.column_step[1].abs(),
            _ => self.row_step[1] > self.row_step[0].abs(),
        }
    }

    /// The point at a position.
    pub fn at(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.corner[axis] + x * self.column_step[axis] + y * self.row_step[axis])
    }

    /// The position of a point. Of the ways to write a longitude, it takes the one nearest to the position `near`.
    pub fn position_of(&self, point: [f64; 2], near: [f64; 2]) -> [f64; 2] {
        let mut east = point[0] - self.corner[0];
        let north = point[1] - self.corner[1];
        if self.is_in_degrees() {
            let laps = (point[0] - self.at(near)[0]) / 360.0;
            // Exactly half a lap is left alone, so that both edges of a map of the world can be named.
            east -= if laps.abs() > 0.500_001 { 360.0 * laps.round() } else { 0.0 };
        }
        let Self { column_step, row_step, .. } = self;
        let determinant = column_step[0] * row_step[1] - column_step[1] * row_step[0];
        [
            (east * row_step[1] - north * row_step[0]) / determinant,
            (north * column_step[0] - east * column_step[1]) / determinant,
        ]
    }

    /// A point without the digits that are under a ten-thousandth of a cell.
    pub fn rounded(&self, point: [f64; 2]) -> [f64; 2] {
        let [width, height] = self.step_lengths(1.0);
        let mut scales = (0..15).map(|decimals| 10u64.pow(decimals) as f64);
        let scale = scales.find(|scale| scale * width.min(height) >= 1e4);
        point.map(|value| scale.map_or(value, |scale| (value * scale).round() / scale))
    }

    pub fn rounded_at(&self, position: [f64; 2]) -> [f64; 2] {
        self.rounded(self.at(position))
    }

    /// A point as people write it, with about the digits that tell cells apart.
    #[cfg(feature = "app")]
    pub fn in_words(&self, [east, north]: [f64; 2]) -> String {
        let decimals = (-libm::log10(self.step_lengths(1.0)[1])).round().max(0.0) as usize;
        if !self.is_in_degrees() {
            return format!("{east:.decimals$} E, {north:.decimals$} N");
        }
        let east = if east.abs() > 180.0 { east - 360.0 * east.signum() } else { east };
        let pole = if north < 0.0 { 'S' } else { 'N' };
        let side = if east < 0.0 { 'W' } else { 'E' };
        format!("{:.decimals$}° {pole}, {:.decimals$}° {side}", north.abs(), east.abs())
    }

    /// Whether its numbers are finite, and its cells have a size.
    pub fn is_valid(&self) -> bool {
        let numbers = [self.corner, self.column_step, self.row_step];
        numbers.as_flattened().iter().all(|number| number.abs() < 1e15)
            && self.step_lengths(1.0).iter().all(|&length| length > 0.0)
    }

    /// If the file names no system, small steps within the range of longitude and latitude are taken for degrees.
    pub fn is_in_degrees(&self) -> bool {
        let [east, north] = self.corner;
        let looks_so = || east.abs() <= 361.0 && north.abs() <= 91.0 && self.step_lengths(1.0)[0] < 0.1;
        self.crs.as_ref().map_or_else(looks_so, |crs| crs.in_degrees)
    }

    /// The width and height on the ground of the cell in the middle of a grid of this size.
    /// They are in metres if the coordinates are degrees, and otherwise in the coordinates' unit.
    pub fn cell_sides(&self, size: [usize; 2]) -> [f64; 2] {
        let [_, north] = self.at(size.map(|side| side as f64 / 2.0));
        if self.crs == Some(Crs::web_mercator()) {
            // Mercator's metres are true only at the equator.
            let stretch = libm::cosh((north / Crs::WEB_MERCATOR_RADIUS).clamp(-10.0, 10.0));
            return self.step_lengths(1.0).map(|length| length / stretch);
        } else if !self.is_in_degrees() {
            return self.step_lengths(1.0);
        }
        let east_scale = libm::cos(north.clamp(-89.0, 89.0).to_radians());
        self.step_lengths(east_scale).map(|degrees| degrees * METRES_PER_DEGREE)
    }

    /// A warning, if the cells in the middle of a grid of this size are far from square on the ground.
    pub fn distortion_warning(&self, size: [usize; 2]) -> Option<String> {
        let [width, height] = self.cell_sides(size);
        let ratio = width.max(height) / width.min(height);
        let direction = if height > width { "north to south" } else { "east to west" };
        let effect = if height > width { "wide" } else { "tall" };
        (ratio >= FAR_FROM_SQUARE).then(|| {
            format!(
                "its cells are not square on the ground, but {ratio:.1} times as long from {direction}, so the map \
                 looks too {effect} and its distances are off. To keep its shape, set heightmap.square_cells = true \
                 and give at most one side of its size"
            )
        })
    }

    /// The lengths of the two steps, after their eastward parts are multiplied by `east_scale`.
    fn step_lengths(&self, east_scale: f64) -> [f64; 2] {
        [self.column_step, self.row_step].map(|[east, north]| {
            let east = east * east_scale;
            (east * east + north * north).sqrt()
        })
    }
}

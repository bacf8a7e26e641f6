//! The textbook test functions, and how each is laid over a map.
//!
//! A swarm on a test function moves in world coordinates and maximises, as it does on land, so that
//! it can be drawn in the same way. [`Formula`] converts to the function's own units and sign.

use crate::{
    grid::{Grid, Region, centre_of},
    schema::choice,
    swarm::Point,
};
use libm::{cos, exp, log, sin};
use std::f64::consts::{E, TAU};

choice! {
    /// A textbook function of two variables, to be minimised in place of a world.
    pub TestFunction {
        /// No function: the swarm searches the land.
        None = "none",
        /// A smooth bowl.
        Sphere = "sphere",
        /// A bowl with a regular pattern of pits.
        Rastrigin = "rastrigin",
        /// A nearly level, rippled plain with one deep funnel.
        Ackley = "ackley",
        /// A narrow, curved valley.
        Rosenbrock = "rosenbrock",
        /// Four equal minima.
        Himmelblau = "himmelblau",
        /// The best minimum lies in a corner, far from the next best.
        Schwefel = "schwefel",
        /// Many deep, irregular pits, with the best one on the edge.
        Eggholder = "eggholder",
    }
}

impl TestFunction {
    /// The function's definition, unless it is `None`.
    pub(crate) fn formula(self) -> Option<&'static Formula> {
        match self {
            Self::None => None,
            Self::Sphere => Some(&SPHERE),
            Self::Rastrigin => Some(&RASTRIGIN),
            Self::Ackley => Some(&ACKLEY),
            Self::Rosenbrock => Some(&ROSENBROCK),
            Self::Himmelblau => Some(&HIMMELBLAU),
            Self::Schwefel => Some(&SCHWEFEL),
            Self::Eggholder => Some(&EGGHOLDER),
        }
    }
}

/// A test function, with its usual domain and its known minima.
#[derive(Debug)]
pub(crate) struct Formula {
    pub title: &'static str,
    /// The function as a textbook prints it.
    pub equation: &'static str,
    /// The domain runs from −`reach` to `reach` along both axes.
    pub reach: f64,
    /// The lowest value on the domain.
    pub minimum: f64,
    /// The points that have the lowest value.
    pub minima: &'static [Point],
    /// The highest value on the domain, rounded up.
    maximum: f64,
    /// Heights follow errors below this evenly, and larger ones by their logarithm. A small knee
    /// keeps a valley's floor from vanishing beside its walls.
    knee: f64,
    value: fn(Point) -> f64,
}

/// Each function has one formula, and a title of its own.
impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.title == other.title
    }
}

static SPHERE: Formula = Formula {
    title: "Sphere",
    equation: "x² + y²",
    reach: 5.12,
    minimum: 0.0,
    minima: &[[0.0, 0.0]],
    maximum: 52.5,
    knee: 20.0,
    value: |[x, y]| x * x + y * y,
};

static RASTRIGIN: Formula = Formula {
    title: "Rastrigin",
    equation: "20 + x² + y² − 10 cos 2πx − 10 cos 2πy",
    reach: 5.12,
    minimum: 0.0,
    minima: &[[0.0, 0.0]],
    maximum: 80.8,
    knee: 60.0,
    value: |[x, y]| x * x + y * y + 10.0 * (2.0 - cos(TAU * x) - cos(TAU * y)),
};

static ACKLEY: Formula = Formula {
    title: "Ackley",
    equation: "20 + e − 20 exp(−0.2 √((x² + y²) / 2)) − exp((cos 2πx + cos 2πy) / 2)",
    reach: 32.768,
    minimum: 0.0,
    minima: &[[0.0, 0.0]],
    maximum: 22.4,
    knee: 1000.0,
    value: |[x, y]| {
        let funnel = 20.0 - 20.0 * exp(-0.2 * ((x * x + y * y) / 2.0).sqrt());
        let ripples = E - exp((cos(TAU * x) + cos(TAU * y)) / 2.0);
        // Rounding must not take the value below the minimum.
        (funnel + ripples).max(0.0)
    },
};

static ROSENBROCK: Formula = Formula {
    title: "Rosenbrock",
    equation: "(1 − x)² + 100 (y − x²)²",
    reach: 2.048,
    minimum: 0.0,
    minima: &[[1.0, 1.0]],
    maximum: 3906.0,
    knee: 1.0,
    value: |[x, y]| square(1.0 - x) + 100.0 * square(y - x * x),
};

static HIMMELBLAU: Formula = Formula {
    title: "Himmelblau",
    equation: "(x² + y − 11)² + (x + y² − 7)²",
    reach: 5.0,
    minimum: 0.0,
    minima: &[
        [3.0, 2.0],
        [-2.805_118_086_952_745, 3.131_312_518_250_573],
        [-3.779_310_253_377_747, -3.283_185_991_286_169],
        [3.584_428_340_330_492, -1.848_126_526_964_404],
    ],
    maximum: 890.0,
    knee: 10.0,
    value: |[x, y]| square(x * x + y - 11.0) + square(x + y * y - 7.0),
};

static SCHWEFEL: Formula = Formula {
    title: "Schwefel",
    equation: "837.9658 − x sin √|x| − y sin √|y|",
    reach: 500.0,
    minimum: 0.0,
    minima: &[[420.968_746_359_982; 2]],
    maximum: 1676.0,
    knee: 3000.0,
    // The textbooks round the constant to 418.9829, which would leave a minimum of 0.00003.
    value: |point| point.map(|at| 418.982_887_272_433_8 - at * sin(at.abs().sqrt())).iter().sum(),
};

static EGGHOLDER: Formula = Formula {
    title: "Eggholder",
    equation: "−(y + 47) sin √|x / 2 + y + 47| − x sin √|x − y − 47|",
    reach: 512.0,
    minimum: -959.640_662_720_851,
    minima: &[[512.0, 404.231_805_113_76]],
    maximum: 1050.0,
    knee: 5000.0,
    value: |[x, y]| {
        let raised = y + 47.0;
        -raised * sin((x / 2.0 + raised).abs().sqrt()) - x * sin((x - raised).abs().sqrt())
    },
};

fn square(value: f64) -> f64 {
    value * value
}

impl Formula {
    /// The side of the square map that the domain is laid over, in cells. Its origin is 0.
    pub const MAP_SIDE: u32 = 512;
    /// Smaller errors are given as this one, so that every error has a logarithm.
    pub const LEAST_ERROR: f64 = 1e-16;

    /// The function's value at a point in its own units.
    pub fn value(&self, point: Point) -> f64 {
        (self.value)(point)
    }

    /// The length of one cell of the map, in the function's units.
    pub fn cell_size(&self) -> f64 {
        2.0 * self.reach / f64::from(Self::MAP_SIDE)
    }

    /// The point in the function's units that lies at a world position. Its y grows northwards, as on a graph.
    pub fn point_at(&self, [east, south]: Point) -> Point {
        let middle = f64::from(Self::MAP_SIDE) / 2.0;
        [east - middle, middle - south].map(|cells| cells * self.cell_size())
    }

    /// The world position of a point in the function's units.
    pub fn position_of(&self, [x, y]: Point) -> Point {
        let middle = f64::from(Self::MAP_SIDE) / 2.0;
        [middle + x / self.cell_size(), middle - y / self.cell_size()]
    }

    /// What the swarm maximises: the negated value at a world position.
    pub fn fitness_at(&self, position: Point) -> f64 {
        -self.value(self.point_at(position))
    }

    /// How far above the minimum the value with this fitness lies.
    pub fn error(&self, fitness: f64) -> f64 {
        (-fitness - self.minimum).max(Self::LEAST_ERROR)
    }

    /// The height that is drawn at a world position, from 0 at the minimum to 1 at the maximum.
    #[inline(never)]
    pub fn height_at(&self, position: Point) -> f64 {
        log(1.0 + self.error(self.fitness_at(position)) / self.knee) / self.log_range()
    }

    /// The value that is drawn at a height from 0 to 1.
    #[cfg(any(feature = "app", test))]
    pub fn value_at_height(&self, height: f64) -> f64 {
        self.minimum + self.knee * (exp(height * self.log_range()) - 1.0)
    }

    fn log_range(&self) -> f64 {
        log(1.0 + (self.maximum - self.minimum) / self.knee)
    }

    /// The height at the centre of each cell.
    pub fn heights(&self, region: Region) -> Grid<f32> {
        Grid::from_cells(region, |cell| self.height_at(centre_of(cell)).min(1.0) as f32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn formulas() -> impl Iterator<Item = &'static Formula> {
        TestFunction::ALL.iter().filter_map(|function| function.formula())
    }

    #[test]
    fn each_function_has_its_published_minimum() {
        for (formula, point, published) in [
            (&SPHERE, [0.0, 0.0], 0.0),
            (&RASTRIGIN, [0.0, 0.0], 0.0),
            (&ACKLEY, [0.0, 0.0], 0.0),
            (&ROSENBROCK, [1.0, 1.0], 0.0),
            (&HIMMELBLAU, [3.0, 2.0], 0.0),
            (&HIMMELBLAU, [-2.805118, 3.131312], 0.0),
            (&HIMMELBLAU, [-3.779310, -3.283186], 0.0),
            (&HIMMELBLAU, [3.584428, -1.848126], 0.0),
            (&SCHWEFEL, [420.9687, 420.9687], 0.0),
            (&EGGHOLDER, [512.0, 404.2319], -959.6407),
        ] {
            assert!((formula.value(point) - published).abs() < 5e-5, "{}", formula.title);
            assert!((formula.minimum - published).abs() < 5e-5, "{}", formula.title);
            let is_listed = |[x, y]: &Point| (x - point[0]).abs() + (y - point[1]).abs() < 2e-4;
            assert!(formula.minima.iter().any(is_listed), "{}", formula.title);
        }
        for formula in formulas() {
            for &point in formula.minima {
                assert!((formula.value(point) - formula.minimum).abs() < 1e-12, "{}", formula.title);
            }
        }
    }

    #[test]
    fn values_away_from_the_minima_are_the_textbook_ones() {
        let values: Vec<_> = formulas().map(|formula| formula.value([1.5, -2.0])).collect();
        let expected = [6.25, 26.25, 7.674_511_8, 1806.5, 117.8125, 838.530_227_4, -21.268_398_2];
        for (value, expected) in values.iter().zip(expected) {
            assert!((value - expected).abs() < 1e-5, "{values:?}");
        }
    }

    #[test]
    fn the_whole_domain_lies_between_the_minimum_and_the_maximum() {
        for formula in formulas() {
            let corners = Region::new([0, 0], [Formula::MAP_SIDE as usize + 1; 2]).cells();
            let values = corners.map(|corner| -formula.fitness_at(corner.map(|at| at as f64)));
            assert!(values.clone().all(|value| value >= formula.minimum), "{}", formula.title);
            let highest = values.fold(f64::MIN, f64::max);
            assert!((0.99..=1.0).contains(&(highest / formula.maximum)), "{}: {highest}", formula.title);
        }
    }

    #[test]
    fn positions_and_heights_convert_both_ways() {
        assert_eq!(EGGHOLDER.point_at([0.0, 0.0]), [-512.0, 512.0]);
        assert_eq!(EGGHOLDER.position_of([512.0, -512.0]), [512.0, 512.0]);
        for formula in formulas() {
            let position = [100.0, 300.0];
            let value = formula.value_at_height(formula.height_at(position));
            assert!((value + formula.fitness_at(position)).abs() < 1e-9);
        }
    }
}

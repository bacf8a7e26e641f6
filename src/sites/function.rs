//! The search of a test function, and its result in the function's own units.

use crate::{
    error::Result,
    fitness::{Formula, TestFunction},
    grid::Grid,
    scenario::Scenario,
    swarm::{Landscape, Point, Sample, Space, Swarm, SwarmSettings},
    world::World,
};
use serde::Serialize;
use std::fmt;

/// What a swarm on a world looks up: the fitness of its cells, or its test function at any point.
#[derive(Clone, Copy)]
pub(crate) enum MapLandscape<'a> {
    Cells(&'a Grid<f32>),
    Function(&'static Formula),
}

impl<'a> MapLandscape<'a> {
    /// The scenario's test function, or else these cells.
    pub fn new(scenario: &Scenario, cells: &'a Grid<f32>) -> Self {
        scenario.function().map_or(Self::Cells(cells), Self::Function)
    }

    /// The world's test function, or else its plain fitness.
    pub fn of(world: &'a World) -> Self {
        Self::new(world.scenario(), world.fitness())
    }
}

impl Landscape<2> for MapLandscape<'_> {
    // A grid finds its own cells, and a function has none.
    const FINDS_CELLS: bool = true;

    #[inline]
    fn at(&mut self, point: &Point) -> f64 {
        match self {
            Self::Cells(grid) => grid.at(point),
            Self::Function(formula) => formula.fitness_at(*point),
        }
    }

    fn at_each(&mut self, points: &[Point], found: &mut [f64]) {
        match self {
            Self::Cells(grid) => grid.at_each(points, found),
            Self::Function(formula) => (|point: &Point| formula.fitness_at(*point)).at_each(points, found),
        }
    }
}

/// A swarm over the whole of a test function's map.
pub(super) fn swarm_for_function(settings: &SwarmSettings) -> Result<Swarm<2>> {
    let space = Space::continuous([0.0; 2], [f64::from(Formula::MAP_SIDE); 2]);
    // The user gives the target in the function's own sign, and the swarm maximises its negation.
    let target = settings.target.map(|value| -value);
    Swarm::new(space, &SwarmSettings { target, ..settings.clone() })
}

/// The lowest point that a search found on a test function, in the function's own units.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FunctionResult {
    /// The function.
    pub name: TestFunction,
    /// The point's first coordinate.
    pub x: f64,
    /// Its second coordinate.
    pub y: f64,
    /// The function's value there.
    pub value: f64,
    /// The function's known minimum.
    pub minimum: f64,
    /// How far `value` lies above `minimum`.
    pub error: f64,
}

impl FunctionResult {
    /// The result for the first of a swarm's finds, unless there is no function.
    pub(super) fn new(name: TestFunction, finds: &[Sample]) -> Option<Self> {
        let formula = name.formula()?;
        let best = finds.first()?;
        let [x, y] = formula.point_at(best.position);
        let value = -best.fitness;
        Some(Self { name, x, y, value, minimum: formula.minimum, error: (value - formula.minimum).max(0.0) })
    }
}

impl fmt::Display for FunctionResult {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, x, y, value, minimum, error } = self;
        if let Some(formula) = name.formula() {
            writeln!(out, "{}: f(x, y) = {}, within ±{}", formula.title, formula.equation, formula.reach)?;
        }
        writeln!(out, "The lowest value found is {value:.6} at x = {x:.6}, y = {y:.6}.")?;
        write!(out, "The known minimum is {minimum:.6}, so the error is {error:.1e}.")
    }
}

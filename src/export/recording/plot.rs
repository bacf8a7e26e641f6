//! The chart under a recorded race: each swarm's best find against its look-ups.

use super::{lettering, palette::TEXT};
use crate::{
    fitness::Formula,
    picture::marks::{Shape, Shapes},
    schema::Colour,
    swarm::Point,
    world::World,
};

/// The chart's height in pixels, with its labels.
pub(super) const HEIGHT: u32 = 160;
/// The room around the chart's area, in pixels.
const LEFT_MARGIN: f64 = 76.0;
const RIGHT_MARGIN: f64 = 14.0;
const TOP_MARGIN: f64 = 28.0;
const BOTTOM_MARGIN: f64 = 26.0;
/// A test function's errors are charted down to 10 to this power.
const LOWEST_POWER: f64 = -12.0;

/// A swarm's best fitness after a number of look-ups.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    pub evaluations: u64,
    pub best: f64,
}

/// The axes of the chart.
pub(super) struct Chart {
    /// With a test function, the chart shows the error on a log scale. Otherwise it shows fitness.
    formula: Option<&'static Formula>,
    /// The levels at the foot and the top of the vertical axis.
    low: f64,
    high: f64,
    budget: u64,
    /// The chart's width and where its top edge lies, in pixels.
    width: f64,
    top: f64,
}

impl Chart {
    /// A chart that holds every curve, and on land the optimum too.
    pub fn new(world: &World, curves: &[Vec<Progress>], width: u32, top: u32) -> Self {
        let formula = world.scenario().function();
        let levels = curves.iter().flatten().map(|progress| level(formula, progress.best));
        let optimum = formula.is_none().then(|| f64::from(world.optimum().1));
        let levels = levels.chain(optimum).filter(|level| level.is_finite());
        let low = levels.clone().reduce(f64::min).unwrap_or(0.0).floor();
        let high = levels.reduce(f64::max).unwrap_or(0.0);
        let high = if formula.is_some() { high.ceil() } else { high };
        Self {
            formula,
            low: low.min(high - 1.0),
            high,
            budget: world.scenario().budget().into(),
            width: width.into(),
            top: top.into(),
        }
    }

    /// A best fitness as the chart's readers know it: an error, or the fitness itself.
    pub fn reading(&self, best: f64) -> String {
        match self.formula {
            Some(formula) => format!("{:.1e}", formula.error(best)),
            None => format!("{best:.2}"),
        }
    }

    /// Adds the chart's title, its lines and its labels.
    pub fn add_axes(&self, shapes: &mut Shapes) {
        let title = match self.formula {
            Some(formula) => format!("error on {}", formula.title),
            None => "best fitness, up to the optimum".to_owned(),
        };
        lettering::write(shapes, &title, [LEFT_MARGIN, self.top + 13.0], TEXT);
        let middle = (self.low + self.high) / 2.0;
        for level in [self.low, if self.formula.is_some() { middle.round() } else { middle }, self.high] {
            let [start, end] = [0, self.budget].map(|evaluations| self.pixel(evaluations, level));
            let points = [start, end].map(|[x, y]| [x, y.floor() + 0.5]).to_vec();
            shapes.0.push(Shape::Line { points, width: 1.0, tint: TEXT.faded(0.25) });
            let label =
                if self.formula.is_some() { format!("1e{}", level as i64) } else { format!("{level:.1}") };
            lettering::write(shapes, &label, [start[0] - 6.0 - lettering::width(&label), start[1]], TEXT);
        }
        let foot = self.top + f64::from(HEIGHT) - 12.0;
        let budget = format!("{} look-ups", self.budget);
        lettering::write(shapes, "0", [LEFT_MARGIN, foot], TEXT);
        lettering::write(
            shapes,
            &budget,
            [self.width - RIGHT_MARGIN - lettering::width(&budget), foot],
            TEXT,
        );
    }

    /// Adds a swarm's curve, as far as it has come after this many look-ups.
    pub fn add_curve(&self, shapes: &mut Shapes, curve: &[Progress], evaluations: u64, colour: Colour) {
        let so_far = curve.iter().take_while(|progress| progress.evaluations <= evaluations);
        let points =
            so_far.map(|progress| self.pixel(progress.evaluations, level(self.formula, progress.best)));
        shapes.0.push(Shape::Line { points: points.collect(), width: 2.0, tint: colour.faded(1.0) });
    }

    fn pixel(&self, evaluations: u64, level: f64) -> Point {
        let across = evaluations as f64 / self.budget as f64;
        let down = (self.high - level) / (self.high - self.low);
        [
            LEFT_MARGIN + across * (self.width - LEFT_MARGIN - RIGHT_MARGIN),
            self.top + TOP_MARGIN + down * (f64::from(HEIGHT) - TOP_MARGIN - BOTTOM_MARGIN),
        ]
    }
}

/// Where a best fitness lies on the vertical axis: the power of ten of its error, or the fitness itself.
fn level(formula: Option<&Formula>, best: f64) -> f64 {
    formula.map_or(best, |formula| libm::log10(formula.error(best)).max(LOWEST_POWER))
}

//! One stroke of a brush, and the tools that it can use.

use crate::{
    error::{Result, bad_input},
    grid::{Region, cell_at},
    schema::{Field, Setting, check_all, choice},
    terrain::MAX_ORIGIN,
};
use std::ops::RangeInclusive;

/// The radii that a stroke may have, in cells.
pub(crate) const RADII: RangeInclusive<f64> = 0.5..=10_000.0;
/// How far from zero a point may lie. A map may begin at the furthest origin, and be as wide again.
const FURTHEST: f64 = 2.0 * MAX_ORIGIN as f64;

choice! {
    /// What a stroke does.
    pub Tool {
        /// Lifts the land.
        Raise = "raise",
        /// Sinks the land, down into the sea.
        Lower = "lower",
        /// Levels the land to the height at which the stroke begins.
        Flatten = "flatten",
        /// Evens out bumps and steps.
        Smooth = "smooth",
        /// Lays down one kind of resource, where that kind may lie.
        Deposit = "deposit",
        /// Removes one kind of resource, or all of them.
        Erase = "erase",
        /// Allows no site here.
        KeepOut = "keep_out",
    }
}

impl Tool {
    pub(crate) fn changes_heights(self) -> bool {
        matches!(self, Self::Raise | Self::Lower | Self::Flatten | Self::Smooth)
    }

    pub(crate) fn changes_resources(self) -> bool {
        matches!(self, Self::Deposit | Self::Erase)
    }

    /// Whether what it does to a cell depends on other cells.
    pub(crate) fn needs_map(self) -> bool {
        matches!(self, Self::Flatten | Self::Smooth)
    }

    pub(crate) fn usual_strength(self) -> f64 {
        if matches!(self, Self::Raise | Self::Lower) { 0.1 } else { 1.0 }
    }

    #[cfg(feature = "app")]
    pub(crate) fn help(self) -> &'static str {
        Self::HELP[self as usize].trim_ascii()
    }
}

/// One drag of a brush: a `[[strokes]]` table of a scenario file.
///
/// ```
/// use terraswarm::{Scenario, settings::{Stroke, Tool}};
///
/// let mut ridge = Stroke::new(Tool::Raise, [[40.0, 60.0], [90.0, 75.0]]);
/// ridge.strength = 0.25;
/// let mut scenario = Scenario::default();
/// scenario.strokes.push(ridge)?;
/// # Ok::<(), terraswarm::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// What it does.
    pub tool: Tool,
    /// The corners of its line, in world coordinates. Whole numbers are the middles of cells.
    pub points: Vec<[f64; 2]>,
    /// How far from its line it reaches, in cells.
    pub radius: f64,
    /// From 0 to 1: a height for `raise` and `lower`, and else a share of the full effect.
    pub strength: f64,
    /// The kind that `deposit` lays down, or the only one that `erase` removes.
    pub resource: Option<String>,
}

impl Stroke {
    /// A stroke with the default radius, and the tool's default strength.
    pub fn new(tool: Tool, points: impl Into<Vec<[f64; 2]>>) -> Self {
        Self { tool, points: points.into(), radius: 16.0, strength: tool.usual_strength(), resource: None }
    }

    /// The keys that are read and checked as any setting is.
    pub(crate) fn fields(&mut self) -> Vec<Field<'_>> {
        let field = |key, range, slot| Field { key, help: "", range, slot };
        vec![
            field("tool", 0.0..=0.0, self.tool.slot()),
            field("radius", RADII, self.radius.slot()),
            field("strength", 0.0..=1.0, self.strength.slot()),
        ]
    }

    pub(crate) fn check_points(&self) -> Result<()> {
        match self.points.iter().find(|point| !point.iter().all(|at| at.abs() <= FURTHEST)) {
            Some(point) => Err(bad_input!("strokes.points must lie within ±{FURTHEST}, not at {point:?}")),
            None if self.points.is_empty() => {
                Err(bad_input!("a stroke has no points; give it at least one, as in points = [[40, 60]]"))
            }
            None => Ok(()),
        }
    }

    pub(super) fn check(&mut self) -> Result<()> {
        check_all(&self.fields(), "strokes")?;
        if self.tool == Tool::Deposit && self.resource.is_none() {
            return Err(bad_input!("a deposit stroke needs a kind, as in resource = \"gold_ore\""));
        }
        self.check_points()
    }

    /// A box round every cell that it can change.
    pub(super) fn reach(&self) -> Region {
        let corner = |pick: fn(f64, f64) -> f64, margin: f64| {
            let along = |axis: usize| self.points.iter().map(|point| point[axis]).fold(f64::NAN, pick);
            cell_at(&[0, 1].map(|axis| along(axis) + margin))
        };
        Region::spanning(corner(f64::min, -self.radius), corner(f64::max, self.radius))
    }
}

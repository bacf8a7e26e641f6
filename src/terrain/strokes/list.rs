//! A scenario's strokes. The window copies and compares them every frame, so copies share them.

use super::{Stroke, Tool, footprint::Footprint};
use crate::{
    cancel::checkpoint,
    error::{Result, bad_input},
    grid::{Grid, Region, Twins},
    parallel,
};

use std::sync::Arc;

/// The text of this many strokes and points always fits in a scenario file.
const MAX_STROKES: usize = 10_000;
const MAX_POINTS: usize = 100_000;
/// Footprints are made in parallel for boxes of about this many cells at a time, which bounds their memory.
const BATCH_CELLS: usize = 1 << 20;
/// Fewer cells are not worth waking another thread for.
const PARALLEL_CELLS: usize = 1 << 15;

/// A stroke, with a box round every cell that it can change.
#[derive(Debug)]
struct BoundedStroke {
    stroke: Stroke,
    /// On a symmetric map, the stroke's line in each of the other sectors.
    twin_lines: Vec<Vec<[f64; 2]>>,
    reach: Region,
}

impl BoundedStroke {
    fn new(stroke: Stroke, twin_lines: Vec<Vec<[f64; 2]>>) -> Self {
        let twin_reaches =
            twin_lines.iter().map(|line| Stroke { points: line.clone(), ..stroke.clone() }.reach());
        let reach = twin_reaches.fold(stroke.reach(), |reach, twin| reach.joined(&twin));
        Self { stroke, twin_lines, reach }
    }

    fn with_twins(&self, twins: &Twins) -> Self {
        let line_in = |sector| {
            // A stroke's whole numbers are the middles of cells, and a position's are their corners.
            let twin_of = |point: &[f64; 2]| twins.point(point.map(|at| at + 0.5), sector).map(|at| at - 0.5);
            self.stroke.points.iter().map(twin_of).collect()
        };
        Self::new(self.stroke.clone(), (1..twins.count()).map(line_in).collect())
    }

    /// The cells of `region` that the stroke and its twins cover. Where they overlap, a cell is covered once.
    fn footprint(&self, region: Region) -> Footprint {
        let lines = std::iter::once(&self.stroke.points).chain(&self.twin_lines);
        Footprint::new(lines.map(Vec::as_slice), self.stroke.radius, self.reach.overlap(&region))
    }
}

/// Strokes, in the order in which they are applied. Clones share them, and are cheap.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "app", derive(bevy::reflect::Reflect), reflect(opaque, Clone, Debug, PartialEq))]
pub struct Strokes {
    list: Arc<Vec<Arc<BoundedStroke>>>,
    /// The number of points in all of them.
    points: usize,
}

impl PartialEq for Strokes {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.list, &other.list) || self.len() == other.len() && self.starts_with(other)
    }
}

impl Strokes {
    /// Adds a stroke, unless it is out of range or would pass the limits on strokes and points.
    pub fn push(&mut self, mut stroke: Stroke) -> Result<()> {
        stroke.check()?;
        if self.len() == MAX_STROKES {
            return Err(bad_input!("this stroke is past the limit of {MAX_STROKES} strokes in a scenario"));
        } else if self.points + stroke.points.len() > MAX_POINTS {
            return Err(bad_input!("this stroke is past the limit of {MAX_POINTS} points in all strokes"));
        }
        self.points += stroke.points.len();
        Arc::make_mut(&mut self.list).push(BoundedStroke::new(stroke, Vec::new()).into());
        Ok(())
    }

    /// Each stroke, first to last.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Stroke> + DoubleEndedIterator + Clone {
        self.list.iter().map(|entry| &entry.stroke)
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Whether nothing is painted.
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// The strokes that pass a test, which sees them in order.
    pub fn filtered(&self, mut is_wanted: impl FnMut(&Stroke) -> bool) -> Self {
        Self::of(self.list.iter().filter(|entry| is_wanted(&entry.stroke)).cloned().collect())
    }

    fn of(list: Vec<Arc<BoundedStroke>>) -> Self {
        Self { points: list.iter().map(|entry| entry.stroke.points.len()).sum(), list: list.into() }
    }

    /// These strokes as they act on a symmetric map, where each also covers the twins of its line.
    pub(crate) fn with_twins(&self, twins: &Twins) -> Self {
        if !twins.is_symmetric() {
            return self.clone();
        }
        Self::of(self.list.iter().map(|entry| entry.with_twins(twins).into()).collect())
    }

    pub(crate) fn starts_with(&self, first: &Self) -> bool {
        let is_same = |(a, b): (&Arc<BoundedStroke>, &Arc<BoundedStroke>)| {
            Arc::ptr_eq(a, b) || a.stroke == b.stroke && a.twin_lines == b.twin_lines
        };
        first.len() <= self.len() && self.list.iter().zip(first.list.iter()).all(is_same)
    }

    pub(crate) fn without_first(&self, count: usize) -> Self {
        Self::of(self.list[count..].to_vec())
    }

    /// The strokes of some tools that may touch a region, if there are any.
    pub(crate) fn touching(&self, region: Region, is_wanted: impl Fn(Tool) -> bool) -> Option<Self> {
        let touches = |entry: &&Arc<BoundedStroke>| {
            is_wanted(entry.stroke.tool) && entry.reach.overlap(&region).count() > 0
        };
        let list: Vec<_> = self.list.iter().filter(touches).cloned().collect();
        (!list.is_empty()).then(|| Self::of(list))
    }

    /// Hands over each stroke in order, with the cells of `region` that it covers.
    pub(crate) fn for_each_on(&self, region: Region, mut apply: impl FnMut(&Stroke, &Footprint) + Send) {
        let area = |entry: &BoundedStroke| entry.reach.overlap(&region);
        let footprint = |entry: &Arc<BoundedStroke>| entry.footprint(region);
        let mut rest = self.list.as_slice();
        // The strokes of the batch before, with their footprints, which have yet to be applied.
        let mut ready: Vec<(&Stroke, Footprint)> = Vec::new();
        while !rest.is_empty() || !ready.is_empty() {
            checkpoint();
            let mut cells = 0;
            let last = rest.iter().position(|entry| {
                cells += area(entry).count();
                cells >= BATCH_CELLS
            });
            let (batch, later) = rest.split_at(last.map_or(rest.len(), |last| last + 1));
            rest = later;
            let earlier = std::mem::take(&mut ready);
            let is_one_task = earlier.is_empty() && batch.len() == 1;
            let apply_earlier =
                || earlier.into_iter().for_each(|(stroke, footprint)| apply(stroke, &footprint));
            let footprints: Vec<_> = if cells < PARALLEL_CELLS || is_one_task {
                apply_earlier();
                batch.iter().map(footprint).collect()
            } else {
                // Applying is serial, so the other threads measure the next batch meanwhile.
                parallel::join(apply_earlier, || parallel::map(batch, footprint)).1
            };
            ready = batch.iter().map(|entry| &entry.stroke).zip(footprints).collect();
        }
    }

    /// Sets each cell that lies within a stroke's radius.
    pub(crate) fn mark(&self, marks: &mut Grid<bool>) {
        self.for_each_on(marks.region(), |_, footprint| {
            footprint.change(marks, |_, is_marked, nearness| is_marked | (nearness >= 0.0));
        });
    }

    /// Whether a cell lies in a keep-out.
    pub(crate) fn keep_out(&self, cell: [i64; 2]) -> bool {
        let region = Region::new(cell, [1, 1]);
        self.kept_out(region).is_some_and(|marks| marks[cell])
    }

    /// For each cell, whether it lies in a keep-out. `None` if there is none nearby.
    pub(crate) fn kept_out(&self, region: Region) -> Option<Grid<bool>> {
        let strokes = self.touching(region, |tool| tool == Tool::KeepOut)?;
        let mut marks = Grid::blank(region);
        strokes.mark(&mut marks);
        Some(marks)
    }
}

#[cfg(feature = "app")]
impl Strokes {
    /// These strokes for a world whose cells are `factor` times as wide.
    pub(crate) fn coarsened(&self, factor: f64) -> Self {
        let scaled_line = |line: &Vec<[f64; 2]>| {
            line.iter().map(|point| point.map(|at| (at + 0.5) / factor - 0.5)).collect()
        };
        let scaled = |entry: &Arc<BoundedStroke>| {
            let stroke = &entry.stroke;
            let stroke = Stroke {
                points: scaled_line(&stroke.points),
                radius: stroke.radius / factor,
                ..stroke.clone()
            };
            Arc::new(BoundedStroke::new(stroke, entry.twin_lines.iter().map(scaled_line).collect()))
        };
        if factor == 1.0 { self.clone() } else { Self::of(self.list.iter().map(scaled).collect()) }
    }

    /// A box round every cell that they can change.
    pub(crate) fn reach(&self) -> Option<Region> {
        self.list.iter().map(|entry| entry.reach).reduce(|a, b| a.joined(&b))
    }
}

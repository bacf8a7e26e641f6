//! The ground as the stages that shape it hand it to each other.

use super::SurfaceType;
use crate::{grid::Grid, shared::Shared};

/// The heights of a map and its margin, and where its water is.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Surface<const N: usize = 2> {
    /// From 0 to 1.
    pub height: Shared<Grid<f32, N>>,
    /// It covers the same cells as the heights. Without it, water is whatever lies below the water level.
    pub types: Option<Shared<Grid<SurfaceType, N>>>,
    /// Whether there is a sea on or near the map. Without one the land has no beaches.
    pub has_sea: bool,
}

impl<const N: usize> Surface<N> {
    pub fn new(height: Shared<Grid<f32, N>>, types: Option<Shared<Grid<SurfaceType, N>>>) -> Self {
        let has_sea = types.as_ref().is_none_or(|types| types.values().contains(&SurfaceType::Sea));
        Self { height, types, has_sea }
    }

    /// The same shores round other heights.
    pub fn with_height(&self, height: Shared<Grid<f32, N>>) -> Self {
        Self { height, ..self.clone() }
    }
}

//! What is drawn, and where in the scene.

use crate::{
    picture::{Style, marks},
    schema::Colour,
};
use bevy::prelude::*;

// Saved scenes name a resource by its type path, so these keep the paths that they were released with.

/// Places the map in the scene. Before it, the map's north-west corner is at the origin, a cell is
/// one unit, south is −y, and the map lies just under z = 0.
#[derive(Resource, Reflect, Clone, Copy, Debug, Default, PartialEq, Deref, DerefMut)]
#[reflect(Resource, Default)]
#[type_path = "terraswarm::app::host::map"]
pub struct MapTransform(pub Transform);

/// The layer that gives the 3-D view its heights.
#[derive(Reflect, Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) enum HeightSource {
    Land,
    Fitness,
}

/// What is shown, and how. None of it is part of the scenario.
#[derive(Resource, Reflect, Clone, Debug, PartialEq)]
#[reflect(Resource, Default)]
#[type_path = "terraswarm::app::graphics"]
pub struct DisplayOptions {
    /// The base layer, resources and rivers.
    pub style: Style,
    /// Whether the search is drawn: its particles, and the marks of its sites.
    pub swarm: bool,
    /// Whether roads and ways to water are drawn.
    pub routes: bool,
    /// Whether balanced starts have their territories tinted.
    pub territories: bool,
    /// What the 3-D view shows as heights. Without it the map is flat.
    pub(in crate::app) relief: Option<HeightSource>,
    pub(in crate::app) trails: bool,
    pub(in crate::app) personal_bests: bool,
    pub(in crate::app) optimum: bool,
    /// Whether a test function's known minima are marked.
    pub(in crate::app) minima: bool,
    /// Whether lines show which particle hears of whose best.
    pub(in crate::app) links: bool,
    /// The colour of particles that are in no flock.
    pub(in crate::app) particle_colour: Colour,
    /// The id of the particle whose pulls are shown. In a race, that particle of each swarm is selected.
    pub(in crate::app) selected: Option<usize>,
}

impl Default for DisplayOptions {
    fn default() -> Self {
        Self {
            style: Style::default(),
            relief: None,
            trails: true,
            personal_bests: true,
            optimum: false,
            minima: true,
            links: false,
            swarm: true,
            routes: true,
            territories: true,
            particle_colour: marks::PARTICLE,
            selected: None,
        }
    }
}

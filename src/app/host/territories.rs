//! Which start each cell belongs to, worked out only if a host asks.

use crate::{Grid, Report, World};
use bevy::prelude::Resource;
use std::sync::OnceLock;

/// The territories of a finished search. The resource exists for as long as that result stands.
#[derive(Resource)]
pub(super) struct TerritoryOwners {
    world: World,
    report: Report,
    owners: OnceLock<Option<Grid<u8>>>,
}

impl TerritoryOwners {
    pub fn new(world: &World, report: &Report) -> Self {
        Self { world: world.clone(), report: report.clone(), owners: OnceLock::new() }
    }

    /// Each cell's site, by its index in the report. It is `None` unless the starts are balanced.
    pub fn get(&self) -> Option<&Grid<u8>> {
        self.owners.get_or_init(|| self.world.territories(&self.report)).as_ref()
    }
}

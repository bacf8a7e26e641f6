//! Undo and redo. Every edit of the scenario or the race is noticed here, whatever made it.

use crate::{
    Scenario,
    app::simulation::{ActiveScenario, Race},
};
use bevy::prelude::*;

const MAX_STEPS: usize = 500;

/// What undo puts back.
#[derive(Clone)]
pub(in crate::app) struct Snapshot {
    pub scenario: Scenario,
    pub race: Race,
}

/// A snapshot for each step of undo. `past` has its newest last, and `future` its nearest last.
#[derive(Resource)]
pub(in crate::app) struct History {
    past: Vec<Snapshot>,
    present: Snapshot,
    future: Vec<Snapshot>,
    /// While a drag lasts, its edits add up to one step.
    pub is_dragging: bool,
}

impl History {
    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// Adds a step, unless everything is as it was at the last one.
    pub fn record(&mut self, scenario: &Scenario, race: &Race) {
        if *scenario != self.present.scenario || *race != self.present.race {
            let now = Snapshot { scenario: scenario.clone(), race: race.clone() };
            self.past.push(std::mem::replace(&mut self.present, now));
            self.past.drain(..self.past.len().saturating_sub(MAX_STEPS));
            self.future.clear();
        }
    }

    pub fn undo(&mut self) -> Snapshot {
        self.future.extend(self.past.pop().map(|earlier| std::mem::replace(&mut self.present, earlier)));
        self.present.clone()
    }

    pub fn redo(&mut self) -> Snapshot {
        self.past.extend(self.future.pop().map(|later| std::mem::replace(&mut self.present, later)));
        self.present.clone()
    }
}

pub(super) fn begin(mut commands: Commands, scenario: Res<ActiveScenario>, race: Res<Race>) {
    let present = Snapshot { scenario: scenario.0.clone(), race: race.clone() };
    commands.insert_resource(History { past: Vec::new(), present, future: Vec::new(), is_dragging: false });
}

pub(super) fn commit(mut history: ResMut<History>, scenario: Res<ActiveScenario>, race: Res<Race>) {
    if !history.is_dragging {
        history.record(&scenario, &race);
    }
}

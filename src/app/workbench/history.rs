//! Undo and redo. Every edit of the scenario is noticed here, whatever made it.

use crate::{Scenario, app::simulation::ActiveScenario};
use bevy::prelude::*;

const MAX_STEPS: usize = 500;

/// The scenario at each step of undo. `past` has its newest last, and `future` its nearest last.
#[derive(Resource)]
pub(in crate::app) struct History {
    past: Vec<Scenario>,
    present: Scenario,
    future: Vec<Scenario>,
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

    /// Adds a step, unless the scenario is as it was at the last one.
    pub fn record(&mut self, scenario: &Scenario) {
        if *scenario != self.present {
            self.past.push(std::mem::replace(&mut self.present, scenario.clone()));
            self.past.drain(..self.past.len().saturating_sub(MAX_STEPS));
            self.future.clear();
        }
    }

    pub fn undo(&mut self) -> &Scenario {
        self.future.extend(self.past.pop().map(|earlier| std::mem::replace(&mut self.present, earlier)));
        &self.present
    }

    pub fn redo(&mut self) -> &Scenario {
        self.past.extend(self.future.pop().map(|later| std::mem::replace(&mut self.present, later)));
        &self.present
    }
}

pub(super) fn begin(mut commands: Commands, scenario: Res<ActiveScenario>) {
    commands.insert_resource(History {
        past: Vec::new(),
        present: scenario.0.clone(),
        future: Vec::new(),
        is_dragging: false,
    });
}

pub(super) fn commit(mut history: ResMut<History>, scenario: Res<ActiveScenario>) {
    if !history.is_dragging {
        history.record(&scenario);
    }
}

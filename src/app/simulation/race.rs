//! The swarms that race each other, if the user has set up a race.

use crate::{
    Scenario,
    sites::race::{Contender, Lesson, labels, lessons},
    swarm::{Strategy, SwarmSettings, Topology},
};
use bevy::prelude::Resource;

/// While it has contenders, they search the world side by side in place of the scenario's own swarm.
#[derive(Resource, Clone, Default, PartialEq)]
pub(in crate::app) struct Race {
    pub contenders: Vec<Contender>,
    /// The index of the lesson that the race began as.
    pub lesson: Option<usize>,
}

impl Race {
    /// A race of this swarm against one that is worth comparing it with.
    pub fn against_a_rival(swarm: &SwarmSettings) -> Self {
        let mut rival = swarm.clone();
        if !swarm.strategy.reads("topology") {
            rival.strategy = Strategy::Classic;
        } else if swarm.topology == Topology::Ring {
            rival.topology = Topology::Global;
        } else {
            rival.topology = Topology::Ring;
        }
        Self::of(vec![swarm.clone(), rival], None)
    }

    /// A race of these swarms, each named by the settings in which it differs. One that is still as
    /// the lesson had it keeps the name by which the lesson's text knows it.
    pub fn of(swarms: Vec<SwarmSettings>, lesson: Option<usize>) -> Self {
        let mut unclaimed: Vec<&Contender> =
            lesson.map_or(Vec::new(), |index| lessons()[index].contenders.iter().collect());
        let mut contenders = Vec::new();
        for (label, swarm) in labels(&swarms).into_iter().zip(swarms) {
            let is_same = |original: &&Contender| {
                original.swarm == SwarmSettings { seed: original.swarm.seed.clone(), ..swarm.clone() }
            };
            let original = unclaimed.iter().position(is_same).map(|index| unclaimed.remove(index));
            contenders
                .push(Contender { label: original.map_or(label, |original| original.label.clone()), swarm });
        }
        Self { contenders, lesson }
    }

    pub fn is_on(&self) -> bool {
        !self.contenders.is_empty()
    }

    /// The lesson that the race began as, unless it has moved to a landscape that the lesson is not about.
    pub fn lesson_on(&self, scenario: &Scenario) -> Option<&'static Lesson> {
        lessons()
            .get(self.lesson?)
            .filter(|lesson| lesson.scenario.fitness.function == scenario.fitness.function)
    }
}

//! The swarms that race each other, if the user has set up a race.

use crate::{
    sites::race::{Contender, Lesson, labels},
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

    /// A race of these swarms, each named by the settings in which it differs.
    pub fn of(swarms: Vec<SwarmSettings>, lesson: Option<usize>) -> Self {
        let contenders =
            labels(&swarms).into_iter().zip(swarms).map(|(label, swarm)| Contender { label, swarm });
        Self { contenders: contenders.collect(), lesson }
    }

    pub fn is_on(&self) -> bool {
        !self.contenders.is_empty()
    }

    pub fn lesson(&self) -> Option<&'static Lesson> {
        crate::sites::race::lessons().get(self.lesson?)
    }
}

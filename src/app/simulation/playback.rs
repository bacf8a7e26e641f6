//! When the swarm ticks: running, stepping, restarting and seeking.

use super::{
    generation::ActiveWorld,
    particles::{self, Particle, Position, SwarmIndex},
    race::Race,
    search::Search,
    tick::SwarmTick,
};
use crate::{
    app::{
        job::JobFailed,
        schedule::{Busy, TerraswarmSet},
    },
    swarm::Point,
};
use bevy::{platform::time::Instant, prelude::*};
use std::time::Duration;

/// A frame spends about this long on ticks at most, so that the window stays responsive. Where
/// drawing is slow, ticks may take half of each frame, or a jump along the timeline would crawl.
const FRAME_BUDGET: Duration = Duration::from_millis(20);
/// After a stroke the particles glide to their new starting positions, slowly enough for the eye to
/// follow. That takes this many seconds at most.
const GLIDE_IN_SECONDS: f32 = 0.7;

pub(in crate::app) fn plugin(app: &mut App) {
    app.register_type::<Playback>().register_type::<Search>();
    let while_searching = (obey_commands, run_ticks).chain().run_if(resource_exists::<Search>);
    let has_new_task = |world: Option<Res<ActiveWorld>>, race: Res<Race>| {
        world.is_some_and(|world| world.is_changed() || race.is_changed())
    };
    app.init_resource::<Race>().init_resource::<Playback>().add_message::<SearchCommand>().add_systems(
        Update,
        (start_search.run_if(has_new_task), while_searching).chain().in_set(TerraswarmSet::Search),
    );
}

/// The pace of the search.
#[derive(Resource, Reflect, Clone, Debug, PartialEq)]
#[reflect(Resource, Default)]
pub struct Playback {
    /// Whether the swarm ticks by itself.
    pub running: bool,
    /// Iterations per second.
    pub speed: f32,
    /// How far the particles have glided through their latest move. The next tick is due at 1.
    pub(crate) glide: f32,
    /// The iteration to run to as fast as possible, whatever `running` and `speed` say.
    pub(crate) goal: Option<u64>,
    /// While a stroke is drawn, the particles wait where they are.
    pub(crate) is_held: bool,
}

impl Default for Playback {
    fn default() -> Self {
        Self { running: true, speed: 15.0, glide: 1.0, goal: None, is_held: false }
    }
}

/// Steers the search.
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchCommand {
    /// Runs the same search again from its start.
    Restart,
    /// Pauses, and runs one iteration.
    Step,
    /// Pauses at exactly this iteration, or at the end. Going back replays the search.
    Seek(u64),
}

/// Replaces the search with one of the new world or race, unless that would go the same way.
fn start_search(ecs: &mut World) {
    let world = ecs.resource::<ActiveWorld>().0.clone();
    let contenders = ecs.resource::<Race>().contenders.clone();
    let is_unchanged = |search: &Mut<Search>| search.is_for(&world) && search.contenders == contenders;
    if let Some(mut search) = ecs.get_resource_mut::<Search>().filter(is_unchanged) {
        search.adopt(world);
        return;
    }
    let mut search = match Search::new(&world, &contenders) {
        Ok(search) => search,
        // The search before it stays on the screen.
        Err(error) => {
            ecs.write_message(JobFailed::new("start the search", &error));
            return;
        }
    };
    let previous = ecs.remove_resource::<Search>();
    let repainted = previous.as_ref().filter(|previous| previous.is_repainted_as(&world));
    let places = repainted.map(|previous| places_on_screen(ecs, previous));
    particles::respawn(ecs, &search.swarms);
    if let Some(places) = places {
        search.glide_in_from(&places);
        ecs.resource_mut::<Playback>().glide = 0.0;
    }
    if let Some(previous) = previous {
        search.keep_runs_of(previous);
    }
    ecs.insert_resource(search);
}

/// Where the first swarm's particles are drawn now, in the order of their ids.
fn places_on_screen(ecs: &mut World, search: &Search) -> Vec<Point> {
    let glide = ecs.resource::<Playback>().glide;
    let mut places = vec![[0.0; 2]; search.swarm().before_move.len()];
    for (swarm, particle, position) in ecs.query::<(&SwarmIndex, &Particle, &Position)>().iter(ecs) {
        if swarm.get() == 0 {
            places[particle.id()] = search.swarm().drawn_position(particle.id(), position, glide);
        }
    }
    places
}

fn obey_commands(
    mut messages: MessageReader<SearchCommand>,
    search: Res<Search>,
    mut playback: ResMut<Playback>,
) {
    for &command in messages.read() {
        let goal = match command {
            SearchCommand::Restart => 0,
            SearchCommand::Step => playback.goal.unwrap_or(search.iterations()).saturating_add(1),
            SearchCommand::Seek(iteration) => iteration,
        };
        playback.goal = Some(goal);
        playback.running = command == SearchCommand::Restart;
    }
}

/// Runs the iterations that the speed or the goal calls for, as far as the frame's budget allows.
fn run_ticks(ecs: &mut World) {
    let mut playback = ecs.resource::<Playback>().clone();
    if playback.is_held {
        return;
    }
    let start = ecs.resource::<Search>().iterations();
    if playback.goal.is_some_and(|goal| goal < start) {
        ecs.resource_scope(|ecs, mut search: Mut<Search>| match search.rewind() {
            Ok(()) => particles::respawn(ecs, &search.swarms),
            Err(error) => search.failure = Some(error),
        });
    }
    let pace = if ecs.resource::<Search>().is_gliding_in() {
        (playback.speed / 10.0).max(1.0 / GLIDE_IN_SECONDS)
    } else {
        playback.speed
    };
    playback.glide += (ecs.resource::<Time>().delta_secs() * pace).max(0.0);
    let deadline = Instant::now() + FRAME_BUDGET.max(ecs.resource::<Time>().delta() / 2);
    loop {
        let search = ecs.resource::<Search>();
        let is_over = search.is_over();
        if playback.goal.take_if(|goal| is_over || *goal <= search.iterations()).is_some() {
            // A single step glides. A jump does not.
            playback.glide = if search.iterations() == start + 1 { 0.0 } else { 1.0 };
            break;
        }
        let is_due = playback.goal.is_some() || playback.running && playback.glide >= 1.0;
        if is_over
            || !is_due
            || Instant::now() > deadline
            || !ecs.resource_mut::<Search>().prepare_iteration()
        {
            break;
        }
        playback.glide = if playback.goal.is_some() { 1.0 } else { playback.glide - 1.0 };
        ecs.run_schedule(SwarmTick);
    }
    playback.glide = playback.glide.min(1.0);
    let mut search = ecs.resource_mut::<Search>();
    let is_moving = playback.goal.is_some() || playback.glide < 1.0 || playback.running && !search.is_over();
    let awaits_report = search.update_report();
    ecs.resource_mut::<Busy>().0 |= awaits_report || is_moving;
    ecs.resource_mut::<Playback>().set_if_neq(playback);
}

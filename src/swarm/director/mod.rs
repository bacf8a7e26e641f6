//! Runs a search: keeps the budget and the best finds, and gives each particle its order.
//!
//! The director owns no particles, so a plain loop and ECS systems can run the same four steps:
//!
//! 1. [`LookUps::make`] looks up each particle's fitness.
//! 2. [`remember`](super::remember) updates the personal bests, and [`Director::review`] gives the next orders.
//! 3. [`Director::steer`] updates each velocity.
//! 4. [`Director::advance`] updates each position.

mod look_ups;
mod steering;

pub(crate) use look_ups::LookUps;

use super::{
    Guide, Objective, Order, Particle, Phase, Point, Sample, SiteSettings, Space, Stop, Strategy,
    SwarmSettings, Topology, Turn,
    adaptive::Adaptive,
    motion::Motion,
    pins,
    scout::{Scout, SearchState},
    selection::Archive,
    topology::follow_neighbours,
};
use crate::{
    error::{Result, bad_input},
    schema::check_all,
};

/// What decides the particles' orders, with whatever it has to remember.
enum Planner<const N: usize> {
    Scout(Box<Scout<N>>),
    /// The classic and discrete strategies, in which each particle follows its neighbourhood's best.
    Textbook,
    Random,
    Adaptive(Box<Adaptive>),
    /// A [`Guide`], which is passed to each review. These are the phase and sites that it last reported.
    Guided {
        phase: Phase,
        sites: Vec<Sample<N>>,
    },
}

/// Why a search's look-ups ended, and the sites that they gave.
struct Ending<const N: usize> {
    stop: Stop,
    sites: Vec<Sample<N>>,
}

/// All of a search's state but its particles.
pub(crate) struct Director<const N: usize = 2> {
    /// Their `evaluations` is the whole budget, with `budget_share` applied.
    settings: SwarmSettings,
    /// The sites to find. Their `count` leaves out the pinned ones.
    wanted: SiteSettings,
    pins: Vec<Sample<N>>,
    motion: Motion<N>,
    planner: Planner<N>,
    /// Each particle's order, by its id.
    orders: Vec<Order<N>>,
    /// Whether every particle follows the same best and makes a look-up. Loops then need not read `orders`.
    has_one_order: bool,
    /// The finds among which the sites are chosen, when there are several sites or any pins.
    archive: Archive<N>,
    best: Sample<N>,
    /// Whether a look-up of this iteration beat `best`. Mostly none does, which spares a search for it.
    has_new_best: bool,
    iterations: u64,
    evaluations: u64,
    /// The number of iterations since `best` last improved.
    stalled: u32,
    /// Set once the look-ups have ended. Scouts then still fly to the sites.
    ending: Option<Ending<N>>,
    /// Whether the particles have stopped too.
    is_done: bool,
}

impl<const N: usize> Director<N> {
    /// A search by the settings' strategy, and its particles at their starts.
    pub fn new(
        space: Space<N>,
        settings: &SwarmSettings,
        wanted: &SiteSettings,
    ) -> Result<(Self, Vec<Particle<N>>)> {
        let mut settings = settings.clone();
        let mut wanted = wanted.clone();
        check_all(&settings.fields(), "swarm")?;
        check_all(&wanted.fields(), "sites")?;
        space.check()?;
        settings.evaluations = settings.budget(space.cells.map_or(0, |cells| cells.count()));
        if wanted.objective == Objective::Balanced {
            return Err(bad_input!("sites.objective = \"balanced\" needs a whole map to walk on"));
        }
        let pins = pins(&space, &wanted)?;
        wanted.count -= pins.len() as u32;
        let is_adaptive = settings.strategy == Strategy::Adaptive;
        let adaptive = is_adaptive.then(|| Adaptive::new(N, &settings)).transpose()?;
        if let Some(adaptive) = &adaptive {
            settings.particles = adaptive.particles() as u32;
        }
        let motion = Motion::new(space.inset(&wanted)?, &settings);
        motion.space.check().map_err(|error| error.within("the discrete strategy needs whole numbers"))?;
        let planner = match (adaptive, settings.strategy) {
            (Some(adaptive), _) => Planner::Adaptive(Box::new(adaptive)),
            (None, Strategy::Scout) => Planner::Scout(Box::new(Scout::new(&motion, &settings))),
            (None, Strategy::Random) => Planner::Random,
            (None, _) => Planner::Textbook,
        };
        let ids = 0..settings.particles as usize;
        let at_rest = |position| Particle::at(position, [0.0; N]);
        let particles: Vec<_> = match &planner {
            Planner::Scout(scout) => ids.map(|id| at_rest(scout.start(id))).collect(),
            Planner::Adaptive(adaptive) => targets_in(&motion.space, adaptive).map(at_rest).collect(),
            _ => ids.map(|id| motion.random_particle(id)).collect(),
        };
        // Scouts make their first look-ups as the first step of their sweep.
        let looks = settings.strategy != Strategy::Scout;
        let first_order = |particle: &Particle<N>| Order { looks, ..Order::visit(particle.position) };
        let mut director = Self {
            orders: particles.iter().map(first_order).collect(),
            has_one_order: false,
            archive: Archive::default(),
            best: Sample::unknown(space.low),
            has_new_best: false,
            iterations: 0,
            evaluations: 0,
            stalled: 0,
            ending: None,
            is_done: false,
            settings,
            wanted,
            pins,
            motion,
            planner,
        };
        director.keep_budget();
        Ok((director, particles))
    }

    /// A search in which `guide` gives the orders, and its particles in the middle of the space.
    pub fn guided(
        space: Space<N>,
        settings: &SwarmSettings,
        guide: &dyn Guide<N>,
    ) -> Result<(Self, Vec<Particle<N>>)> {
        let settings =
            SwarmSettings { strategy: Strategy::Classic, boundary: Default::default(), ..settings.clone() };
        let (mut director, mut particles) = Self::new(space, &settings, &SiteSettings::default())?;
        let middle = space.at([0.5; N]);
        particles.fill(Particle::at(middle, [0.0; N]));
        director.orders.fill(Order::fly(middle));
        director.planner = Planner::Guided { phase: guide.phase(), sites: guide.sites() };
        Ok((director, particles))
    }

    /// Step 2: takes in every particle's result, in the order of their ids, and plans the next move.
    /// A guided search passes its guide, which then plans the move in place of a strategy.
    pub fn review(&mut self, particles: &[Particle<N>], guide: Option<&mut dyn Guide<N>>) {
        self.iterations += 1;
        self.motion.random.draw(self.iterations);
        match guide {
            Some(guide) => self.follow_guide(particles, guide),
            None => self.follow_strategy(particles),
        }
        self.keep_budget();
    }

    fn follow_strategy(&mut self, particles: &[Particle<N>]) {
        if self.ending.is_none() {
            self.take_results(particles);
            let stop = self.settings.reason_to_stop(self.best.fitness, self.evaluations, self.stalled);
            self.ending = stop.map(|stop| Ending { stop, sites: self.select() });
        }
        let had_one_order = std::mem::take(&mut self.has_one_order);
        if self.ending.is_some() {
            return self.finish(particles);
        }
        let budget_left = self.budget_left();
        match &mut self.planner {
            Planner::Scout(scout) => {
                let state = SearchState { particles, budget_left, wanted: &self.wanted };
                scout.plan(&state, &mut self.motion, &mut self.orders);
            }
            Planner::Random => {
                for (id, order) in self.orders.iter_mut().enumerate() {
                    *order = Order::visit(self.motion.random_position(id));
                }
            }
            Planner::Adaptive(adaptive) => {
                adaptive.review(particles.iter().map(|particle| particle.fitness));
                let mut targets = targets_in(&self.motion.space, adaptive);
                for (order, particle) in self.orders.iter_mut().zip(particles) {
                    *order = targets.next().map_or(Order::fly(particle.position), Order::visit);
                }
            }
            Planner::Textbook | Planner::Guided { .. } => self.follow_bests(particles, had_one_order),
        }
    }

    /// Gives the orders after the last look-up: scouts gather on the sites, and then all stand still.
    fn finish(&mut self, particles: &[Particle<N>]) {
        self.is_done = match (&mut self.planner, &self.ending) {
            (Planner::Scout(scout), Some(ending)) => {
                scout.gather(&ending.sites, particles, &self.motion, &mut self.orders)
            }
            _ => true,
        };
        if self.is_done {
            for (order, particle) in self.orders.iter_mut().zip(particles) {
                *order = Order::fly(particle.position);
            }
        }
    }

    /// Gives the orders of a textbook swarm.
    fn follow_bests(&mut self, particles: &[Particle<N>], had_one_order: bool) {
        self.motion.coefficients = self.settings.coefficients(self.spent());
        let topology = self.settings.topology;
        // The highest value is known, so the search for its first holder can end early.
        let leader = (topology == Topology::Global && self.best.is_valid())
            .then(|| particles.iter().find(|particle| particle.best.fitness >= self.best.fitness));
        let Some(leader) = leader.flatten() else {
            return follow_neighbours(topology, particles, &self.motion, &mut self.orders);
        };
        let order = Order::follow(leader.best.position);
        if !had_one_order || self.orders[0] != order {
            self.orders.fill(order);
        }
        self.has_one_order = true;
    }

    fn follow_guide(&mut self, particles: &[Particle<N>], guide: &mut dyn Guide<N>) {
        self.take_results(particles);
        let spent = self.spent();
        guide.review(&mut Turn { particles, orders: &mut self.orders, spent, motion: &self.motion });
        self.planner = Planner::Guided { phase: guide.phase(), sites: guide.sites() };
        self.is_done = guide.phase() == Phase::Done;
        let stop = if spent < 1.0 { Stop::Stall } else { Stop::Budget };
        self.ending = self.is_done.then(|| Ending { stop, sites: guide.sites() });
    }

    fn budget_left(&self) -> u64 {
        u64::from(self.settings.evaluations).saturating_sub(self.evaluations)
    }

    /// The share of the budget that is spent, from 0 to 1.
    fn spent(&self) -> f64 {
        self.evaluations as f64 / f64::from(self.settings.evaluations)
    }

    /// Updates the best, the archive and the counts with this iteration's look-ups.
    fn take_results(&mut self, particles: &[Particle<N>]) {
        let look_ups = if self.has_one_order {
            particles.len()
        } else {
            self.orders.iter().filter(|order| order.looks).count()
        };
        let mut best = self.best;
        if std::mem::take(&mut self.has_new_best) {
            for particle in particles {
                if particle.fitness > best.fitness {
                    best = self.found_by(particle);
                }
            }
        }
        if self.needs_archive() {
            for particle in particles.iter().filter(|particle| particle.sample().is_valid()) {
                self.archive.add(self.found_by(particle));
            }
        }
        // A sweep is not meant to improve on itself, so it does not count as a stall.
        let could_gain = look_ups > 0 && self.phase() != Phase::Sweeping;
        self.stalled =
            if best.fitness > self.best.fitness { 0 } else { self.stalled + u32::from(could_gain) };
        self.best = best;
        self.evaluations += look_ups as u64;
    }

    /// The point that a particle has just looked up, with its fitness.
    fn found_by(&self, particle: &Particle<N>) -> Sample<N> {
        Sample { position: self.motion.space.query(&particle.position), fitness: particle.fitness }
    }

    /// Withdraws the look-ups that the budget cannot pay for. The lowest ids keep theirs.
    fn keep_budget(&mut self) {
        let left = self.budget_left();
        if left < self.orders.len() as u64 {
            self.has_one_order = false;
            let unpaid = self.orders.iter_mut().filter(|order| order.looks).skip(left as usize);
            unpaid.for_each(|order| order.looks = false);
        }
    }

    /// The sites that the finds so far would give.
    fn select(&self) -> Vec<Sample<N>> {
        match &self.planner {
            Planner::Guided { sites, .. } => sites.clone(),
            _ if self.needs_archive() => self.archive.select(&self.wanted, &self.pins),
            _ => self.best().into_iter().collect(),
        }
    }

    /// Whether the sites are chosen among all finds. Otherwise the one site is simply the best find.
    fn needs_archive(&self) -> bool {
        self.wanted.count > 1 || !self.pins.is_empty()
    }

    /// Where a find is drawn: at the centre of its cell, or at its exact point in a continuous space.
    pub fn shown_at(&self, find: &Sample<N>) -> Point<N> {
        self.motion.space.centre_of(find)
    }

    /// Who informed whom in the latest review of these particles. Only a textbook swarm has links.
    #[cfg(feature = "app")]
    pub fn links(&self, particles: &[Particle<N>]) -> Vec<super::Link> {
        match self.planner {
            Planner::Textbook if self.ending.is_none() => {
                super::topology::links(self.settings.topology, particles, &self.motion)
            }
            _ => Vec::new(),
        }
    }

    pub fn is_guided(&self) -> bool {
        matches!(self.planner, Planner::Guided { .. })
    }

    /// The sites so far: best first, or in the order of a guide's flocks.
    pub fn sites(&self) -> Vec<Sample<N>> {
        self.ending.as_ref().map_or_else(|| self.select(), |ending| ending.sites.clone())
    }

    pub fn best(&self) -> Option<Sample<N>> {
        self.best.is_valid().then_some(self.best)
    }

    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// Why the search ended, once its particles have stopped.
    pub fn stop(&self) -> Option<Stop> {
        self.ending.as_ref().filter(|_| self.is_done).map(|ending| ending.stop)
    }

    pub fn phase(&self) -> Phase {
        match &self.planner {
            Planner::Guided { phase, .. } => *phase,
            _ if self.is_done => Phase::Done,
            _ if self.ending.is_some() => Phase::Gathering,
            Planner::Scout(scout) => scout.phase(),
            Planner::Random => Phase::Sampling,
            Planner::Adaptive(adaptive) => adaptive.phase(),
            Planner::Textbook => Phase::Swarming,
        }
    }
}

/// The points of a space that the adaptive strategy sends the particles to next.
fn targets_in<const N: usize>(space: &Space<N>, adaptive: &Adaptive) -> impl Iterator<Item = Point<N>> {
    adaptive.targets().map(|shares| space.at(std::array::from_fn(|axis| shares[axis])))
}

//! The swarm's shared mind: it keeps the budget and the bests, and gives each particle its order.
//!
//! It owns no particles, so a plain loop and ECS systems can run the same four steps:
//! [`LookUps::make`], [`remember`](super::remember) with [`Director::review`],
//! [`Director::steer`] and [`Director::advance`].

mod looking;
mod steering;

pub(crate) use looking::LookUps;

use super::{
    Guide, Objective, Order, Particle, Phase, Sample, SiteSettings, Space, Stop, Strategy, SwarmSettings,
    Topology, Turn,
    motion::{Motion, coefficients},
    pins,
    scout::{Briefing, Scout},
    selection::Archive,
    topology::follow_neighbours,
};
use crate::{
    error::{Result, bad_input},
    schema::check_all,
};

pub(crate) struct Director<const N: usize = 2> {
    settings: SwarmSettings,
    /// Its count is of the sites that are not pinned.
    wanted: SiteSettings,
    pins: Vec<Sample<N>>,
    /// In a guided search, the phase and the sites that the guide last reported.
    guided: Option<(Phase, Vec<Sample<N>>)>,
    motion: Motion<N>,
    scout: Option<Scout<N>>,
    orders: Vec<Order<N>>,
    /// Whether all are to follow one leader and look, so that a loop need not read `orders`.
    is_united: bool,
    archive: Archive<N>,
    best: Sample<N>,
    /// Whether a look-up of this iteration is better still. Mostly none is, which spares a search for it.
    is_beaten: bool,
    iterations: u64,
    evaluations: u64,
    stalled: u32,
    /// Why the look-ups ended, and the sites that they gave. Scouts still gather after that.
    result: Option<(Stop, Vec<Sample<N>>)>,
    is_done: bool,
}

impl<const N: usize> Director<N> {
    pub fn new(
        space: Space<N>,
        settings: &SwarmSettings,
        wanted: &SiteSettings,
    ) -> Result<(Self, Vec<Particle<N>>)> {
        let (mut settings, mut wanted) = (settings.clone(), wanted.clone());
        check_all(&settings.fields(), "swarm")?;
        check_all(&wanted.fields(), "sites")?;
        space.check()?;
        settings.evaluations = settings.budget(space.cells.map_or(0, |cells| cells.count()));
        if wanted.objective == Objective::Balanced {
            return Err(bad_input!("sites.objective = \"balanced\" needs a whole map to walk on"));
        }
        let pins = pins(&space, &wanted)?;
        wanted.count -= pins.len() as u32;
        let motion = Motion::new(space.inset(&wanted)?, &settings);
        motion.space.check().map_err(|error| error.within("the discrete strategy needs whole numbers"))?;
        let scout = (settings.strategy == Strategy::Scout).then(|| Scout::new(&motion, &settings));
        let start = |id: usize| match &scout {
            Some(scout) => Particle::at(scout.start(id), [0.0; N]),
            None => motion.random_particle(id),
        };
        let particles: Vec<_> = (0..settings.particles as usize).map(start).collect();
        let first_order =
            |particle: &Particle<N>| Order { looks: scout.is_none(), ..Order::visit(particle.position) };
        let mut director = Self {
            orders: particles.iter().map(first_order).collect(),
            is_united: false,
            archive: Archive::default(),
            best: Sample::unknown(space.low),
            is_beaten: false,
            iterations: 0,
            evaluations: 0,
            stalled: 0,
            result: None,
            is_done: false,
            settings,
            wanted,
            pins,
            guided: None,
            motion,
            scout,
        };
        director.keep_budget();
        Ok((director, particles))
    }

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
        Ok((Self { guided: Some((guide.phase(), guide.sites())), ..director }, particles))
    }

    /// Step 2: takes in every particle's result, in the order of their ids, and plans the next move.
    /// A guided search passes its guide, which then plans the move in place of a strategy.
    pub fn review(&mut self, particles: &[Particle<N>], guide: Option<&mut dyn Guide<N>>) {
        self.iterations += 1;
        self.motion.dice.roll(self.iterations);
        if let Some(guide) = guide {
            return self.follow_guide(particles, guide);
        }
        if self.result.is_none() {
            self.take_results(particles);
            self.result = self.reason_to_stop().map(|stop| (stop, self.select()));
        }
        let budget_left = self.budget_left();
        let was_united = std::mem::take(&mut self.is_united);
        match (&mut self.scout, &self.result) {
            (Some(scout), Some((_, sites))) => {
                self.is_done = scout.gather(sites, particles, &self.motion, &mut self.orders)
            }
            (None, Some(_)) => self.is_done = true,
            (Some(scout), None) => {
                let briefing = Briefing { particles, budget_left, wanted: &self.wanted };
                scout.plan(&briefing, &mut self.motion, &mut self.orders);
            }
            (None, None) if self.settings.strategy == Strategy::Random => {
                for (id, order) in self.orders.iter_mut().enumerate() {
                    *order = Order::visit(self.motion.random_position(id));
                }
            }
            (None, None) => {
                self.motion.coefficients = coefficients(&self.settings, self.spent());
                self.follow_bests(particles, was_united);
            }
        }
        if self.is_done {
            self.orders
                .iter_mut()
                .zip(particles)
                .for_each(|(order, particle)| *order = Order::fly(particle.position));
        }
        self.keep_budget();
    }

    fn follow_bests(&mut self, particles: &[Particle<N>], was_united: bool) {
        let topology = self.settings.topology;
        // The highest value is known, so the search for its first holder can end early.
        let leader = (topology == Topology::Global && self.best.is_valid())
            .then(|| particles.iter().find(|particle| particle.best.fitness >= self.best.fitness));
        let Some(leader) = leader.flatten() else {
            return follow_neighbours(topology, particles, &self.motion, &mut self.orders);
        };
        let order = Order::follow(leader.best.position);
        if !was_united || self.orders[0] != order {
            self.orders.fill(order);
        }
        self.is_united = true;
    }

    fn follow_guide(&mut self, particles: &[Particle<N>], guide: &mut dyn Guide<N>) {
        self.take_results(particles);
        let spent = self.spent();
        guide.review(&mut Turn { particles, orders: &mut self.orders, spent, motion: &self.motion });
        self.guided = Some((guide.phase(), guide.sites()));
        self.is_done = guide.phase() == Phase::Done;
        self.result =
            self.is_done.then(|| (if spent < 1.0 { Stop::Stall } else { Stop::Budget }, guide.sites()));
        self.keep_budget();
    }

    fn budget_left(&self) -> u64 {
        u64::from(self.settings.evaluations).saturating_sub(self.evaluations)
    }

    fn spent(&self) -> f64 {
        self.evaluations as f64 / f64::from(self.settings.evaluations)
    }

    fn take_results(&mut self, particles: &[Particle<N>]) {
        let looks = if self.is_united {
            particles.len()
        } else {
            self.orders.iter().filter(|order| order.looks).count()
        };
        let mut best = self.best;
        if std::mem::take(&mut self.is_beaten) {
            for particle in particles {
                if particle.fitness > best.fitness {
                    best = self.found_by(particle);
                }
            }
        }
        if self.chooses_among_finds() {
            for particle in particles.iter().filter(|particle| particle.sample().is_valid()) {
                self.archive.add(self.found_by(particle));
            }
        }
        // A sweep is not meant to improve on itself, so it cannot stall.
        let could_gain = looks > 0 && self.phase() != Phase::Sweeping;
        self.stalled =
            if best.fitness > self.best.fitness { 0 } else { self.stalled + u32::from(could_gain) };
        self.best = best;
        self.evaluations += looks as u64;
    }

    fn found_by(&self, particle: &Particle<N>) -> Sample<N> {
        Sample { position: self.motion.space.query(&particle.position), fitness: particle.fitness }
    }

    fn reason_to_stop(&self) -> Option<Stop> {
        if self.settings.target.is_some_and(|target| self.best.fitness >= target) {
            Some(Stop::Target)
        } else if self.evaluations >= u64::from(self.settings.evaluations) {
            Some(Stop::Budget)
        } else {
            (self.settings.stall > 0 && self.stalled >= self.settings.stall).then_some(Stop::Stall)
        }
    }

    /// Withdraws the look-ups that the budget cannot pay for, from the highest id down.
    fn keep_budget(&mut self) {
        let left = self.budget_left();
        if left < self.orders.len() as u64 {
            self.is_united = false;
            let unpaid = self.orders.iter_mut().filter(|order| order.looks).skip(left as usize);
            unpaid.for_each(|order| order.looks = false);
        }
    }

    fn select(&self) -> Vec<Sample<N>> {
        match &self.guided {
            Some((_, sites)) => sites.clone(),
            None if self.chooses_among_finds() => self.archive.select(&self.wanted, &self.pins),
            None => self.best().into_iter().collect(),
        }
    }

    fn chooses_among_finds(&self) -> bool {
        self.wanted.count > 1 || !self.pins.is_empty()
    }

    pub fn is_guided(&self) -> bool {
        self.guided.is_some()
    }

    /// The sites so far: best first, or in the order of a guide's flocks.
    pub fn sites(&self) -> Vec<Sample<N>> {
        self.result.as_ref().map_or_else(|| self.select(), |(_, sites)| sites.clone())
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

    pub fn stop(&self) -> Option<Stop> {
        self.result.as_ref().filter(|_| self.is_done).map(|(stop, _)| *stop)
    }

    pub fn phase(&self) -> Phase {
        if let Some((phase, _)) = self.guided {
            return phase;
        }
        match &self.scout {
            _ if self.is_done => Phase::Done,
            _ if self.result.is_some() => Phase::Gathering,
            Some(scout) => scout.phase(),
            None if self.settings.strategy == Strategy::Random => Phase::Sampling,
            None => Phase::Swarming,
        }
    }
}

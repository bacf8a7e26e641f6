//! How one particle moves.

use super::{
    Boundary, Coefficients, Order, Particle, Point, Space, Strategy, SwarmSettings,
    random::{Purpose, RandomNumbers},
};
use std::array::from_fn;

/// The equations of motion, with this iteration's coefficients and random numbers.
pub(super) struct Motion<const N: usize> {
    pub space: Space<N>,
    pub random: RandomNumbers<N>,
    pub coefficients: Coefficients,
    /// The longest pulled step along each axis, in the units of the space.
    max_speed: Point<N>,
    boundary: Boundary,
    /// Whether positions and velocities are whole numbers, as in the discrete strategy.
    whole_steps: bool,
}

impl<const N: usize> Motion<N> {
    pub fn new(space: Space<N>, settings: &SwarmSettings) -> Self {
        let whole_steps = settings.strategy == Strategy::Discrete;
        let space = if whole_steps { space.whole() } else { space };
        let limit = |axis: usize| settings.max_speed * space.extent(axis);
        let is_scout = settings.strategy == Strategy::Scout;
        Self {
            space,
            random: RandomNumbers::new(&settings.seed, settings.particles as usize),
            coefficients: Coefficients::as_set(settings),
            max_speed: from_fn(|axis| if whole_steps { limit(axis).floor().max(1.0) } else { limit(axis) }),
            boundary: if is_scout { Boundary::Reflect } else { settings.boundary },
            whole_steps,
        }
    }

    /// The three vectors whose sum is the next velocity: inertia, the cognitive pull and the social pull.
    #[inline(always)]
    pub fn pulls(
        &self,
        id: usize,
        position: &Point<N>,
        velocity: &Point<N>,
        personal_best: &Point<N>,
        neighbourhood_best: &Point<N>,
    ) -> [Point<N>; 3] {
        let Coefficients { inertia, cognitive, social } = self.coefficients;
        let factors = self.random.pull_factors(id);
        [
            from_fn(|axis| inertia * velocity[axis]),
            from_fn(|axis| cognitive * factors[axis][0] * (personal_best[axis] - position[axis])),
            from_fn(|axis| social * factors[axis][1] * (neighbourhood_best[axis] - position[axis])),
        ]
    }

    /// The velocity with which a particle carries out an order.
    #[inline(always)]
    pub fn velocity(
        &self,
        id: usize,
        position: &Point<N>,
        velocity: &Point<N>,
        personal_best: &Point<N>,
        order: &Order<N>,
    ) -> Point<N> {
        if !order.pulls {
            return from_fn(|axis| order.target[axis] - position[axis]);
        }
        let [kept, cognitive, social] = self.pulls(id, position, velocity, personal_best, &order.target);
        let velocity = from_fn(|axis| {
            let sum = kept[axis] + cognitive[axis] + social[axis];
            let limit = self.max_speed[axis];
            // Each comparison compiles to one instruction, which `clamp` does not.
            let capped = if sum < limit { sum } else { limit };
            if capped > -limit { capped } else { -limit }
        });
        if self.whole_steps { self.to_whole_step(id, velocity) } else { velocity }
    }

    /// Rounds a velocity. A particle that would stand still, and look at the same cell for ever,
    /// takes one step in a random direction.
    fn to_whole_step(&self, id: usize, velocity: Point<N>) -> Point<N> {
        let mut step = velocity.map(f64::round);
        if step == [0.0; N] {
            let hash = self.random.hash(id, Purpose::Heading);
            let axis = ((hash >> 1) % N as u64) as usize;
            step[axis] = if hash & 1 == 0 { 1.0 } else { -1.0 };
        }
        step
    }

    /// Moves a particle, and applies the boundary rule if that takes it out of the space.
    #[inline(always)]
    pub fn advance(&self, id: usize, position: &mut Point<N>, velocity: &mut Point<N>, order: &Order<N>) {
        *position = if order.pulls { from_fn(|axis| position[axis] + velocity[axis]) } else { order.target };
        // Unlike `all`, a fold has no branch for each axis.
        if !(0..N).fold(true, |is_inside, axis| is_inside & self.is_inside(axis, position)) {
            (*position, *velocity) = self.bring_back(id, *position, *velocity);
        }
    }

    /// Where an order would take a particle.
    #[inline]
    pub fn landing(&self, id: usize, particle: &Particle<N>, order: &Order<N>) -> Point<N> {
        let mut landing = particle.position;
        let mut velocity = self.velocity(id, &landing, &particle.velocity, &particle.best.position, order);
        self.advance(id, &mut landing, &mut velocity, order);
        landing
    }

    #[inline(always)]
    fn is_inside(&self, axis: usize, position: &Point<N>) -> bool {
        (self.space.low[axis] <= position[axis]) & (position[axis] <= self.space.high[axis])
    }

    /// The position and velocity of a stray particle after the boundary rule.
    #[cold]
    fn bring_back(&self, id: usize, mut position: Point<N>, mut velocity: Point<N>) -> (Point<N>, Point<N>) {
        for axis in 0..N {
            if self.is_inside(axis, &position) {
                continue;
            }
            match self.boundary {
                Boundary::Reflect => velocity[axis] = -velocity[axis],
                Boundary::Clamp => velocity[axis] = 0.0,
                Boundary::Wrap => {
                    let low = self.space.low[axis];
                    // Among whole numbers, the first one follows a step after the last.
                    let period = self.space.extent(axis) + f64::from(self.whole_steps);
                    position[axis] = low + (position[axis] - low).rem_euclid(period.max(f64::MIN_POSITIVE));
                }
                Boundary::Respawn => {
                    position = self.random_position(id);
                    velocity = [0.0; N];
                }
            }
        }
        (self.space.clamp(position), velocity)
    }

    /// A uniformly random place for a particle, which is new in each iteration.
    pub fn random_position(&self, id: usize) -> Point<N> {
        let shares = self.random.point(id, Purpose::Position);
        if !self.whole_steps {
            return self.space.at(shares);
        }
        self.space.clamp(from_fn(|axis| {
            (self.space.low[axis] + shares[axis] * (self.space.extent(axis) + 1.0)).floor()
        }))
    }

    /// A particle at a random place, with a random velocity within the speed limit.
    pub fn random_particle(&self, id: usize) -> Particle<N> {
        let heading = self.random.point(id, Purpose::Heading);
        let velocity: Point<N> = from_fn(|axis| (2.0 * heading[axis] - 1.0) * self.max_speed[axis]);
        Particle::at(
            self.random_position(id),
            if self.whole_steps { velocity.map(f64::round) } else { velocity },
        )
    }
}

/// Where one stands after the first of `steps` equal steps from one point to another.
pub(crate) fn part_way<const N: usize>(from: &Point<N>, to: &Point<N>, steps: u32) -> Point<N> {
    from_fn(|axis| to[axis] + (from[axis] - to[axis]) * f64::from(steps - 1) / f64::from(steps))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn motion(boundary: Boundary) -> Motion<2> {
        Motion {
            space: Space::continuous([0.0; 2], [10.0; 2]),
            random: RandomNumbers::new(&1.into(), 1),
            coefficients: Coefficients { inertia: 0.5, cognitive: 1.5, social: 2.0 },
            max_speed: [4.0; 2],
            boundary,
            whole_steps: false,
        }
    }

    #[test]
    fn velocity_follows_the_textbook_formula_and_is_clamped_per_axis() {
        let motion = motion(Boundary::Reflect);
        let [r1, r2] = motion.random.pull_factors(0)[0];
        let velocity = motion.velocity(0, &[5.0; 2], &[1.0, -90.0], &[6.0, 5.0], &Order::follow([4.0, 5.0]));
        assert_eq!(velocity, [0.5 + 1.5 * r1 - 2.0 * r2, -4.0]);
    }

    #[test]
    fn each_boundary_brings_a_particle_back_in_its_own_way() {
        let after = |boundary| {
            let mut position = [9.0, 5.0];
            let mut velocity = [3.0, 1.0];
            motion(boundary).advance(0, &mut position, &mut velocity, &Order::follow([0.0; 2]));
            (position, velocity)
        };
        assert_eq!(after(Boundary::Reflect), ([10.0, 6.0], [-3.0, 1.0]));
        assert_eq!(after(Boundary::Clamp), ([10.0, 6.0], [0.0, 1.0]));
        assert_eq!(after(Boundary::Wrap), ([2.0, 6.0], [3.0, 1.0]));
        assert_eq!(after(Boundary::Respawn), (motion(Boundary::Respawn).random_position(0), [0.0; 2]));
    }
}

//! The three coefficients of the textbook's velocity update, and for which of them a swarm settles.

use super::{InertiaMode, SwarmSettings};

/// The textbook's w, c₁ and c₂.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Coefficients {
    /// The share of its velocity that a particle keeps.
    pub inertia: f64,
    /// The strength of the pull towards the particle's own best.
    pub cognitive: f64,
    /// The strength of the pull towards its neighbourhood's best.
    pub social: f64,
}

/// The sum of the two pulls below which a swarm with this inertia settles: 24 (1 − w²) / (7 − 5w).
///
/// Poli (2009) derived it for equal pulls and bests that stand still. Past it, the particles' spread
/// grows until the speed limit holds it. From an inertia of 1 no swarm settles, and the limit is 0.
#[cfg(any(feature = "app", test))]
pub(crate) fn pull_limit(inertia: f64) -> f64 {
    if inertia.abs() >= 1.0 { 0.0 } else { 24.0 * (1.0 - inertia * inertia) / (7.0 - 5.0 * inertia) }
}

impl Coefficients {
    /// Whether the pulls are inside Poli's region, so that the swarm comes to rest by itself.
    #[cfg(any(feature = "app", test))]
    pub fn settles(&self) -> bool {
        self.cognitive + self.social < pull_limit(self.inertia)
    }

    /// The coefficients as the settings give them, whatever the inertia mode.
    pub(super) fn as_set(settings: &SwarmSettings) -> Self {
        Self { inertia: settings.inertia, cognitive: settings.cognitive, social: settings.social }
    }

    /// Clerc and Kennedy's (2002) constriction of two pulls. Their formula needs a sum above 4,
    /// so weaker pulls are first raised in proportion to a sum of 4.1.
    pub(super) fn constricted(cognitive: f64, social: f64) -> Self {
        let sum = cognitive + social;
        let cognitive_share = if sum > 0.0 { cognitive / sum } else { 0.5 };
        let phi = sum.max(4.1);
        let factor = 2.0 / (phi - 2.0 + (phi * phi - 4.0 * phi).sqrt());
        Self {
            inertia: factor,
            cognitive: factor * phi * cognitive_share,
            social: factor * phi * (1.0 - cognitive_share),
        }
    }
}

impl SwarmSettings {
    /// The coefficients of a classic swarm that has spent this share of its budget, from 0 to 1.
    pub(crate) fn coefficients(&self, spent: f64) -> Coefficients {
        match self.inertia_mode {
            InertiaMode::Constant => Coefficients::as_set(self),
            InertiaMode::Falling => Coefficients {
                inertia: self.inertia + (self.final_inertia - self.inertia) * spent,
                ..Coefficients::as_set(self)
            },
            InertiaMode::Constricted => Coefficients::constricted(self.cognitive, self.social),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constriction_gives_the_published_coefficients() {
        let Coefficients { inertia, cognitive, social } = Coefficients::constricted(2.05, 2.05);
        assert!((inertia - 0.72984).abs() < 1e-5);
        assert!((cognitive - 1.49618).abs() < 1e-5);
        assert_eq!(cognitive, social);
    }

    #[test]
    fn the_pull_limit_is_polis() {
        assert_eq!([0.0, 0.5, 1.0, 1.4, 2.0].map(pull_limit), [24.0 / 7.0, 4.0, 0.0, 0.0, 0.0]);
        assert!(Coefficients::constricted(2.05, 2.05).settles());
    }

    #[test]
    fn a_swarm_comes_to_rest_inside_the_region_and_not_well_outside_it() {
        use crate::swarm::{Space, Strategy, Swarm};
        for (inertia, pull) in [(0.4, 1.5), (0.7, 1.5), (0.9, 0.6), (0.7, 2.6), (0.9, 2.0), (1.1, 0.5)] {
            let settings = SwarmSettings {
                strategy: Strategy::Classic,
                particles: 20,
                inertia,
                cognitive: pull,
                social: pull,
                ..Default::default()
            };
            let mut swarm = Swarm::new(Space::continuous([-1.0; 2], [1.0; 2]), &settings).unwrap();
            swarm.run(|[x, y]| -(x * x + y * y));
            let is_at_rest = swarm.positions().flatten().all(|at| at.abs() < 1e-3);
            assert_eq!(is_at_rest, settings.coefficients(0.0).settles(), "{inertia}, {pull}");
        }
    }

    #[test]
    fn falling_inertia_ends_at_the_final_value() {
        let settings = SwarmSettings {
            inertia_mode: InertiaMode::Falling,
            inertia: 1.0,
            final_inertia: 0.5,
            ..Default::default()
        };
        assert_eq!([0.0, 0.5, 1.0].map(|spent| settings.coefficients(spent).inertia), [1.0, 0.75, 0.5]);
    }
}

//! The lessons: ready races, each of which shows one thing about swarms.
#![cfg(any(feature = "app", test))]

use super::Contender;
use crate::{
    error::{Result, bad_input},
    scenario::Scenario,
};
use serde::Deserialize;
use std::sync::LazyLock;

macro_rules! lesson_files {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../assets/lessons/", $name, ".toml")))),*]
    };
}

/// Each lesson's name and the text of its file.
const FILES: [(&str, &str); 5] = lesson_files!("collapse", "explosion", "topology", "valley", "random");

/// A race, with a few sentences on what to watch.
pub(crate) struct Lesson {
    /// The name of its file.
    #[cfg_attr(not(test), expect(dead_code, reason = "the tests find each lesson by it"))]
    pub name: &'static str,
    pub title: String,
    pub text: String,
    /// The landscape and the budget.
    pub scenario: Scenario,
    pub contenders: Vec<Contender>,
}

/// A file in assets/lessons.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonFile {
    title: String,
    text: String,
    /// Each is written as for `compare --contender`.
    contenders: Vec<String>,
    /// The keys that differ from the default scenario.
    scenario: toml::Table,
}

/// The lessons, in the order in which they are best taken.
pub(crate) fn lessons() -> &'static [Lesson] {
    static LESSONS: LazyLock<[Lesson; FILES.len()]> =
        LazyLock::new(|| FILES.map(|(name, text)| read(name, text).expect("the tests read every lesson")));
    LESSONS.as_slice()
}

fn read(name: &'static str, text: &str) -> Result<Lesson> {
    let file: LessonFile = toml::from_str(text).map_err(|error| bad_input!("{error}"))?;
    let mut scenario = Scenario::default();
    scenario.merge_toml(&file.scenario.to_string())?;
    let contenders = file.contenders.iter().map(|text| Contender::parse(text, &scenario.swarm));
    let contenders = contenders.collect::<Result<_>>()?;
    Ok(Lesson { name, title: file.title, text: file.text, scenario, contenders })
}

/// Each test checks what its lesson's text says, over many seeds and in the one race that the lesson opens with.
#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        sites::{
            MapLandscape,
            race::{HIT_ERROR, Standing, runs::repeat},
        },
        swarm::{Swarm, squared_distance},
        world::World,
    };

    const RUNS: u32 = 150;

    struct Checked<const N: usize> {
        world: World,
        contenders: &'static [Contender],
        standings: [Standing; N],
    }

    impl<const N: usize> Checked<N> {
        fn new(name: &str) -> Self {
            let lesson = lessons().iter().find(|lesson| lesson.name == name).unwrap();
            assert!(!lesson.title.is_empty() && (2..=3).contains(&lesson.text.matches('.').count()));
            let world = World::generate(&lesson.scenario).unwrap();
            let standings = repeat(&world, &lesson.contenders, RUNS, &|| ()).unwrap().try_into().unwrap();
            Self { world, contenders: &lesson.contenders, standings }
        }

        /// Each swarm after this share of the budget, with its seed this many steps further on.
        fn race(&self, seed_steps: u64, share: f64) -> [Swarm<2>; N] {
            let evaluations = (share * f64::from(self.world.scenario().budget())) as u64;
            std::array::from_fn(|index| {
                let mut swarm = self.contenders[index].reseeded(seed_steps).swarm_on(&self.world).unwrap();
                while swarm.evaluations() < evaluations {
                    swarm.evaluate(&mut MapLandscape::of(&self.world), None);
                    swarm.move_on();
                }
                swarm
            })
        }

        /// Each swarm's mean distance to its best find, in cells, averaged over twenty seeds.
        fn spreads(&self, share: f64) -> [f64; N] {
            let mut spreads = [0.0; N];
            for seed_steps in 0..20 {
                for (spread, swarm) in spreads.iter_mut().zip(self.race(seed_steps, share)) {
                    let best = swarm.best().unwrap().position;
                    let distances = swarm.positions().map(|at| squared_distance(&at, &best).sqrt());
                    *spread += distances.sum::<f64>() / (20 * swarm.particles.len()) as f64;
                }
            }
            spreads
        }

        /// Which swarms hit the optimum in the race that the lesson opens with.
        fn first_hits(&self) -> [bool; N] {
            self.race(0, 1.0).map(|swarm| swarm.best().unwrap().fitness).map(|best| {
                match self.world.scenario().function() {
                    Some(formula) => formula.error(best) <= HIT_ERROR,
                    None => best == f64::from(self.world.optimum().1),
                }
            })
        }
    }

    /// The first contender's whole interval must lie above the second's.
    #[track_caller]
    fn assert_hits_more_often(better: &Standing, worse: &Standing) {
        assert!(better.hit_rate_interval[0] > worse.hit_rate_interval[1], "{better:?} against {worse:?}");
    }

    #[test]
    fn the_hasty_swarm_collapses_early_and_misses() {
        let lesson = Checked::new("collapse");
        let [hasty, patient] = &lesson.standings;
        assert_hits_more_often(patient, hasty);
        let [hasty, patient] = lesson.spreads(0.25);
        assert!(hasty < 1.0 && patient > 10.0, "{hasty}, {patient}");
        assert_eq!(lesson.first_hits(), [false, true]);
    }

    #[test]
    fn the_explosive_swarms_never_settle() {
        let lesson = Checked::new("explosion");
        let [stable, explosive, limited] = &lesson.standings;
        assert_hits_more_often(stable, explosive);
        assert_hits_more_often(limited, explosive);
        let settles = lesson.contenders.iter().map(|contender| contender.swarm.coefficients(0.0).settles());
        assert!(settles.eq([true, false, false]));
        let [stable, explosive, limited] = lesson.spreads(1.0);
        assert!(stable < 0.1 && explosive > 100.0, "{stable}, {explosive}");
        assert!((5.0..40.0).contains(&limited), "{limited}");
        assert_eq!(lesson.first_hits()[..2], [true, false]);
    }

    #[test]
    fn the_ring_is_slower_and_surer() {
        let lesson = Checked::new("topology");
        let [global, ring] = &lesson.standings;
        assert_hits_more_often(ring, global);
        assert!(ring.median_evaluations > global.median_evaluations);
        let [global, ring] = lesson.spreads(0.25);
        assert!(ring > 2.0 * global, "{global}, {ring}");
        assert_eq!(lesson.first_hits(), [false, true]);
    }

    #[test]
    fn only_the_adaptive_swarm_follows_the_valley_to_its_end() {
        let lesson = Checked::new("valley");
        let [stalling, crawling, adaptive] = &lesson.standings;
        assert_hits_more_often(crawling, stalling);
        assert_hits_more_often(adaptive, crawling);
        assert!(crawling.median_error > Some(1e-6) && adaptive.median_error < Some(1e-12));
        let [stalling, _, adaptive] = lesson.first_hits();
        assert!(adaptive && !stalling);
    }

    #[test]
    fn random_sampling_beats_the_classic_swarm_among_separate_peaks() {
        let lesson = Checked::new("random");
        let [classic, random] = &lesson.standings;
        assert_hits_more_often(random, classic);
        assert!(classic.hit_rate < 0.3 && random.mean_share > classic.mean_share);
        assert_eq!(lesson.first_hits(), [false, true]);
    }
}

//! Decides which shapes show the search in this frame.

use super::{crowd, options::DisplayOptions};
use crate::{
    app::simulation::{Search, SwarmRun},
    grid::centre_of,
    picture::{
        marks::{Shapes, Trails, particle_colour},
        territory::TerritoryPicture,
        tileset::Tile,
    },
    schema::Colour,
    swarm::{Point, Sample},
};

/// The names and colours of the three parts of a velocity.
pub(in crate::app) const PULLS: [(&str, Colour); 3] = [
    ("inertia", Colour::hex(0xffffff)),
    ("personal pull", Colour::hex(0x4dd2ff)),
    ("social pull", Colour::hex(0xffa62b)),
];

const PIN: Colour = Colour::hex(0xffc857);

/// A particle as it appears in this frame.
pub(super) struct DrawnParticle {
    pub id: usize,
    pub at: Point,
    pub best: Sample,
}

/// The search's shapes, in three layers from the bottom up.
#[derive(Default)]
pub(super) struct SceneShapes {
    /// Borders, routes, personal bests and the arrows of pulls.
    pub ground: Shapes,
    /// Particles and their trails, which fly above the ground in 3-D.
    pub swarm: Shapes,
    /// Sites, pins and the optimum.
    pub marks: Shapes,
}

pub(super) fn shapes(
    search: &Search,
    display: &DisplayOptions,
    territories: Option<&TerritoryPicture>,
    particles: impl Iterator<Item = DrawnParticle>,
) -> SceneShapes {
    let mut scene = SceneShapes::default();
    scene.ground.borders(territories);
    if let Some(report) = search.report().filter(|_| display.routes) {
        scene.ground.routes(report);
    }
    if display.swarm {
        scene.add_particles(search.swarm(), display, particles);
        scene.add_marks(search, display);
    }
    scene
}

impl SceneShapes {
    fn add_particles(
        &mut self,
        swarm: &SwarmRun,
        display: &DisplayOptions,
        particles: impl Iterator<Item = DrawnParticle>,
    ) {
        let count = swarm.before_move.len();
        let is_balancing = swarm.balancer.is_some();
        // Flocks hop about their starts, so longer trails would be a tangle.
        let trail_length = if is_balancing { 1 } else { usize::MAX };
        // The dots go over all trails.
        let mut dots = Shapes::default();
        for DrawnParticle { id, at, best } in particles {
            let is_selected = display.selected == Some(id);
            if count > crowd::THRESHOLD && !is_selected {
                continue;
            }
            let colour = particle_colour(swarm.director.order(id), display.particle_colour);
            if display.personal_bests && !is_balancing && id < Trails::PARTICLES {
                self.ground.personal_best(&best, colour);
            }
            if display.trails {
                self.swarm.trail(at, swarm.trails.of(id).take(trail_length), colour);
            }
            dots.particle(at, colour, count);
            if is_selected {
                dots.sprite(at, 24.0, Tile::RING, colour.faded(1.0));
                self.add_pulls(swarm, id);
            }
        }
        self.swarm.0.append(&mut dots.0);
    }

    fn add_marks(&mut self, search: &Search, display: &DisplayOptions) {
        if display.optimum {
            self.marks.optimum(search.world.optimum().0);
        }
        let scenario = search.world.scenario();
        for &pin in &scenario.sites.pinned {
            self.marks.sprite(centre_of(pin), 30.0, Tile::SIGHT, PIN.faded(1.0));
        }
        match search.report_so_far() {
            Some(report) => {
                self.marks.top_ups(report, &scenario.resources);
                self.marks.sites(report, scenario.fitness.radius);
            }
            None => self.marks.leaders(&search.swarm().director),
        }
    }

    /// Draws the pulls behind a particle's latest move, as arrows from where it started.
    fn add_pulls(&mut self, swarm: &SwarmRun, id: usize) {
        let particle = &swarm.before_move[id];
        let [x, y] = particle.position;
        for ([east, south], (_, colour)) in
            swarm.director.pulls(id, particle).into_iter().flatten().zip(PULLS)
        {
            // Both distances are shares of the arrow's length.
            let point =
                |ahead: f64, aside: f64| [x + ahead * east - aside * south, y + ahead * south + aside * east];
            let head = 0.18f64.min(3.0 / east.hypot(south));
            let tip = point(1.0, 0.0);
            let arrow = vec![[x, y], tip, point(1.0 - head, head / 2.0), tip, point(1.0 - head, -head / 2.0)];
            self.ground.cased_line(arrow, 2.4, colour);
        }
    }
}

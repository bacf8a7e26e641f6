//! Decides which shapes show the search in this frame.

use super::{
    crowd::{self, lone_colour},
    options::DisplayOptions,
};
use crate::{
    app::simulation::{Search, SwarmRun},
    grid::centre_of,
    picture::{
        marks::{Shape, Shapes, Trails, colour_of_particle},
        territory::TerritoryPicture,
        tileset::Tile,
    },
    schema::Colour,
    swarm::{Point, Sample, Strategy},
};

/// The names and colours of the three parts of a velocity.
pub(in crate::app) const PULLS: [(&str, Colour); 3] = [
    ("inertia", Colour::hex(0xffffff)),
    ("personal pull", Colour::hex(0x4dd2ff)),
    ("social pull", Colour::hex(0xffa62b)),
];

/// The colour of a line along which a particle hears of another's best.
pub(in crate::app) const LINK: Colour = Colour::hex(0xffffff);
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

/// The shapes that show the swarm with this index, whose particles are given. Top-ups would clutter
/// a view of the whole map, so they are marked only if the view `is_close`.
pub(super) fn shapes(
    search: &Search,
    index: usize,
    display: &DisplayOptions,
    territories: Option<&TerritoryPicture>,
    is_close: bool,
    particles: &mut dyn Iterator<Item = DrawnParticle>,
) -> SceneShapes {
    let mut scene = SceneShapes::default();
    scene.ground.borders(territories);
    if let Some(report) = search.report().filter(|_| display.routes) {
        scene.ground.routes(report, territories.is_some());
    }
    if display.swarm {
        let swarm = &search.swarms[index];
        let is_crowd = swarm.before_move.len() > crowd::THRESHOLD;
        let particles: Vec<_> =
            particles.filter(|particle| !is_crowd || display.selected == Some(particle.id)).collect();
        // Before the first look-ups, nobody has anything to tell.
        if display.links && swarm.director.iterations() > 0 {
            scene.add_links(swarm, display.selected, &particles);
        }
        let settings =
            search.contenders.get(index).map_or(&search.world.scenario().swarm, |contender| &contender.swarm);
        // These particles hop from place to place, so longer trails would be a tangle.
        let hops =
            swarm.balancer.is_some() || matches!(settings.strategy, Strategy::Adaptive | Strategy::Random);
        scene.add_particles(
            swarm,
            display,
            if hops { 1 } else { usize::MAX },
            lone_colour(search, index, display.particle_colour),
            &particles,
        );
        if let Some(report) = search.report().filter(|_| is_close) {
            scene.marks.top_ups(report, &search.world.scenario().resources);
        }
        scene.add_marks(search, swarm, display);
        if search.is_race() {
            // A pane is small, and marks of the usual size would hide its particles.
            for mark in &mut scene.marks.0 {
                if let Shape::Sprite { size, .. } = mark {
                    *size *= 0.65;
                }
            }
        }
    }
    scene
}

impl SceneShapes {
    /// Draws a line to each particle from each one that informs it. The line that it follows is stronger,
    /// and has a dot near the informer's end. If a particle is selected, only its own lines are drawn.
    fn add_links(&mut self, swarm: &SwarmRun, selected: Option<usize>, particles: &[DrawnParticle]) {
        let mut places = vec![None; swarm.before_move.len()];
        for particle in particles {
            places[particle.id] = Some(particle.at);
        }
        for link in swarm.director.links(&swarm.before_move) {
            let is_shown = selected.is_none_or(|id| id == link.from || id == link.to);
            let Some((from, to)) = places[link.from].zip(places[link.to]).filter(|_| is_shown) else {
                continue;
            };
            let width = if link.is_followed { 1.6 } else { 1.0 };
            let tint = LINK.faded(if link.is_followed { 0.6 } else { 0.18 });
            self.swarm.0.push(Shape::Line { points: vec![from, to], width, tint });
            if link.is_followed {
                let near_informer = [0, 1].map(|axis| from[axis] + 0.2 * (to[axis] - from[axis]));
                self.swarm.sprite(near_informer, 4.5, Tile::DISC, tint);
            }
        }
    }

    fn add_particles(
        &mut self,
        swarm: &SwarmRun,
        display: &DisplayOptions,
        trail_length: usize,
        lone: Colour,
        particles: &[DrawnParticle],
    ) {
        let count = swarm.before_move.len();
        let is_balancing = swarm.balancer.is_some();

        // The dots go over all trails.
        let mut dots = Shapes::default();
        for &DrawnParticle { id, at, best } in particles {
            let colour = colour_of_particle(swarm.director.order(id), lone, swarm.teams());
            if display.personal_bests && !is_balancing && id < Trails::PARTICLES {
                self.ground.personal_best(&best, colour);
            }
            if display.trails {
                self.swarm.trail(at, swarm.trails.of(id).take(trail_length), colour);
            }
            dots.particle(at, colour, count);
            if display.selected == Some(id) {
                dots.sprite(at, 24.0, Tile::RING, colour.faded(1.0));
                self.add_pulls(swarm, id);
            }
        }
        self.swarm.0.append(&mut dots.0);
    }

    fn add_marks(&mut self, search: &Search, swarm: &SwarmRun, display: &DisplayOptions) {
        let scenario = search.world.scenario();
        if scenario.function().is_some() {
            if display.minima {
                self.marks.minima(&search.world);
            }
            return self.marks.best_so_far(&swarm.director, &[]);
        }
        if display.optimum {
            self.marks.optimum(search.world.optimum().0);
        }
        // A race ignores the pins.
        for pin in scenario.pins_with_twins().into_iter().filter(|_| !search.is_race()) {
            self.marks.sprite(centre_of(pin), 30.0, Tile::SIGHT, PIN.faded(1.0));
        }
        match search.report_so_far() {
            Some(report) => {
                self.marks.prizes(report, &scenario.resources);
                self.marks.sites(report, &search.world);
            }
            None => self.marks.best_so_far(&swarm.director, swarm.teams()),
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

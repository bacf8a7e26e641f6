//! The colours of a search: its particles, sites, teams and routes.

use super::canvas::blend;
use crate::{
    scenario::Scenario,
    schema::Colour,
    sites::{Report, Site},
    swarm::Order,
};

pub(super) const INK: Colour = Colour::hex(0x1a1d24);
pub(super) const WHITE: Colour = Colour::hex(0xffffff);
pub(crate) const PARTICLE: Colour = WHITE;
pub(crate) const BEST: Colour = Colour::hex(0xffd83d);
pub(crate) const OPTIMUM: Colour = Colour::hex(0x4df3ff);
pub(crate) const SITE: Colour = Colour::hex(0xe0333f);
pub(crate) const ROAD: Colour = Colour::hex(0xffe9bd);
pub(crate) const WAY_TO_WATER: Colour = Colour::hex(0xc2f4ff);

/// The colours of the flocks. They differ in lightness and along blue to yellow, so that none rests
/// on red against green.
pub(crate) const FLOCKS: [Colour; 12] = [
    Colour::hex(0xde6e06),
    Colour::hex(0x185fff),
    Colour::hex(0xf9fa21),
    Colour::hex(0x7ac0ff),
    Colour::hex(0xa81014),
    Colour::hex(0xfff2c7),
    Colour::hex(0x590668),
    Colour::hex(0x039a80),
    Colour::hex(0xffa6e1),
    Colour::hex(0x47282c),
    Colour::hex(0xb1f066),
    Colour::hex(0xb6864b),
];

fn flock_colour(flock: usize) -> Colour {
    FLOCKS[flock % FLOCKS.len()]
}

/// The colour of one of the swarms in a race. These four all show on contours and on dark panels.
pub(crate) fn contender_colour(index: usize) -> Colour {
    flock_colour([0, 3, 2, 8][index % 4])
}

/// The hue that a team's starts share.
fn team_colour(team: usize) -> Colour {
    /// The first teams take those of [`FLOCKS`] that are no shade of each other.
    const ORDER: [usize; 8] = [0, 1, 2, 6, 7, 5, 4, 3];
    flock_colour(ORDER.get(team).copied().unwrap_or(team))
}

/// The colour of a flock's start. `teams` has each flock's team, or is empty. Allies get shades of their team's hue.
pub(crate) fn start_colour(flock: usize, teams: &[usize]) -> Colour {
    let Some(&team) = teams.get(flock) else { return flock_colour(flock) };
    let allies_in = |flocks: &[usize]| flocks.iter().filter(|&&other| other == team).count();
    let allies = allies_in(teams);
    if allies == 1 {
        return team_colour(team);
    }
    // With more teams the hues lie closer together, and there is less room for shades.
    let range = if teams.len() <= 2 * allies { 0.5 } else { 0.2 };
    let lightening = range * (allies_in(&teams[..flock]) as f32 / (allies - 1) as f32 - 0.35);
    let towards = if lightening > 0.0 { [255.0; 3] } else { [0.0; 3] };
    Colour(blend(team_colour(team).0.map(f32::from), towards, lightening.abs()).map(|channel| channel as u8))
}

/// How far territories take over a picture from the land under them. Both shares run from 0 to 1.
pub(super) struct Emphasis {
    /// How grey the land turns.
    pub greying: f32,
    /// How strongly a territory is tinted, away from its fronts.
    pub opacity: f32,
    /// How strongly it is tinted along a border with a rival.
    pub border_opacity: f32,
}

impl Emphasis {
    pub fn of(scenario: &Scenario) -> Self {
        let sites = &scenario.sites;
        let sides = if sites.teams > 0 { sites.teams } else { sites.count };
        if scenario.has_board() {
            // A tile's colour tells its terrain, so only the fronts are tinted.
            Self { greying: 0.0, opacity: 0.0, border_opacity: 0.42 }
        } else if sides <= 2 {
            // Two sides are told apart by their front alone, so their land can keep its colours.
            Self { greying: 0.3, opacity: 0.17, border_opacity: 0.9 }
        } else {
            Self { greying: 0.8, opacity: 0.36, border_opacity: 0.9 }
        }
    }
}

/// Each flock's team. It is empty without teams.
pub(super) fn teams_of(report: &Report) -> Vec<usize> {
    let mut teams: Vec<_> = report.sites.iter().filter_map(|site| site.flock.zip(site.team)).collect();
    teams.sort_unstable();
    teams.into_iter().map(|(_, team)| team).collect()
}

/// The colour of one of a report's sites. Sites that are no balanced starts are all red.
pub(crate) fn site_colour(report: &Report, site: &Site) -> Colour {
    site.flock.map_or(SITE, |flock| start_colour(flock, &teams_of(report)))
}

/// The colour of a particle under this order. `lone` is for one that belongs to no flock.
pub(crate) fn colour_of_particle(order: &Order, lone: Colour, teams: &[usize]) -> Colour {
    order.flock.map_or(lone, |flock| start_colour(flock.into(), teams))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Machado, Oliveira and Fernandes (2009), at full severity, for linear RGB.
    const DEUTERANOPIA: [[f32; 3]; 3] =
        [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.01182, 0.04294, 0.968881]];
    const PROTANOPIA: [[f32; 3]; 3] =
        [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]];
    /// From linear RGB to XYZ as shares of white.
    const XYZ: [[f32; 3]; 3] = [[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]];

    /// A colour in CIELAB, as an eye with this deficiency sees it.
    fn seen(colour: Colour, deficiency: [[f32; 3]; 3]) -> [f32; 3] {
        let times = |matrix: [[f32; 3]; 3], vector: [f32; 3]| {
            matrix.map(|row| (0..3).map(|at| row[at] * vector[at]).sum::<f32>().max(0.0))
        };
        let linear = colour.0.map(|channel| ((f32::from(channel) / 255.0 + 0.055) / 1.055).powf(2.4));
        let [x, y, z] = times(XYZ, times(deficiency, linear)).map(f32::cbrt);
        [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
    }

    fn difference(colours: [Colour; 2], deficiency: [[f32; 3]; 3]) -> f32 {
        let [one, other] = colours.map(|colour| seen(colour, deficiency));
        (0..3).map(|at| (one[at] - other[at]).powi(2)).sum::<f32>().sqrt()
    }

    #[test]
    fn rivals_differ_clearly_to_the_colour_blind() {
        let each_for_itself = vec![];
        let two_teams = vec![0, 0, 0, 0, 1, 1, 1, 1];
        let four_teams = vec![0, 0, 1, 1, 2, 2, 3, 3];
        for teams in [each_for_itself, two_teams, four_teams] {
            let pairs = (0..8).flat_map(|one| (0..one).map(move |other| [one, other]));
            for pair in pairs.filter(|&[one, other]| teams.is_empty() || teams[one] != teams[other]) {
                for deficiency in [DEUTERANOPIA, PROTANOPIA] {
                    let difference = difference(pair.map(|flock| start_colour(flock, &teams)), deficiency);
                    assert!(difference > 25.0, "{pair:?} of {teams:?} differ by {difference}");
                }
            }
        }
    }
}

//! Starts in teams.

use super::{FOUR, assert_exact_figures, cells, on_foot::Walker, options};
use crate::support::{Folder, world};

#[test]
fn allies_stand_together_and_only_enemies_are_rivals() {
    for (teams, more) in [
        (2, "seed=1"),
        (3, "seed=2 sites.count=6"),
        (2, "seed=3 sites.count=6 map.symmetry=turn2"),
        (2, "seed=4 map.symmetry=mirror4"),
        (4, "seed=5 sites.count=8 map.symmetry=mirror"),
    ] {
        let world = world(&format!(
            "{FOUR} sites.spacing=16 swarm.evaluations=2500 balance.home_reach=10 balance.deal=true balance.connect=true balance.tolerance=3 sites.teams={teams} {more}"
        ));
        let report = world.search().unwrap();
        assert_eq!(report.shortfall, None, "{more}");
        assert_exact_figures(&world, &report);
        let walker = Walker::new(&world);
        for (own, site) in report.sites.iter().enumerate() {
            let walks = walker.walks(&[site.cell()], &cells(&report));
            let others = (0..walks.len()).filter(|&other| other != own);
            let nearest = others.min_by(|&a, &b| walks[a].total_cmp(&walks[b])).unwrap();
            assert_eq!(report.sites[nearest].team, site.team, "{more}");
        }
        let listed = report.teams.as_ref().unwrap();
        assert_eq!(listed.len(), teams);
        for (number, team) in listed.iter().enumerate() {
            assert_eq!(team.sites.len() * teams, report.sites.len());
            let members = team.sites.iter().map(|&site| &report.sites[site]);
            assert!(members.clone().all(|site| site.team == Some(number)));
            assert_eq!(team.totals.area, members.map(|site| site.territory.unwrap().area).sum::<f64>());
        }
        if more.contains("symmetry") {
            let has_twin = |area: f64| listed.iter().filter(|team| team.totals.area == area).count() >= 2;
            assert!(listed.iter().all(|team| has_twin(team.totals.area)), "{more}: {listed:?}");
        }
    }
}

#[test]
fn teams_that_cannot_be_equal_are_refused_and_teams_without_balance_get_a_warning() {
    let folder = Folder::new();
    let run = |settings: &str| folder.run(&format!("run{}", options(settings)));
    run("sites.teams=3").says(2, &["sites.count (4)", "sites.teams (3)"]);
    run("sites.count=6 sites.teams=3 map.symmetry=mirror").says(2, &["sites.teams (3)", "map.symmetry"]);
    run("sites.teams=2 balance.method=peaks").says(2, &["balance.method", "sites.teams"]);
    run("sites.teams=2 sites.objective=total").says(0, &["sites.teams has no effect"]);
}

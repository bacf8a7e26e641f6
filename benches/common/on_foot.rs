//! Measures starts apart from the library, by a plain Dijkstra's search on its public interface.
//! It knows the cost of slopes, but not of biomes or rivers.

use std::{cmp::Reverse, collections::BinaryHeap};
use terraswarm::{Biome, Cell, Measures, Place, Region, Report, Site, World};

/// The six measures, or their ratios.
#[derive(Clone, Copy, Debug, Default)]
pub struct Figures {
    pub area: f64,
    pub worth: f64,
    pub home_worth: f64,
    pub rival_walk: f64,
    pub home_room: f64,
    pub front: f64,
}

impl From<Measures> for Figures {
    fn from(Measures { area, worth, home_worth, rival_walk, home_room, front, .. }: Measures) -> Self {
        Self { area, worth, home_worth, rival_walk, home_room, front }
    }
}

impl Figures {
    /// For each measure, the best start's figure over the worst's.
    pub fn ratios(starts: &[Start]) -> Self {
        let of = |measure: fn(&Self) -> f64| ratio(starts.iter().map(|start| measure(&start.figures)));
        Self {
            area: of(|figures| figures.area),
            worth: of(|figures| figures.worth),
            home_worth: of(|figures| figures.home_worth),
            rival_walk: of(|figures| figures.rival_walk),
            home_room: of(|figures| figures.home_room),
            front: of(|figures| figures.front),
        }
    }

    /// The measures whose weight is 1 by default.
    pub fn by_default(self) -> [f64; 4] {
        [self.area, self.worth, self.home_worth, self.rival_walk]
    }
}

/// The highest value over the lowest. It is infinite if the lowest is 0 or less.
pub fn ratio(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let lowest = values.clone().fold(f64::INFINITY, f64::min);
    if lowest > 0.0 { highest(values) / lowest } else { f64::INFINITY }
}

pub fn highest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::NEG_INFINITY, f64::max)
}

pub fn cells(report: &Report) -> Vec<Cell> {
    report.sites.iter().map(Site::cell).collect()
}

/// What one start has.
#[derive(Clone, Default)]
pub struct Start {
    pub figures: Figures,
    pub territory: Vec<Place>,
    pub home: Vec<Place>,
}

/// A map's walkable cells, each with the cost of a step of length 1 there.
pub struct Walker {
    map: Region,
    paces: Vec<Option<f64>>,
}

impl Walker {
    pub fn new(world: &World) -> Self {
        let pace = |place: Place| 1.0 + world.scenario().walking.slope_cost * f64::from(1.0 - place.flatness);
        let on_land = |cell| world.place(cell).filter(|place| place.biome != Biome::Water);
        Self {
            map: world.region(),
            paces: world.region().cells().map(|cell| on_land(cell).map(pace)).collect(),
        }
    }

    /// A cell's index in the result of [`Self::nearest`].
    pub fn index(&self, [x, y]: Cell) -> usize {
        let [west, north] = self.map.origin();
        (y - north) as usize * self.map.size()[0] + (x - west) as usize
    }

    fn pace(&self, cell: Cell) -> Option<f64> {
        self.map.contains(cell).then(|| self.paces[self.index(cell)])?
    }

    /// For each cell that can be reached, the index of the nearest of `sources` and the walk from it.
    pub fn nearest(&self, sources: &[Cell]) -> Vec<Option<(usize, f64)>> {
        let mut reached = vec![None; self.paces.len()];
        let mut offered = vec![f64::INFINITY; self.paces.len()];
        // Walks are not negative, so their bits sort as they do.
        let mut queue: BinaryHeap<_> =
            sources.iter().enumerate().map(|(source, &cell)| Reverse((0, source, cell))).collect();
        while let Some(Reverse((bits, source, cell @ [x, y]))) = queue.pop() {
            let Some(pace) = self.pace(cell).filter(|_| reached[self.index(cell)].is_none()) else {
                continue;
            };
            let walk = f64::from_bits(bits);
            reached[self.index(cell)] = Some((source, walk));
            for [dx, dy] in Region::new([-1, -1], [3, 3]).cells() {
                let next = [x + dx, y + dy];
                let is_open = self.pace([x + dx, y]).or(self.pace([x, y + dy])).is_some();
                let Some(next_pace) = self.pace(next).filter(|_| is_open) else { continue };
                let further = walk + ((dx * dx + dy * dy) as f64).sqrt() * (pace + next_pace) / 2.0;
                if further < offered[self.index(next)] {
                    offered[self.index(next)] = further;
                    queue.push(Reverse((further.to_bits(), source, next)));
                }
            }
        }
        reached
    }

    /// The walk from the nearest of `sources` to each of `targets`.
    pub fn walks(&self, sources: &[Cell], targets: &[Cell]) -> Vec<f64> {
        let reached = self.nearest(sources);
        targets
            .iter()
            .map(|&cell| reached[self.index(cell)].map_or(f64::INFINITY, |(_, walk)| walk))
            .collect()
    }
}

/// The summed value of a cell's resources.
pub fn worth_of(world: &World, place: &Place) -> f64 {
    let kinds = world.scenario().resources.iter().enumerate();
    kinds.filter(|(bit, _)| place.resources >> bit & 1 == 1).map(|(_, (_, kind))| kind.value).sum()
}

/// What the starts of a report have, on the resources that its search left.
pub fn measure_report(world: &World, report: &Report) -> Vec<Start> {
    let teams: Vec<usize> = report.sites.iter().filter_map(|site| site.team).collect();
    measure(&world.with_result(report), &cells(report), &teams)
}

/// `teams` has each site's team, or is empty.
pub fn measure(world: &World, sites: &[Cell], teams: &[usize]) -> Vec<Start> {
    let walker = Walker::new(world);
    let reached = walker.nearest(sites);
    let owner = |cell: Cell| world.region().contains(cell).then(|| reached[walker.index(cell)])?;
    let are_rivals =
        |one: usize, other: usize| one != other && (teams.is_empty() || teams[one] != teams[other]);
    let mut starts = vec![Start::default(); sites.len()];
    for place in world.region().cells().filter_map(|cell| world.place(cell)) {
        let Some((own, walk)) = owner(place.cell) else { continue };
        let Start { figures, territory, home } = &mut starts[own];
        territory.push(place);
        figures.area += 1.0;
        figures.worth += worth_of(world, &place);
        if walk <= world.scenario().balance.home_reach {
            home.push(place);
            figures.home_worth += worth_of(world, &place);
            figures.home_room += f64::from(place.flatness >= 0.5);
        }
        let [x, y] = place.cell;
        let around = [[x, y - 1], [x + 1, y], [x, y + 1], [x - 1, y]].into_iter().filter_map(owner);
        figures.front += around.filter(|&(other, _)| are_rivals(own, other)).count() as f64;
    }
    for (own, start) in starts.iter_mut().enumerate() {
        let walks = walker.walks(&sites[own..=own], sites);
        let to_rivals = (0..sites.len()).filter(|&other| are_rivals(own, other)).map(|other| walks[other]);
        start.figures.rival_walk = to_rivals.fold(f64::INFINITY, f64::min);
    }
    starts
}

/// The longest of the starts' walks to their nearest prize, over the shortest.
pub fn prize_ratio(world: &World, report: &Report) -> f64 {
    let prizes: Vec<Cell> = report.prizes.iter().flatten().map(|prize| [prize.x, prize.y]).collect();
    ratio(Walker::new(world).walks(&prizes, &cells(report)).into_iter())
}

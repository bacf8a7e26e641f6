//! A board as `board.json` gives it, with neighbours and walks worked out apart from the library's.

use crate::support::Folder;
use serde::Deserialize;
use serde_json::Value;
use terraswarm::{Export, Format, Report, Scenario, World};

/// A column and a row.
pub type Tile = [i64; 2];

#[derive(Deserialize)]
pub struct Board {
    pub shape: String,
    pub columns: i64,
    pub rows: i64,
    pub terrains: Vec<Terrain>,
    pub resources: Vec<Value>,
    pub terrain: Vec<Vec<usize>>,
    pub resource: Vec<Vec<Option<usize>>>,
    pub river: Vec<Vec<bool>>,
    pub road: Vec<Vec<bool>>,
    pub worth: Vec<Vec<f64>>,
    pub starts: Vec<Start>,
}

#[derive(Deserialize)]
pub struct Terrain {
    pub name: String,
    pub move_cost: Option<f64>,
    pub is_water: bool,
}

#[derive(Deserialize)]
pub struct Start {
    pub column: i64,
    pub row: i64,
}

/// A preset with `KEY=VALUE` settings. Its search is short and its land is not eroded, to keep the tests quick.
pub fn quick(preset: &str, settings: &str) -> Scenario {
    let mut scenario = Scenario::preset(preset).unwrap();
    scenario.erosion.enabled = false;
    scenario.swarm.evaluations = 1500;
    for (key, value) in settings.split_whitespace().map(|setting| setting.split_once('=').unwrap()) {
        scenario.set(key, value).unwrap();
    }
    scenario
}

pub fn at<T: Copy>(layer: &[Vec<T>], [column, row]: Tile) -> T {
    layer[row as usize][column as usize]
}

impl Board {
    pub fn of(scenario: &Scenario) -> (Self, Report) {
        let world = World::generate(scenario).unwrap();
        let report = world.search().unwrap();
        let folder = Folder::new();
        Export::new(folder.path(""), &[Format::Board]).write(&world, &report).unwrap();
        (Self::read(&folder, "board/board.json"), report)
    }

    pub fn read(folder: &Folder, name: &str) -> Self {
        serde_json::from_slice(&folder.read(name)).unwrap()
    }

    pub fn tiles(&self) -> impl Iterator<Item = Tile> + Clone {
        (0..self.rows).flat_map(|row| (0..self.columns).map(move |column| [column, row]))
    }

    pub fn starts(&self) -> Vec<Tile> {
        self.starts.iter().map(|start| [start.column, start.row]).collect()
    }

    pub fn terrain(&self, tile: Tile) -> &Terrain {
        &self.terrains[at(&self.terrain, tile)]
    }

    pub fn count(&self, terrain: &str) -> usize {
        self.tiles().filter(|&tile| self.terrain(tile).name == terrain).count()
    }

    pub fn content(&self, tile: Tile) -> (usize, Option<usize>, bool, bool) {
        (at(&self.terrain, tile), at(&self.resource, tile), at(&self.river, tile), at(&self.road, tile))
    }

    /// A tile's centre, where neighbours across a side are 1 apart.
    pub fn centre(&self, [column, row]: Tile) -> [f64; 2] {
        match self.shape.as_str() {
            "hex" => [column as f64 * 0.75f64.sqrt(), row as f64 + column.rem_euclid(2) as f64 / 2.0],
            _ => [column as f64, row as f64],
        }
    }

    /// The tiles within a distance, this one included.
    pub fn around(&self, tile: Tile, radius: f64) -> Vec<Tile> {
        let [x, y] = self.centre(tile);
        let reach = radius as i64 + 2;
        let square = (-reach..=reach)
            .flat_map(|down| (-reach..=reach).map(move |across| [tile[0] + across, tile[1] + down]));
        let on_board = square
            .filter(|&[column, row]| (0..self.columns).contains(&column) && (0..self.rows).contains(&row));
        on_board
            .filter(|&other| (self.centre(other)[0] - x).hypot(self.centre(other)[1] - y) < radius + 1e-6)
            .collect()
    }

    /// The tile whose centre is exactly at this point.
    pub fn tile_at(&self, [x, y]: [f64; 2]) -> Option<Tile> {
        let column = (x / self.centre([1, 0])[0]).round() as i64;
        let tile = [column, (y - self.centre([column, 0])[1]).round() as i64];
        let is_exact = (self.centre(tile)[0] - x).hypot(self.centre(tile)[1] - y) < 1e-6;
        (is_exact && (0..self.columns).contains(&tile[0]) && (0..self.rows).contains(&tile[1]))
            .then_some(tile)
    }

    /// The moves from a start to each tile, by relaxing every step until none improves. Both games allow corners.
    pub fn walks_from(&self, start: Tile) -> Vec<Vec<f64>> {
        let mut walks = vec![vec![f64::INFINITY; self.columns as usize]; self.rows as usize];
        walks[start[1] as usize][start[0] as usize] = 0.0;
        let mut improved = std::collections::VecDeque::from([start]);
        while let Some(tile) = improved.pop_front() {
            for next in self.around(tile, 1.5) {
                let walk = at(&walks, tile) + self.terrain(next).move_cost.unwrap_or(f64::INFINITY);
                if walk < at(&walks, next) {
                    walks[next[1] as usize][next[0] as usize] = walk;
                    improved.push_back(next);
                }
            }
        }
        walks
    }
}

/// A point mirrored west to east if asked, and then turned clockwise about the origin by a share of a whole turn.
pub fn transformed([x, y]: [f64; 2], is_mirrored: bool, turn: f64) -> [f64; 2] {
    let x = if is_mirrored { -x } else { x };
    let (sin, cos) = (turn * std::f64::consts::TAU).sin_cos();
    [x * cos - y * sin, x * sin + y * cos]
}

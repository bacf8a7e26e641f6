//! A board as a map for the Tiled editor, orthogonal or hexagonal, with a tileset that is drawn for its rules.

use super::played::Played;
use crate::{
    board::{Board, Sides},
    export::{
        images::write_png,
        tables::{Column, team_column, write_json},
        tiled::document::{Hexes, LayerContent, Map, PointObject, TileEntry, Tileset, properties},
    },
    picture::{board::Brush, tileset::straight},
};
use image::{RgbaImage, imageops};
use std::io::{self, Write};

/// A tile's width in pixels. A hex is less high.
const TILE_WIDTH: u32 = 64;
const HEX_HEIGHT: u32 = 56;
const SHEET_COLUMNS: u32 = 16;

/// What one tile of the tileset shows.
#[derive(Clone, Copy, PartialEq)]
enum Piece {
    Terrain(u8),
    Resource(u8),
    River(Sides),
    Road(Sides),
}

/// Every tile of the tileset, in order. Rivers and roads have one for each set of sides.
fn pieces(board: &Board) -> Vec<Piece> {
    let rules = &board.rules;
    let all_sides = (0..1 << board.tiling.sides().len()).map(Sides);
    let has_river_lines = rules.rivers.as_ref().is_some_and(|rivers| rivers.water.is_none());
    let terrains = (0..rules.terrains.len() as u8).map(Piece::Terrain);
    terrains
        .chain((0..rules.resources.len() as u8).map(Piece::Resource))
        .chain(all_sides.clone().filter(|_| has_river_lines).map(Piece::River))
        .chain(all_sides.filter(|_| rules.roads.is_some()).map(Piece::Road))
        .collect()
}

fn tile_size(board: &Board) -> [u32; 2] {
    [TILE_WIDTH, if board.tiling.is_hex() { HEX_HEIGHT } else { TILE_WIDTH }]
}

fn sheet_size(pieces: &[Piece]) -> [u32; 2] {
    [SHEET_COLUMNS, (pieces.len() as u32).div_ceil(SHEET_COLUMNS)]
}

pub(super) fn write_tileset(played: &Played<'_>, out: &mut dyn Write) -> io::Result<()> {
    let board = played.board;
    let rules = &board.rules;
    let pieces = pieces(board);
    let [width, height] = tile_size(board);
    let [columns, rows] = sheet_size(&pieces);
    let mut sheet = RgbaImage::new(columns * width, rows * height);
    for (id, piece) in (0..).zip(pieces) {
        let mut picture = RgbaImage::new(width, height);
        let mut brush =
            Brush::new(&mut picture, &board.tiling, [width as f32 / 2.0, height as f32 / 2.0], height as f32);
        match piece {
            Piece::Terrain(index) => {
                let terrain = rules.terrain(index);
                brush.ground(terrain.colour, 0.5);
                brush.outline(rules.is_water(index), Sides(0));
                brush.scenery(terrain.look, terrain.colour, 0.5);
            }
            Piece::Resource(index) => brush.resource(rules.resource(index)),
            Piece::River(sides) => brush.river(sides),
            Piece::Road(sides) => {
                rules.road_colour().into_iter().for_each(|colour| brush.road(sides, colour))
            }
        }
        picture.pixels_mut().for_each(|pixel| pixel.0 = straight(pixel.0));
        imageops::replace(
            &mut sheet,
            &picture,
            (id % columns * width).into(),
            (id / columns * height).into(),
        );
    }
    write_png(&sheet, out)
}

pub(super) fn write_map(played: &Played<'_>, out: &mut dyn Write) -> io::Result<()> {
    let board = played.board;
    let tiling = &board.tiling;
    let pieces = pieces(board);
    type PieceOnTile<'a> = &'a dyn Fn(usize) -> Option<Piece>;
    let layers: [(&str, PieceOnTile<'_>); 4] = [
        ("terrain", &|tile| Some(Piece::Terrain(board.terrain_index(tile)))),
        ("rivers", &|tile| board.river_sides(tile).map(Piece::River)),
        ("roads", &|tile| board.road_sides(tile).map(Piece::Road)),
        ("resources", &|tile| board[tile].resource.map(Piece::Resource)),
    ];
    let size = [tiling.columns, tiling.rows];
    let mut contents: Vec<_> = layers.iter().map(|(name, _)| LayerContent::tiles(size, name, None)).collect();
    contents.push(LayerContent::objects("starts", starts(played)));

    let entries = (0..).zip(&pieces).map(|(id, &piece)| entry(board, id, piece)).collect();
    let mut map = Map::new(size, Tileset::new(sheet_size(&pieces), tile_size(board), 0, entries), contents);
    if tiling.is_hex() {
        map.orientation = "hexagonal";
        map.hexes = Some(Hexes { hexsidelength: TILE_WIDTH / 2, staggeraxis: "x", staggerindex: "odd" });
    }
    for (layer, (_, piece_on)) in map.layers.iter_mut().zip(layers) {
        // In a layer, ids count from 1, and 0 is an empty tile.
        let id =
            |tile: usize| piece_on(tile).and_then(|piece| pieces.iter().position(|&other| other == piece));
        layer.data = Some(tiling.tiles().map(|tile| id(tile).map_or(0, |id| id + 1)).collect::<Vec<_>>());
    }
    write_json(&map, out)
}

fn entry(board: &Board, id: u32, piece: Piece) -> TileEntry {
    let rules = &board.rules;
    let (name, columns) = match piece {
        Piece::Terrain(index) => {
            let terrain = rules.terrain(index);
            let worth = Column::new("worth", rules.worth_of(&terrain.yields));
            (terrain.name.as_str(), vec![Column::new("move_cost", terrain.move_cost), worth])
        }
        Piece::Resource(index) => {
            let resource = rules.resource(index);
            (resource.name.as_str(), vec![Column::new("worth", rules.worth_of(&resource.yields))])
        }
        Piece::River(_) => ("river", Vec::new()),
        Piece::Road(_) => ("road", Vec::new()),
    };
    TileEntry { id, r#type: name.to_owned(), properties: properties(columns), probability: None }
}

/// Each start as a point in the middle of its tile.
fn starts(played: &Played<'_>) -> Vec<PointObject> {
    let tiling = &played.board.tiling;
    let [width, height] = tile_size(played.board).map(i64::from);
    let mut objects = Vec::new();
    for (number, (tile, site)) in (1..).zip(played.starts()) {
        let [column, row] = tiling.place(tile).map(|at| at as i64);
        let corner = if tiling.is_hex() {
            [column * width * 3 / 4, row * height + column % 2 * height / 2]
        } else {
            [column * width, row * height]
        };
        let columns =
            [Column::new("column", column), Column::new("row", row)].into_iter().chain(team_column(site));
        objects.push(PointObject::new(
            "start",
            number,
            [corner[0] + width / 2, corner[1] + height / 2],
            columns.collect(),
        ));
    }
    objects
}

//! The parts of a Tiled map, as its JSON format spells them. Fields are written in the order given here.

use crate::{
    export::tables::{Column, prize_columns},
    grid::Cell,
    sites::{Prize, Report, Site},
    world::World,
};
use serde::Serialize;
use serde_json::Value;

/// The side of a tile, in pixels.
pub const TILE_SIZE: u32 = 32;
/// The name of the tileset's picture, which lies beside the map.
pub const TILESET_FILE: &str = "tileset.png";

/// A whole map. `T` is the list of tile ids in an uncompressed layer.
#[derive(Serialize)]
pub struct Map<T> {
    r#type: &'static str,
    pub version: &'static str,
    pub orientation: &'static str,
    pub renderorder: &'static str,
    infinite: bool,
    pub width: usize,
    pub height: usize,
    tilewidth: u32,
    tileheight: u32,
    #[serde(flatten)]
    pub hexes: Option<Hexes>,
    pub nextlayerid: usize,
    pub nextobjectid: usize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub properties: Vec<Property>,
    pub tilesets: [Tileset; 1],
    pub layers: Vec<Layer<T>>,
}

/// The fields that only a hexagonal map has.
#[derive(Serialize)]
pub struct Hexes {
    pub hexsidelength: u32,
    pub staggeraxis: &'static str,
    pub staggerindex: &'static str,
}

impl<T> Map<T> {
    /// An orthogonal map of so many tiles. The layers are given from the bottom up.
    pub fn new([width, height]: [usize; 2], tileset: Tileset, contents: Vec<LayerContent>) -> Self {
        let objects: usize = contents.iter().map(|content| content.points().len()).sum();
        let layer = |(id, content)| Layer { content, id, x: 0, y: 0, opacity: 1, visible: true, data: None };
        Self {
            r#type: "map",
            version: "1.10",
            orientation: "orthogonal",
            renderorder: "right-down",
            infinite: false,
            width,
            height,
            tilewidth: tileset.tilewidth,
            tileheight: tileset.tileheight,
            hexes: None,
            nextlayerid: contents.len() + 1,
            nextobjectid: objects + 1,
            properties: Vec::new(),
            tilesets: [tileset],
            layers: (1..).zip(contents).map(layer).collect(),
        }
    }
}

/// A layer of tiles or of objects, with the fields that both kinds have.
#[derive(Serialize)]
pub struct Layer<T> {
    #[serde(flatten)]
    pub content: LayerContent,
    pub id: usize,
    x: u8,
    y: u8,
    opacity: u8,
    visible: bool,
    /// The tile ids of a layer that is not packed, in reading order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data: Option<T>,
}

/// The fields that differ between layers of tiles and layers of objects.
#[derive(Serialize)]
#[serde(tag = "type")]
pub enum LayerContent {
    #[serde(rename = "tilelayer")]
    Tiles {
        name: String,
        width: usize,
        height: usize,
        #[serde(flatten)]
        packed: Option<PackedTiles>,
    },
    #[serde(rename = "objectgroup")]
    Objects { name: &'static str, draworder: &'static str, objects: Vec<PointObject> },
}

impl LayerContent {
    pub fn tiles([width, height]: [usize; 2], name: &str, packed: Option<PackedTiles>) -> Self {
        Self::Tiles { name: name.to_owned(), width, height, packed }
    }

    pub fn objects(name: &'static str, objects: Vec<PointObject>) -> Self {
        Self::Objects { name, draworder: "topdown", objects }
    }

    /// The sites as points. `columns` gets a site's rank, and gives its properties.
    pub fn sites(world: &World, report: &Report, columns: &dyn Fn(usize, &Site) -> Vec<Column>) -> Self {
        let object = |(rank, site): (usize, &Site)| {
            PointObject::new("site", rank, pixel_of(world, site.cell()), columns(rank, site))
        };
        Self::objects("sites", (1..).zip(&report.sites).map(object).collect())
    }

    /// The middles of the prizes as points, if the report has prizes.
    pub fn prizes(world: &World, report: &Report) -> Option<Self> {
        let object = |(number, prize): (usize, &Prize)| {
            let columns = with_unambiguous_names(prize_columns(prize));
            // Ids are unique in the whole map, and the sites have the first.
            let id = report.sites.len() + number;
            PointObject {
                id,
                ..PointObject::new("prize", number, pixel_of(world, [prize.x, prize.y]), columns)
            }
        };
        Some(Self::objects("prizes", (1..).zip(report.prizes.as_ref()?).map(object).collect()))
    }

    fn points(&self) -> &[PointObject] {
        match self {
            Self::Tiles { .. } => &[],
            Self::Objects { objects, .. } => objects,
        }
    }
}

/// The tile ids of a layer, compressed and spelt as text.
#[derive(Serialize)]
pub struct PackedTiles {
    pub encoding: &'static str,
    pub compression: &'static str,
    pub data: String,
}

/// An object that marks the centre of a tile. Its position is in pixels.
#[derive(Serialize)]
pub struct PointObject {
    pub id: usize,
    pub name: String,
    pub r#type: &'static str,
    point: bool,
    pub x: i64,
    pub y: i64,
    width: u8,
    height: u8,
    rotation: u8,
    visible: bool,
    pub properties: Vec<Property>,
}

/// The centre of a cell, in the pixels of a map that has a tile for each cell.
fn pixel_of(world: &World, cell: Cell) -> [i64; 2] {
    let side = i64::from(TILE_SIZE);
    [0, 1].map(|axis| (cell[axis] - world.region().origin[axis]) * side + side / 2)
}

impl PointObject {
    pub fn new(kind: &'static str, number: usize, [x, y]: [i64; 2], columns: Vec<Column>) -> Self {
        Self {
            id: number,
            name: format!("{kind} {number}"),
            r#type: kind,
            point: true,
            x,
            y,
            width: 0,
            height: 0,
            rotation: 0,
            visible: true,
            properties: properties(columns),
        }
    }
}

/// A custom property of a map, a tile or an object.
#[derive(Serialize)]
pub struct Property {
    pub name: String,
    pub r#type: &'static str,
    pub value: Value,
}

/// Columns as properties. Tiled has no null, so empty columns are left out.
pub fn properties(columns: impl IntoIterator<Item = Column>) -> Vec<Property> {
    let property = |Column { name, value }| {
        let kind = match &value {
            Value::Null => return None,
            Value::Bool(_) => "bool",
            Value::Number(number) if number.is_f64() => "float",
            Value::Number(_) => "int",
            _ => "string",
        };
        Some(Property { name, r#type: kind, value })
    };
    columns.into_iter().filter_map(property).collect()
}

/// A property's name with a prefix, if game libraries would confuse it with a field of the object itself.
/// Phaser copies such a property over the sprite's own field, and PyTMX refuses the whole map.
pub fn unambiguous_name(name: &str) -> String {
    if matches!(name, "x" | "y" | "height") { format!("cell_{name}") } else { name.to_owned() }
}

pub fn with_unambiguous_names(columns: Vec<Column>) -> Vec<Column> {
    columns.into_iter().map(|column| Column { name: unambiguous_name(&column.name), ..column }).collect()
}

/// The tileset that is embedded in a map.
#[derive(Serialize)]
pub struct Tileset {
    pub firstgid: u32,
    pub name: &'static str,
    pub image: &'static str,
    pub imagewidth: u32,
    pub imageheight: u32,
    tilewidth: u32,
    tileheight: u32,
    margin: u32,
    spacing: u32,
    pub columns: u32,
    pub tilecount: u32,
    pub tiles: Vec<TileEntry>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub wangsets: Vec<WangSet>,
}

impl Tileset {
    /// A sheet in which each tile has `padding` spare pixels on every side.
    pub fn new(
        [columns, rows]: [u32; 2],
        [width, height]: [u32; 2],
        padding: u32,
        tiles: Vec<TileEntry>,
    ) -> Self {
        Self {
            firstgid: 1,
            name: "terraswarm",
            image: TILESET_FILE,
            imagewidth: columns * (width + 2 * padding),
            imageheight: rows * (height + 2 * padding),
            tilewidth: width,
            tileheight: height,
            margin: padding,
            spacing: 2 * padding,
            columns,
            tilecount: columns * rows,
            tiles,
            wangsets: Vec::new(),
        }
    }
}

/// What a tileset says about one of its tiles.
#[derive(Serialize)]
pub struct TileEntry {
    pub id: u32,
    pub r#type: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub properties: Vec<Property>,
    /// How readily the terrain brush chooses the tile. Tiled's default is 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub probability: Option<u8>,
}

/// Tiles whose sides or corners are labelled with colours, so that the terrain brush can match them.
#[derive(Serialize)]
pub struct WangSet {
    pub name: &'static str,
    pub r#type: &'static str,
    /// The tile that stands for the set in the editor.
    pub tile: Option<usize>,
    pub colors: Vec<WangColour>,
    pub wangtiles: Vec<WangTile>,
}

/// One of the labels of a Wang set.
#[derive(Serialize)]
pub struct WangColour {
    pub name: &'static str,
    pub color: String,
    pub probability: u8,
    /// The tile that stands for the colour in the editor.
    pub tile: Option<usize>,
}

/// The labels of one tile.
#[derive(Serialize)]
pub struct WangTile {
    pub tileid: usize,
    pub wangid: WangId,
}

/// The colour of each side and corner, clockwise from the north side. Colours count from 1, and 0 is none.
pub type WangId = [u8; 8];

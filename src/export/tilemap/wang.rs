//! Wang sets, which tell Tiled's terrain brush what lies on each side and corner of a tile.

use super::{
    art,
    ground_type::GroundType,
    network::Arms,
    tile::{Paving, Tile},
};
use crate::{
    export::tiled::document::{WangColour, WangId, WangSet, WangTile},
    schema::Colour,
};
use std::array::from_fn;

pub(super) fn sets(tiles: &[Tile]) -> Vec<WangSet> {
    let is_present = |ground: &GroundType| {
        tiles.iter().any(|tile| matches!(tile, Tile::Ground { corners, .. } if *corners == [*ground; 4]))
    };
    let types: Vec<_> = GroundType::ALL.iter().copied().filter(is_present).collect();
    let colours: Vec<_> = types.iter().map(|&ground| (ground.name(), art::colour_of(ground))).collect();
    let ground = set("ground", "corner", &colours, tiles, |tile| {
        let Tile::Ground { corners, .. } = tile else { return None };
        let [north_west, north_east, south_west, south_east] = corners
            .map(|corner| types.iter().position(|&ground| ground == corner).map_or(0, |at| at as u8 + 1));
        Some([0, north_east, 0, south_east, 0, south_west, 0, north_west])
    });
    let water = set("water", "mixed", &[("water", Colour::hex(0x3a86d8))], tiles, |tile| match tile {
        Tile::Water { wet, .. } => Some(from_fn(|bit| wet >> bit & 1)),
        _ => None,
    });
    let widths = [("stream", Colour::hex(0x7fdcf0)), ("river", Colour::hex(0x2f9fe0))];
    let rivers = set("rivers", "edge", &widths, tiles, |tile| match tile {
        Tile::River { arms, .. } | Tile::Water { mouths: arms, .. } => Some(on_sides(arms)),
        _ => None,
    });
    let roads = set("roads", "edge", &[("road", Colour::hex(0xc9a36b))], tiles, |tile| match tile {
        Tile::Road { arms, .. } => Some(on_sides(arms)),
        _ => None,
    });
    vec![ground, water, rivers, roads]
}

/// Whether the brush must recognise the tile but never choose it. It cannot know where a bridge or a mouth belongs.
pub(super) fn is_placed_by_hand(tile: Tile) -> bool {
    match tile {
        Tile::Water { mouths, .. } => mouths != Arms::default(),
        Tile::Road { paving, .. } => paving != Paving::Earth,
        _ => false,
    }
}

fn on_sides([north, east, south, west]: Arms) -> WangId {
    [north, 0, east, 0, south, 0, west, 0]
}

/// The set of those tiles to which `wang_id` gives any colour.
fn set(
    name: &'static str,
    kind: &'static str,
    colours: &[(&'static str, Colour)],
    tiles: &[Tile],
    wang_id: impl Fn(Tile) -> Option<WangId>,
) -> WangSet {
    let member = |(tileid, &tile)| {
        wang_id(tile).filter(|&wangid| wangid != WangId::default()).map(|wangid| WangTile { tileid, wangid })
    };
    let members: Vec<WangTile> = tiles.iter().enumerate().filter_map(member).collect();
    let describe = |(number, &(name, colour)): (u8, &(&'static str, Colour))| {
        // The first tile that has the most of a colour is its icon.
        let amount = |member: &&WangTile| member.wangid.iter().filter(|&&own| own == number).count();
        let icon = members.iter().rev().max_by_key(amount).map(|member| member.tileid);
        WangColour { name, color: colour.to_string(), probability: 1, tile: icon }
    };
    let colors: Vec<WangColour> = (1..).zip(colours).map(describe).collect();
    WangSet { name, r#type: kind, tile: colors[colors.len() / 2].tile, colors, wangtiles: members }
}

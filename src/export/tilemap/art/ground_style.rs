//! What each type of ground looks like.

use super::{pen::Pen, sprites};
use crate::{export::tilemap::ground_type::GroundType, schema::Colour};

/// A few pixels, row by row: `d` is darker than the ground, `l` lighter, `w` white, `y` yellow and `r` rose.
pub(super) type Motif = &'static [&'static str];

const TUFT: Motif = &["..l..", "d.d.l", ".ddd."];
const BLADES: Motif = &["l..", "d.l", "d.d"];
const SPRIG: Motif = &["l.l", ".d."];
const REEDS: Motif = &["..y..", "y.d..", "d.d.l", "d.d.d", ".ddd."];
const DAISY: Motif = &[".w.", "wyw", ".w.", ".d."];
const BLOSSOM: Motif = &["r..", "d.r", "..d"];
const GRAIN: Motif = &["d"];
const GLINT: Motif = &["ll"];
const PEBBLE: Motif = &[".ll.", "lll.", ".ddd"];
const DRIFT: Motif = &["..llll..", "ll.ddd.l"];
const CRACK: Motif = &["dd...", "l.dd.", "...ld"];

const MEADOW: &[Motif] = &[TUFT, BLADES, SPRIG, TUFT, BLADES, SPRIG, SPRIG, GLINT, GLINT, GLINT, DAISY];
const HEATH: &[Motif] = &[TUFT, BLADES, SPRIG, TUFT, BLADES, SPRIG, GLINT, GLINT, GRAIN, GRAIN, BLOSSOM];
const GRASS: &[Motif] = &[TUFT, BLADES, SPRIG, GLINT];
const SAND: &[Motif] = &[GRAIN, GRAIN, GRAIN, GLINT, GLINT, DRIFT];
const STONES: &[Motif] = &[PEBBLE, CRACK, GRAIN, GLINT, GRAIN];

/// Something large that stands on unbroken ground.
#[derive(Clone, Copy)]
pub(super) struct Landmark {
    pub draw: fn(&mut Pen, Colour),
    pub colour: Colour,
    pub scale: f32,
    /// How many of the ground's variants show it.
    pub variants: u8,
}

/// The colour and the decorations of one type of ground.
pub(super) struct GroundStyle {
    pub base: Colour,
    /// The small marks that are scattered over it. One that is listed twice comes twice as often.
    pub motifs: &'static [Motif],
    /// The height in pixels of the step down to lower ground.
    pub ledge: u8,
    pub landmark: Option<Landmark>,
}

pub(super) fn of(ground_type: GroundType) -> GroundStyle {
    let landmark =
        |draw, colour, scale, variants| Some(Landmark { draw, colour: Colour::hex(colour), scale, variants });
    let (base, motifs, ledge, landmark): (_, &[_], _, _) = match ground_type {
        GroundType::DeepSea => (0x1a4686, &[], 0, None),
        GroundType::Sea => (0x3a7eb0, &[], 0, None),
        GroundType::Shallows => (0x70c2c6, &[], 0, None),
        GroundType::Beach => (0xead9a2, SAND, 0, None),
        GroundType::Desert => {
            (0xe6c47e, &[DRIFT, DRIFT, GRAIN], 0, landmark(sprites::cactus, 0x74a058, 0.6, 1))
        }
        GroundType::Marsh => {
            (0x7c9658, &[REEDS, BLADES, GLINT], 0, landmark(sprites::pool, 0x5c9ca4, 0.8, 4))
        }
        GroundType::Steppe => (0xbdbd6c, GRASS, 0, None),
        GroundType::Tundra => (0xa3ad94, HEATH, 0, landmark(sprites::boulder, 0xa9aaa8, 0.36, 1)),
        GroundType::Plains => (0x8fc45e, MEADOW, 0, None),
        GroundType::Foothills => (0x6eac54, HEATH, 0, landmark(sprites::bush, 0x5c9c4c, 0.45, 1)),
        GroundType::Forest => (0x5c9c4c, GRASS, 0, landmark(sprites::broadleaf, 0x62ac48, 0.9, 5)),
        GroundType::Rainforest => (0x3f8a50, HEATH, 0, landmark(sprites::broadleaf, 0x2f9a5c, 0.95, 7)),
        GroundType::Taiga => (0x64906c, GRASS, 0, landmark(sprites::fir, 0x4c8478, 0.75, 4)),
        GroundType::Hills => (0x9aaa5c, GRASS, 4, landmark(sprites::knoll, 0x9aaa5c, 0.8, 3)),
        GroundType::Highlands => (0xb09c72, STONES, 5, landmark(sprites::crag, 0xb09c72, 0.62, 2)),
        GroundType::Mountains => (0x9b9698, STONES, 7, landmark(sprites::crag, 0x9b9698, 0.96, 7)),
        GroundType::Snow => (0xe9f0f6, &[DRIFT, GLINT], 2, landmark(sprites::capped_crag, 0x9aa2b4, 0.96, 3)),
    };
    GroundStyle { base: Colour::hex(base), motifs, ledge, landmark }
}

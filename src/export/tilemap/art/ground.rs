//! Ground tiles, where up to four types of ground meet.

use super::{
    canvas::{HALF, Point, SIDE, lit, mixed, paint, solid, wobbled},
    ground_style::{self, GroundStyle, Landmark, Motif},
    noise::TileNoise,
    pen::{Pen, SpritePosition},
};
use crate::{
    export::{
        tiled::document::TILE_SIZE,
        tilemap::{ground_type::GroundType, tile::GROUND_VARIANTS},
    },
    grid::{Grid, Region},
    schema::Colour,
    seed::{combine, hash_cell, unit},
};
use image::RgbaImage;

const EARTH: Colour = Colour::hex(0x7c6044);
/// The tallest ledge with its shadow, in pixels.
const LONGEST_SHADOW: u8 = 9;

/// The part of a tile that one type of ground covers.
struct GroundArea {
    ground_type: GroundType,
    style: GroundStyle,
    /// For each of the tile's corners, 1 if it has this type and 0 if not.
    corners: [f32; 4],
    /// Broad and fine noise, which bend and fray its border.
    swell: TileNoise,
    fringe: TileNoise,
}

/// A ground tile, shared out among the types at its corners.
struct GroundTile {
    /// The lowest type comes first.
    areas: Vec<GroundArea>,
    /// The index of the area that each pixel belongs to. It has a margin, because ledges and rims reach in from outside.
    owners: Grid<u8>,
}

pub(super) fn draw(corners: [GroundType; 4], variant: u8) -> RgbaImage {
    let ground = GroundTile::new(corners, variant);
    let key = hash_cell(variant.into(), &corners.map(|corner| corner.rank().into()));
    let mut picture = paint(|point| solid(ground.colour(point)));
    ground.scatter_motifs(&mut picture, key);
    ground.add_blots(&mut picture, key);
    if let [GroundArea { style: GroundStyle { landmark: Some(landmark), .. }, .. }] = ground.areas[..]
        && variant >= GROUND_VARIANTS - landmark.variants
    {
        draw_landmark(&mut picture, landmark, key);
    }
    picture
}

impl GroundArea {
    fn new(ground_type: GroundType, corners: [GroundType; 4]) -> Self {
        let key = u64::from(ground_type.rank());
        Self {
            ground_type,
            style: ground_style::of(ground_type),
            corners: corners.map(|corner| f32::from(corner == ground_type)),
            swell: TileNoise::new(key, 3),
            fringe: TileNoise::new(!key, if ground_type.is_submerged() { 32 } else { 12 }),
        }
    }

    fn ledge_colour(&self, x: f32, drop: u8) -> Colour {
        let face = match self.ground_type {
            GroundType::Snow => Colour::hex(0xb9cce4),
            _ => lit(mixed(self.style.base, EARTH, 0.45), -0.12),
        };
        match self.fringe.at([x * 2.0, 0.0]) {
            _ if drop == self.style.ledge => lit(face, -0.2),
            0.15.. => lit(face, -0.12),
            _ => face,
        }
    }

    /// How strongly this type claims a point. The strongest claim wins the pixel.
    /// Noise only scales a claim, so a type never reaches a side where it has neither corner.
    fn claim(&self, point: Point) -> f32 {
        let [north_west, north_east, south_west, south_east] = self.corners;
        let [x, y] = point.map(|at| at / SIDE);
        let share = (north_west * (1.0 - x) + north_east * x) * (1.0 - y)
            + (south_west * (1.0 - x) + south_east * x) * y;
        let fraying = if self.ground_type.is_submerged() { 0.7 } else { 0.2 };
        share * (1.0 + 0.16 * self.swell.at(point) + fraying * self.fringe.at(point))
    }
}

impl GroundTile {
    fn new(corners: [GroundType; 4], variant: u8) -> Self {
        let types = GroundType::ALL.iter().filter(|ground_type| corners.contains(ground_type));
        let areas: Vec<_> = types.map(|&ground_type| GroundArea::new(ground_type, corners)).collect();
        let reach = Region::spanning([-1, -i64::from(LONGEST_SHADOW)], [TILE_SIZE.into(); 2]);
        let owners = Grid::from_cells(reach, |pixel| {
            let point = wobbled(pixel.map(|at| at as f32 + 0.5), variant, 4.0);
            let claims = (0..).zip(areas.iter().map(|area| area.claim(point)));
            claims.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
        });
        Self { areas, owners }
    }

    fn owner(&self, point: Point) -> usize {
        self.owners[point.map(|at| at.floor() as i64)].into()
    }

    fn colour(&self, point @ [x, y]: Point) -> Colour {
        let own = self.owner(point);
        let area = &self.areas[own];
        let base = area.style.base;
        if area.ground_type.is_submerged() {
            return base;
        }
        // Higher ground to the north shows its ledge here, and casts a shadow below that.
        let mut north = (1..=LONGEST_SHADOW).map(|drop| (drop, self.owner([x, y - f32::from(drop)])));
        if let Some((drop, above)) = north.find(|&(_, above)| above > own) {
            let above = &self.areas[above];
            let ledge = above.style.ledge;
            if drop <= ledge {
                return above.ledge_colour(x, drop);
            } else if drop <= ledge + 1 + u8::from(ledge > 2) {
                return lit(base, -0.14);
            }
        }
        // A pixel next to lower land is a rim. It is bright above a ledge, and otherwise dark.
        let is_lower = |[dx, dy]: Point| {
            let other = self.owner([x + dx, y + dy]);
            other < own && !self.areas[other].ground_type.is_submerged()
        };
        match [[1.0, 0.0], [-1.0, 0.0], [0.0, -1.0], [0.0, 1.0]].map(is_lower) {
            [.., true] if area.style.ledge > 0 => lit(base, 0.22),
            [false, false, false, false] => base,
            _ => lit(base, if area.style.ledge > 2 { -0.24 } else { -0.1 }),
        }
    }

    /// Adds faint blots to plain land. They fade out towards the edge, because the next tile has others.
    fn add_blots(&self, picture: &mut RgbaImage, key: u64) {
        let blots = TileNoise::new(key, 3);
        let grain = TileNoise::new(!key, 16);
        let plain =
            self.areas.iter().filter(|area| !area.ground_type.is_submerged()).map(|area| area.style.base);
        for (x, y, pixel) in picture.enumerate_pixels_mut() {
            let Some(base) = plain.clone().find(|&base| solid(base) == *pixel) else { continue };
            let point = [x as f32 + 0.5, y as f32 + 0.5];
            let fade: f32 = point.iter().map(|at| (at * (SIDE - at)).sqrt() / HALF).product();
            *pixel = solid(match blots.at([point[0], point[1] * 1.6]) * fade + 0.25 * grain.at(point) {
                ..-0.44 => lit(base, -0.035),
                0.44.. => lit(base, 0.07),
                _ => base,
            });
        }
    }

    /// Tries motifs at random places, and keeps those that lie on plain ground.
    fn scatter_motifs(&self, picture: &mut RgbaImage, key: u64) {
        const TRIES: u64 = 7;
        for attempt in 0..TRIES {
            let random =
                |purpose, choices: usize| (combine(combine(key, attempt), purpose) % choices as u64) as u32;
            let [left, top] = [0, 1].map(|axis| random(axis, TILE_SIZE as usize));
            let GroundStyle { base, motifs, .. } = self.areas[self.owner([left as f32, top as f32])].style;
            if !motifs.is_empty() {
                stamp(picture, motifs[random(2, motifs.len()) as usize], [left, top], base);
            }
        }
    }
}

/// Draws a motif, if all of it falls on ground that still has the colour `base`.
fn stamp(picture: &mut RgbaImage, motif: Motif, [left, top]: [u32; 2], base: Colour) {
    let pixels =
        (top..).zip(motif).flat_map(|(y, row)| (left..).zip(row.chars()).map(move |(x, ink)| (x, y, ink)));
    if pixels.clone().any(|(x, y, _)| picture.get_pixel_checked(x, y) != Some(&solid(base))) {
        return;
    }
    for (x, y, ink) in pixels {
        picture[(x, y)] = solid(match ink {
            'd' => lit(base, -0.17),
            'l' => lit(base, 0.28),
            'w' => Colour::hex(0xf4f8e4),
            'y' => Colour::hex(0xe8c850),
            'r' => Colour::hex(0xe6a8c4),
            _ => base,
        });
    }
}

fn draw_landmark(picture: &mut RgbaImage, landmark: Landmark, key: u64) {
    let random = |purpose| unit(combine(!key, purpose)) as f32 * 2.0 - 1.0;
    let scale = landmark.scale * (0.9 + 0.15 * random(2));
    let centre = [0, 1].map(|axis| HALF + (random(axis) * HALF * (1.0 - scale)).trunc());
    Pen::draw(picture, SpritePosition::new(centre, scale), |pen| {
        pen.outline = 0.38;
        (landmark.draw)(pen, landmark.colour);
    });
}

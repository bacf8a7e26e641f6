//! Turns sprites and lines into one mesh of textured quads that lies in front of the camera.

use super::{params::DrawAssets, screen_mapping::ScreenMapping, textures::texture};
use crate::picture::{
    marks::{Shape, Shapes},
    tileset::{Tile, straight_sheet},
};
use bevy::{
    asset::RenderAssetUsages,
    camera::visibility::NoFrustumCulling,
    mesh::{Indices, PrimitiveTopology},
    prelude::*,
};

/// The material of every such mesh. Its texture is the tileset.
#[derive(Resource)]
pub(super) struct TilesetMaterial(Handle<ColorMaterial>);

pub(super) fn load_material(mut assets: DrawAssets) {
    let tileset = assets.images.add(texture(&[64, 32, 16, 8].map(straight_sheet)));
    let material = assets.materials.add(tileset);
    assets.commands.insert_resource(TilesetMaterial(material));
}

impl TilesetMaterial {
    /// The components of an entity whose mesh [`SpriteBatch::write_to`] will fill.
    pub fn empty_mesh(
        &self,
        meshes: &mut Assets<Mesh>,
    ) -> (Mesh2d, MeshMaterial2d<ColorMaterial>, NoFrustumCulling) {
        let mesh = meshes.add(SpriteBatch::default().into_mesh(&|_| Vec3::ZERO));
        (Mesh2d(mesh), MeshMaterial2d(self.0.clone()), NoFrustumCulling)
    }
}

/// A tile's texture coordinates, shrunk a little so that filtering does not reach into its neighbours.
fn inset_uv(tile: Tile) -> Rect {
    let Rect { min, max } = uv(tile);
    Rect { min: min.lerp(max, 1.0 / 64.0), max: max.lerp(min, 1.0 / 64.0) }
}

fn uv(tile: Tile) -> Rect {
    let [min, max] = tile.uv().map(Vec2::from);
    Rect { min, max }
}

/// Textured quads in screen space. Later ones are drawn over earlier ones.
#[derive(Default)]
pub(super) struct SpriteBatch {
    corners: Vec<Vec2>,
    uvs: Vec<[f32; 2]>,
    colours: Vec<[f32; 4]>,
}

impl SpriteBatch {
    /// `lift` moves every shape by so many pixels.
    pub fn add_shapes(&mut self, shapes: Shapes, screen: &ScreenMapping, lift: Vec2) {
        let project = |at| screen.project(at).map(|pixel| pixel + lift);
        for shape in shapes.0 {
            match shape {
                Shape::Sprite { at, nudge, size, tile, tint } => {
                    if let Some(centre) = project(at) {
                        let half_sides = [Vec2::X, Vec2::Y].map(|axis| axis * size / 2.0);
                        self.add(centre + Vec2::from(nudge), half_sides, inset_uv(tile), tint);
                    }
                }
                Shape::Line { points, width, tint } => {
                    let pixels: Vec<_> = points.into_iter().map(project).collect();
                    for (from, to) in pixels.array_windows().filter_map(|[from, to]| from.zip(*to)) {
                        self.add_line(from, to, width, tint);
                    }
                }
            }
        }
    }

    /// Draws a shadow under each flying particle, and a thin line up to it.
    pub fn add_shadows(&mut self, swarm: &Shapes, screen: &ScreenMapping) {
        const SHADE: [u8; 4] = [10, 14, 20, 170];
        for shape in &swarm.0 {
            if let &Shape::Sprite { at, size, tile: Tile::BEAD, .. } = shape
                && let Some(foot) = screen.project(at)
            {
                self.add(foot, [Vec2::X * 0.45 * size, Vec2::Y * 0.22 * size], uv(Tile::DISC), SHADE);
                self.add_line(foot, foot + screen.particle_lift(), 1.0, SHADE);
            }
        }
    }

    /// `across` and `down` lead from the quad's centre to the middles of two of its sides.
    fn add(&mut self, centre: Vec2, [across, down]: [Vec2; 2], uv: Rect, tint: [u8; 4]) {
        self.corners.extend([
            centre - across - down,
            centre + across - down,
            centre - across + down,
            centre + across + down,
        ]);
        self.uvs.extend([
            [uv.min.x, uv.min.y],
            [uv.max.x, uv.min.y],
            [uv.min.x, uv.max.y],
            [uv.max.x, uv.max.y],
        ]);
        let [red, green, blue, alpha] = tint;
        self.colours.extend([Color::srgba_u8(red, green, blue, alpha).to_linear().to_f32_array(); 4]);
    }

    /// A line is a slice through the disc, stretched, which gives it soft edges without MSAA.
    fn add_line(&mut self, from: Vec2, to: Vec2, width: f32, tint: [u8; 4]) {
        let Some(direction) = (to - from).try_normalize() else { return };
        let disc = uv(Tile::DISC);
        let slice = Rect::from_center_size(disc.center(), disc.size().with_x(0.0));
        let half_length = (to - from) / 2.0 + direction * width / 6.0;
        self.add(from.midpoint(to), [half_length, direction.perp() * width * 0.7], slice, tint);
    }

    /// Replaces the mesh of an entity that stands at `origin` in the scene.
    pub fn write_to(self, mesh: &Mesh2d, origin: Vec3, screen: &ScreenMapping, meshes: &mut Assets<Mesh>) {
        if let Some(mut mesh) = meshes.get_mut(mesh) {
            *mesh = self.into_mesh(&|pixel| screen.in_front(pixel) - origin);
        }
    }

    fn into_mesh(mut self, place: &dyn Fn(Vec2) -> Vec3) -> Mesh {
        // The renderer cannot allocate an empty mesh.
        self.add(Vec2::ZERO, [Vec2::ZERO; 2], uv(Tile::DISC), [0; 4]);
        let first_corners = (0..self.corners.len() as u32).step_by(4);
        let indices = first_corners.flat_map(|first| [0, 2, 1, 1, 2, 3].map(|corner| first + corner));
        let positions: Vec<Vec3> = self.corners.into_iter().map(place).collect();
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_indices(Indices::U32(indices.collect()))
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, self.uvs)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.colours)
    }
}

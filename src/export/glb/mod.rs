//! The terrain as binary glTF 2.0, with x east, y up, z south and one unit to a cell.

mod document;

use super::{
    images::write_png,
    tables::{OrderedObject, short_columns},
};
use crate::{
    cancel::checkpoint,
    grid::centre_of,
    picture::{Painter, Style, Zoom, mesh::ReliefMesh},
    sites::Report,
    world::World,
};
use document::{
    ARRAY_BUFFER, Accessor, Bounds, BufferView, Document, ELEMENT_ARRAY_BUFFER, FLOAT, Node, UNSIGNED_INT,
};
use std::io::{self, Write};

/// The most vertices along a side of the mesh.
const MAX_VERTICES: usize = 1025;
/// The most pixels along a side of the texture.
const TEXTURE_PIXELS: usize = 4096;
/// glTF wants every chunk and buffer view to start at a multiple of this many bytes.
const ALIGNMENT: usize = 4;

/// The file's binary part, and the views that say what lies where in it.
#[derive(Default)]
struct BinaryChunk {
    bytes: Vec<u8>,
    views: Vec<BufferView>,
}

impl BinaryChunk {
    fn add(&mut self, bytes: impl IntoIterator<Item = u8>, target: Option<u32>) {
        checkpoint();
        let byte_offset = self.bytes.len();
        self.bytes.extend(bytes);
        let byte_length = self.bytes.len() - byte_offset;
        self.views.push(BufferView { buffer: 0, byte_offset, byte_length, target });
        self.bytes.resize(self.bytes.len().next_multiple_of(ALIGNMENT), 0);
    }

    fn add_attribute<const N: usize>(&mut self, values: impl Iterator<Item = [f32; N]>) {
        self.add(values.flatten().flat_map(f32::to_le_bytes), Some(ARRAY_BUFFER));
    }
}

pub(super) fn write(world: &World, report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mesh = ReliefMesh::of_land(world, MAX_VERTICES);
    let vertices = mesh.altitudes.region();
    let mut binary = BinaryChunk::default();
    binary.add_attribute(vertices.cells().map(|vertex| mesh.position(vertex)));
    binary.add_attribute(vertices.cells().map(|vertex| mesh.normal(vertex)));
    binary.add_attribute(vertices.cells().map(|vertex| mesh.uv(vertex)));
    binary.add(mesh.triangles().flat_map(u32::to_le_bytes), Some(ELEMENT_ARRAY_BUFFER));
    binary.add(texture(world)?, None);

    let [width, depth] = world.region().size;
    let [low, high] = mesh.altitudes.range(vertices).map(f64::from);
    let mut positions = Accessor::new(0, FLOAT, vertices.count(), "VEC3");
    positions.bounds = Some(Bounds {
        min: [0.into(), low.into(), 0.into()],
        max: [width.into(), high.into(), depth.into()],
    });
    let accessors = [
        positions,
        Accessor::new(1, FLOAT, vertices.count(), "VEC3"),
        Accessor::new(2, FLOAT, vertices.count(), "VEC2"),
        Accessor::new(3, UNSIGNED_INT, mesh.triangles().count(), "SCALAR"),
    ];
    let document = Document::new(nodes(world, report, &mesh), accessors, binary.views, binary.bytes.len())?;
    let mut json = serde_json::to_vec(&document)?;
    json.resize(json.len().next_multiple_of(ALIGNMENT), b' ');
    write_container(&json, &binary.bytes, out)
}

/// The painted map as a PNG. A small map is enlarged to half the most pixels, and a larger one up to all of them.
fn texture(world: &World) -> io::Result<Vec<u8>> {
    let map = world.region();
    let wanted = Zoom::fitting(map, TEXTURE_PIXELS / 2).max(Zoom(2));
    let zoom = wanted.min(Zoom::fitting(map, TEXTURE_PIXELS));
    let mut png = Vec::new();
    write_png(&Painter::new(world, &Style::default()).paint_map(zoom), &mut png)?;
    Ok(png)
}

fn nodes(world: &World, report: &Report, mesh: &ReliefMesh) -> Vec<Node> {
    let mut nodes = vec![Node::Mesh { name: "terrain", mesh: 0 }];
    for (rank, site) in (1..).zip(&report.sites) {
        let centre = centre_of(site.cell());
        let [x, z] = [0, 1].map(|axis| centre[axis] - world.region().origin[axis] as f64);
        nodes.push(Node::Marker {
            name: format!("site_{rank}"),
            translation: [x, mesh.altitude(centre).into(), z],
            extras: OrderedObject(short_columns(world, rank, site)),
        });
    }
    nodes
}

/// A GLB file is a header and two chunks. Each chunk starts with its length and its type.
fn write_container(json: &[u8], binary: &[u8], out: &mut dyn Write) -> io::Result<()> {
    const VERSION: u32 = 2;
    const FILE_HEADER_BYTES: usize = 12;
    const CHUNK_HEADER_BYTES: usize = 8;
    let total = FILE_HEADER_BYTES + 2 * CHUNK_HEADER_BYTES + json.len() + binary.len();
    out.write_all(b"glTF")?;
    out.write_all(&VERSION.to_le_bytes())?;
    out.write_all(&(total as u32).to_le_bytes())?;
    for (kind, content) in [(b"JSON", json), (b"BIN\0", binary)] {
        out.write_all(&(content.len() as u32).to_le_bytes())?;
        out.write_all(kind)?;
        out.write_all(content)?;
    }
    Ok(())
}

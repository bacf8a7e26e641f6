//! The JSON part of a glTF file that holds one textured mesh. Fields are written in the order given here.

use crate::export::tables::OrderedObject;
use serde::Serialize;
use serde_json::{Value, value::RawValue};

// glTF takes its codes from OpenGL.
pub const FLOAT: u32 = 5126;
pub const UNSIGNED_INT: u32 = 5125;
pub const ARRAY_BUFFER: u32 = 34_962;
pub const ELEMENT_ARRAY_BUFFER: u32 = 34_963;

// These parts are the same for every map. They expect accessors 0 to 3 to hold the positions,
// normals, texture coordinates and triangles, and buffer view 4 to hold the texture.
const ASSET: &str = r#"{"version":"2.0","generator":"terraswarm"}"#;
const MESHES: &str = r#"[{"name":"terrain","primitives":[{"attributes":{"POSITION":0,"NORMAL":1,"TEXCOORD_0":2},"indices":3,"material":0}]}]"#;
const MATERIALS: &str =
    r#"[{"name":"map","pbrMetallicRoughness":{"baseColorTexture":{"index":0},"metallicFactor":0}}]"#;
const TEXTURES: &str = r#"[{"source":0,"sampler":0}]"#;
/// 33071 is OpenGL's `CLAMP_TO_EDGE`.
const SAMPLERS: &str = r#"[{"wrapS":33071,"wrapT":33071}]"#;
const IMAGES: &str = r#"[{"bufferView":4,"mimeType":"image/png"}]"#;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Document {
    asset: &'static RawValue,
    scene: usize,
    scenes: [Scene; 1],
    nodes: Vec<Node>,
    meshes: &'static RawValue,
    materials: &'static RawValue,
    textures: &'static RawValue,
    samplers: &'static RawValue,
    images: &'static RawValue,
    accessors: [Accessor; 4],
    buffer_views: Vec<BufferView>,
    buffers: [Buffer; 1],
}

impl Document {
    pub fn new(
        nodes: Vec<Node>,
        accessors: [Accessor; 4],
        buffer_views: Vec<BufferView>,
        byte_length: usize,
    ) -> serde_json::Result<Self> {
        let verbatim = serde_json::from_str::<&RawValue>;
        Ok(Self {
            asset: verbatim(ASSET)?,
            scene: 0,
            scenes: [Scene { nodes: (0..nodes.len()).collect() }],
            nodes,
            meshes: verbatim(MESHES)?,
            materials: verbatim(MATERIALS)?,
            textures: verbatim(TEXTURES)?,
            samplers: verbatim(SAMPLERS)?,
            images: verbatim(IMAGES)?,
            accessors,
            buffer_views,
            buffers: [Buffer { byte_length }],
        })
    }
}

#[derive(Serialize)]
struct Scene {
    nodes: Vec<usize>,
}

/// Something in the scene: the terrain, or an empty marker at a site.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Node {
    Mesh { name: &'static str, mesh: usize },
    Marker { name: String, translation: [f64; 3], extras: OrderedObject },
}

/// Says how the bytes of a buffer view are read as numbers.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Accessor {
    buffer_view: usize,
    component_type: u32,
    count: usize,
    r#type: &'static str,
    #[serde(flatten)]
    pub bounds: Option<Bounds>,
}

impl Accessor {
    pub fn new(buffer_view: usize, component_type: u32, count: usize, shape: &'static str) -> Self {
        Self { buffer_view, component_type, count, r#type: shape, bounds: None }
    }
}

/// The corners of the box that holds all positions.
#[derive(Serialize)]
pub struct Bounds {
    pub min: [Value; 3],
    pub max: [Value; 3],
}

/// A run of bytes in the file's binary part.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct BufferView {
    pub buffer: usize,
    pub byte_offset: usize,
    pub byte_length: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<u32>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Buffer {
    byte_length: usize,
}

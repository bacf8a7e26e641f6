//! Tests through the public library and the binary. They share one executable, which links once.

mod balance;
mod boards;
mod command_line;
mod exports;
mod heightmaps;
mod landforms;
mod layers;
mod limits;
mod links;
mod memory;
mod outputs;
mod scenario_files;
mod search;
mod stable_worlds;
mod strokes;
mod support;
mod swarm;
mod symmetry;
mod water;
mod window;

//! Loads small files, written out in the tests themselves, through the public interface.

#![expect(clippy::unwrap_used, reason = "the helpers are part of the tests")]

mod archives;
mod camera_sets;
mod cameras;
mod check;
mod detection;
mod faces;
mod gltf;
mod gltf_materials;
mod gltf_poses;
mod meshopt;
mod mutation;
mod obj;
mod off;
mod pictures;
mod ply;
mod references;
mod stl;
mod text;
mod textures;
mod three_mf;
mod three_mf_colours;

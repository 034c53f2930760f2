//! Pictures, against answers that are known.

mod anti_aliasing;
mod light;
mod shadows;
mod textures;
mod transparency;

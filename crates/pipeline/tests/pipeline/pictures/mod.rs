//! Pictures, against answers that are known.

mod anti_aliasing;
mod deferred;
mod glassware;
mod light;
mod rows;
mod scissor;
mod shadows;
mod textures;
mod transparency;

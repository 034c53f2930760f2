//! Strategies and peers under one roof.

use std::time::Duration;

use hither::stage::Stats;
use hither::{Camera, Options, Pipeline, Pixels, Scene, Strategies, Strategy};

use crate::Error;
#[cfg(feature = "peers")]
use crate::Peer;
use crate::contender::Contender;
#[cfg(feature = "peers")]
use crate::flat_scene::FlatScene;
use crate::memory::PeakWatch;

/// Something that can be measured.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Renderer {
    /// One of Hither's strategies, with the default options.
    Strategy(Strategy),
    /// Another project's renderer.
    #[cfg(feature = "peers")]
    Peer(Peer),
}

/// A pipeline that holds its scene, as a peer does.
struct Bound {
    pipeline: Pipeline,
    scene: Scene,
    preparation: Duration,
    stats: Option<Stats>,
}

impl Renderer {
    /// The built-in strategies that give pixels.
    pub fn strategies() -> Vec<Self> {
        Strategies::built_in().for_pixels().cloned().map(Self::Strategy).collect()
    }

    /// The name in tables and on the command line.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Strategy(strategy) => strategy.name(),
            #[cfg(feature = "peers")]
            Self::Peer(peer) => peer.name(),
        }
    }

    /// Starts the renderer, and watches memory from when the scene is in the form that it takes.
    pub(crate) fn start(&self, scene: &Scene) -> Result<(PeakWatch, Box<dyn Contender>), Error> {
        match self {
            Self::Strategy(strategy) => {
                let (watch, scene) = (PeakWatch::start(), scene.clone());
                let pipeline = strategy.pipeline(&Options::default())?;
                Ok((
                    watch,
                    Box::new(Bound { pipeline, scene, preparation: Duration::ZERO, stats: None }),
                ))
            }
            #[cfg(feature = "peers")]
            Self::Peer(peer) => {
                let flat = FlatScene::of(scene);
                Ok((PeakWatch::start(), peer.start(flat)?))
            }
        }
    }
}

impl Contender for Bound {
    fn render(&mut self, camera: &Camera) -> Result<Pixels<'_>, Error> {
        let (pixels, stats) = self.pipeline.run_measured(&self.scene, camera)?;
        self.preparation += stats.preparation();
        self.stats = Some(stats);
        Ok(pixels)
    }

    fn preparation(&self) -> Duration {
        self.preparation
    }

    fn stats(&self) -> Option<&Stats> {
        self.stats.as_ref()
    }
}

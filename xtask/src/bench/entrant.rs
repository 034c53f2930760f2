//! Whatever gets a row in one of the tables.

use hither_benches::drawing::Drafter;
use hither_benches::{Error, Peer, Renderer};

#[derive(Clone, Debug)]
pub(super) enum Entrant {
    Renderer(Renderer),
    Drafter(Drafter),
}

impl Entrant {
    pub(super) fn strategies() -> Vec<Self> {
        let renderers = Renderer::strategies().into_iter().map(Self::Renderer);
        renderers.chain(Drafter::strategies().into_iter().map(Self::Drafter)).collect()
    }

    pub(super) fn peers() -> impl Iterator<Item = Self> {
        let renderers = Peer::ALL.into_iter().map(Renderer::Peer).map(Self::Renderer);
        renderers.chain([Self::Drafter(Drafter::LineArt)])
    }

    pub(super) fn named(name: &str) -> Result<Self, String> {
        let all = || Self::strategies().into_iter().chain(Self::peers());
        all().find(|it| it.name() == name).ok_or_else(|| {
            let known: Vec<_> = all().map(|it| it.name()).collect();
            format!("choose from {}", known.join(", "))
        })
    }

    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Renderer(renderer) => renderer.name(),
            Self::Drafter(drafter) => drafter.name(),
        }
    }

    pub(super) fn draws_lines(&self) -> bool {
        matches!(self, Self::Drafter(_))
    }

    /// The version of what is installed.
    pub(super) fn version(&self) -> Result<String, Error> {
        match self {
            Self::Renderer(Renderer::Peer(peer)) => peer.version(),
            Self::Drafter(Drafter::LineArt) => hither_benches::drawing::line_art_version(),
            _ => Ok(format!("Hither {}", env!("CARGO_PKG_VERSION"))),
        }
    }
}

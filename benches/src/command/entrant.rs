//! Whatever gets a row in one of the tables.

use hither::Strategies;

use crate::drawing::Drafter;
use crate::{Error, Renderer};

#[derive(Clone, Debug)]
pub(super) enum Entrant {
    Renderer(Renderer),
    Drafter(Drafter),
}

impl Entrant {
    pub(super) fn strategies(table: &Strategies) -> Vec<Self> {
        let renderers = table.for_pixels().cloned().map(Renderer::Strategy).map(Self::Renderer);
        let drafters = table.for_lines().cloned().map(Drafter::Strategy).map(Self::Drafter);
        renderers.chain(drafters).collect()
    }

    #[cfg(feature = "peers")]
    pub(super) fn peers() -> Vec<Self> {
        let renderers = crate::Peer::ALL.into_iter().map(Renderer::Peer).map(Self::Renderer);
        renderers.chain([Self::Drafter(Drafter::LineArt)]).collect()
    }

    #[cfg(not(feature = "peers"))]
    pub(super) fn peers() -> Vec<Self> {
        Vec::new()
    }

    pub(super) fn named(table: &Strategies, name: &str) -> Result<Self, String> {
        let all = [Self::strategies(table), Self::peers()].concat();
        all.iter().find(|it| it.name() == name).cloned().ok_or_else(|| {
            let known: Vec<_> = all.iter().map(Self::name).collect();
            format!("there is no strategy named `{name}`; choose from {}", known.join(", "))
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
    #[cfg_attr(
        not(feature = "peers"),
        expect(clippy::unnecessary_wraps, reason = "only peers can be missing")
    )]
    pub(super) fn version(&self) -> Result<String, Error> {
        match self {
            #[cfg(feature = "peers")]
            Self::Renderer(Renderer::Peer(peer)) => peer.version(),
            #[cfg(feature = "peers")]
            Self::Drafter(Drafter::LineArt) => crate::drawing::line_art_version(),
            _ => Ok(format!("Hither {}", env!("CARGO_PKG_VERSION"))),
        }
    }
}

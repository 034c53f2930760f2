//! The options that say how to compute a view.

use std::thread;

use clap::Args;
use hither::cull::CullMode;
use hither::stage::{Kind, VectorWidth};
use hither::{Budget, Options, Pipeline, RowStream, Strategies, Strategy, StrategyError};

use crate::failure::Failure;
use crate::values;

const CULL_MODES: &[(&str, CullMode)] = &[
    ("auto", CullMode::Auto),
    ("back", CullMode::Back),
    ("front", CullMode::Front),
    ("none", CullMode::None),
    ("material", CullMode::Material),
];

#[derive(Debug, Args)]
#[command(next_help_heading = "Method")]
pub(crate) struct Engine {
    /// Which faces to drop; auto drops only those that cannot be seen
    #[arg(long, value_name = "MODE", default_value = "auto", ignore_case = true)]
    #[arg(value_parser = values::one_of(CULL_MODES))]
    cull: CullMode,

    /// Let a strategy work so many times as long, and make so many times as many pieces, before it gives up;
    /// a number, or unlimited
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = budget, allow_hyphen_values = true, hide_short_help = true)]
    budget: Budget,

    /// How many threads to use; the result is the same [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,

    /// Use only the instructions that every such processor has; the result is the same
    #[arg(long, hide_short_help = true)]
    no_simd: bool,

    #[arg(skip = Strategies::built_in())]
    pub(crate) strategies: Strategies,
}

impl Engine {
    pub(crate) fn start_threads(&self) -> Result<(), Failure> {
        start_threads(self.threads.map_or(0, usize::from))
    }

    pub(crate) fn thread_count(&self) -> usize {
        self.threads
            .map_or_else(|| thread::available_parallelism().map_or(1, usize::from), usize::from)
    }

    pub(crate) fn strategy(&self, name: &str) -> Result<&Strategy, Failure> {
        self.strategies.get(name).map_err(|error| blame(&error))
    }

    /// The pipeline that `make` gets from a strategy, under these options.
    pub(crate) fn pipeline<Output: Kind>(
        &self,
        strategy: &Strategy,
        make: impl FnOnce(&Strategy, &Options) -> Result<Pipeline<Output>, StrategyError>,
    ) -> Result<Pipeline<Output>, Failure> {
        let pipeline = make(strategy, &self.options()).map_err(|error| blame(&error))?;
        Ok(pipeline.with_vector_width(self.vector_width()))
    }

    pub(crate) fn row_stream(&self) -> RowStream {
        RowStream::new(&self.options()).with_vector_width(self.vector_width())
    }

    fn vector_width(&self) -> VectorWidth {
        if self.no_simd { VectorWidth::Scalar } else { VectorWidth::Widest }
    }

    pub(crate) fn options(&self) -> Options {
        Options::default().with_cull_mode(self.cull).with_budget(self.budget)
    }
}

/// With a count of 0 there is one for each core.
pub(crate) fn start_threads(count: usize) -> Result<(), Failure> {
    // As one of the pool, this thread works in a stage rather than waking another and sleeping.
    let pool = rayon_core::ThreadPoolBuilder::new().use_current_thread().num_threads(count);
    #[cfg(target_os = "linux")]
    let pool = pool.spawn_handler(crate::address_space::spawn);
    pool.build_global().map_err(|cause| {
        Failure::new(format_args!(
            "cannot start the threads: {cause}; try fewer with --threads, or allow more memory"
        ))
    })
}

fn budget(text: &str) -> Result<Budget, &'static str> {
    if text.trim().eq_ignore_ascii_case("unlimited") {
        return Ok(Budget::UNLIMITED);
    }
    let factor = text.trim().parse().ok().filter(|&factor: &f64| factor > 0.0);
    factor.map(Budget::times).ok_or("give a factor above 0, such as 10, or `unlimited`")
}

fn blame(error: &StrategyError) -> Failure {
    Failure::usage(format_args!("--strategy: {error}"))
}

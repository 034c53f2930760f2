//! One budget for every strategy.

use hither::stage::{Error, kind};
use hither::{Budget, Options, Pipeline, Strategies, Strategy};

/// Whatever kind of result it gives.
fn run(strategy: &Strategy, budget: Budget) -> Result<(), Error> {
    let fixture = hither_fixtures::piercing();
    let (scene, camera) = (fixture.scene(), fixture.camera((64, 48)));
    let options = Options::default().with_budget(budget);
    match strategy.pipeline(&options) {
        // It must survive being taken apart.
        Ok(pipeline) => Pipeline::new(pipeline.into_stage()).run(scene, &camera).map(drop),
        Err(_) => {
            strategy.pipeline_to::<kind::Lines>(&options).unwrap().run(scene, &camera).map(drop)
        }
    }
}

#[test]
fn every_strategy_that_has_a_limit_gives_up_in_a_way_that_can_be_recognised() {
    for strategy in Strategies::built_in().iter() {
        let name = strategy.name();
        for budget in [Budget::USUAL, Budget::times(1e300), Budget::UNLIMITED] {
            assert!(run(strategy, budget).is_ok(), "{name}");
        }
        for budget in [1e-12, 0.0, -1.0, f64::NAN].map(Budget::times) {
            match run(strategy, budget) {
                Ok(()) => assert!(["zbuffer", "painter"].contains(&name), "{name}"),
                Err(error) => assert!(
                    error.is_over_budget() && matches!(error, Error::Stage { .. }),
                    "{error}"
                ),
            }
        }
    }
}

#[test]
fn it_scales_a_limit_that_was_set_by_hand_and_keeps_the_cause() {
    let options = hither::bsp::TreeOptions::default().with_split_budget(1);
    let strict = Strategy::new("strict", "", move |_| hither::bsp::Bsp::new(options));
    let Err(Error::Stage { cause, .. }) = run(&strict, Budget::times(2.0)) else { panic!() };
    assert!(
        cause.is::<hither::bsp::OverBudget>() && cause.to_string().contains("than 2 splits"),
        "{cause}"
    );
    assert!(run(&strict, Budget::times(1e6)).is_ok());
}

#[test]
fn other_errors_are_not_over_budget() {
    assert!(!Error::in_stage("mine", "the budget is fine").is_over_budget());
}

//! Seeded property tests. `PROPERTY_CASES=100000` runs more than the quick default.

mod expansion;
mod generate;
mod parser;
mod text;
mod versions;

/// Runs `property` on one generator for each seed, and names the seed that fails.
fn for_each_seed(property: impl Fn(&mut fastrand::Rng)) {
    let cases = std::env::var("PROPERTY_CASES").map_or(2_000, |cases| cases.parse().unwrap());
    for seed in 0..cases {
        let run = std::panic::AssertUnwindSafe(|| property(&mut fastrand::Rng::with_seed(seed)));
        assert!(std::panic::catch_unwind(run).is_ok(), "fails with seed {seed}");
    }
}

//! Releases from the registry: `cargo test -p cargo-stability --test command diff -- --ignored`.

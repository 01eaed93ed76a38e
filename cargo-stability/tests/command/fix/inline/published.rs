//! Dependencies from the registry.

use crate::fix::published::depending_on;

#[test]
#[ignore = "downloads crates"]
fn chronos_panicking_functions_become_expect() {
    let source = r#"use chrono::{FixedOffset, NaiveDate, TimeZone, Utc};
        fn main() {
            let seconds = NaiveDate::«from_ymd(2020, 1, 2)→from_ymd_opt(2020, 1, 2).expect("invalid or out-of-range date")»
                .«and_hms(3, 4, 5)→and_hms_opt(3, 4, 5).expect("invalid time")»
                .«timestamp→and_utc().timestamp»();
            let offset = FixedOffset::«east(3600)→east_opt(3600).expect("FixedOffset::east out of bounds")»;
            println!("{offset} {}", Utc.«timestamp(seconds, 0)→timestamp_opt(seconds, 0).unwrap()»);
        }"#;
    depending_on("inline-chrono", "chrono = '=0.4.46'", source)
        .assert_fixed("--inline")
        .1
        .is_clean();
}

#[test]
#[ignore = "downloads crates"]
fn indexmaps_remove_says_that_it_swaps() {
    let source = r#"fn main() {
            let mut map = indexmap::IndexMap::from([(1, 'a'), (2, 'b'), (3, 'c')]);
            println!("{:?} {map:?}", map.clone().«remove→swap_remove»(&2));
            map.«remove→swap_remove»(&1);
            println!("{map:?}");
        }"#;
    depending_on("inline-indexmap", "indexmap = '2'", source).assert_fixed("--inline").1.is_clean();
}

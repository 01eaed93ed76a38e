use fastrand::Rng;
use stability_core::engine::version::Version;

use crate::for_each_seed;
use crate::generate::{pick, text};

fn version(rng: &mut Rng) -> (Version, semver::Version) {
    let tag = pick(rng, &["", "", "-alpha", "-alpha.2", "-alpha.10", "-rc.1"]);
    let plain = format!("{}.{}.{}{tag}", rng.u8(..3), rng.u8(..3), rng.u8(..3));
    let written = format!("{}{plain}{}", pick(rng, &["", "v"]), pick(rng, &["", "+a", "+b.1"]));
    (Version::parse(&written).unwrap(), plain.parse().unwrap())
}

#[test]
fn deadlines_follow_semver_precedence_and_imply_being_reached() {
    for_each_seed(|rng| {
        let ((current, plain), (other, other_plain)) = (version(rng), version(rng));
        assert_eq!(current.is_due_for(&other), plain.cmp_precedence(&other_plain).is_ge());
        assert!(!current.is_due_for(&other) || current.has_reached(&other));
        assert!(current.has_reached(&current.release()));
    });
}

#[test]
fn compatibility_is_cargos_caret_rule() {
    for_each_seed(|rng| {
        let (left, right) = (version(rng).0.release(), version(rng).0.release());
        let (old, new) = (left.clone().min(right.clone()), left.max(right));
        let caret: semver::VersionReq = format!("^{old}").parse().unwrap();
        let is_update = caret.matches(&new.to_string().parse().unwrap());
        assert_eq!(new < old.next_breaking(), is_update);
        assert!(old == new || !is_update || !new.is_breaking());
        assert!(old.next_breaking().is_breaking());
        assert!(!caret.matches(&old.next_breaking().to_string().parse().unwrap()));
    });
}

#[test]
fn whatever_is_read_prints_as_the_same_version() {
    for_each_seed(|rng| {
        let written =
            text(rng, &["0", "1", "1", ".", ".1", "v", "-", "+", "a", " ", "18446744073709551615"]);
        if let Some(version) = Version::parse(&written) {
            assert_eq!(Version::parse(&version.to_string()), Some(version));
        }
    });
}

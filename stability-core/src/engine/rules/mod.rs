//! Which marks go together, and on which items.

mod deadline;
mod placement;
mod rename;

pub(super) use deadline::overdue;

use super::mark::{Mark, Name, Written};
use super::syntax::{Item, Place};
use super::{Context, Error, Stability, side_channel};
use crate::Level::{ConstStable, ConstUnstable, Deprecated, Experimental, Stable, Unstable};

/// Combines the marks of one item. Stops at the first conflict, since others tend to follow from it.
pub(super) fn combine(
    marks: &[&Written],
    item: &Item,
    place: Place,
    context: &Context,
) -> Result<Stability, Error> {
    let mut model = Stability::default();
    for (index, written) in marks.iter().enumerate() {
        let Some(mark) = &written.mark else { continue };
        let refuse = |message: String| Error::new(written.span, message);
        for earlier in &marks[..index] {
            let is_rustcs = |one: &Written| matches!(one.mark, Some(Mark::RustcDeprecated(_)));
            let one_is_rustcs = is_rustcs(earlier) || is_rustcs(written);
            if let Some(message) = conflict(earlier.name, written.name, one_is_rustcs) {
                return Err(refuse(message));
            }
        }
        // An attribute under a name that we cannot recognize runs on its own, before this one.
        for level in side_channel::levels(item) {
            if let Some(message) = conflict(Name::Level(level), written.name, false) {
                return Err(refuse(message));
            }
        }
        if let Some(message) = placement::misplaced(written.name, item, place) {
            return Err(refuse(message));
        }
        match mark.clone() {
            Mark::Unstable(gate) => {
                if !model.gates.is_empty() && model.is_doc_only() != gate.switch.is_doc_only() {
                    let message = "an item cannot be both gated and `doc_only`; remove one of them";
                    return Err(refuse(message.to_owned()));
                }
                model.gates.push(gate);
            }
            Mark::Experimental(gate) => model.experimental = Some(gate),
            Mark::ConstUnstable(gate) => model.const_gate = Some(gate),
            Mark::Stable(stable) => model.stable.push(stable),
            Mark::ConstStable(stable) => model.const_stable = Some(stable),
            Mark::Deprecated(deprecation) | Mark::RustcDeprecated(deprecation) => {
                model.deprecation = Some(deprecation);
            }
            Mark::Renamed(rename) => {
                rename::check_old_name(&rename.from, &model, item)?;
                model.renames.push(rename);
            }
            Mark::Upstream(upstream) => model.upstreams.push(upstream),
            Mark::Track(track) => model.is_dropped |= !track.keeps_item(context),
            Mark::Members => {}
        }
    }
    if let Some(gate) = model.gates.first() {
        placement::check_gated(&model, gate.span, item, place)?;
    }
    if (model.gates.is_empty() || model.is_doc_only())
        && let Some(upstream) = marks.iter().find(|written| written.name == Name::Upstream)
    {
        let message = "`upstream` needs `#[stability::unstable(feature = \"..\")]` on the same \
                       item: API that rests on a dependency's unstable API is unstable too";
        return Err(Error::new(upstream.span, message));
    }
    Ok(model)
}

fn conflict(earlier: Name, later: Name, one_is_rustcs: bool) -> Option<String> {
    let (Name::Level(earlier), Name::Level(later)) = (earlier, later) else { return None };
    Some(match (earlier.min(later), earlier.max(later)) {
        (Deprecated, Deprecated) if one_is_rustcs => {
            "this item has both `stability::deprecated` and rustc's `#[deprecated]`; remove \
             rustc's, which ours adds by itself"
                .to_owned()
        }
        (Unstable, Unstable) | (Stable, Stable) => return None,
        _ if earlier == later => format!("`{later}` is on this item twice; merge the two"),
        (Unstable, Experimental | Stable)
        | (Experimental, Stable)
        | (ConstUnstable, ConstStable) => {
            format!("an item cannot be both `{earlier}` and `{later}`; remove one of them")
        }
        (level @ (Unstable | Experimental), ConstStable) => format!(
            "an `{level}` function cannot be `const_stable`; remove `const_stable` until the \
             function itself is stable"
        ),
        _ => return None,
    })
}

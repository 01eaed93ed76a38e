use crate::engine::mark::Mark;
use crate::engine::syntax::Item;
use crate::engine::{Context, Error, ErrorKind};

/// The error for a mark whose deadline has come.
pub(crate) fn overdue(mark: &Mark, item: &Item, context: &Context) -> Option<Error> {
    let deadline = mark.deadline()?;
    let current = context.version().filter(|current| current.is_due_for(&deadline.version))?;
    if context.is_foreign(deadline.span) || context.host.is_some_and(|host| host.is_download()) {
        return None;
    }
    let (item, due) = (item.describe(), &deadline.version);
    let message = match mark {
        Mark::Renamed(rename) => format!(
            "overdue: `{}`, the old name of {item}, was to be removed in version {due}, and the \
             crate is at {current}; remove this attribute, or move `scheduled_removal` to a later \
             version",
            rename.from.value
        ),
        _ if mark.gate().is_some() => format!(
            "overdue: {item} was to be stable or gone by version {due}, and the crate is at \
             {current}; stabilize it, remove it, or move `expires` to a later version"
        ),
        _ => format!(
            "overdue: {item} was to be removed in version {due}, and the crate is at {current}; \
             remove it, or move `scheduled_removal` to a later version"
        ),
    };
    Some(Error { kind: ErrorKind::Overdue, span: deadline.span, message })
}

//! Replaces a type alias by the type that it stands for.

use super::definition::Alias;
use super::spelling::Spelling;
use super::term::{self, Part};
use super::usage::{Shape, Usage};
use super::writer::Writer;
use crate::edit::bytes::Edit;
use crate::source::identifiers::has_word;
use crate::trial::attempt::Attempt;

pub(super) fn attempt(
    alias: &Alias,
    usage: &Usage,
    spelling: &Spelling<'_>,
) -> Result<Attempt, String> {
    let edit =
        |end: usize, text: String| Edit { at: spelling.source().at(usage.range.start..end), text };
    if let Some(twin) = alias.twin {
        let name = &spelling.library.tree[twin].name;
        return Ok(Attempt::new(name, vec![edit(usage.name.end, spelling.item(twin)?)]));
    }
    let mut writer = Writer::new(spelling, usage);
    let (mut lifetimes, mut generics) = (usage.lifetimes.iter(), usage.generics.iter());
    // An expression infers all arguments if it has none, and takes the defaults otherwise.
    let infers_all = usage.shape != Shape::Type && usage.generics.is_empty();
    for (name, default) in &alias.parameters {
        let is_lifetime = name.starts_with('\'');
        let given = if is_lifetime { lifetimes.next() } else { generics.next() };
        let text = match (given, default) {
            (Some(range), _) => spelling.text(range.clone()).to_owned(),
            (None, _) if is_lifetime => "'_".to_owned(),
            (None, Some(default)) if !infers_all => {
                writer.write(default)?;
                std::mem::take(&mut writer.output.text)
            }
            (None, _) => "_".to_owned(),
        };
        let is_named = |part: &&Part| matches!(part, Part::Generic(own) if own == name);
        let count = term::flatten(&alias.parts).into_iter().filter(is_named).count();
        let is_inferred = has_word(&text, "_") && !is_lifetime;
        if is_inferred && count > 1 {
            return Err(format!(
                "its definition names `{name}` twice, which the use leaves to inference"
            ));
        }
        writer.generics.push((name.clone(), text));
    }
    match usage.shape {
        Shape::Type => writer.write(&alias.parts)?,
        _ => writer.write(&term::as_path_start(&alias.parts, spelling.library.tree))?,
    }
    let description = term::describe(&alias.parts, spelling.library.tree, &[]);
    Ok(Attempt::new(
        &description,
        vec![edit(usage.range.end, writer.output.text.replace("&'_ ", "&"))],
    ))
}

/// The comment's lines as `///` would give them: without stars, and indented by one space.
pub(super) fn strip_margin(text: &str) -> String {
    let mut lines = text.lines();
    let opening = lines.next().unwrap_or_default().trim();
    let is_starred = lines.clone().all(|line| line.trim().is_empty() || unstarred(line).is_some());
    let (mut rest, mut margin) = (Vec::new(), usize::MAX);
    for mut line in lines {
        if is_starred {
            line = unstarred(line).unwrap_or(line);
        }
        if !line.trim().is_empty() {
            margin = margin.min(line.len() - line.trim_start_matches([' ', '\t']).len());
        }
        rest.push(line);
    }
    let mut clean = format!(" {opening}");
    for line in &rest {
        clean.push_str("\n ");
        clean.push_str(line.get(margin..).unwrap_or_default());
    }
    let clean = clean.trim_end();
    clean.strip_prefix(" \n").unwrap_or(clean).to_owned()
}

fn unstarred(line: &str) -> Option<&str> {
    line.trim_start().strip_prefix('*')
}

#[cfg(test)]
mod tests {
    use super::strip_margin;

    #[test]
    fn stars_and_indentation_go_but_structure_stays() {
        for (comment, clean) in [
            ("\n * One.\n *\n * * bullet\n ", " One.\n \n * bullet"),
            (" One\n     * two.\n     ", " One\n two."),
            ("\n    One.\n\n        code\n    ", " One.\n \n     code"),
            ("\n    List:\n    * a\n    ", " List:\n * a"),
            ("\n", ""),
        ] {
            assert_eq!(strip_margin(comment), clean, "{comment:?}");
        }
    }
}

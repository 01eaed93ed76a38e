/// The comment's lines as `///` would give them: without stars, and indented by one space.
pub(super) fn strip_margin(text: &str) -> String {
    let mut lines = text.lines();
    let opening = lines.next().unwrap_or_default().trim();
    let rest: Vec<&str> = lines.collect();
    let filled = || rest.iter().filter(|line| !line.trim().is_empty());
    let starred = filled().all(|line| line.trim_start().starts_with('*'));
    let unstarred = |line: &'_ str| -> String {
        let bare = line.trim_start().strip_prefix('*').filter(|_| starred);
        bare.unwrap_or(line).to_owned()
    };
    let rest: Vec<String> = rest.iter().map(|line| unstarred(line)).collect();
    let margin = rest
        .iter()
        .filter(|line| !line.trim().is_empty())
        .map(|line| line.len() - line.trim_start_matches([' ', '\t']).len())
        .min()
        .unwrap_or(0);
    let mut clean = format!(" {opening}");
    for line in &rest {
        clean.push_str("\n ");
        clean.push_str(line.get(margin..).unwrap_or_default());
    }
    let clean = clean.trim_end();
    clean.strip_prefix(" \n").unwrap_or(clean).to_owned()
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

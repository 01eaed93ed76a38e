use std::sync::OnceLock;

use super::markdown;

/// Where `issue` leads: itself if it is a URL, or into `repository` if it is `123` or `#123`.
pub fn issue_url(issue: &str, repository: Option<&str>) -> Option<String> {
    let Some(number) = number(issue) else { return is_url(issue).then(|| issue.to_owned()) };
    // Every item of a crate asks about the same repository.
    static TRACKER: OnceLock<(String, Option<String>)> = OnceLock::new();
    let repository = repository?;
    let (first_asked, known) = TRACKER.get_or_init(|| (repository.to_owned(), tracker(repository)));
    let tracker = if first_asked == repository { known.clone() } else { tracker(repository) };
    Some(tracker? + number)
}

/// The start of the URL of each of `repository`'s issues.
fn tracker(repository: &str) -> Option<String> {
    let mut project = Some(repository.trim()).filter(|url| is_url(url))?;
    // A workspace member's `repository` often points into the tree.
    for subpage in ["/-/", "/tree/", "/blob/", "/src/branch/"] {
        let host_and_owner = project.splitn(5, '/').take(4).map(|part| part.len() + 1).sum();
        if let Some(at) = project.get(host_and_owner..).and_then(|rest| rest.find(subpage)) {
            project = &project[..host_and_owner + at];
        }
    }
    let project = project.trim_end_matches('/').trim_end_matches(".git");
    let is_gitlab = project.split('/').nth(2).is_some_and(|host| host.contains("gitlab"));
    Some(format!("{project}/{}issues/", if is_gitlab { "-/" } else { "" }))
}

/// A link where `issue` leads somewhere, or else text.
pub fn issue_markdown(issue: &str, repository: Option<&str>) -> String {
    match (number(issue), issue_url(issue, repository)) {
        (Some(number), Some(url)) => format!("[#{number}](<{url}>)"),
        (Some(number), None) => format!("\\#{number}"),
        (None, Some(url)) => format!("<{url}>"),
        (None, None) => markdown::text(issue),
    }
}

fn number(issue: &str) -> Option<&str> {
    let digits = issue.strip_prefix('#').unwrap_or(issue);
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
}

fn is_url(text: &str) -> bool {
    let is_legal = |it: char| !it.is_whitespace() && !it.is_control() && !"<>\"`\\|".contains(it);
    let rest = text.strip_prefix("https://").or_else(|| text.strip_prefix("http://"));
    rest.is_some_and(|rest| !rest.is_empty() && rest.chars().all(is_legal))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_link_into_the_repository() {
        for (repository, url) in [
            ("https://github.com/o/r", "https://github.com/o/r/issues/7"),
            ("https://github.com/o/r.git", "https://github.com/o/r/issues/7"),
            ("https://github.com/o/r/tree/main/sub/", "https://github.com/o/r/issues/7"),
            ("https://github.com/tree/tree", "https://github.com/tree/tree/issues/7"),
            ("https://gitlab.com/g/s/r/-/tree/main", "https://gitlab.com/g/s/r/-/issues/7"),
        ] {
            assert_eq!(issue_url("7", Some(repository)).unwrap(), url);
            assert_eq!(issue_markdown("#7", Some(repository)), format!("[#7](<{url}>)"));
        }
    }

    #[test]
    fn what_leads_nowhere_is_text() {
        assert_eq!(issue_markdown("7", None), r"\#7");
        assert_eq!(issue_markdown("7", Some("git@example.org:o/r")), r"\#7");
        assert_eq!(issue_markdown("javascript:alert(1)", None), "javascript:alert(1)");
        assert_eq!(issue_markdown("https://a.b/><i>", None), r"https\://a.b/\>\<i\>");
        assert_eq!(issue_markdown("https://a.b/c", None), "<https://a.b/c>");
    }
}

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
    let url = repository.trim().trim_start_matches("git+").split(['#', '?']).next()?;
    let (scheme, rest) = url.split_once("://").filter(|_| is_url(url))?;
    let mut segments: Vec<&str> = Vec::new();
    for segment in rest.split('/') {
        if !segment.is_empty() {
            segments.push(segment);
        }
    }
    let (authority, path) = segments.split_first()?;
    let host = authority.rsplit('@').next()?;
    let site = host.to_ascii_lowercase();
    let is_gitlab = site.contains("gitlab") || path.contains(&"-");
    // A workspace member's `repository` often points to a page inside the project.
    let subpages: &[&str] = match site.trim_start_matches("www.") {
        "github.com" | "codeberg.org" | "bitbucket.org" | "gitea.com" => {
            return Some(format!("{scheme}://{host}/{}/issues/", project(path.get(..2)?)));
        }
        // Its trackers are apart from its repositories, and need not have their names.
        "git.sr.ht" | "sr.ht" => return None,
        _ if path.contains(&"-") => &["-"],
        _ if is_gitlab => &["tree", "blob"],
        _ => &["tree", "blob", "src"],
    };
    let length = (2..path.len()).find(|at| subpages.contains(&path[*at])).unwrap_or(path.len());
    let issues = if is_gitlab { "-/issues" } else { "issues" };
    (length > 0).then(|| format!("{scheme}://{host}/{}/{issues}/", project(&path[..length])))
}

fn project(path: &[&str]) -> String {
    let path = path.join("/");
    path.strip_suffix(".git").unwrap_or(&path).to_owned()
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

/// The digits of `123` or `#123`.
pub(super) fn number(issue: &str) -> Option<&str> {
    let digits = issue.strip_prefix('#').unwrap_or(issue);
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
}

fn is_url(text: &str) -> bool {
    let is_legal = |letter: char| {
        !letter.is_whitespace() && !letter.is_control() && !"<>\"`\\|".contains(letter)
    };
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
            ("https://gitlab.com/g/src/tree/-/tree/a", "https://gitlab.com/g/src/tree/-/issues/7"),
            ("https://salsa.example/g/r/-/blob/a", "https://salsa.example/g/r/-/issues/7"),
            ("https://github.com/o/r#readme", "https://github.com/o/r/issues/7"),
            ("https://github.com/o/r/?tab=a/b#c", "https://github.com/o/r/issues/7"),
            ("git+https://me@github.com/o/r.git/sub", "https://github.com/o/r/issues/7"),
            ("https://codeberg.org/o/r/src/tag/v1/sub", "https://codeberg.org/o/r/issues/7"),
            ("https://bitbucket.org/o/r/src/master/sub/", "https://bitbucket.org/o/r/issues/7"),
            ("https://git.example:3000/o/r/src/commit/a", "https://git.example:3000/o/r/issues/7"),
        ] {
            assert_eq!(issue_url("7", Some(repository)).unwrap(), url);
            assert_eq!(issue_markdown("#7", Some(repository)), format!("[#7](<{url}>)"));
        }
    }

    #[test]
    fn what_leads_nowhere_is_text() {
        assert_eq!(issue_markdown("7", None), r"\#7");
        for repository in ["git@example.org:o/r", "https://git.sr.ht/~o/r", "https://github.com/o"]
        {
            assert_eq!(issue_markdown("7", Some(repository)), r"\#7");
        }
        assert_eq!(issue_markdown("javascript:alert(1)", None), "javascript:alert(1)");
        assert_eq!(issue_markdown("https://a.b/><i>", None), r"https\://a.b/\>\<i\>");
        assert_eq!(issue_markdown("https://a.b/c", None), "<https://a.b/c>");
    }
}

use std::fmt;
use std::process::Command;

use serde_json::Value;

/// One error or warning from the compiler.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// The library or binary that was being compiled.
    pub target: String,
    pub is_error: bool,
    pub message: String,
    pub rendered: String,
}

/// What a command did.
pub struct Outcome {
    pub code: Option<i32>,
    /// Without Cargo's JSON messages.
    pub stdout: String,
    pub stderr: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let mut outcome = Self {
            code: output.status.code(),
            stdout: String::new(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
            diagnostics: Vec::new(),
        };
        for line in String::from_utf8_lossy(&output.stdout).split_inclusive('\n') {
            if line.starts_with("{\"reason\":") {
                outcome.diagnostics.extend(Diagnostic::of(&serde_json::from_str(line).unwrap()));
            } else {
                outcome.stdout.push_str(line);
            }
        }
        outcome
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}\n{self}"))
    }

    pub fn of_target(&self, target: &str) -> Vec<&Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.target == target).collect()
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self}");
        self
    }

    /// Succeeded without a warning from the compiler.
    #[track_caller]
    pub fn is_clean(self) -> Self {
        assert!(self.diagnostics.is_empty(), "{self}");
        self.exits(0)
    }

    /// Every fragment is somewhere in the output.
    #[track_caller]
    pub fn says(self, fragments: &[&str]) -> Self {
        let output = self.to_string();
        for fragment in fragments {
            assert!(output.contains(fragment), "no {fragment:?} in:\n{output}");
        }
        self
    }

    #[track_caller]
    pub fn never_says(self, fragment: &str) -> Self {
        assert!(!self.to_string().contains(fragment), "{fragment:?} in:\n{self}");
        self
    }

    /// Failed with exactly `count` diagnostics, all errors.
    #[track_caller]
    pub fn fails_with(self, count: usize, fragments: &[&str]) -> Self {
        assert_eq!(self.diagnostics.len(), count, "{self}");
        assert!(self.diagnostics.iter().all(|diagnostic| diagnostic.is_error), "{self}");
        self.exits(101).says(fragments)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for diagnostic in &self.diagnostics {
            formatter.write_str(&diagnostic.rendered)?;
        }
        write!(formatter, "{}{}", self.stdout, self.stderr)
    }
}

impl Diagnostic {
    fn of(line: &Value) -> Option<Self> {
        let diagnostic = line.get("message")?;
        let level =
            diagnostic["level"].as_str().filter(|level| ["error", "warning"].contains(level))?;
        Some(Self {
            target: line["target"]["name"].as_str()?.to_owned(),
            is_error: level == "error",
            message: diagnostic["message"].as_str()?.to_owned(),
            rendered: diagnostic["rendered"].as_str()?.to_owned(),
        })
    }
}

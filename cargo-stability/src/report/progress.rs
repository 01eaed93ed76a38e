//! A line on standard error that says what a long step is doing. Only a terminal shows it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::terminal::printable;

const TEMPLATE: &str = "{spinner} {elapsed:>3} {prefix} {wide_msg}";
const REDRAW_EVERY: Duration = Duration::from_millis(120);

static IS_HIDDEN: AtomicBool = AtomicBool::new(false);

/// Shows no progress from now on, even on a terminal.
pub(crate) fn hide() {
    IS_HIDDEN.store(true, Ordering::Relaxed);
}

/// The line goes when this is dropped. Drop it before printing anything else.
pub(crate) struct Progress {
    line: ProgressBar,
}

impl Progress {
    pub(crate) fn start(step: &str) -> Self {
        let is_hidden = IS_HIDDEN.load(Ordering::Relaxed);
        let line = if is_hidden { ProgressBar::hidden() } else { ProgressBar::new_spinner() };
        if !line.is_hidden() {
            let style = ProgressStyle::with_template(TEMPLATE).expect("the template is valid");
            line.set_style(style.tick_chars(r"-\|/ "));
            line.enable_steady_tick(REDRAW_EVERY);
        }
        let progress = Self { line };
        progress.step(step);
        progress
    }

    /// Moves on to another step, such as "Documenting lib 1.2.0".
    pub(crate) fn step(&self, step: &str) {
        self.line.set_prefix(printable(step));
        self.line.set_message("");
    }

    /// Hides the line while `print` runs.
    pub(crate) fn pause(&self, print: impl FnOnce()) {
        self.line.suspend(print);
    }

    /// Says how far the step has come, such as which crate Cargo is compiling.
    pub(crate) fn detail(&self, detail: &str) {
        self.line.set_message(printable(detail));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.line.finish_and_clear();
    }
}

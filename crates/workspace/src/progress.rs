//! A progress bar on standard error, shown only on a terminal and only once work proves long.

use std::{
    io::{self, IsTerminal},
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const DELAY: Duration = Duration::from_millis(300);

/// Dropping it clears the bar.
pub struct Progress {
    total: u64,
    done: u64,
    show_from: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(total: usize) -> Progress {
        let show_from = (total > 1 && io::stderr().is_terminal()).then(|| Instant::now() + DELAY);
        Progress { total: total as u64, done: 0, show_from, bar: None }
    }

    pub fn advance(&mut self) {
        self.done += 1;
        if self.show_from.take_if(|it| Instant::now() >= *it).is_some() {
            let style = ProgressStyle::with_template("[{bar:40}] {pos}/{len}");
            let style = style.expect("the template is valid").progress_chars("=> ");
            let bar = ProgressBar::new(self.total).with_style(style);
            self.bar = Some(bar.with_finish(ProgressFinish::AndClear));
        }
        if let Some(bar) = &self.bar {
            bar.set_position(self.done);
        }
    }

    /// Hides the bar while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

//! Renders a failed run: the source line, and a call stack of bounded length.

use annotate_snippets::Level;
use ifj23_codegen::Location;
use ifj23_ide::execution::Crash;

use super::{Report, draw, headline};
use crate::terminal::{count, shorten};

const MAX_FRAMES: usize = 16;

impl Report<'_> {
    pub fn crash(&self, crash: &Crash<'_>, help: Option<&'static str>) -> String {
        let message = format!("{} (status {})", shorten(crash.reason), crash.status);
        let Some(innermost) = crash.stack.first() else { return headline(None, &message) };
        let excerpt = self.excerpt(Level::ERROR.primary_title(message), innermost.range, &[]);
        draw(excerpt.elements(help.map(|it| Level::HELP.message(it)))) + &self.call_stack(crash)
    }

    fn call_stack(&self, crash: &Crash<'_>) -> String {
        let mut out = String::from("call stack:\n");
        let mut runs = crash.stack.chunk_by(PartialEq::eq);
        for run in runs.by_ref().take(MAX_FRAMES) {
            let times =
                if run.len() > 1 { format!(", {} times", run.len()) } else { String::new() };
            out += &format!(
                "  {} at {}{times}\n",
                function(&run[0]),
                self.place(run[0].range.start())
            );
        }
        match runs.map(<[_]>::len).sum::<usize>() + crash.deeper {
            0 => out,
            more => format!("{out}  and {}\n", count(more, "more call")),
        }
    }
}

pub fn function(location: &Location<'_>) -> String {
    location.function.map_or_else(|| "the main body".to_owned(), |it| format!("`{}`", shorten(it)))
}

//! The memory of the watcher and of the language server, after few edits and after many.

use std::thread;

use anyhow::Result;

use super::{
    Bench, Section, corpus,
    lsp::Client,
    programs,
    report::{Target, megabytes},
    session::Session,
    watch::{Watcher, watch_file},
};

const FEW_EDITS: usize = 100;
const MANY_EDITS: usize = 10_000;
const FUNCTIONS: usize = 10;

/// Nothing is timed here and the watcher mostly debounces, so other untimed work runs alongside.
pub(super) fn over_edits(bench: &Bench) -> Result<()> {
    let text = &programs::large(FUNCTIONS, 1).text;
    thread::scope(|scope| {
        let watching = scope.spawn(|| {
            let (mut watcher, source) = watch_file(bench, "memory", text)?;
            let save = |it: &mut Watcher, text: &str| it.save(&source, text).map(drop);
            growth(bench, "watch", text, &mut watcher, save, |it| &it.session)
        });
        let mut client = Client::open(bench, text)?;
        growth(bench, "lsp", text, &mut client, Client::replace_text, |it| &it.session)?;
        if bench.is_selected(Section::Corpus) {
            corpus::write_all(bench)?;
        }
        watching.join().expect("the thread does not panic")
    })
}

fn growth<T>(
    bench: &Bench,
    name: &str,
    text: &str,
    subject: &mut T,
    apply: impl Fn(&mut T, &str) -> Result<()>,
    session: fn(&T) -> &Session,
) -> Result<()> {
    let mut memory_after = |edits: std::ops::Range<usize>| {
        for edit in edits {
            apply(subject, &edited(text, edit))?;
        }
        session(subject).resident_memory()
    };
    let Some((early, late)) = memory_after(0..FEW_EDITS)?.zip(memory_after(FEW_EDITS..MANY_EDITS)?)
    else {
        bench.report.figure(name, "not measured on this system");
        return Ok(());
    };
    let (early, late) = (megabytes(early), megabytes(late));
    let figure = format!("{late:.1} MB, after {FEW_EDITS} {early:.1} MB");
    bench.report.judge(name, figure, late / early, "times as much", Target::AtMost(1.2));
    Ok(())
}

/// A text that no other edit gives, with a new name for a function and a local, and a new number.
fn edited(text: &str, edit: usize) -> String {
    let function = format!("stage{}(", edit % FUNCTIONS);
    text.replace(&function, &format!("renamed{edit}("))
        .replacen("grown", &format!("grown{edit}"), 3)
        .replacen("round = 0", &format!("round = {edit}"), 1)
}

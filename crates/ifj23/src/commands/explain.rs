//! `ifj23 explain`: what a diagnostic's code means, with a wrong and a right example.

use ifj23_semantics::diagnostics::{Code, Explanation, Severity};
use ifj23_workspace::{
    error::{Error, Result},
    terminal,
};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A code such as E0701; without one, all are listed
    code: Option<String>,
}

pub(crate) fn run(args: Args) -> Result<u8> {
    let text = match args.code {
        None => Code::ALL.iter().map(|it| format!("{it}  {}\n", it.explanation().title)).collect(),
        Some(id) => explain(find(&id)?),
    };
    terminal::print(&text).map(|()| 0)
}

fn find(id: &str) -> Result<Code> {
    Code::from_id(id).or_else(|| Code::from_id(&format!("E{id:0>4}"))).ok_or_else(|| {
        Error::Message(format!("there is no code `{id}`; `ifj23 explain` lists them all"))
    })
}

fn explain(code: Code) -> String {
    let Explanation { title, text, wrong, right } = code.explanation();
    let effect = match code.severity() {
        Severity::Error => format!("The exit status is {}.", code.status()),
        Severity::Warning => "A warning does not change the exit status.".to_owned(),
    };
    let (text, wrong, right) = (text.trim(), indent(wrong), indent(right));
    format!("{code}: {title}\n\n{text}\n\n{effect}\n\nWrong:\n\n{wrong}\nRight:\n\n{right}")
}

fn indent(example: &str) -> String {
    example.lines().map(|line| format!("    {line}").trim_end().to_owned() + "\n").collect()
}

//! Reads the cases out of a shell script, as data. The script is never run.
//!
//! ```sh
//! execTest "Title" "input/a.swift" "output/a.txt" 7 "input/stdin.txt"
//! ```

use crate::case::Leniency;

const COMMAND: &str = "execTest";

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Script {
    pub(super) calls: Vec<Call>,
    /// The lines with a call that only a shell could understand, such as one with a variable.
    pub(super) unclear: Vec<usize>,
    /// What the script's own `diff` lets pass. Its expected outputs rely on that.
    pub(super) leniency: Leniency,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Call {
    pub(super) line: usize,
    pub(super) title: String,
    pub(super) source: String,
    pub(super) output: Option<String>,
    pub(super) status: u8,
    pub(super) input: Option<String>,
}

impl Script {
    pub(super) fn parse(text: &str) -> Script {
        let mut script = Script::default();
        if !text.contains(COMMAND) {
            return script;
        }
        for (number, line) in logical_lines(text) {
            if line.starts_with('#') {
                continue;
            }
            match arguments(&line) {
                Some(arguments) => match Call::parse(number, arguments) {
                    Some(call) if line.starts_with(COMMAND) => script.calls.push(call),
                    _ => script.unclear.push(number),
                },
                None => script.leniency = script.leniency.max(leniency_of_diff(&line)),
            }
        }
        script
    }
}

/// Trimmed lines with their numbers. A backslash at the end joins a line to the next.
fn logical_lines(text: &str) -> Vec<(usize, String)> {
    let (mut lines, mut is_continued) = (Vec::<(usize, String)>::new(), false);
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        let head = line.strip_suffix('\\').filter(|_| !line.starts_with('#'));
        match lines.last_mut() {
            Some((_, last)) if is_continued => last.extend([" ", head.unwrap_or(line)]),
            _ => lines.push((number, head.unwrap_or(line).to_owned())),
        }
        is_continued = head.is_some();
    }
    lines
}

/// What follows the command in a line that calls it. The function's definition is no call.
fn arguments(line: &str) -> Option<&str> {
    let (before, after) = line.split_once(COMMAND)?;
    let is_word =
        after.starts_with([' ', '\t']) && !before.ends_with(|it: char| it.is_alphanumeric());
    let is_definition = after.trim_start().starts_with(['(', '{']);
    let is_mentioned =
        before.contains('#') || before.starts_with("echo") || before.starts_with("printf");
    (is_word && !is_definition && !is_mentioned).then_some(after)
}

impl Call {
    fn parse(line: usize, arguments: &str) -> Option<Call> {
        let words = shlex::split(arguments.trim_end_matches(';'))?;
        let [title, source, output, status, rest @ ..] = &words[..] else { return None };
        let needs_shell = |it: &String| it.contains(['$', '`', '*', '<', '>', '|', '&', ';']);
        if rest.len() > 1 || source.is_empty() || words[1..].iter().any(needs_shell) {
            return None;
        }
        let given = |it: &String| (!it.is_empty()).then(|| it.clone());
        let (output, input) = (given(output), rest.first().and_then(given));
        let status = status.parse().ok()?;
        Some(Call { line, title: title.clone(), source: source.clone(), output, status, input })
    }
}

fn leniency_of_diff(line: &str) -> Leniency {
    let words = line.split(|it: char| it.is_whitespace() || matches!(it, '(' | '`' | '"'));
    let flags = words.skip_while(|&it| it != "diff").skip(1).take_while(|it| it.starts_with('-'));
    let of_flag = |flag: &str| match flag.strip_prefix("--") {
        Some("ignore-blank-lines") => Leniency::BlankLines,
        Some("ignore-trailing-space" | "ignore-space-change" | "ignore-all-space") => {
            Leniency::TrailingWhitespace
        }
        None if flag.contains('B') => Leniency::BlankLines,
        None if flag.contains(['Z', 'b', 'w']) => Leniency::TrailingWhitespace,
        _ => Leniency::None,
    };
    flags.map(of_flag).max().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn calls_are_read_and_the_rest_is_not() {
        let script = Script::parse(
            "execTest () {\r\n\
               if [ -z \"$(diff --ignore-trailing-space got $3)\" ]; then :; fi\r\n\
             }\r\n\
             # execTest \"Off\" a b 0\r\n\
             execTest \"It's $5 \\\"each\\\"\" 'in put/a.swift' \\\r\n\
                 out/a.txt 7 in/b.swift # a note\r\n\
             execTest Variable \"$dir/a.swift\" out/a.txt 0\r\n\
             for f in a b; do execTest Loop a b 0; done\r\n\
             execTest Short a.swift\r\n",
        );
        let call = Call {
            line: 5,
            title: "It's $5 \"each\"".into(),
            source: "in put/a.swift".into(),
            output: Some("out/a.txt".into()),
            status: 7,
            input: Some("in/b.swift".into()),
        };
        let leniency = Leniency::TrailingWhitespace;
        assert_eq!(script, Script { calls: vec![call], unclear: vec![7, 8, 9], leniency });
    }
}

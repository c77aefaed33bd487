//! Finding and running cases in each layout. A suite is one flat folder, which is the worst case.

use std::{
    fs,
    io::Write,
    ops::Range,
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Context, Result, ensure};

use super::{
    Bench,
    measure::{Job, median},
    report::Time,
};
use crate::binary::parse_tally;

const MEDIUM: u32 = 10_000;
const LARGE: u32 = 100_000;
const ROUNDS: usize = 3;

/// In each text, `#` stands for the case's number and `@` for its status.
struct Layout {
    name: &'static str,
    source: &'static str,
    output: &'static str,
    /// A file that says the status, and the line that each case adds to it.
    status: Option<(&'static str, &'static str)>,
    config: Option<&'static str>,
}

const SIDE_BY_SIDE: Layout = Layout {
    name: "side by side",
    source: "t#.swift",
    output: "t#.out",
    status: Some(("t#.rc", "@")),
    config: None,
};

const SIBLINGS: &str = r#"
[[layout]]
source = "compile/{name}.swift"
output = "run/{name}.stdout"
status = "expected/{name}.exit"
"#;

const LAYOUTS: [Layout; 6] = [
    SIDE_BY_SIDE,
    Layout {
        name: "a folder for each",
        source: "t#/prog",
        output: "t#/out",
        status: Some(("t#/return", "@")),
        config: None,
    },
    Layout {
        name: "source in .in",
        source: "t#.in",
        status: Some(("t#.expected", "@")),
        ..SIDE_BY_SIDE
    },
    Layout {
        name: "status in name",
        source: "test_@_t#.swift",
        output: "test_@_t#.out",
        status: None,
        config: None,
    },
    Layout {
        name: "script",
        source: "input/t#.swift",
        output: "output/t#.txt",
        status: Some(("test.sh", r#"execTest "Case #" "input/t#.swift" "output/t#.txt" @"#)),
        config: None,
    },
    Layout {
        name: "ifj23.toml",
        source: "compile/t#.swift",
        output: "run/t#.stdout",
        status: Some(("expected/t#.exit", "@")),
        config: Some(SIBLINGS),
    },
];

pub(super) fn tenfold(bench: &Bench) -> Result<()> {
    let whole = [PathBuf::from(".")];
    for layout in &LAYOUTS {
        let suite = bench.path("layout");
        if let Some(config) = layout.config {
            append(&suite.join("ifj23.toml"), config)?;
        }
        layout.add_cases(&suite, 0..MEDIUM)?;
        let medium = test(bench, &suite, &whole, MEDIUM)?;
        bench.report.figure(&format!("{}, {MEDIUM} cases", layout.name), Time(medium));
        let name = format!("{}, as `suite/*`", layout.name);
        let entries = fs::read_dir(&suite)?.map(|it| Ok(it?.file_name().into()));
        let mut entries = entries.collect::<Result<Vec<PathBuf>>>()?;
        entries.retain(|it| !it.ends_with("ifj23.toml"));
        entries.sort();
        bench.report.figure(&name, Time(test(bench, &suite, &entries, MEDIUM)?));
        layout.add_cases(&suite, MEDIUM..LARGE)?;
        let (name, large) =
            (format!("{}, {LARGE} cases", layout.name), test(bench, &suite, &whole, LARGE)?);
        bench.report.longer(&name, large, ("a tenth", medium), 12.0);
        fs::remove_dir_all(suite)?;
    }
    Ok(())
}

impl Layout {
    /// Every fourth case has a type error.
    fn add_cases(&self, suite: &Path, numbers: Range<u32>) -> Result<()> {
        for number in numbers {
            let (source, output, status) = match number % 4 {
                0 => ("let a: String = #\n", "", "7"),
                _ => ("let a = #\nwrite(a)\n", "#", "0"),
            };
            let fill = |text: &str| text.replace('#', &number.to_string()).replace('@', status);
            append(&suite.join(fill(self.source)), &fill(source))?;
            append(&suite.join(fill(self.output)), &fill(output))?;
            if let Some((file, line)) = self.status {
                append(&suite.join(fill(file)), &(fill(line) + "\n"))?;
            }
        }
        Ok(())
    }
}

fn append(path: &Path, text: &str) -> Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    let file = fs::File::options().create(true).append(true).open(path);
    file.and_then(|mut it| it.write_all(text.as_bytes()))
        .with_context(|| format!("cannot write {}", path.display()))
}

/// Under `--strict`, a case whose expectation was not found fails the run.
fn test(bench: &Bench, suite: &Path, paths: &[PathBuf], cases: u32) -> Result<Duration> {
    let mut command = bench.ifj23(&[&"test", &"--no-cache", &"--strict"]);
    command.args(paths).current_dir(suite);
    let mut job = Job::new(command);
    let run = |_| {
        let sample = job.run()?;
        ensure!(parse_tally(&sample.stdout) == Some((cases as usize, 0)), "{:.500}", sample.stdout);
        Ok(sample.time)
    };
    Ok(median((0..ROUNDS).map(run).collect::<Result<_>>()?))
}

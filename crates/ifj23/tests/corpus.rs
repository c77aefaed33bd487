//! `ifj23 test` and `ifj23 generate`, end to end.

#[path = "corpus"]
mod corpus {
    mod cache;
    mod cases;
    mod generate;
    #[cfg(unix)]
    mod outside;
    mod reports;
}

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use expect_test::Expect;
use tempfile::TempDir;

const IFJ23: &str = env!("CARGO_BIN_EXE_ifj23");

/// A working folder with a cache of its own.
struct Corpus(TempDir);

impl Corpus {
    fn new(files: &[(&str, &str)]) -> Corpus {
        let corpus = Corpus(TempDir::new().unwrap());
        for (name, text) in files {
            corpus.write(name, text);
        }
        corpus
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.path(name)).ok()
    }

    /// `line` is split as a shell would.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(IFJ23);
        command.args(shlex::split(line).unwrap()).current_dir(self.0.path());
        command.env("XDG_CACHE_HOME", self.path(".cache")).env_remove("CLICOLOR_FORCE");
        command
    }

    /// Standard error, standard output, and the status unless it is 0.
    fn run(&self, line: &str) -> String {
        let output = self.command(line).output().unwrap();
        let text = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
        let text = if cfg!(windows) { text.replace('\\', "/") } else { text };
        match output.status.code().unwrap() {
            0 => text,
            status => format!("{text}[status {status}]\n"),
        }
    }

    fn check(&self, line: &str, expected: Expect) {
        expected.assert_eq(&self.run(line));
    }
}

//! Where results go, and the two things that must not happen there: a lost source, or a clash.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use ifj23_codegen::Program;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    error::{Error, Result},
    files::{self, FileId, Found, sniff},
};

/// Writes the code of `source` to `output`, unless a source is there.
pub fn write(source: &Path, output: &Path, program: &Program) -> Result<()> {
    spare_sources(output, [source])?;
    // A source may have any name, and be reached by any link. A stream is only added to.
    if !files::is_stream(output) && sniff::looks_like_a_program(&sniff::read_start(output)) {
        return Err(is_a_source(output));
    }
    files::write_if_changed(output, program.pieces().map(str::as_bytes)).map(drop)
}

/// Fails if `output` leads to a file that is named like a source, or is one of the `named` ones.
pub fn spare_sources<'a>(output: &Path, named: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    let Ok(real) = fs::canonicalize(output) else { return Ok(()) };
    let id = FileId::of(&real);
    let is_named = named.into_iter().any(|it| FileId::of(it) == id);
    let names = [output, &real];
    let is_case_source = names.into_iter().any(is_named_like_a_case) && !holds_code(output);
    if is_named || is_case_source || names.into_iter().any(files::is_source) {
        return Err(is_a_source(output));
    }
    Ok(())
}

pub fn holds_code(path: &Path) -> bool {
    sniff::looks_like_code(&sniff::read_start(path))
}

/// The names that only test suites give their sources.
fn is_named_like_a_case(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    path.ends_with("prog")
        || ["zig", "wren", "sample"].iter().any(|it| extension.eq_ignore_ascii_case(it))
}

pub fn clash(source: &Path, rival: &Path, output: &Path) -> Error {
    let (source, rival, output) = (source.display(), rival.display(), output.display());
    Error::Message(format!("`{source}` and `{rival}` both map to `{output}`"))
}

pub fn is_a_source(output: &Path) -> Error {
    Error::io("write", output)(io::Error::other("it is a source"))
}

/// A folder that mirrors the sources as `NAME.code`.
pub struct OutDir {
    folder: PathBuf,
    /// The sources that map to each output. Only one that is alone there is written.
    claims: FxHashMap<PathBuf, Vec<PathBuf>>,
    /// The real paths of the sources whose names do not give them away.
    protected: FxHashSet<PathBuf>,
}

impl OutDir {
    pub fn new(folder: PathBuf) -> OutDir {
        OutDir { folder, claims: FxHashMap::default(), protected: FxHashSet::default() }
    }

    pub fn claim(&mut self, source: &Found) {
        if !files::is_source(&source.path) {
            self.protected.extend(fs::canonicalize(&source.path));
        }
        self.claims.entry(key(source)).or_default().push(source.path.clone());
    }

    /// The sources that map to the same output as `source`.
    pub fn rivals(&self, source: &Found) -> impl Iterator<Item = &PathBuf> {
        self.claims.get(&key(source)).into_iter().flatten().filter(|it| **it != source.path)
    }

    pub fn write(&self, source: &Found, program: &Program) -> Result<()> {
        let output = self.output(source)?;
        if let Some(rival) = self.rivals(source).next() {
            return Err(clash(&source.path, rival, &output));
        }
        write(&source.path, &output, program)
    }

    pub fn has_output(&self, source: &Found) -> bool {
        self.output(source).is_ok_and(|it| it.is_file())
    }

    /// Forgets a deleted source, and deletes its output.
    pub fn release(&mut self, source: &Found) -> Result<()> {
        let claims = self.claims.entry(key(source)).or_default();
        claims.retain(|it| *it != source.path);
        if claims.is_empty() {
            self.claims.remove(&key(source));
        }
        let output = self.output(source)?;
        match fs::remove_file(&output) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            removed => removed.map_err(Error::io("remove", &output)),
        }
    }

    fn output(&self, source: &Found) -> Result<PathBuf> {
        let output = self.folder.join(source.relative.with_extension("code"));
        let is_protected =
            || fs::canonicalize(&output).is_ok_and(|it| self.protected.contains(&it));
        if !self.protected.is_empty() && is_protected() {
            return Err(is_a_source(&output));
        }
        Ok(output)
    }
}

fn key(source: &Found) -> PathBuf {
    let key = source.relative.with_extension("code");
    // Their usual file systems ignore letter case.
    if cfg!(any(windows, target_os = "macos")) {
        key.to_string_lossy().to_lowercase().into()
    } else {
        key
    }
}

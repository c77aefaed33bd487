//! A case: a source, and the files that say what it reads and what it must do.

use std::{
    borrow::Cow,
    fmt,
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use ifj23_workspace::{
    error::{Error, Result},
    source,
    terminal::printable,
};
use serde::Serialize;

use crate::{options::CaseOptions, side_file};

/// It knows which of its files existed when it was found, so running it opens no others.
#[derive(Debug, Clone, PartialEq)]
pub struct Case {
    pub(crate) source: PathBuf,
    pub(crate) input: Option<PathBuf>,
    /// `None` if the layout has no place for it.
    pub(crate) output: Option<Place>,
    pub(crate) status: Status,
    pub(crate) layout: LayoutKind,
    pub(crate) script_line: Option<Box<ScriptLine>>,
    pub(crate) options: CaseOptions,
    /// It is in the language of another year of the course.
    pub(crate) is_foreign: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Place {
    File(PathBuf),
    /// Where `--bless` would make the file.
    Vacant(PathBuf),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Status {
    In(Place),
    /// By the source's name, a script or an `ifj23.toml`.
    Fixed(u8),
    Absent,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum LayoutKind {
    Folder,
    SideBySide,
    SourceInIn,
    StatusInName,
    Script,
    Configured,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct ScriptLine {
    pub(crate) script: Arc<Path>,
    pub(crate) number: usize,
    pub(crate) title: String,
    pub(crate) leniency: Leniency,
}

/// How far an output may be from the expected one. Each includes those before it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Leniency {
    #[default]
    None,
    TrailingWhitespace,
    BlankLines,
}

/// What a case's files hold, undecoded.
pub(crate) struct Contents {
    pub(crate) source: Vec<u8>,
    pub(crate) input: Option<Vec<u8>>,
    pub(crate) output: Option<Vec<u8>>,
    pub(crate) status: Option<Vec<u8>>,
}

/// The statuses that a case allows: at least one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Statuses(Vec<u8>);

impl Case {
    /// With no other file.
    pub(crate) fn new(source: PathBuf, layout: LayoutKind) -> Case {
        let (input, output, script_line, options) = Default::default();
        Case {
            source,
            input,
            output,
            status: Status::Absent,
            layout,
            script_line,
            options,
            is_foreign: false,
        }
    }

    pub fn source(&self) -> &Path {
        &self.source
    }

    /// What reports call it: its folder, if that is the case, or else its source.
    pub fn name(&self) -> &Path {
        match self.source.parent() {
            Some(folder) if self.layout == LayoutKind::Folder && folder.file_name().is_some() => {
                folder
            }
            _ => &self.source,
        }
    }

    /// Its name, safe to show, and unique even where a script lists a source twice.
    pub fn label(&self) -> String {
        let name = self.name().display();
        let label = match &self.script_line {
            Some(line) => format!("{name} ({}:{})", line.script.display(), line.number),
            None => name.to_string(),
        };
        printable(&label).into_owned()
    }

    /// The title that its script gives it.
    pub fn title(&self) -> Option<&str> {
        self.script_line.as_ref().map(|it| &*it.title)
    }

    pub fn options(&self) -> CaseOptions {
        self.options
    }

    /// Whether it says anything beyond the default, that the status is 0.
    pub fn has_expectation(&self) -> bool {
        self.output_file().is_some()
            || self.status_file().is_some()
            || self.fixed_status().is_some()
    }

    /// Every file that it is read from.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let script = self.script_line.as_ref().map(|it| &*it.script);
        [Some(self.source()), self.input.as_deref(), self.output_file(), self.status_file(), script]
            .into_iter()
            .flatten()
    }

    /// What cases are sorted and told apart by: the source, or the script and the line.
    pub(crate) fn position(&self) -> (&Path, usize) {
        self.script_line.as_ref().map_or((&self.source, 0), |it| (&it.script, it.number))
    }

    pub(crate) fn output_file(&self) -> Option<&Path> {
        self.output.as_ref()?.file()
    }

    pub(crate) fn status_file(&self) -> Option<&Path> {
        if let Status::In(place) = &self.status { place.file() } else { None }
    }

    pub(crate) fn fixed_status(&self) -> Option<u8> {
        if let Status::Fixed(status) = self.status { Some(status) } else { None }
    }

    pub(crate) fn leniency(&self) -> Leniency {
        let of_script = self.script_line.as_ref().map_or(Leniency::None, |it| it.leniency);
        match self.options.ignore_trailing_whitespace {
            Some(true) => of_script.max(Leniency::TrailingWhitespace),
            Some(false) => Leniency::None,
            None => of_script,
        }
    }

    pub(crate) fn read(&self) -> Result<Contents> {
        if self.script_line.is_some() {
            self.files().try_for_each(|it| refuse_special(it).map_err(Error::io("read", it)))?;
        }
        Ok(Contents {
            source: source::read_bytes(&self.source)?,
            input: read_side_file(self.input.as_deref())?,
            output: read_side_file(self.output_file())?,
            status: read_side_file(self.status_file())?,
        })
    }

    pub(crate) fn read_statuses(&self) -> Result<Statuses> {
        self.statuses(read_side_file(self.status_file())?.as_deref())
    }

    /// `file` is what its status file holds.
    pub(crate) fn statuses(&self, file: Option<&[u8]>) -> Result<Statuses> {
        let (Some(bytes), Some(path)) = (file, self.status_file()) else {
            return Ok(self.fixed_status().unwrap_or(0).into());
        };
        let text = side_file::text(bytes);
        Statuses::parse(side_file::split_first_line(text.trim_start()).0).ok_or_else(|| {
            Error::Message(format!(
                "`{}` does not start with a status from 0 to 255",
                path.display()
            ))
        })
    }
}

impl Contents {
    /// The input as the program gets it: without a byte-order mark, and not in UTF-16.
    pub(crate) fn input(&self) -> Cow<'_, [u8]> {
        side_file::clean(self.input.as_deref().unwrap_or_default())
    }
}

impl Place {
    pub(crate) fn path(&self) -> &Path {
        let (Place::File(path) | Place::Vacant(path)) = self;
        path
    }

    pub(crate) fn file(&self) -> Option<&Path> {
        if let Place::File(path) = self { Some(path) } else { None }
    }

    pub(crate) fn into_file(self) -> Option<PathBuf> {
        if let Place::File(path) = self { Some(path) } else { None }
    }
}

impl fmt::Display for LayoutKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            LayoutKind::Folder => "a folder for each case",
            LayoutKind::SideBySide => "side by side",
            LayoutKind::SourceInIn => "the source in .in",
            LayoutKind::StatusInName => "the status in the name",
            LayoutKind::Script => "a script of execTest lines",
            LayoutKind::Configured => "from ifj23.toml",
        })
    }
}

impl Statuses {
    /// Such as `7` or `9 | 5`. Nothing at all means 0.
    fn parse(text: &str) -> Option<Statuses> {
        if text.trim().is_empty() {
            return Some(0.into());
        }
        text.split('|').map(|it| it.trim().parse().ok()).collect::<Option<_>>().map(Statuses)
    }

    /// For a file that must hold nothing else.
    pub(crate) fn parse_whole(bytes: &[u8]) -> Option<Statuses> {
        Statuses::parse(&side_file::text(bytes))
    }

    pub(crate) fn first(&self) -> u8 {
        self.0[0]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = u8> {
        self.0.iter().copied()
    }

    pub(crate) fn allow(&self, status: u8) -> bool {
        self.0.contains(&status)
    }
}

impl From<u8> for Statuses {
    fn from(status: u8) -> Statuses {
        Statuses(vec![status])
    }
}

impl fmt::Display for Statuses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.iter().map(|it| it.to_string()).collect::<Vec<_>>().join(" or "))
    }
}

/// A script may name any path, and opening a pipe would block for ever.
fn refuse_special(path: &Path) -> io::Result<()> {
    if fs::metadata(path)?.is_file() || path == Path::new("/dev/null") {
        return Ok(());
    }
    Err(io::Error::other("it is not a regular file"))
}

/// Stops at the length that the file had when opened, which saves a read and bounds a device.
fn read_side_file(path: Option<&Path>) -> Result<Option<Vec<u8>>> {
    let read = |path| -> io::Result<_> {
        let file = File::open(path)?;
        let len = file.metadata()?.len();
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(usize::try_from(len).unwrap_or(usize::MAX))?;
        file.take(len).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    path.map(|it| read(it).map_err(Error::io("read", it))).transpose()
}

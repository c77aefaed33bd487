//! Finds a suite's scripts, and makes a case of each call in them.

use std::{
    path::{Path, PathBuf},
    rc::Rc,
    sync::Arc,
};

use bstr::ByteSlice;
use ifj23_workspace::source::Source;

use super::{
    detect,
    listing::{self, Claim, Describer, File, Listing, Listings},
    script::{Call, Script},
    search::Suite,
    warnings::Concern,
};
use crate::case::{Case, LayoutKind, Leniency, Place, ScriptLine, Status};

/// How far above a named folder a script may be: `test.sh` lists `input/lexer/a.swift`.
const LEVELS_ABOVE: usize = 2;

/// The folders above `root` that may hold its script.
pub(super) fn folders_above(root: &Listing, listings: &mut Listings) -> Vec<Rc<Listing>> {
    listing::ancestors(root).take(LEVELS_ABOVE).map(|it| listings.at(it)).collect()
}

/// The cases of the scripts in `folder`. Those whose source is not in a `wanted` folder are
/// bystanders. Ignore files do not hide them, since the script names each.
pub(super) fn cases(
    folder: &Rc<Listing>,
    wanted: impl Fn(&Listing) -> bool,
    listings: &mut Listings,
    suite: &mut Suite,
) -> Vec<Case> {
    let mut cases = Vec::new();
    for file in
        folder.unclaimed().filter(|it| it.stem_and_extension().1.eq_ignore_ascii_case(b"sh"))
    {
        let path = folder.path_of(file);
        let Ok(source) = Source::read(&path) else { continue };
        let Script { calls, unclear, leniency } = Script::parse(&source.text);
        let base = working_folder(folder, &calls, listings);
        let (script, before) = (Arc::<Path>::from(&*path), cases.len());
        for call in calls {
            let mut reader = Reader { base: &base, listings };
            let (case, home) = reader.case(call, script.clone(), leniency);
            if wanted(folder) || wanted(&home) { &mut cases } else { &mut suite.bystanders }
                .push(case);
        }
        if wanted(folder) || cases.len() > before {
            for line in unclear {
                suite
                    .warnings
                    .add(Concern::UnclearLine, format!("{}:{line}", path.display()).as_ref());
            }
            if leniency != Leniency::None && cases.len() > before {
                suite.warnings.add(Concern::LenientScript, &path);
            }
            suite.evidence.push(path);
        }
    }
    cases
}

/// A script is run from its own folder, or else from the one above.
fn working_folder(folder: &Rc<Listing>, calls: &[Call], listings: &mut Listings) -> Rc<Listing> {
    let has_sources = |base: &Path| calls.iter().any(|it| base.join(&it.source).is_file());
    if calls.is_empty() || has_sources(&folder.path) {
        return folder.clone();
    }
    let above = listing::ancestors(folder).next().filter(|it| has_sources(it));
    above.map_or_else(|| folder.clone(), |it| listings.at(it))
}

struct Reader<'a> {
    base: &'a Rc<Listing>,
    listings: &'a mut Listings,
}

impl Reader<'_> {
    /// The case, and the folder of its source.
    fn case(&mut self, call: Call, script: Arc<Path>, leniency: Leniency) -> (Case, Rc<Listing>) {
        let (home, source, file) = self.claim(&call.source, Claim::Source);
        let input = call.input.map(|it| self.claim(&it, Claim::Other).1);
        // A missing output fails the case, unless the program is to be rejected and so has none.
        let is_rejected = (1..=9).contains(&call.status);
        let output = call.output.and_then(|it| {
            let (_, path, file) = self.claim(&it, Claim::Other);
            (file.is_some() || !is_rejected).then_some(Place::File(path))
        });
        let case = Case {
            input,
            output,
            status: Status::Fixed(call.status),
            is_foreign: file.is_some_and(|it| detect::is_other_year(&it)),
            script_line: Some(Box::new(ScriptLine {
                script,
                number: call.line,
                title: call.title,
                leniency,
            })),
            ..Case::new(source, LayoutKind::Script)
        };
        (case, home)
    }

    fn claim(&mut self, relative: &str, claim: Claim) -> (Rc<Listing>, PathBuf, Option<Rc<File>>) {
        let (folder, name) =
            self.listings.split(self.base, relative.trim_start_matches("./").as_bytes());
        // Scripts written on macOS or Windows get away with the wrong letter case.
        let file = folder.file(name, name.len()).cloned();
        let path = match &file {
            Some(file) => {
                folder.described_by.set(Some(Describer::Script));
                if file.claim.get() != Some(Claim::Source) {
                    file.claim.set(Some(claim));
                }
                folder.path_of(file)
            }
            None => folder.path.join(name.to_os_str_lossy()),
        };
        (folder, path, file)
    }
}

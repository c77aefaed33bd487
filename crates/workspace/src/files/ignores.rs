//! The rules of `.gitignore` and `.ignore` files. As in git, they end at a repository's root.

use std::{env, path::Path, rc::Rc};

use ignore::{
    Match,
    gitignore::{Gitignore, GitignoreBuilder},
};

const REPOSITORY: &str = ".git";

/// A folder's files of rules, each with the entry that leads to it. A later one wins.
const RULE_FILES: [(&str, &str); 3] =
    [(REPOSITORY, ".git/info/exclude"), (".gitignore", ".gitignore"), (".ignore", ".ignore")];

/// The rules that hold in one folder, the outermost first.
#[derive(Clone, Default)]
pub(super) struct Rules(Vec<Rc<Gitignore>>);

impl Rules {
    /// The rules that the absolute path `folder` inherits.
    pub(super) fn above(folder: &Path) -> Rules {
        let is_in_repository = folder.ancestors().any(|it| it.join(REPOSITORY).exists());
        // With no repository to say where the project ends, it ends below the home folder.
        let home = env::home_dir().and_then(|it| it.canonicalize().ok());
        let counts = |it: &&Path| is_in_repository || Some(*it) != home.as_deref();
        let ancestors: Vec<_> = folder.ancestors().take_while(counts).skip(1).collect();
        let enter = |rules: Rules, it: &&Path| rules.enter(it, |name| it.join(name).exists());
        ancestors.iter().rev().fold(Rules::default(), enter)
    }

    /// The rules in `folder`, if these are its parent's. `has` tells whether it has an entry.
    pub(super) fn enter(&self, folder: &Path, has: impl Fn(&str) -> bool) -> Rules {
        let mut rules = if has(REPOSITORY) { Rules::default() } else { self.clone() };
        let files = RULE_FILES.iter().filter(|it| has(it.0)).map(|it| folder.join(it.1));
        let files: Vec<_> = files.filter(|it| it.is_file()).collect();
        if !files.is_empty() {
            let mut builder = GitignoreBuilder::new(folder);
            for file in files {
                // A line with a mistake ignores nothing, and the others still hold.
                _ = builder.add(file);
            }
            rules.0.extend(builder.build().map(Rc::new));
        }
        rules
    }

    pub(super) fn judge(&self, folder: &Path, name: &Path, is_folder: bool) -> Match<()> {
        if self.0.is_empty() {
            return Match::None;
        }
        let path = folder.join(name);
        let mut verdicts = self.0.iter().rev().map(|it| it.matched(&path, is_folder).map(drop));
        verdicts.find(|it| !it.is_none()).unwrap_or(Match::None)
    }
}

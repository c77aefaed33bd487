//! Completion. A file can define thousands of names, so they are filtered and ranked as bare
//! references, and only the best are described.

mod context;
mod render;

use ifj23_semantics::{Callee, Db, File, Item, Name, Signature, Ty, body::BindingId};
use ifj23_syntax::{
    Extension, ItemKind,
    SyntaxKind::{self, *},
    SyntaxNode, comment_kind,
};
use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use self::context::{Context, Expected};
use crate::{
    callables::callables, comments::loose_comment_at, cursor::Cursor, signature_help::OpenCall,
};

const MAX_COMPLETIONS: usize = 100;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Completions {
    /// What each completion replaces: the word up to the cursor.
    pub range: TextRange,
    /// The best first.
    pub list: Vec<Completion>,
    /// More would match, so ask again after the next letter.
    pub is_incomplete: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: Option<String>,
    pub documentation: Option<String>,
    pub text: String,
    /// Better than `text`, for an editor that knows placeholders such as `${1:name}`.
    pub snippet: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CompletionKind {
    Variable,
    Constant,
    Field,
    Function,
    Struct,
    Label,
    Keyword,
}

pub fn completions(db: &dyn Db, file: File, offset: TextSize) -> Option<Completions> {
    if let Some(comment) = loose_comment_at(db, file, offset)
        && (offset < comment.end() || comment_kind(&file.text(db)[comment]) == LINE_COMMENT)
    {
        return None;
    }
    let cx = Context::new(Cursor::in_file(db, file, offset), &file.text(db)[..offset.into()])?;
    let call = (cx.expected == Expected::Argument).then(|| OpenCall::around(cx.cursor)).flatten();
    let mut found = Candidates { cx: &cx, list: Vec::new() };
    found.collect(call.as_ref());

    let mut list = found.list;
    let is_incomplete = list.len() > MAX_COMPLETIONS;
    if is_incomplete {
        list.select_nth_unstable_by_key(MAX_COMPLETIONS, Candidate::rank);
        list.truncate(MAX_COMPLETIONS);
    }
    list.sort_by_key(Candidate::rank);
    Some(Completions {
        range: TextRange::new(offset - cx.typed_len(), offset),
        list: list.into_iter().map(|it| render::render(&cx, it)).collect(),
        is_incomplete,
    })
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Label(&'a Ty),
    LoopLabel,
    Variable(Item, BindingId),
    Field(Item, usize),
    Count,
    Repeating,
    /// With the label of its bound.
    Stride(&'static str),
    Keyword,
    Type(Callee),
    Call(Callee, &'a Signature),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Exact,
    Prefix,
    /// The typed letters appear in order, in either case.
    Scattered,
}

impl Match {
    fn of(name: &str, typed: &str) -> Option<Match> {
        let mut letters = name.bytes();
        if !typed.bytes().all(|wanted| letters.any(|it| it.eq_ignore_ascii_case(&wanted))) {
            return None;
        }
        Some(match name.strip_prefix(typed) {
            Some("") => Match::Exact,
            Some(_) => Match::Prefix,
            None => Match::Scattered,
        })
    }
}

struct Candidate<'a> {
    name: &'a str,
    source: Source<'a>,
    quality: Match,
    /// How far away it is defined.
    distance: u8,
}

impl<'a> Candidate<'a> {
    fn rank(&self) -> impl Ord + use<'a> {
        let signature = if let Source::Call(_, it) = self.source { Some(it) } else { None };
        (self.quality, self.distance, self.name, signature)
    }
}

struct Candidates<'a> {
    cx: &'a Context<'a>,
    list: Vec<Candidate<'a>>,
}

impl<'a> Candidates<'a> {
    fn add(&mut self, name: &'a str, source: Source<'a>) {
        let Some(quality) = Match::of(name, self.cx.typed) else { return };
        let distance = match source {
            Source::Label(_) | Source::LoopLabel | Source::Field(..) | Source::Count => 0,
            Source::Variable(item, _) if item == self.cx.cursor.item => 1,
            Source::Variable(..) => 2,
            Source::Keyword | Source::Repeating | Source::Stride(_) => 3,
            // The few built-ins must not drown in a large file.
            Source::Call(Callee::Builtin(_), _) => 4,
            Source::Type(_) | Source::Call(..) => 5,
        };
        self.list.push(Candidate { name, source, quality, distance });
    }

    fn has(&self, extension: Extension) -> bool {
        self.cx.cursor.file().extensions(self.cx.cursor.db).has(extension)
    }

    fn collect(&mut self, call: Option<&'a OpenCall>) {
        match self.cx.expected {
            Expected::Statement => self.statements(),
            Expected::Expression => self.expressions(),
            Expected::Argument => {
                call.into_iter().for_each(|call| self.labels(call));
                self.expressions();
            }
            Expected::Sequence => {
                if self.has(Extension::Statements) {
                    self.add("stride", Source::Stride("to"));
                    self.add("stride", Source::Stride("through"));
                }
                self.expressions();
            }
            Expected::Condition => {
                self.keywords(&[LET_KW]);
                self.expressions();
            }
            Expected::Optional => {
                let db = self.cx.cursor.db;
                self.variables(|item, binding| item.types(db)[binding].is_optional());
            }
            Expected::Member => _ = self.members(),
            Expected::Initializer if self.has(Extension::Aggregates) => {
                self.add("init", Source::Repeating);
            }
            Expected::Initializer => {}
            Expected::Type => self.types(),
            Expected::ParameterType => {
                self.keywords(&[INOUT_KW]);
                self.types();
            }
            Expected::LoopLabel => self.loop_labels(),
            Expected::AnyLabel => self.all_labels(),
            Expected::Inlining => {
                self.add("always", Source::Keyword);
                self.add("never", Source::Keyword);
            }
            Expected::Keywords(keywords) => self.keywords(keywords),
        }
    }

    fn keywords(&mut self, keywords: &[SyntaxKind]) {
        for keyword in keywords {
            if let Some(text) = keyword.text()
                && keyword.keyword_extension().is_none_or(|it| self.has(it))
            {
                self.add(text, Source::Keyword);
            }
        }
    }

    fn statements(&mut self) {
        let cursor = self.cx.cursor;
        let blocks: Vec<_> = cursor.open_ancestors().filter(|it| it.kind() == BLOCK).collect();
        let is_in = |owners: &[SyntaxKind]| {
            blocks.iter().filter_map(SyntaxNode::parent).any(|it| owners.contains(&it.kind()))
        };
        self.keywords(&[LET_KW, VAR_KW, IF_KW, WHILE_KW, FOR_KW, REPEAT_KW, DO_KW, GOTO_KW]);
        if is_in(&[WHILE_STMT, FOR_STMT, THREE_PART_FOR, REPEAT_STMT]) {
            self.keywords(&[BREAK_KW, CONTINUE_KW]);
        } else if is_in(&[DO_STMT]) {
            self.keywords(&[BREAK_KW]);
        }
        if cursor.item.kind(cursor.db) == ItemKind::Function {
            self.keywords(&[RETURN_KW]);
        } else if blocks.is_empty() {
            self.keywords(&[FUNC_KW, STRUCT_KW, INLINE_KW]);
        }
        if cursor.previous().is_some_and(|it| it.kind == R_BRACE)
            && cursor.ancestors().nth(1).is_some_and(|it| it.kind() == IF_STMT)
        {
            self.keywords(&[ELSE_KW]);
        }
        self.variables(|_, _| true);
        self.calls();
    }

    fn expressions(&mut self) {
        self.keywords(&[NIL_KW, TRUE_KW, FALSE_KW]);
        self.variables(|_, _| true);
        self.calls();
    }

    fn variables(&mut self, is_wanted: impl Fn(Item, BindingId) -> bool) {
        let cursor = self.cx.cursor;
        let (db, main) = (cursor.db, cursor.file().main(cursor.db));
        let (body, main_body) = (cursor.item.body(db), main.body(db));
        let locals = cursor.locals().map(|binding| (&body[binding].name, cursor.item, binding));
        // A function sees every global; the main body only those that it has passed.
        let globals = main_body.globals.iter().filter(|_| cursor.item != main);
        let mut seen = FxHashSet::<&Name>::default();
        for (name, item, binding) in locals.chain(globals.map(|(name, &it)| (name, main, it))) {
            if seen.insert(name) && is_wanted(item, binding) {
                self.add(name, Source::Variable(item, binding));
            }
        }
    }

    fn calls(&mut self) {
        // They come sorted, so among equally good matches only the first can be shown.
        let mut counts = [0; Match::Scattered as usize + 1];
        for (name, it) in callables(self.cx.cursor.db, self.cx.cursor.file()) {
            let Some(quality) = Match::of(name, self.cx.typed) else { continue };
            counts[quality as usize] += 1;
            if counts[quality as usize] <= MAX_COMPLETIONS + 1 || it.callee.item().is_none() {
                self.add(name, Source::Call(it.callee, &it.signature));
            }
        }
    }

    fn types(&mut self) {
        self.keywords(&[INT_KW, DOUBLE_KW, STRING_KW, BOOL_KW, UINT_KW]);
        for (name, it) in callables(self.cx.cursor.db, self.cx.cursor.file()) {
            if let Callee::Struct(_) = it.callee {
                self.add(name, Source::Type(it.callee));
            }
        }
    }

    fn labels(&mut self, call: &'a OpenCall) {
        let mut seen = FxHashSet::default();
        for (_, param) in call.overloads.iter().flat_map(|(_, it)| call.next_params(it)) {
            if let Some(label) = param.label.as_ref().filter(|&it| seen.insert(it)) {
                self.add(label, Source::Label(&param.ty));
            }
        }
    }

    fn members(&mut self) -> Option<()> {
        let cursor = self.cx.cursor;
        match cursor.receiver()? {
            Ty::Array(_) => self.add("count", Source::Count),
            Ty::Struct(name) => {
                let owner = cursor.file().struct_named(cursor.db, &name)?;
                for (index, field) in owner.signature.params.iter().enumerate() {
                    self.add(field.label.as_ref()?, Source::Field(owner.callee.item()?, index));
                }
            }
            _ => {}
        }
        Some(())
    }

    fn all_labels(&mut self) {
        let cursor = self.cx.cursor;
        let labels =
            cursor.item.source_map(cursor.db).labels().iter().filter(|it| it.is_definition);
        let names: FxHashSet<_> = labels.map(|it| cursor.tokens.text(it.range)).collect();
        names.into_iter().for_each(|name| self.add(name, Source::LoopLabel));
    }

    fn loop_labels(&mut self) {
        let cursor = self.cx.cursor;
        let is_break = cursor.previous().is_some_and(|it| it.kind == BREAK_KW);
        let targets = cursor.ancestors().filter(|it| match it.kind() {
            DO_STMT => is_break,
            kind => matches!(kind, WHILE_STMT | FOR_STMT | THREE_PART_FOR | REPEAT_STMT),
        });
        for label in targets.filter_map(|it| it.first_child()).filter(|it| it.kind() == LABEL) {
            self.add(cursor.tokens.text(label.text_range()), Source::LoopLabel);
        }
    }
}

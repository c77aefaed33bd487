//! Builds a program that is well typed and well scoped, one piece of the main body at a time.
//!
//! A function is built between two pieces, so it only uses globals that already hold a value, and
//! only calls itself and older functions. It may then be printed anywhere in the file.
//!
//! Statements are emitted into the current block. Where an expression is not allowed, such as a
//! call inside a sum without FUNEXP, the builder emits `let temporary = expression` first.

mod aggregates;
mod aliasing;
mod calls;
mod control;
mod effects;
mod expr;
mod functions;
mod gotos;
mod literals;
mod plant;
mod scope;
mod stmt;
mod three_parts;

use std::{mem, rc::Rc};

use fastrand::Rng;
use ifj23_syntax::{Extension, Extensions};

use self::{aliasing::Focus, control::Context, plant::Planting, scope::Scope};
use crate::{
    Options,
    ast::{Block, Item, Scalar, Signature, Stmt, Type, Var},
    eval::{Machine, Run},
    mistakes::Mistake,
};

/// How many pieces to try where only a few will do.
const ATTEMPTS: usize = 200;

pub(crate) fn program(
    seed: u64,
    options: &Options,
    mistake: Option<&'static Mistake>,
) -> (Vec<Item>, Run) {
    let mut builder = Builder::new(seed, options);
    builder.planting = mistake.map(|it| Planting::new(it, builder.rng.u32(..options.size.max(1))));
    builder.declare_aggregates();
    while builder.statements < options.size || builder.planting.is_some() {
        builder.piece(Builder::any_piece);
    }
    builder.piece(Builder::write_variables);
    if options.failures && builder.chance(25) {
        builder.fail();
    }
    builder.finish()
}

struct Builder {
    rng: Rng,
    extensions: Extensions,
    machine: Machine,
    /// The pieces that were kept, and the declarations that they need.
    items: Vec<Item>,
    /// The block being built.
    block: Block,
    statements: u32,
    /// How many labels for `goto` there have been.
    labels: u32,
    scope: Scope,
    context: Context,
    builtins: Vec<Rc<Signature>>,
    /// The array and structure types in use: few, so that values often fit each other.
    aggregates: Vec<Type>,
    /// While it is set, indices keep to the ends of arrays, so that changes meet each other.
    focus: Option<Focus>,
    /// The variable that the current statement uses wherever it can.
    favourite: Option<Var>,
    /// Whether to use the corners of the base language that most compilers for the course lack,
    /// such as a function above a global that it reads. Without extensions few programs do, so
    /// that such a compiler gets past its front end.
    uses_corners: bool,
    /// Whether to keep to what the assignment itself settles.
    portable: bool,
    /// The mistake that is still to be planted.
    planting: Option<Planting>,
    /// Whether the aim is a run-time failure, so that guards are left out.
    reckless: bool,
    /// Whether a string must stay on its line, as inside `\(…)`.
    keeps_to_one_line: bool,
}

/// One way to build a `T`, with its weight. It gives `None` if it does not apply here.
type Way<'a, T> = (u32, &'a dyn Fn(&mut Builder) -> Option<T>);

/// A way that applies everywhere.
fn always(build: impl Fn(&mut Builder)) -> impl Fn(&mut Builder) -> Option<()> {
    move |builder| {
        build(builder);
        Some(())
    }
}

impl Builder {
    fn new(seed: u64, options: &Options) -> Builder {
        let (extensions, portable) = (options.usable_extensions(), options.portable);
        let mut rng = Rng::with_seed(seed);
        Builder {
            machine: Machine::new(rng.fork(), portable),
            uses_corners: !portable && (extensions != Extensions::NONE || rng.u8(..8) == 0),
            portable,
            planting: None,
            rng,
            extensions,
            items: Vec::new(),
            block: Block::new(),
            statements: 0,
            labels: 0,
            scope: Scope::default(),
            context: Context::default(),
            builtins: calls::builtins(extensions),
            aggregates: Vec::new(),
            focus: None,
            favourite: None,
            reckless: false,
            keeps_to_one_line: false,
        }
    }

    fn any_piece(&mut self) {
        match self.scope.len() {
            0..2 => self.definition(),
            _ if self.chance_with(Extension::Aggregates, 10) => _ = self.aliasing_functions(),
            _ if self.chance(25) => self.functions_with_calls(),
            _ => self.stmt(),
        }
    }

    /// Builds a piece of the main body and runs it. Keeps it, and says so, if the run is suitable.
    fn piece(&mut self, build: fn(&mut Builder)) -> bool {
        let (variables, statements) = (self.scope.len(), self.statements);
        let (functions, items) = (self.machine.functions.len(), self.items.len());
        let planting = self.planting;
        build(self);
        let piece = mem::take(&mut self.block);
        let is_kept = self.machine.attempt(&piece, self.scope.slots(), self.reckless);
        if is_kept {
            self.items.extend(piece.into_iter().map(Item::Stmt));
            let new_functions = self.machine.functions[functions..].iter().cloned();
            self.items.extend(new_functions.map(Item::Function));
        } else {
            self.scope.truncate(variables);
            self.statements = statements;
            self.machine.functions.truncate(functions);
            self.items.truncate(items);
            self.planting = planting;
        }
        is_kept
    }

    /// Adds a piece that fails, and after it one whose output must not appear.
    fn fail(&mut self) {
        self.reckless = true;
        if (0..ATTEMPTS).any(|_| self.piece(Builder::any_piece)) {
            self.items.push(Item::Stmt(Stmt::Write(vec![literals::plain_text("not reached")])));
        }
    }

    /// Scatters the declarations among the statements, half of them at the top. Without corners,
    /// a function stays below the globals that it may read.
    fn finish(mut self) -> (Vec<Item>, Run) {
        let places = self.items.len();
        let mut place = |index, item: &Item| match item {
            Item::Stmt(_) => Some(index),
            Item::Function(_) if !self.uses_corners => Some(index),
            _ => self.rng.bool().then(|| self.rng.usize(..places)),
        };
        let items = self.items.into_iter().enumerate();
        let mut items: Vec<_> = items.map(|(index, item)| (place(index, &item), item)).collect();
        items.sort_by_key(|(place, _)| *place);
        (items.into_iter().map(|(_, item)| item).collect(), self.machine.run)
    }

    fn emit(&mut self, stmt: Stmt) {
        self.statements += 1;
        self.block.push(stmt);
    }

    fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    /// For use with `?` in a [`Way`].
    fn needs(&self, extension: Extension) -> Option<()> {
        self.has(extension).then_some(())
    }

    /// For use with `?` in a [`Way`] that the assignment does not settle.
    fn needs_rulings(&self) -> Option<()> {
        (!self.portable).then_some(())
    }

    /// The weight of a [`Way`] that only CLASSIC has.
    fn classic(&self, weight: u32) -> u32 {
        if self.has(Extension::Classic) { weight } else { 0 }
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    /// Whether to use something that an extension adds.
    fn chance_with(&mut self, extension: Extension, percent: u8) -> bool {
        self.has(extension) && self.chance(percent)
    }

    fn chance_of_corner(&mut self, percent: u8) -> bool {
        self.uses_corners && self.chance(percent)
    }

    /// Whether to leave out the guard of an operation that can fail.
    fn dares(&mut self, percent: u8) -> bool {
        self.chance(if self.reckless { 60 } else { percent })
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// Tries ways by weight until one applies. At least one must always apply.
    fn one_of<T>(&mut self, ways: &[Way<'_, T>]) -> T {
        let total: u32 = ways.iter().map(|(weight, _)| weight).sum();
        loop {
            let mut ticket = self.rng.u32(..total);
            for (weight, way) in ways {
                if let Some(rest) = ticket.checked_sub(*weight) {
                    ticket = rest;
                } else if let Some(built) = way(self) {
                    return built;
                } else {
                    break;
                }
            }
        }
    }

    fn scalars(&self) -> &'static [Scalar] {
        let all = &[Scalar::Int, Scalar::Double, Scalar::String, Scalar::Bool];
        &all[..if self.has(Extension::BoolThen) { 4 } else { 3 }]
    }

    fn scalar(&mut self) -> Scalar {
        if self.chance(35) {
            Scalar::Int
        } else if self.chance_with(Extension::Classic, 25) {
            Scalar::UInt
        } else {
            self.pick(self.scalars())
        }
    }

    /// A type that `write` takes.
    fn scalar_type(&mut self) -> Type {
        if self.chance(20) { Type::Optional(self.scalar()) } else { Type::Plain(self.scalar()) }
    }

    fn any_type(&mut self) -> Type {
        let aggregate = if self.chance(30) { self.aggregate_type() } else { None };
        aggregate.unwrap_or_else(|| self.scalar_type())
    }
}

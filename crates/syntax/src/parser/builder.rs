//! Builds green trees.
//!
//! rowan's own builder interns nodes, which hashes a deep chain by recursion and costs more than
//! it saves on items this small. This one shares only tokens and one-token nodes, and
//! measures the tree on the way.

use std::cell::Cell;

use rowan::{GreenNode, GreenToken, Language, NodeOrToken};

use crate::{Census, Ifj23, Parse, SyntaxKind};

#[derive(Clone, Copy)]
pub(super) struct Marker(usize);

type Element = NodeOrToken<GreenNode, GreenToken>;

pub(super) struct Builder {
    /// The finished children of all unfinished nodes, each with its depth.
    children: Vec<(Element, u32)>,
    census: Census,
    /// A cache with one slot for each hash.
    recent: Vec<Option<Recent>>,
}

#[derive(Clone)]
struct Recent {
    key: u128,
    element: Element,
}

thread_local! {
    /// Handed from one builder to the next, so that items share their common tokens.
    static RECENT: Cell<Vec<Option<Recent>>> = const { Cell::new(Vec::new()) };
}

const CACHE_BITS: u32 = 9;

impl Builder {
    pub(super) fn new() -> Builder {
        let mut recent = RECENT.take();
        recent.resize(1 << CACHE_BITS, None);
        Builder { children: Vec::with_capacity(64), census: Census::default(), recent }
    }

    pub(super) fn marker(&self) -> Marker {
        Marker(self.children.len())
    }

    pub(super) fn last_kind(&self) -> Option<SyntaxKind> {
        self.children.last().map(|(child, _)| Ifj23::kind_from_raw(child.kind()))
    }

    pub(super) fn token(&mut self, kind: SyntaxKind, text: &str) {
        let token = self.shared([kind, kind], text, || GreenToken::new(kind.into(), text).into());
        self.children.push((token, 0));
    }

    /// Adds a node of one token.
    pub(super) fn leaf(&mut self, kind: SyntaxKind, token: SyntaxKind, text: &str) {
        self.census.count(kind);
        let make =
            || GreenNode::new(kind.into(), [GreenToken::new(token.into(), text).into()]).into();
        let node = self.shared([kind, token], text, make);
        self.children.push((node, 1));
    }

    #[inline]
    fn shared(
        &mut self,
        kinds: [SyntaxKind; 2],
        text: &str,
        make: impl FnOnce() -> Element,
    ) -> Element {
        // A short text fits in the key, so a hit compares no strings.
        const MAX_LEN: usize = size_of::<u128>() - 3;
        if text.len() > MAX_LEN {
            return make();
        }
        let tail = text.len() << 16 | (kinds[0] as usize) << 8 | kinds[1] as usize;
        let key =
            text.bytes().fold(0, |key, byte| key << 8 | u128::from(byte)) << 24 | tail as u128;
        let hash = (key as u64 ^ (key >> 64) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        match &mut self.recent[(hash >> (64 - CACHE_BITS)) as usize] {
            Some(recent) if recent.key == key => recent.element.clone(),
            slot => slot.insert(Recent { key, element: make() }).element.clone(),
        }
    }

    /// Returns the new node's depth.
    pub(super) fn finish_node(&mut self, Marker(first): Marker, kind: SyntaxKind) -> u32 {
        self.census.count(kind);
        let (node, depth) = self.take_node(first, kind);
        self.children.push((node.into(), depth));
        depth
    }

    /// Replaces what has been built by one error node.
    pub(super) fn flatten<'a>(&mut self, tokens: impl Iterator<Item = (SyntaxKind, &'a str)>) {
        drop(self.take_tree(SyntaxKind::ERROR));
        tokens.for_each(|(kind, text)| self.token(kind, text));
        self.finish_node(Marker(0), SyntaxKind::ERROR);
    }

    pub(super) fn finish_root(mut self, kind: SyntaxKind) -> Parse {
        let tree = self.take_tree(kind);
        RECENT.set(self.recent);
        tree
    }

    fn take_tree(&mut self, kind: SyntaxKind) -> Parse {
        let (green, depth) = self.take_node(0, kind);
        Parse { green, depth, census: self.census, errors: Box::default(), broken: Box::default() }
    }

    fn take_node(&mut self, first: usize, kind: SyntaxKind) -> (GreenNode, u32) {
        let deepest = self.children[first..].iter().map(|&(_, depth)| depth).max();
        let children = self.children.drain(first..).map(|(child, _)| child);
        (GreenNode::new(kind.into(), children), deepest.unwrap_or(0) + 1)
    }
}

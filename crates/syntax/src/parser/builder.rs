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
    key: Key,
    element: Element,
}

/// A short text and its kinds, packed so that a hit compares no strings.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key([u64; 2]);

impl Key {
    /// It reads both ends of the text, which overlap, and so needs no loop.
    #[inline]
    fn new(kinds: [SyntaxKind; 2], text: &[u8]) -> Option<Key> {
        let word = |bytes: Option<&[u8; 4]>| bytes.map(|it| u64::from(u32::from_le_bytes(*it)));
        let (head, tail) = match *text {
            [] => (0, 0),
            [first] => (first.into(), 0),
            [first, last] => (first.into(), last.into()),
            [first, second, last] => (u16::from_le_bytes([first, second]).into(), last.into()),
            _ if text.len() < 8 => (word(text.first_chunk())?, word(text.last_chunk())?),
            _ if text.len() <= 12 => {
                (u64::from_le_bytes(*text.first_chunk()?), word(text.last_chunk())?)
            }
            _ => return None,
        };
        let label = (text.len() as u64) << 16 | (kinds[0] as u64) << 8 | kinds[1] as u64;
        Some(Key([head, label << 32 | tail]))
    }

    #[inline]
    fn slot(self) -> usize {
        const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
        let hash = (self.0[0].wrapping_mul(GOLDEN) ^ self.0[1]).wrapping_mul(GOLDEN);
        (hash >> (u64::BITS - CACHE_BITS)) as usize
    }
}

thread_local! {
    /// Handed from one builder to the next, so that items share their common tokens.
    static RECENT: Cell<Vec<Option<Recent>>> = const { Cell::new(Vec::new()) };
}

const CACHE_BITS: u32 = 10;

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
        let Some(key) = Key::new(kinds, text.as_bytes()) else { return make() };
        match &mut self.recent[key.slot()] {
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
        let (errors, broken, opaque) = Default::default();
        Parse { green, depth, census: self.census, errors, broken, opaque }
    }

    fn take_node(&mut self, first: usize, kind: SyntaxKind) -> (GreenNode, u32) {
        let deepest = self.children[first..].iter().map(|&(_, depth)| depth).max();
        let children = self.children.drain(first..).map(|(child, _)| child);
        (GreenNode::new(kind.into(), children), deepest.unwrap_or(0) + 1)
    }
}

//! Gives each definition of an edited file an input, so that as many memos as possible stay valid.

use ifj23_syntax::{
    ItemSource,
    split::{self, Replaced, Split},
};
use rustc_hash::FxHashMap;
use salsa::{Durability, Setter};
use smallvec::SmallVec;

use super::{File, Item};
use crate::Database;

/// Sources are durable only if this many come at once. Confirming the memos of fewer takes about a
/// millisecond, so a small file never has to lower a durability.
const MANY: usize = 256;

impl Database {
    /// The inputs for the `replaced` definitions of `split`, each holding its source.
    pub(super) fn place(&mut self, file: File, split: &Split, replaced: Replaced) -> Vec<Item> {
        let definitions = &split.definitions()[replaced.new];
        let texts: Vec<_> = definitions.iter().map(|it| &file.text(self)[it.range]).collect();
        let mut unclaimed = file.definitions(self)[replaced.old.clone()].to_vec();
        let mut claims = vec![None; texts.len()];
        self.claim(&texts, &mut claims, &mut unclaimed, |text| text);
        self.claim(&texts, &mut claims, &mut unclaimed, |text| {
            text.split_once('{').map_or(text, |(header, _)| header)
        });

        let new = definitions.len().saturating_sub(replaced.old.len());
        let durability = if new >= MANY { Durability::HIGH } else { Durability::LOW };
        // Each setter starts a revision, which a small file feels.
        let needs_spares = definitions.len() != replaced.old.len();
        let mut spare = if needs_spares { file.set_spare_items(self).to(vec![]) } else { vec![] };
        let mut placed = Vec::with_capacity(definitions.len());
        for (&definition, claim) in definitions.iter().zip(claims) {
            let source = split.source_of(definition, file.text(self));
            // An unclaimed input is likely this definition's, from before its header was edited.
            if let Some(item) = claim.or_else(|| unclaimed.pop()) {
                self.edit_item(item, source);
                placed.push(item);
            } else if let Some(item) = spare.pop() {
                self.set_source(item, source, Some(durability));
                placed.push(item);
            } else {
                placed.push(self.new_item(file, source, durability));
            }
        }
        if needs_spares {
            spare.append(&mut unclaimed);
            file.set_spare_items(self).to(spare);
        }
        placed
    }

    /// Gives each text without a claim the input whose source has the same `key`. What is left
    /// `unclaimed` is in reverse order, for popping.
    fn claim(
        &self,
        texts: &[&str],
        claims: &mut [Option<Item>],
        unclaimed: &mut Vec<Item>,
        key: fn(&str) -> &str,
    ) {
        if unclaimed.is_empty() {
            return;
        }
        let mut by_key = FxHashMap::<&str, SmallVec<[Item; 1]>>::default();
        for item in unclaimed.drain(..).rev() {
            by_key.entry(key(&item.source(self).text)).or_default().push(item);
        }
        for (text, claim) in texts.iter().zip(claims).filter(|(_, claim)| claim.is_none()) {
            *claim = by_key.get_mut(key(text)).and_then(|items| items.pop());
        }
        unclaimed.extend(by_key.into_values().flatten());
        unclaimed.sort_by(|a, b| b.cmp(a));
    }

    /// A definition that is edited twice in a row is being typed in. It gets low durability, so
    /// that further edits let salsa skip the rest of the file.
    ///
    /// salsa does not backdate a result whose durability fell. So this waits for an edit that
    /// changes the code, and has to be checked again anyway.
    fn edit_item(&mut self, item: Item, source: ItemSource) {
        if *item.source(self) == source {
            return;
        }
        let is_repeated = item.file(self).set_last_edited(self).to(Some(item)) == Some(item);
        let is_typed_in = is_repeated && !item.source(self).has_same_code(&source);
        self.set_source(item, source, is_typed_in.then_some(Durability::LOW));
    }

    pub(super) fn new_item(&self, file: File, source: ItemSource, durability: Durability) -> Item {
        let header = split::header(&source);
        let builder = Item::builder(file, source, header).file_durability(Durability::NEVER_CHANGE);
        builder.header_durability(Durability::MEDIUM).source_durability(durability).new(self)
    }

    /// Without a `durability`, the source keeps its own.
    pub(super) fn set_source(
        &mut self,
        item: Item,
        source: ItemSource,
        durability: Option<Durability>,
    ) {
        if *item.source(self) == source {
            return;
        }
        let header = split::header(&source);
        if *item.header(self) != header {
            item.set_header(self).to(header);
        }
        match durability {
            Some(durability) => item.set_source(self).with_durability(durability).to(source),
            None => item.set_source(self).to(source),
        };
    }
}

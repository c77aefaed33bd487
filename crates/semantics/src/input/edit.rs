//! Turns a file's new text into the fewest changes of inputs.

use ifj23_syntax::{FileComment, ItemKind, ItemSource, split};
use rustc_hash::FxHashMap;
use salsa::{Durability, Setter};
use smallvec::SmallVec;
use text_size::{TextRange, TextSize};

use super::{File, Item, MAX_SOURCE_LEN, Options};
use crate::Database;

/// Sets a field that every item can depend on. Setters do not compare, and would invalidate the
/// readers of a field that stays the same.
macro_rules! update {
    ($db:expr, $file:ident . $get:ident / $set:ident = $value:expr) => {{
        let value = $value;
        if $file.$get($db) != value {
            $file.$set($db).to(value.to_owned());
            $db.next_epoch($file);
        }
    }};
}

impl Database {
    pub fn open(&mut self, text: String, options: Options) -> File {
        let closed = self.closed_files.lock().pop();
        let file = closed.unwrap_or_else(|| self.new_file(options));
        file.set_text(self).to(text);
        self.set_options(file, options);
        file
    }

    /// The handle must not be used again: it will stand for a file that is opened later.
    pub fn close(&mut self, file: File) {
        self.set_text(file, String::new());
        self.closed_files.lock().push(file);
    }

    pub fn set_options(&mut self, file: File, options: Options) {
        update!(self, file.optimize / set_optimize = options.optimize);
        file.set_requested_extensions(self).to(options.extensions);
        self.split_anew(file);
    }

    /// Unless the text is the same, this cancels the queries of all forks and waits for them.
    pub fn set_text(&mut self, file: File, text: String) {
        if file.text(self) == text {
            return;
        }
        let old = file.set_text(self).to(text);
        self.free_dead_symbols(file);
        if self.split_one_item(file, &old).is_none() {
            self.split_anew(file);
        }
    }

    fn new_file(&mut self, Options { extensions, optimize }: Options) -> File {
        let (text, definitions, ranges, spare, epoch, symbols) = Default::default();
        let file = File::builder(
            text,
            extensions,
            optimize,
            definitions,
            ranges,
            None,
            extensions,
            None,
            spare,
            epoch,
            symbols,
        )
        .extensions_durability(Durability::HIGH)
        .optimize_durability(Durability::HIGH)
        .definitions_durability(Durability::HIGH)
        .new(self);
        let main = self.new_item(file, ItemSource::new(ItemKind::Main, extensions, ""));
        file.set_main_item(self).to(Some(main));
        file
    }

    fn new_item(&self, file: File, source: ItemSource) -> Item {
        let header = split::header(&source);
        Item::builder(file, source, header, 0).header_durability(Durability::HIGH).new(self)
    }

    /// The common edit: inside one definition, which still ends where it did.
    fn split_one_item(&mut self, file: File, old: &str) -> Option<()> {
        let new = file.text(self);
        if old.len().max(new.len()) > MAX_SOURCE_LEN {
            return None;
        }
        let first_change = common_prefix(old.as_bytes(), new.as_bytes());
        let ranges = file.ranges(self);
        let index = ranges.partition_point(|it| usize::from(it.start()) < first_change);
        let index = index.checked_sub(1)?;
        let old_range = ranges[index];
        let (kind, range) = split::item_at(new, old_range.start(), file.extensions(self))?;
        if old[old_range.end().into()..] != new[range.end().into()..] {
            return None;
        }

        let shift = |offset: TextSize| offset - old_range.end() + range.end();
        let later = ranges[index + 1..].iter().map(|it| TextRange::at(shift(it.start()), it.len()));
        let ranges = ranges[..index].iter().copied().chain([range]).chain(later).collect();
        let source = ItemSource::new(kind, file.extensions(self), &new[range]);
        file.set_ranges(self).to(ranges);
        self.set_source(file.definitions(self)[index], source);
        Some(())
    }

    fn split_anew(&mut self, file: File) {
        let text = if file.is_too_long(self) { "" } else { file.text(self) };
        let comment = FileComment::find(text);
        let extensions = FileComment::effective(comment.as_ref(), file.requested_extensions(self));
        let (sources, ranges): (Vec<_>, Vec<_>) = split::items(text, extensions)
            .map(|(kind, range)| (ItemSource::new(kind, extensions, &text[range]), range))
            .unzip();
        let main = ItemSource::main(text, ranges.iter().copied(), extensions);

        let definitions = self.place_definitions(file, sources);
        self.set_source(file.main(self), main);
        update!(self, file.definitions / set_definitions = &definitions[..]);
        update!(self, file.extensions / set_extensions = extensions);
        file.set_ranges(self).to(ranges);
        file.set_comment(self).to(comment);
    }

    /// Gives each source the input that held the same text, or else the same header, or else any.
    fn place_definitions(&mut self, file: File, sources: Vec<ItemSource>) -> Vec<Item> {
        let mut unclaimed = file.definitions(self).to_vec();
        let mut claims = vec![None; sources.len()];
        self.claim(&sources, &mut claims, &mut unclaimed, |text| text);
        self.claim(&sources, &mut claims, &mut unclaimed, |text| {
            text.split_once('{').map_or(text, |(header, _)| header)
        });

        let mut spare = file.spare_items(self).clone();
        spare.extend(unclaimed.into_iter().rev());
        let place = |(source, claim): (ItemSource, Option<Item>)| {
            let Some(item) = claim.or_else(|| spare.pop()) else {
                return self.new_item(file, source);
            };
            self.set_source(item, source);
            item
        };
        let definitions = sources.into_iter().zip(claims).map(place).collect();
        file.set_spare_items(self).to(spare);
        definitions
    }

    fn claim(
        &self,
        sources: &[ItemSource],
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
        for (source, claim) in sources.iter().zip(claims).filter(|(_, claim)| claim.is_none()) {
            *claim = by_key.get_mut(key(&source.text)).and_then(|items| items.pop());
        }
        unclaimed.extend(by_key.into_values().flatten());
        unclaimed.sort();
    }

    fn set_source(&mut self, item: Item, source: ItemSource) {
        if *item.source(self) == source {
            return;
        }
        let header = split::header(&source);
        let is_new_header = *item.header(self) != header;
        if is_new_header || source.kind == ItemKind::Main {
            self.next_epoch(item.file(self));
        }
        if is_new_header {
            item.set_header(self).to(header);
        }
        let version = item.version(self) + 1;
        item.set_version(self).to(version);
        item.set_source(self).to(source);
    }

    fn next_epoch(&mut self, file: File) {
        let epoch = file.epoch(self) + 1;
        file.set_epoch(self).to(epoch);
    }
}

fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    // Whole chunks compare with `memcmp`.
    const CHUNK: usize = 1024;
    let chunks = a.chunks_exact(CHUNK).zip(b.chunks_exact(CHUNK));
    let start = CHUNK * chunks.take_while(|(a, b)| a == b).count();
    start + a[start..].iter().zip(&b[start..]).take_while(|(a, b)| a == b).count()
}

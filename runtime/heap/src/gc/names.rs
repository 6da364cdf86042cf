//! The symbol table. A symbol is an index into it. The program's own symbols come first, and last
//! for ever. The index of any other is used again once a collection has found it dead.

use std::cell::{Cell, RefCell, RefMut};
use std::hash::BuildHasher;
use std::rc::Rc;

use hoist_abi::image::TERMINATOR;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::global::Shared;
use crate::image;
use crate::word::Word;

/// About how many bytes a symbol takes besides its name.
const OVERHEAD: u64 = 96;
/// A sweep leaves room for this many symbols: about as many as make the next collection due.
const KEPT_ROOM: usize = 50_000;

pub struct Entry {
    pub name: Rc<str>,
    /// A hash of the name, which unlike the index is the same if the symbol is made again.
    pub hash: u32,
    /// The frozen string that `symbol->string` has made, which lies below 2 GiB, or else 0.
    pub text: u32,
}

pub struct Names {
    entries: Vec<Option<Entry>>,
    indexes: FxHashMap<Rc<str>, u32>,
    /// The indexes that are not in use, lowest last.
    free: Vec<u32>,
    /// The bytes that the symbols which can die take.
    size: u64,
}

static NAMES: Shared<RefCell<Names>> = Shared(RefCell::new(Names {
    entries: Vec::new(),
    indexes: FxHashMap::with_hasher(FxBuildHasher),
    free: Vec::new(),
    size: 0,
}));

/// How many symbols the compiler has numbered. Until they are entered, this is past any index.
static PERMANENT: Shared<Cell<u32>> = Shared(Cell::new(u32::MAX));

/// Whether a symbol is one of the program's own.
#[inline]
pub fn is_permanent(index: u32) -> bool {
    index < PERMANENT.get()
}

/// The table as it stands, which may still lack the program's own symbols.
#[inline]
pub fn so_far() -> RefMut<'static, Names> {
    NAMES.borrow_mut()
}

/// The table, with the program's own symbols entered on first use, so that start-up does no work.
#[inline]
pub fn all() -> RefMut<'static, Names> {
    let mut names = so_far();
    if PERMANENT.get() == u32::MAX {
        names.add_permanent();
    }
    names
}

/// The frozen string of a symbol's name, if it has one.
#[inline]
pub fn text(index: u32) -> Option<Word> {
    let text = NAMES.borrow().entries.get(index as usize)?.as_ref()?.text;
    (text != 0).then_some(Word(text.into()))
}

fn size_of_symbol(name: &str) -> u64 {
    name.len() as u64 + OVERHEAD
}

impl Names {
    #[cold]
    fn add_permanent(&mut self) {
        for name in image::symbol_names().split_inclusive(|&byte| byte == TERMINATOR) {
            self.add(str::from_utf8(&name[..name.len() - 1]).expect("the compiler writes UTF-8"));
        }
        PERMANENT.set(self.entries.len() as u32);
        self.size = 0;
    }

    /// The bytes that the symbols which can die take.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// The indexes of the symbols that can die.
    pub fn mortal(&self) -> std::ops::Range<usize> {
        PERMANENT.get() as usize..self.entries.len()
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<u32> {
        self.indexes.get(name).copied()
    }

    /// Enters a name that is not there yet.
    pub fn add(&mut self, name: &str) -> u32 {
        let index = self.free.pop().unwrap_or_else(|| {
            self.entries.push(None);
            self.entries.len() as u32 - 1
        });
        let (name, hash) = (Rc::from(name), FxBuildHasher.hash_one(name) as u32);
        self.size += size_of_symbol(&name);
        self.indexes.insert(Rc::clone(&name), index);
        self.entries[index as usize] = Some(Entry {
            name,
            hash,
            text: 0,
        });
        index
    }

    #[inline]
    pub fn entry(&mut self, index: u32) -> &mut Entry {
        let entry = self.entries[index as usize].as_mut();
        entry.expect("a symbol that is in use has not been collected")
    }

    /// Forgets the symbols, and the frozen strings, that are not live.
    pub fn sweep(&mut self, is_live: impl Fn(Word) -> bool) {
        self.indexes
            .retain(|_, index| is_live(Word::symbol(*index)));
        for (index, place) in self.entries.iter_mut().enumerate() {
            if let Some(dead) = place.take_if(|_| !is_live(Word::symbol(index as u32))) {
                self.size -= size_of_symbol(&dead.name);
            } else if let Some(entry) = place
                && !is_live(Word(entry.text.into()))
            {
                entry.text = 0;
            }
        }
        while self.entries.pop_if(|place| place.is_none()).is_some() {}
        let indexes = (0..self.entries.len() as u32).rev();
        let is_free = |&index: &u32| self.entries[index as usize].is_none();
        self.free = indexes.filter(is_free).collect();
        self.entries.shrink_to(2 * self.entries.len() + KEPT_ROOM);
        self.indexes.shrink_to(2 * self.indexes.len() + KEPT_ROOM);
    }
}

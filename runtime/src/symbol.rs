//! The symbol table. A symbol is an index into it, and the program's own symbols come first.

use hoist_abi::Value;
use hoist_abi::layout::WORD;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::entry::Argument;
use crate::gc;
use crate::global::Global;
use crate::object::Text;

struct Table {
    /// The names that the compiler numbered, each followed by a `0xff` byte.
    compiled: &'static [u8],
    names: Vec<&'static str>,
    /// The frozen strings that `symbol->string` has made.
    strings: Vec<Option<Text>>,
    indexes: FxHashMap<&'static str, u32>,
}

static TABLE: Global<Table> = Global::new(Table {
    compiled: &[],
    names: Vec::new(),
    strings: Vec::new(),
    indexes: FxHashMap::with_hasher(FxBuildHasher),
});

pub fn initialise(compiled: &'static [u8]) {
    TABLE.get().compiled = compiled;
}

/// The table, with the compiled names entered on first use, so that start-up does no work.
fn table() -> std::cell::RefMut<'static, Table> {
    let mut table = TABLE.get();
    for name in std::mem::take(&mut table.compiled).split_inclusive(|&byte| byte == 0xff) {
        table.add(str::from_utf8(&name[..name.len() - 1]).expect("the compiler writes UTF-8"));
    }
    table
}

impl Table {
    fn add(&mut self, name: &'static str) -> u32 {
        let index = self.names.len() as u32;
        self.names.push(name);
        self.strings.push(None);
        self.indexes.insert(name, index);
        index
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub fn intern(name: &str) -> Self {
        let mut table = table();
        let known = table.indexes.get(name).copied();
        Self(known.unwrap_or_else(|| table.add(Box::leak(name.into()))))
    }

    pub fn name(self) -> &'static str {
        table().names[self.0 as usize]
    }

    /// The name as an immutable string.
    pub fn text(self) -> Text {
        let mut table = table();
        let index = self.0 as usize;
        table.strings[index].unwrap_or_else(|| {
            let name = table.names[index];
            table.strings[index] = gc::frozen(size_of::<char>() * name.len() + 2 * WORD, || {
                Text::from(name)
            });
            table.strings[index].unwrap_or_else(|| Text::from(name))
        })
    }
}

impl Argument for Symbol {
    const EXPECTED: &'static str = "a symbol";
    fn from_value(value: Value) -> Option<Self> {
        value.as_symbol().map(Self)
    }
}

impl From<Symbol> for Value {
    fn from(symbol: Symbol) -> Self {
        Self::symbol(symbol.0)
    }
}

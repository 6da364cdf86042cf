//! Symbols, as the runtime sees them.

use std::marker::PhantomData;
use std::rc::Rc;

use hoist_abi::layout::WORD;

use crate::gc::{self, names};
use crate::object::Text;
use crate::value::Value;
use crate::word::Word;

/// A symbol. Like a value, it lasts no longer than its entry, since it may be collected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(u32, PhantomData<Value>);

impl Symbol {
    /// The symbol, if the value is one.
    #[inline]
    pub fn from_value(value: Value) -> Option<Self> {
        Some(Self(value.word().as_symbol()?, PhantomData))
    }

    /// The symbol with a name.
    #[inline]
    pub fn intern(name: &str) -> Self {
        let index = gc::recent::through_cache(name, |name| {
            let known = names::all().find(name);
            known.unwrap_or_else(|| gc::add_symbol(name))
        });
        Self(index, PhantomData)
    }

    /// The name.
    #[inline]
    pub fn name(self) -> Rc<str> {
        Rc::clone(&names::all().entry(self.0).name)
    }

    /// A hash that is the same even if the symbol is collected and made again.
    #[inline]
    pub fn lasting_hash(self) -> u32 {
        if names::is_permanent(self.0) {
            self.0
        } else {
            names::so_far().entry(self.0).hash
        }
    }

    /// The name as an immutable string.
    #[inline]
    pub fn text(self) -> Text {
        let known = names::text(self.0);
        // SAFETY: the table forgets a frozen string when that dies.
        known.map_or_else(|| self.make_text(), |text| unsafe { Text::from_word(text) })
    }

    #[cold]
    fn make_text(self) -> Text {
        let name = self.name();
        let most_bytes = size_of::<char>() * name.len() + 2 * WORD;
        let Some(text) = gc::frozen(most_bytes, || Text::from(&*name)) else {
            return Text::from(&*name);
        };
        names::all().entry(self.0).text = Value::from(text).word().0 as u32;
        text
    }
}

impl From<Symbol> for Value {
    fn from(symbol: Symbol) -> Self {
        Self::immediate(Word::symbol(symbol.0))
    }
}

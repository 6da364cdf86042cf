//! A map for walks down the dominator tree, which forgets what a block added on leaving it.

use std::hash::Hash;

use rustc_hash::FxHashMap;

pub struct ScopedMap<K, V> {
    entries: FxHashMap<K, V>,
    /// What each insertion replaced.
    undo: Vec<(K, Option<V>)>,
    /// The length of `undo` on entry to each open block.
    marks: Vec<usize>,
}

impl<K, V> Default for ScopedMap<K, V> {
    fn default() -> Self {
        Self {
            entries: FxHashMap::default(),
            undo: Vec::new(),
            marks: Vec::new(),
        }
    }
}

impl<K: Clone + Eq + Hash, V> ScopedMap<K, V> {
    /// Starts a block at this depth of the tree.
    pub fn enter(&mut self, depth: usize) {
        let mark = self.marks.get(depth).copied().unwrap_or(self.undo.len());
        for (key, old) in self.undo.drain(mark..).rev() {
            match old {
                Some(value) => self.entries.insert(key, value),
                None => self.entries.remove(&key),
            };
        }
        self.marks.truncate(depth);
        self.marks.push(mark);
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        self.entries.get(key)
    }

    pub fn insert(&mut self, key: K, value: V) {
        let old = self.entries.insert(key.clone(), value);
        self.undo.push((key, old));
    }
}

//! A cache in front of the symbol table. A text uses the same short names again and again, and
//! here one is found with a single multiplication and no look at another string.

use std::cell::Cell;

use crate::global::Shared;

const SIZE: usize = 512;
/// The golden ratio as a fraction of 2^64, by which a product's top bits depend on all of a word.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

/// A name of 1 to 16 bytes, as its two ends, which may overlap.
#[derive(Clone, Copy, PartialEq)]
struct Key {
    front: u64,
    back: u64,
    length: u8,
}

const NOTHING: (Key, u32) = (
    Key {
        front: 0,
        back: 0,
        length: 0,
    },
    0,
);

static CACHE: Shared<[Cell<(Key, u32)>; SIZE]> = Shared([const { Cell::new(NOTHING) }; SIZE]);

impl Key {
    #[inline(always)]
    fn of(name: &[u8]) -> Option<Self> {
        let half = |bytes: &[u8; 4]| u64::from(u32::from_le_bytes(*bytes));
        let (front, back) = match name.len() {
            length @ 1..4 => (
                u64::from(name[0]) << 8 | u64::from(name[length / 2]),
                name[length - 1].into(),
            ),
            4..8 => (half(name.first_chunk()?), half(name.last_chunk()?)),
            8..=16 => (
                u64::from_le_bytes(*name.first_chunk()?),
                u64::from_le_bytes(*name.last_chunk()?),
            ),
            _ => return None,
        };
        Some(Self {
            front,
            back,
            length: name.len() as u8,
        })
    }

    #[inline(always)]
    fn place(self) -> usize {
        let mixed = (self.front ^ self.back.rotate_left(29)).wrapping_mul(SPREAD);
        (mixed >> (u64::BITS - SIZE.ilog2())) as usize
    }
}

/// The index of a name, from the cache or else from `look_up`.
#[inline(always)]
pub fn through_cache(name: &str, look_up: fn(&str) -> u32) -> u32 {
    let Some(key) = Key::of(name.as_bytes()) else {
        return look_up(name);
    };
    let slot = &CACHE[key.place()];
    if slot.get().0 != key {
        std::hint::cold_path();
        slot.set((key, look_up(name)));
    }
    slot.get().1
}

/// Empties the cache, since some symbols may have died.
pub fn forget() {
    CACHE.iter().for_each(|slot| slot.set(NOTHING));
}

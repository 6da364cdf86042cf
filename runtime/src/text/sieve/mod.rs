//! Finding the places where one of a few short patterns may start, by which a regular expression
//! skips what cannot match.
//!
//! Each character is narrowed to a byte. A *probe* looks up the two halves of the byte at some
//! distance from a place, and gets a bit for each of eight patterns that allows it there. A place
//! passes a *sieve* if one bit survives all its probes. One instruction does a lookup for a whole
//! block of places. This is Hyperscan's Teddy, with the probes at any distances.

#[cfg(target_arch = "x86_64")]
mod avx2;

use std::cell::Cell;

use hoist_heap::Value;
use hoist_heap::object::{Bytevector, Text};

use crate::data::list::elements_of;

/// So many places are tested at once. No probe looks further than this.
const BLOCK: usize = 32;
/// So many places are narrowed at once: a line of text, for most lines.
const STRETCH: usize = 4 * BLOCK;
/// The number of probes between two tests of whether any place is left.
const ROUND: usize = 3;

/// Three tables: for the low half of a byte below 128, for that of another byte, and for the high
/// half. Then the distance, whether just one byte is allowed, and that byte.
type Probe = [[Cell<u8>; 16]; 4];

entries! {
    /// The probe at `distance`, given a string of the characters that each pattern allows there.
    /// A sieve is its probes, appended.
    "%make-probe" fn make_probe(distance: usize, sets: Value) -> Bytevector {
        let probe = Bytevector::new(size_of::<Probe>());
        let tables = &probes(&probe)[0];
        tables[3][0].set(distance as u8);
        let sets = elements_of::<Text>(sets)?;
        let mut members = sets.clone().flat_map(|set| Vec::from_iter(set.chars()));
        if let Some(first) = members.next()
            && members.all(|other| other == first)
        {
            tables[3][1].set(1);
            tables[3][2].set(narrow(first));
        }
        for (pattern, set) in sets.enumerate() {
            for byte in set.chars().map(narrow) {
                for cell in cells_for(tables, byte) {
                    cell.set(cell.get() | 1 << (pattern % 8));
                }
            }
        }
        Ok(probe)
    }

    /// The first index within a range of `text` that passes the sieve, or false.
    "%sift" fn sift(text: Text, start: usize, end: usize, sieve: Bytevector) -> Value {
        let found = find(&text.cells()[start..end], probes(&sieve));
        Ok(found.map_or(Value::FALSE, |at| (start + at).into()))
    }
}

fn probes(sieve: &Bytevector) -> &[Probe] {
    sieve.bytes().as_chunks().0.as_chunks().0
}

/// ASCII is itself, and the other characters share the other bytes.
#[inline(always)]
fn narrow(character: char) -> u8 {
    let code = u32::from(character).min(0xffff) as u16;
    code.min(code & 0x7f | 0x80) as u8
}

fn cells_for(probe: &Probe, byte: u8) -> [&Cell<u8>; 2] {
    let byte = usize::from(byte);
    [&probe[byte >> 7][byte & 15], &probe[2][byte >> 4]]
}

fn find(text: &[Cell<char>], sieve: &[Probe]) -> Option<usize> {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has the instructions.
        return unsafe { avx2::find(text, sieve) };
    }
    find_with::<[u8; BLOCK]>(text, sieve)
}

/// A byte for each place of a block.
trait Lanes: Copy {
    const ALL: Self;

    fn narrow(characters: &[Cell<char>; BLOCK]) -> [u8; BLOCK];

    /// Keeps the bits of the patterns that allow these bytes.
    fn probe(self, probe: &Probe, bytes: &[u8; BLOCK]) -> Self;

    /// The first place that has a bit left.
    fn first(self) -> Option<usize>;
}

#[inline(always)]
fn find_with<L: Lanes>(text: &[Cell<char>], sieve: &[Probe]) -> Option<usize> {
    let mut bytes = [0; STRETCH + BLOCK];
    for start in (0..text.len()).step_by(STRETCH) {
        let stretch = &text[start..text.len().min(start + bytes.len())];
        narrow_all::<L>(stretch, &mut bytes);
        for block in (0..stretch.len().min(STRETCH)).step_by(BLOCK) {
            if let Some(place) = first_in::<L>(bytes[block..].first_chunk()?, sieve) {
                // What lies past the end of the text is left over, and may pass.
                return Some(start + block + place).filter(|&at| at < text.len());
            }
        }
    }
    None
}

#[inline(always)]
fn narrow_all<L: Lanes>(characters: &[Cell<char>], bytes: &mut [u8; STRETCH + BLOCK]) {
    let (blocks, rest) = characters.as_chunks();
    for (to, from) in bytes.as_chunks_mut().0.iter_mut().zip(blocks) {
        *to = L::narrow(from);
    }
    match characters.last_chunk() {
        _ if rest.is_empty() => {}
        Some(last) => bytes[characters.len() - BLOCK..][..BLOCK].copy_from_slice(&L::narrow(last)),
        None => (bytes.iter_mut().zip(rest)).for_each(|(to, from)| *to = narrow(from.get())),
    }
}

#[inline(always)]
fn first_in<L: Lanes>(bytes: &[u8; 2 * BLOCK], sieve: &[Probe]) -> Option<usize> {
    let mut left = L::ALL;
    for round in sieve.as_chunks::<ROUND>().0 {
        for probe in round {
            let distance = usize::from(probe[3][0].get()) % BLOCK;
            left = left.probe(probe, bytes[distance..].first_chunk()?);
        }
        left.first()?;
    }
    left.first()
}

impl Lanes for [u8; BLOCK] {
    const ALL: Self = [u8::MAX; BLOCK];

    #[inline(always)]
    fn narrow(characters: &[Cell<char>; BLOCK]) -> Self {
        std::array::from_fn(|place| narrow(characters[place].get()))
    }

    #[cfg(not(target_arch = "aarch64"))]
    fn probe(self, probe: &Probe, bytes: &Self) -> Self {
        std::array::from_fn(|place| {
            let [low, high] = cells_for(probe, bytes[place]);
            self[place] & low.get() & high.get()
        })
    }

    #[cfg(target_arch = "aarch64")]
    #[inline(always)]
    fn probe(mut self, probe: &Probe, bytes: &Self) -> Self {
        use std::arch::aarch64::*;
        // SAFETY: every such processor has the instructions, and each access is within its array.
        unsafe {
            let tables = vld1q_u8_x3(probe.as_ptr().cast());
            for half in [0, BLOCK / 2] {
                let bytes = vld1q_u8(bytes.as_ptr().add(half));
                let index = vsliq_n_u8::<4>(bytes, vshrq_n_u8::<7>(bytes));
                let low = vqtbl2q_u8(uint8x16x2_t(tables.0, tables.1), index);
                let allowed = vandq_u8(low, vqtbl1q_u8(tables.2, vshrq_n_u8::<4>(bytes)));
                let left = self.as_mut_ptr().add(half);
                vst1q_u8(left, vandq_u8(vld1q_u8(left), allowed));
            }
        }
        self
    }

    #[inline(always)]
    fn first(self) -> Option<usize> {
        let mut words = (self.as_chunks().0.iter()).map(|&bytes| u64::from_le_bytes(bytes));
        let mut start = 0;
        let word = words.find(|&word| {
            start += usize::from(word == 0) * size_of::<u64>();
            word != 0
        })?;
        Some(start + (word.trailing_zeros() / u8::BITS) as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_of_sifting_finds_the_first_place() {
        let word = ['ж', 'a', '💻'];
        let sieve: [Probe; 3] = Default::default();
        for (distance, probe) in sieve.iter().enumerate() {
            probe[3][0].set(7 * distance as u8);
            for cell in cells_for(probe, narrow(word[distance])) {
                cell.set(4);
            }
        }
        for length in 15..2 * STRETCH + BLOCK {
            for at in [0, (length - 15) / 2, length - 15] {
                let text = vec![Cell::new('a'); length];
                text[at].set(word[0]);
                text[at + 14].set(word[2]);
                assert_eq!(find(&text, &sieve), Some(at));
                assert_eq!(find_with::<[u8; BLOCK]>(&text, &sieve), Some(at));
            }
        }
    }
}

//! The sieve on an x86-64 that has AVX2.

use std::arch::x86_64::*;
use std::cell::Cell;
use std::mem::transmute;

use super::{BLOCK, Lanes, Probe, find_with};

/// How far to prefetch, in bytes. The processor's own prefetching stops at the end of each page,
/// and misses the next of a list of lines, which the collector may have put on either side.
const REACH: usize = 4096;

/// Only [`find`] uses this type, so its methods have the instructions.
#[derive(Clone, Copy)]
struct Register(__m256i);

#[target_feature(enable = "avx2")]
pub fn find(text: &[Cell<char>], sieve: &[Probe]) -> Option<usize> {
    find_with::<Register>(text, sieve)
}

impl Lanes for Register {
    // SAFETY: any bits are a vector.
    const ALL: Self = Self(unsafe { transmute::<[u8; BLOCK], __m256i>([u8::MAX; BLOCK]) });

    #[inline(always)]
    fn narrow(characters: &[Cell<char>; BLOCK]) -> [u8; BLOCK] {
        let start = characters.as_ptr().cast::<__m256i>();
        // SAFETY: see the type. The characters are four vectors, and a prefetch never faults.
        unsafe {
            let half = |index| {
                let pair = start.add(index);
                _mm_prefetch::<_MM_HINT_T0>(pair.wrapping_byte_add(REACH).cast());
                _mm_prefetch::<_MM_HINT_T0>(pair.wrapping_byte_sub(REACH).cast());
                let codes =
                    _mm256_packus_epi32(pair.read_unaligned(), pair.add(1).read_unaligned());
                let low = _mm256_and_si256(codes, _mm256_set1_epi16(0x7f));
                _mm256_min_epu16(codes, _mm256_or_si256(low, _mm256_set1_epi16(0x80)))
            };
            let order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
            let bytes = _mm256_packus_epi16(half(0), half(2));
            transmute(_mm256_permutevar8x32_epi32(bytes, order))
        }
    }

    #[inline(always)]
    fn probe(self, probe: &Probe, bytes: &[u8; BLOCK]) -> Self {
        // SAFETY: see the type. Each load is of a whole array.
        unsafe {
            // This gives zero for an index of 128 or more, and else looks up its low half.
            let look_up = |table: usize, index| {
                let table = _mm_loadu_si128(probe[table].as_ptr().cast());
                _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(table), index)
            };
            let bytes = _mm256_loadu_si256(bytes.as_ptr().cast());
            if probe[3][1].get() != 0 {
                let only = _mm256_set1_epi8(probe[3][2].get().cast_signed());
                return Self(_mm256_and_si256(self.0, _mm256_cmpeq_epi8(bytes, only)));
            }
            let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
            let low = _mm256_or_si256(look_up(0, bytes), look_up(1, flipped));
            let high = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(15));
            Self(_mm256_and_si256(
                self.0,
                _mm256_and_si256(low, look_up(2, high)),
            ))
        }
    }

    #[inline(always)]
    fn first(self) -> Option<usize> {
        // SAFETY: see the type.
        let empty =
            unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi8(self.0, _mm256_setzero_si256())) };
        (empty != -1).then(|| empty.trailing_ones() as usize)
    }
}

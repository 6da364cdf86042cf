//! Greatest common divisors of large integers. The binary algorithm of `num-bigint` takes a pass
//! over its operands for every bit.
//!
//! The first quotients of Euclid's algorithm depend only on the leading bits. So they are found
//! from a leading word (Lehmer), or for huge numbers recursively from a leading part (Schönhage),
//! and applied to the whole numbers at once as a matrix. Such a matrix has determinant 1 or -1 and
//! so keeps the divisor the same: a quotient guessed wrongly costs time but never correctness.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

/// Removing fewer bits than this at once is not worth a recursion.
const RECURSION_BITS: u64 = 2048;
/// What one step in 128-bit arithmetic can remove.
const WORD_BITS: u64 = 62;
/// A step must stand to remove this much more than one division would, as it is not exact.
const MARGIN_BITS: u64 = 8;

pub fn gcd(left: &BigUint, right: &BigUint) -> BigUint {
    let row = |number: &BigUint| [BigInt::from(number.clone())];
    let mut rows = Rows([row(left.max(right)), row(left.min(right))]);
    rows.reduce(128);
    let Rows([[larger], [smaller]]) = rows;
    if smaller.is_zero() {
        return larger.into_parts().1;
    }
    let narrow = |number: &BigInt| number.to_u128().expect("it has at most 128 bits");
    narrow(&(larger % &smaller)).gcd(&narrow(&smaller)).into()
}

/// Two numbers, the larger first, each at the head of a row. The other columns undergo the same
/// steps, so an identity matrix placed there records them.
struct Rows<const COLUMNS: usize>([[BigInt; COLUMNS]; 2]);

impl<const COLUMNS: usize> Rows<COLUMNS> {
    /// Takes steps until the smaller number has at most `goal` bits.
    fn reduce(&mut self, goal: u64) {
        while self.0[1][0].bits() > goal {
            let (larger, smaller) = (self.0[0][0].bits(), self.0[1][0].bits());
            // Twice as many leading bits are needed as are to be removed.
            let removed = (larger - goal).min(larger / 4);
            let next_quotient = larger - smaller + MARGIN_BITS;
            if removed >= RECURSION_BITS && next_quotient < removed / 2 {
                self.step_by_leading_part(removed);
            } else if next_quotient < removed.min(WORD_BITS) {
                self.step_by_leading_word(removed.min(WORD_BITS));
            }
            if self.0[1][0].bits() >= smaller {
                self.divide();
            }
        }
    }

    fn divide(&mut self) {
        let [upper, lower] = &mut self.0;
        let quotient = &upper[0] / &lower[0];
        for (above, below) in upper.iter_mut().zip(&*lower) {
            *above -= &quotient * below;
        }
        self.0.swap(0, 1);
    }

    fn step_by_leading_word(&mut self, removed: u64) {
        let shift = self.0[0][0].bits() - 2 * removed;
        let leading = |row: usize| (&self.0[row][0] >> shift).to_i128().expect("it is short");
        let (mut upper, mut lower) = ([leading(0), 1, 0], [leading(1), 0, 1]);
        while lower[0] >> removed != 0 {
            let quotient = upper[0] / lower[0];
            (upper, lower) = (lower, [0, 1, 2].map(|i| upper[i] - quotient * lower[i]));
        }
        self.transform([upper, lower].map(|[_, left, right]| [left.into(), right.into()]));
    }

    fn step_by_leading_part(&mut self, removed: u64) {
        let shift = self.0[0][0].bits() - 2 * removed;
        let mut part = Rows([
            [&self.0[0][0] >> shift, 1.into(), 0.into()],
            [&self.0[1][0] >> shift, 0.into(), 1.into()],
        ]);
        part.reduce(removed);
        self.transform(part.0.map(|[_, left, right]| [left, right]));
    }

    fn transform(&mut self, matrix: [[BigInt; 2]; 2]) {
        let [upper, lower] = &self.0;
        self.0 = matrix.map(|[left, right]| {
            let row = std::array::from_fn(|i| &left * &upper[i] + &right * &lower[i]);
            let is_negative = row.first().is_some_and(BigInt::is_negative);
            row.map(|entry| if is_negative { -entry } else { entry })
        });
        if self.0[0][0] < self.0[1][0] {
            self.0.swap(0, 1);
        }
    }
}

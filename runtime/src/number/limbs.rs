//! Schoolbook arithmetic on magnitudes, which are slices of limbs, least significant first.
//!
//! Operands have no leading zero. Results go into a slice of the caller's, and may have some.

use std::cmp::Ordering;

use hoist_heap::Global;

static SCRATCH: Global<Vec<u64>> = Global::new(Vec::new());

/// Lends `count` limbs with arbitrary contents. Calls do not nest.
#[inline]
pub fn with_scratch<T>(count: usize, work: impl FnOnce(&mut [u64]) -> T) -> T {
    let mut scratch = SCRATCH.get();
    if scratch.len() < count {
        scratch.resize(count, 0);
    }
    work(&mut scratch[..count])
}

#[inline]
pub fn trim(limbs: &[u64]) -> &[u64] {
    let top = limbs.iter().rposition(|&limb| limb != 0);
    &limbs[..top.map_or(0, |top| top + 1)]
}

#[inline]
pub fn compare(left: &[u64], right: &[u64]) -> Ordering {
    (left.len().cmp(&right.len())).then_with(|| left.iter().rev().cmp(right.iter().rev()))
}

/// Adds or subtracts, as `step` does one limb, into as many limbs as `long` has. Gives the carry.
#[inline]
pub fn ripple(
    result: &mut [u64],
    long: &[u64],
    short: &[u64],
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) -> bool {
    let mut carry = false;
    let (low, high) = result.split_at_mut(short.len());
    // Within a group the carry stays in the processor's flag.
    let (groups, rest) = low.as_chunks_mut::<4>();
    let (lefts, rights) = (long.as_chunks::<4>().0, short.as_chunks::<4>().0);
    for ((results, lefts), rights) in groups.iter_mut().zip(lefts).zip(rights) {
        for index in 0..4 {
            (results[index], carry) = step(lefts[index], rights[index], carry);
        }
    }
    let done = 4 * groups.len();
    for ((result, &left), &right) in rest.iter_mut().zip(&long[done..]).zip(&short[done..]) {
        (*result, carry) = step(left, right, carry);
    }
    for (result, &left) in high.iter_mut().zip(&long[short.len()..]) {
        (*result, carry) = step(left, 0, carry);
    }
    carry
}

/// `product` has as many limbs as the two factors together, and `short` is not empty.
#[inline]
pub fn multiply(product: &mut [u64], long: &[u64], short: &[u64]) {
    let mut carry = 0;
    for (product, &limb) in product.iter_mut().zip(long) {
        (*product, carry) = limb.carrying_mul(short[0], carry);
    }
    product[long.len()] = carry;
    for (place, &factor) in short.iter().enumerate().skip(1) {
        let mut carry = 0;
        for (product, &limb) in product[place..].iter_mut().zip(long) {
            (*product, carry) = limb.carrying_mul_add(factor, *product, carry);
        }
        product[place + long.len()] = carry;
    }
}

/// `result` has one limb more than `limbs`, and `count` is below 64.
pub fn shift_left(result: &mut [u64], limbs: &[u64], count: u32) {
    let mut below = 0;
    for (result, &limb) in result.iter_mut().zip(limbs) {
        *result = (join(limb, below) << (count % 64) >> 64) as u64;
        below = limb;
    }
    result[limbs.len()] = below.unbounded_shr(64 - count);
}

/// Shifts in place by fewer than 64 bits.
pub fn shift_right(limbs: &mut [u64], count: u32) {
    let mut above = 0;
    for limb in limbs.iter_mut().rev() {
        (*limb, above) = ((join(above, *limb) >> (count % 64)) as u64, *limb);
    }
}

fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// A limb with its top bit set, and the reciprocal that turns division by it into multiplication
/// (Möller and Granlund, "Improved division by invariant integers").
#[derive(Clone, Copy)]
struct Divisor {
    limb: u64,
    reciprocal: u64,
}

impl Divisor {
    fn new(limb: u64) -> Self {
        let reciprocal = (join(!limb, u64::MAX) / u128::from(limb)) as u64;
        Self { limb, reciprocal }
    }

    /// The quotient and remainder of two limbs, of which `high` is less than the divisor.
    #[inline]
    fn divide(self, high: u64, low: u64) -> (u64, u64) {
        let estimate = u128::from(self.reciprocal) * u128::from(high) + join(high, low);
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut remainder = low.wrapping_sub(quotient.wrapping_mul(self.limb));
        let is_over = remainder > estimate as u64;
        quotient = quotient.wrapping_sub(is_over.into());
        remainder = remainder.wrapping_add(std::hint::select_unpredictable(is_over, self.limb, 0));
        if remainder >= self.limb {
            (quotient + 1, remainder - self.limb)
        } else {
            (quotient, remainder)
        }
    }
}

/// Hands the quotient and the remainder to `finish`. The divisor is not zero, and is no longer
/// than the dividend.
#[inline]
pub fn divide<T>(dividend: &[u64], divisor: &[u64], finish: impl FnOnce(&[u64], &[u64]) -> T) -> T {
    with_scratch(dividend.len() + divisor.len() + 2, |scratch| {
        let (work, scaled) = scratch.split_at_mut(dividend.len() + 1);
        let shift = divisor[divisor.len() - 1].leading_zeros();
        shift_left(work, dividend, shift);
        shift_left(scaled, divisor, shift);
        divide_in_place(work, &scaled[..divisor.len()]);
        let (remainder, quotient) = work.split_at_mut(divisor.len());
        shift_right(remainder, shift);
        finish(quotient, remainder)
    })
}

/// Knuth's algorithm D. Each limb of the quotient takes the place of the limb that it cancels,
/// which leaves the remainder below the quotient. The divisor's top bit is set.
fn divide_in_place(work: &mut [u64], divisor: &[u64]) {
    let length = divisor.len();
    let top = Divisor::new(divisor[length - 1]);
    if length == 1 {
        let mut remainder = work[work.len() - 1];
        for place in (1..work.len()).rev() {
            (work[place], remainder) = top.divide(remainder, work[place - 1]);
        }
        work[0] = remainder;
        return;
    }
    for place in (0..work.len() - length).rev() {
        let (window, above) = work[place..].split_at_mut(length);
        let mut quotient = u64::MAX;
        if above[0] < top.limb {
            let remainder;
            (quotient, remainder) = top.divide(above[0], window[length - 1]);
            let excess = u128::from(quotient) * u128::from(divisor[length - 2]);
            quotient -= u64::from(excess > join(remainder, window[length - 2]));
        }
        let mut overdraft = subtract_multiple(window, divisor, quotient) - above[0];
        while overdraft != 0 {
            quotient -= 1;
            overdraft -= u64::from(add_in_place(window, divisor));
        }
        above[0] = quotient;
    }
}

/// Gives what has to be borrowed from the next limb.
#[inline]
fn subtract_multiple(total: &mut [u64], limbs: &[u64], factor: u64) -> u64 {
    let mut borrow = 0;
    for (total, &limb) in total.iter_mut().zip(limbs) {
        let (low, high) = limb.carrying_mul(factor, 0);
        // The borrow comes last, since only that part must wait for the limb before.
        let (rest, first) = total.overflowing_sub(low);
        let (rest, second) = rest.overflowing_sub(borrow);
        (*total, borrow) = (rest, high + u64::from(first) + u64::from(second));
    }
    borrow
}

fn add_in_place(total: &mut [u64], limbs: &[u64]) -> bool {
    let mut carry = false;
    for (total, &limb) in total.iter_mut().zip(limbs) {
        (*total, carry) = total.carrying_add(limb, carry);
    }
    carry
}

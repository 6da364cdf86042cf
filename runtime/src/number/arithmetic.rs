//! The slow paths of `+`, `-`, `*`, `/` and the comparisons.
//!
//! Compiled code comes here mostly with bignums and with inexact complex numbers, so those are
//! tried before the whole tower.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use hoist_abi::{Kind, Value};

use super::complex::division_by_zero;
use super::rational::halves;
use super::{Integer, Number, Real};
use crate::entry::Argument;
use crate::error::Result;
use crate::object::{Compound, as_flonum, flonum};

#[inline]
fn both<T: Argument>(left: Value, right: Value) -> Option<(T, T)> {
    Some((T::from_value(left)?, T::from_value(right)?))
}

/// The parts of an inexact compnum.
#[inline]
fn floats(value: Value) -> Option<[f64; 2]> {
    let (real, imaginary) = halves(value, Kind::Compnum)?;
    Some([as_flonum(real)?, as_flonum(imaginary)?])
}

#[inline]
fn operate(
    left: Value,
    right: Value,
    on_integers: impl Fn(Integer, Integer) -> Integer,
    on_floats: impl Fn([f64; 2], [f64; 2]) -> [f64; 2],
    on_numbers: impl Fn(Number, Number) -> Number,
) -> Result<Value> {
    if let Some((left, right)) = both(left, right) {
        Ok(on_integers(left, right).into())
    } else if let (Some(left), Some(right)) = (floats(left), floats(right)) {
        Ok(Compound::new(Kind::Compnum, &on_floats(left, right).map(flonum)).into())
    } else {
        operate_in_general(left, right, on_numbers)
    }
}

#[inline(never)]
fn operate_in_general(
    left: Value,
    right: Value,
    operation: impl Fn(Number, Number) -> Number,
) -> Result<Value> {
    Ok(operation(Number::check(left)?, Number::check(right)?).into())
}

/// Nothing holds of a NaN.
#[inline]
fn compare(left: Value, right: Value, holds: fn(Ordering) -> bool) -> Result<bool> {
    let order = match both::<Integer>(left, right) {
        Some((left, right)) => Some(left.cmp(&right)),
        None => Real::check(left)?.partial_cmp(&Real::check(right)?),
    };
    Ok(order.is_some_and(holds))
}

entries! {
    "%+" fn add(left: Value, right: Value) -> Value {
        operate(left, right, Add::add, |[a, b], [c, d]| [a + c, b + d], Add::add)
    }

    "%-" fn subtract(left: Value, right: Value) -> Value {
        operate(left, right, Sub::sub, |[a, b], [c, d]| [a - c, b - d], Sub::sub)
    }

    "%*" fn multiply(left: Value, right: Value) -> Value {
        operate(left, right, Mul::mul, |[a, b], [c, d]| [a * c - b * d, a * d + b * c], Mul::mul)
    }

    "%/" fn divide(dividend: Number, divisor: Number) -> Number {
        if divisor.is_exact_zero() {
            return Err(division_by_zero(dividend));
        }
        Ok(dividend / divisor)
    }

    "%=" fn is_equal(left: Value, right: Value) -> bool {
        match both::<Integer>(left, right) {
            Some((left, right)) => Ok(left == right),
            None => Ok(Number::check(left)? == Number::check(right)?),
        }
    }

    "%<" fn is_less(left: Value, right: Value) -> bool {
        compare(left, right, Ordering::is_lt)
    }

    "%>" fn is_greater(left: Value, right: Value) -> bool {
        compare(left, right, Ordering::is_gt)
    }

    "%<=" fn is_at_most(left: Value, right: Value) -> bool {
        compare(left, right, Ordering::is_le)
    }

    "%>=" fn is_at_least(left: Value, right: Value) -> bool {
        compare(left, right, Ordering::is_ge)
    }
}

//! The slow paths of `+`, `-`, `*`, `/` and the comparisons.
//!
//! Each tries the narrow views of its operands before the whole tower, which is several times
//! slower for the small numbers that most programs have.

use std::cmp::Ordering;
use std::ops::{Add, Sub};

use hoist_heap::Value;
use hoist_heap::object::as_flonum;

use super::complex::division_by_zero;
use super::plane::Point;
use super::{Integer, Number, Rational, Real};
use crate::entry::Argument;
use crate::error::Result;

#[inline(always)]
fn both<T: Argument>(left: Value, right: Value) -> Option<(T, T)> {
    Some((T::from_value(left)?, T::from_value(right)?))
}

/// Keeps the registers and stack that a rare case needs from slowing the common ones.
#[inline(never)]
fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// `$exact` is the type in which the operator takes two integers, and `$inexact` applies it to
/// floats if it can.
macro_rules! operate {
    ($left:ident $operator:tt $right:ident, $exact:ty, $inexact:expr) => {
        if let Some((left, right)) = both::<Integer>($left, $right) {
            Ok(out_of_line(move || (<$exact>::from(left) $operator <$exact>::from(right)).into()))
        } else if let Some(left) = Point::from_value($left)
            && let Some(right) = Point::from_value($right)
            && let Some(result) = $inexact(left, right)
        {
            Ok(Value::from(result))
        } else if let Some((left, right)) = both::<Rational>($left, $right) {
            Ok(out_of_line(move || (left $operator right).into()))
        } else {
            out_of_line(move || {
                match Point::mixed($left, $right).and_then(|(left, right)| $inexact(left, right)) {
                    Some(result) => Ok(Value::from(result)),
                    None => Ok((Number::check($left)? $operator Number::check($right)?).into()),
                }
            })
        }
    };
}

/// A float, or a fixnum that is one without rounding.
#[inline(always)]
pub fn lossless_float(value: Value) -> Option<f64> {
    match value.as_fixnum() {
        Some(fixnum) => (fixnum.abs() <= 1 << f64::MANTISSA_DIGITS).then_some(fixnum as f64),
        None => as_flonum(value),
    }
}

/// Nothing is in order with a NaN.
fn compare(left: Value, right: Value) -> Result<Option<Ordering>> {
    if let Some((left, right)) = both::<Integer>(left, right) {
        Ok(Some(left.cmp(&right)))
    } else if let Some((left, right)) = both::<Rational>(left, right) {
        Ok(Some(left.cmp(&right)))
    } else if let (Some(left), Some(right)) = (lossless_float(left), lossless_float(right)) {
        Ok(left.partial_cmp(&right))
    } else {
        out_of_line(move || Ok(Real::check(left)?.partial_cmp(&Real::check(right)?)))
    }
}

entries! {
    "%+" fn add(left: Value, right: Value) -> Value {
        operate!(left + right, Integer, |left, right| Some(Point::add(left, right)))
    }

    "%-" fn subtract(left: Value, right: Value) -> Value {
        operate!(left - right, Integer, |left, right| Some(Point::sub(left, right)))
    }

    "%*" fn multiply(left: Value, right: Value) -> Value {
        operate!(left * right, Integer, Point::checked_mul)
    }

    "%/" fn divide(dividend: Value, divisor: Value) -> Value {
        if divisor == Integer::ZERO.into() {
            return Err(division_by_zero(Number::check(dividend)?));
        }
        operate!(dividend / divisor, Rational, Point::checked_div)
    }

    "%=" fn is_equal(left: Value, right: Value) -> bool {
        if let Some((left, right)) = both::<Rational>(left, right) {
            Ok(left == right)
        } else if let (Some(left), Some(right)) = (lossless_float(left), lossless_float(right)) {
            Ok(left == right)
        } else {
            out_of_line(move || Ok(Number::check(left)? == Number::check(right)?))
        }
    }

    "%<" fn is_less(left: Value, right: Value) -> bool {
        Ok(compare(left, right)?.is_some_and(Ordering::is_lt))
    }

    "%>" fn is_greater(left: Value, right: Value) -> bool {
        Ok(compare(left, right)?.is_some_and(Ordering::is_gt))
    }

    "%<=" fn is_at_most(left: Value, right: Value) -> bool {
        Ok(compare(left, right)?.is_some_and(Ordering::is_le))
    }

    "%>=" fn is_at_least(left: Value, right: Value) -> bool {
        Ok(compare(left, right)?.is_some_and(Ordering::is_ge))
    }
}

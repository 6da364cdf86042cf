//! Division and divisibility of integers, which may be inexact. Those are worked on exactly, and
//! the result is rounded once.

use hoist_abi::Value;

use super::complex::division_by_zero;
use super::{Integer, Real};
use crate::entry::Argument;
use crate::error::Result;
use crate::object::cons;

/// An integer of either exactness.
#[derive(Clone, Copy)]
pub struct Whole {
    value: Integer,
    is_exact: bool,
}

impl Argument for Whole {
    const EXPECTED: &'static str = "an integer";
    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        let exact = Integer::from_value(value);
        Some(Self {
            value: exact.or_else(|| inexact_integer(value))?,
            is_exact: exact.is_some(),
        })
    }
}

fn inexact_integer(value: Value) -> Option<Integer> {
    let exact = Real::from_value(value)?.to_exact().ok()?;
    exact.is_integer().then_some(exact.numerator)
}

impl Whole {
    /// A result that was computed from this and `other`, with the exactness that they give it.
    #[inline]
    fn result(self, other: Self, result: Integer) -> Value {
        (Real::from(result).with_exactness(self.is_exact && other.is_exact)).into()
    }

    #[inline]
    fn divide<T>(self, divisor: Self, division: impl Fn(Integer, Integer) -> T) -> Result<T> {
        if divisor.value.is_zero() {
            return Err(division_by_zero(self.result(self, self.value)));
        }
        Ok(division(self.value, divisor.value))
    }

    #[inline]
    fn one_result(self, divisor: Self, division: fn(Integer, Integer) -> Integer) -> Result<Value> {
        Ok(self.result(divisor, self.divide(divisor, division)?))
    }

    /// The quotient and the remainder, as a pair.
    fn two_results(
        self,
        divisor: Self,
        division: fn(Integer, Integer) -> (Integer, Integer),
    ) -> Result<Value> {
        let (quotient, remainder) = self.divide(divisor, division)?;
        let quotient = self.result(divisor, quotient);
        Ok(cons(quotient, self.result(divisor, remainder)))
    }
}

entries! {
    "%even?" fn is_even(number: Whole) -> bool {
        Ok(!number.value.is_odd())
    }

    "%odd?" fn is_odd(number: Whole) -> bool {
        Ok(number.value.is_odd())
    }

    "%quotient" fn quotient(dividend: Whole, divisor: Whole) -> Value {
        dividend.one_result(divisor, |dividend, divisor| dividend / divisor)
    }

    "%remainder" fn remainder(dividend: Whole, divisor: Whole) -> Value {
        dividend.one_result(divisor, |dividend, divisor| dividend % divisor)
    }

    "%floor-quotient" fn floor_quotient(dividend: Whole, divisor: Whole) -> Value {
        dividend.one_result(divisor, |dividend, divisor| dividend.floor_divide(divisor).0)
    }

    "%modulo" fn modulo(dividend: Whole, divisor: Whole) -> Value {
        dividend.one_result(divisor, |dividend, divisor| {
            let remainder = dividend % divisor;
            if remainder.opposes(divisor) { remainder + divisor } else { remainder }
        })
    }

    "%floor/" fn floor_divide(dividend: Whole, divisor: Whole) -> Value {
        dividend.two_results(divisor, Integer::floor_divide)
    }

    "%truncate/" fn truncate_divide(dividend: Whole, divisor: Whole) -> Value {
        dividend.two_results(divisor, Integer::divide)
    }

    "%gcd" fn gcd(left: Whole, right: Whole) -> Value {
        Ok(left.result(right, left.value.gcd(right.value)))
    }

    "%lcm" fn lcm(left: Whole, right: Whole) -> Value {
        let common = left.value.gcd(right.value).max(Integer::ONE);
        Ok(left.result(right, (left.value / common * right.value).abs()))
    }
}

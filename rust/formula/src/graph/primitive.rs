//! The arithmetic that formulas are made of: each operation's value, cost and derivatives.

use super::Expr;
use crate::simd::{Simd, Vector};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    Add,
    Sub,
    Mul,
    Div,
    MulAdd,
    Share,
    Chain,
    Min,
    Max,
    IfLess,
    /// `(value, x, low, high)`: the value where x is in the range, and NaN elsewhere.
    Guard,
    Abs,
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Atan,
    // Fused operations. They are made only as a program is compiled, so they need no derivatives.
    ExpOfProduct,
    ExpOfMulAdd,
    LnOfQuotient,
    ProductOfThree,
    MulAddOver,
    OverProduct,
}

/// Expand `$action!(variant)` for the primitive's variant, so that each gets its own loop.
macro_rules! for_primitive {
    ($primitive:expr, $action:ident) => {
        for_primitive!(@ $primitive, $action:
            Add Sub Mul Div MulAdd Share Chain Min Max IfLess Guard Abs Sqrt Exp Ln Sin Cos Atan
            ExpOfProduct ExpOfMulAdd LnOfQuotient ProductOfThree MulAddOver OverProduct)
    };
    (@ $primitive:expr, $action:ident: $($variant:ident)*) => {
        match $primitive { $(Primitive::$variant => $action!(Primitive::$variant),)* }
    };
}
pub(crate) use for_primitive;

impl Primitive {
    #[inline(always)]
    pub const fn arity(self) -> usize {
        match self {
            Self::IfLess | Self::Guard | Self::MulAddOver => 4,
            Self::MulAdd | Self::ExpOfMulAdd | Self::ProductOfThree | Self::OverProduct => 3,
            Self::Abs | Self::Sqrt | Self::Exp | Self::Ln | Self::Sin | Self::Cos | Self::Atan => 1,
            _ => 2,
        }
    }

    /// The rough time for one point, in nanoseconds. It is used only to choose the size of tiles.
    pub fn cost(self) -> f64 {
        match self {
            Self::Div | Self::Share | Self::MulAddOver | Self::OverProduct => 0.4,
            Self::ExpOfProduct | Self::ExpOfMulAdd | Self::LnOfQuotient => 0.9,
            Self::Sqrt | Self::Exp | Self::Ln => 0.8,
            Self::Sin | Self::Cos | Self::Atan => 12.0,
            _ => 0.12,
        }
    }

    /// The derivative of `result` by its argument `i`, where that is not zero.
    pub fn partial(self, args: &[Expr], result: Expr, i: usize) -> Option<Expr> {
        let (a, one) = (args[0], Expr::from(1.0));
        let (first, second) = if i == 0 { (1.0, 0.0) } else { (0.0, 1.0) };
        Some(match (self, i) {
            (Self::Add, _) | (Self::Sub | Self::Guard, 0) | (Self::MulAdd, 2) => one,
            (Self::Sub, _) => -one,
            (Self::Mul | Self::MulAdd | Self::Chain, _) => args[1 - i],
            (Self::Div, 0) => 1.0 / args[1],
            (Self::Div, _) => -result * (1.0 / args[1]),
            (Self::Share, 0) => one.share_of(args[1]),
            (Self::Share, _) => -result * one.share_of(args[1]),
            (Self::Min, _) => args[1].if_less(a, second, first),
            (Self::Max, _) => a.if_less(args[1], second, first),
            (Self::IfLess, 2) => a.if_less(args[1], 1.0, 0.0),
            (Self::IfLess, 3) => a.if_less(args[1], 0.0, 1.0),
            (Self::IfLess | Self::Guard, _) => return None,
            (Self::Abs, _) => a.if_less(0.0, -1.0, 1.0),
            (Self::Sqrt, _) => 0.5 / result,
            (Self::Exp, _) => result,
            (Self::Ln, _) => 1.0 / a,
            (Self::Sin, _) => a.cos(),
            (Self::Cos, _) => -a.sin(),
            (Self::Atan, _) => 1.0 / (a.square() + 1.0),
            _ => unreachable!("a fused operation is never differentiated"),
        })
    }
}

/// The value of the primitive numbered `P`. Arguments past its arity are ignored.
#[inline(always)]
pub(crate) fn evaluate<S: Simd, const K: usize, const P: u8>(
    [a, b, c, d]: [Vector<S, K>; 4],
) -> Vector<S, K> {
    // Constant conditions keep the other operations' code out of each loop before it is optimised.
    macro_rules! cases {
        ($($variant:ident => $value:expr,)*) => {
            $(if const { P == Primitive::$variant as u8 } { return $value; })*
        };
    }
    cases! {
        Add => a + b,
        Sub => a - b,
        Mul => a * b,
        Div => a / b,
        MulAdd => a.mul_add(b, c),
        Share => b.equals(a.like(0.0)).select(b, a / b),
        Chain => a.equals(a.like(0.0)).select(a, a * b),
        Min => (a.le(b) | a.is_nan()).select(a, b),
        Max => (b.le(a) | a.is_nan()).select(a, b),
        IfLess => a.lt(b).select(c, d),
        Guard => (c.le(b) & b.le(d)).select(a, a.like(f64::NAN)),
        Abs => a.abs(),
        Sqrt => a.sqrt(),
        Exp => a.exp(),
        Ln => a.ln(),
        Sin => a.map(f64::sin),
        Cos => a.map(f64::cos),
        Atan => a.map(f64::atan),
        ExpOfProduct => (a * b).exp(),
        ExpOfMulAdd => a.mul_add(b, c).exp(),
        LnOfQuotient => (a / b).ln(),
        ProductOfThree => a * b * c,
        MulAddOver => a.mul_add(b, c) / d,
        OverProduct => c / (a * b),
    }
    unreachable!("every primitive has a case")
}

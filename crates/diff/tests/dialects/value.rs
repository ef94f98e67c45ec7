//! A printed number, read and rounded without any of the unit's code.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

#[derive(Clone, Debug)]
pub enum Value {
    Exact(BigRational),
    Float(f64),
}

impl Value {
    /// `None` for an error, or the answer to a comparison.
    pub fn read(line: &str) -> Option<Self> {
        match line {
            "1.0Inf" => Some(Self::Float(f64::INFINITY)),
            "-1.0Inf" => Some(Self::Float(f64::NEG_INFINITY)),
            "1.5NaN" => Some(Self::Float(f64::NAN)),
            _ if line.contains('.') => line.parse().ok().map(Self::Float),
            _ => line.replace(" rdiv ", "/").replace('r', "/").parse().ok().map(Self::Exact),
        }
    }

    pub fn whole(integer: i32) -> Self {
        Self::Exact(BigRational::from_integer(integer.into()))
    }

    pub fn exact(&self) -> Option<&BigRational> {
        if let Self::Exact(exact) = self { Some(exact) } else { None }
    }

    pub fn integer(&self) -> Option<&BigRational> {
        self.exact().filter(|it| it.is_integer())
    }

    pub fn is_zero(&self) -> bool {
        self.exact().map_or_else(|| self.to_f64() == 0.0, Zero::is_zero)
    }

    pub fn is_negative(&self) -> bool {
        self.exact().map_or_else(|| self.to_f64() < 0.0, Signed::is_negative)
    }

    /// The nearest float, with ties to even.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Exact(exact) => exact.to_f64().unwrap(),
            Self::Float(float) => *float,
        }
    }

    /// Whether it is exact, and no float is equal to it.
    pub fn needs_rounding(&self) -> bool {
        self.exact().is_some_and(|it| BigRational::from_float(self.to_f64()).as_ref() != Some(it))
    }

    /// Whether it is exact, and beyond the floats.
    pub fn is_huge(&self) -> bool {
        self.exact().is_some() && self.to_f64().is_infinite()
    }
}

/// As `==/2`.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Exact(x), Self::Exact(y)) => x == y,
            (Self::Float(x), Self::Float(y)) => {
                x.to_bits() == y.to_bits() || x.is_nan() && y.is_nan()
            }
            _ => false,
        }
    }
}

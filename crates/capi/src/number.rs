//! `wamalu_number`, to and from [`Number`].

use std::mem::MaybeUninit;

use wamalu::{ErrorKind, Kind, Limits, Number, Sign, View};

use crate::codes::{
    BIG_DECIMAL, BIG_INTEGER, BIG_RATIONAL, DECIMAL, FLOAT, FLOAT32, INTEGER, RATIONAL, UNBOUND,
};
use crate::failure::Rejection;
use crate::kinds::Kinds;
use crate::pointers;

#[repr(C)]
#[derive(Clone, Copy)]
pub(crate) struct CNumber {
    form: i32,
    /// C need set it only for a decimal.
    scale: MaybeUninit<i32>,
    value: Value,
}

#[repr(C)]
#[derive(Clone, Copy)]
union Value {
    integer: i64,
    float64: f64,
    float32: f32,
    big: CLimbs,
    rational: Ratio<i64>,
    big_rational: Ratio<CLimbs>,
    reserved: [u64; 4],
}

#[repr(C)]
#[derive(Clone, Copy)]
struct CLimbs {
    limbs: *const u64,
    size: isize,
}

#[repr(C)]
#[derive(Clone, Copy)]
struct Ratio<T> {
    numerator: T,
    denominator: T,
}

const _: () = assert!(size_of::<CNumber>() == 40);

const TOO_BIG: Rejection = Rejection::Raise(ErrorKind::Memory);
const NO_C_FORM: Rejection = Rejection::Invalid("this kind of number has no form in C");

impl CNumber {
    /// No number, for a callback to overwrite.
    pub(crate) const UNSET: Self = Self::new(0, 0, Value { big: CLimbs::ZERO });

    #[inline(always)]
    const fn new(form: i32, scale: i32, value: Value) -> Self {
        Self { form, scale: MaybeUninit::new(scale), value }
    }

    pub(crate) fn is_unbound(&self) -> bool {
        self.form == UNBOUND
    }

    #[inline(always)]
    fn integer_or_float(number: &Number) -> Option<Self> {
        match number.as_i64() {
            Some(integer) => Some(Self::new(INTEGER, 0, Value { integer })),
            None => number.as_f64().map(|float64| Self::new(FLOAT, 0, Value { float64 })),
        }
    }

    /// The C form of a number. If it is big, its limbs replace `storage` and live there.
    #[inline(always)]
    pub(crate) fn export(
        number: &Number,
        kinds: Kinds,
        storage: &mut Vec<u64>,
    ) -> Result<Self, Rejection> {
        kinds.check(number)?;
        match Self::integer_or_float(number) {
            Some(small) => Ok(small),
            None => Self::export_rare(number, storage),
        }
    }

    /// Shows `look` the C form of a number. Only for speed: a small one is made where it is read,
    /// since to move it just after it is written stalls the processor.
    #[inline(always)]
    pub(crate) fn show<R>(
        number: &Number,
        kinds: &Kinds,
        look: impl FnOnce(&Self) -> R,
    ) -> Result<R, Rejection> {
        kinds.check(number)?;
        Ok(match &Self::integer_or_float(number) {
            Some(small) => look(small),
            None => look(&Self::export_rare(number, &mut Vec::new())?),
        })
    }

    fn export_rare(number: &Number, storage: &mut Vec<u64>) -> Result<Self, Rejection> {
        if let Some(float32) = number.as_f32() {
            return Ok(Self::new(FLOAT32, 0, Value { float32 }));
        }
        if number.kind() == Kind::Rational {
            return Self::export_rational(number, storage);
        }
        let Some((coefficient, scale)) = number.to_decimal_parts() else {
            return Ok(Self::new(BIG_INTEGER, 0, Value { big: CLimbs::export(number, storage)? }));
        };
        Ok(match coefficient.as_i64() {
            Some(integer) => Self::new(DECIMAL, scale, Value { integer }),
            None => {
                Self::new(BIG_DECIMAL, scale, Value { big: CLimbs::export(&coefficient, storage)? })
            }
        })
    }

    fn export_rational(number: &Number, storage: &mut Vec<u64>) -> Result<Self, Rejection> {
        let (above, below) = number.to_rational_parts().ok_or(NO_C_FORM)?;
        if let Some((numerator, denominator)) = above.as_i64().zip(below.as_i64()) {
            return Ok(Self::new(
                RATIONAL,
                0,
                Value { rational: Ratio { numerator, denominator } },
            ));
        }
        *storage = above.to_limbs().ok_or(NO_C_FORM)?;
        let border = storage.len();
        below.with_limbs(|_, limbs| storage.extend_from_slice(limbs)).ok_or(NO_C_FORM)?;
        let big_rational = Ratio {
            numerator: CLimbs::lend(above.sign(), &storage[..border]),
            denominator: CLimbs::lend(Sign::Plus, &storage[border..]),
        };
        Ok(Self::new(BIG_RATIONAL, 0, Value { big_rational }))
    }

    /// The number as the unit views it, which then checks it against the limits.
    ///
    /// # Safety
    /// The members that the form names are set, and any limbs are unchanged for `'a`.
    #[inline(always)]
    pub(crate) unsafe fn view<'a>(&self) -> Result<View<'a>, Rejection> {
        // SAFETY: each arm reads only what its form names.
        unsafe {
            Ok(match self.form {
                INTEGER => View::Integer(self.value.integer),
                FLOAT => View::Float(self.value.float64),
                FLOAT32 => View::Float32(self.value.float32),
                BIG_INTEGER => self.value.big.borrow().map(|(sign, it)| View::Limbs(sign, it))?,
                _ => View::Owned(self.import_rare(Limits::CEILING)?),
            })
        }
    }

    /// A copy of the number. It is refused uncopied if it has more limbs than `max_bits` could fill.
    ///
    /// # Safety
    /// The members that the form names are set, and any limbs can be read.
    #[inline(always)]
    pub(crate) unsafe fn import(&self, max_bits: u64) -> Result<Number, Rejection> {
        // SAFETY: each arm reads only what its form names.
        unsafe {
            match self.form {
                INTEGER => Ok(self.value.integer.into()),
                _ => self.import_rare(max_bits),
            }
        }
    }

    /// # Safety
    /// As [`import`](Self::import).
    unsafe fn import_rare(&self, max_bits: u64) -> Result<Number, Rejection> {
        let ratio = |numerator: Number, denominator: Number| {
            Number::from_rational_parts(&numerator, &denominator)
                .ok_or(Rejection::Raise(ErrorKind::ZeroDivisor))
        };
        let Self { form, scale, value } = self;
        // SAFETY: each arm reads only what its form names.
        unsafe {
            match *form {
                FLOAT => Ok(Number::from_f64(value.float64)),
                FLOAT32 => Ok(Number::from_f32(value.float32)),
                DECIMAL => Ok(Number::decimal(value.integer, scale.assume_init())),
                BIG_INTEGER => value.big.import(max_bits),
                BIG_DECIMAL => {
                    Number::from_decimal_parts(value.big.import(max_bits)?, scale.assume_init())
                        .ok_or(NO_C_FORM)
                }
                RATIONAL => {
                    ratio(value.rational.numerator.into(), value.rational.denominator.into())
                }
                BIG_RATIONAL => {
                    let Ratio { numerator, denominator } = value.big_rational;
                    ratio(numerator.import(max_bits)?, denominator.import(max_bits)?)
                }
                _ => Err(Rejection::Invalid("no form of number has this code")),
            }
        }
    }
}

impl CLimbs {
    const ZERO: Self = Self { limbs: std::ptr::null(), size: 0 };

    fn export(integer: &Number, storage: &mut Vec<u64>) -> Result<Self, Rejection> {
        *storage = integer.to_limbs().ok_or(NO_C_FORM)?;
        Ok(Self::lend(integer.sign(), storage))
    }

    fn lend(sign: Sign, limbs: &[u64]) -> Self {
        let count = limbs.len() as isize;
        Self { limbs: limbs.as_ptr(), size: if sign == Sign::Minus { -count } else { count } }
    }

    /// # Safety
    /// The limbs are unchanged for `'a`.
    #[inline]
    unsafe fn borrow<'a>(self) -> Result<(Sign, &'a [u64]), Rejection> {
        let sign = if self.size < 0 { Sign::Minus } else { Sign::Plus };
        // SAFETY: promised by the caller.
        Ok((sign, unsafe { pointers::array(self.limbs, self.size.unsigned_abs()) }?))
    }

    /// # Safety
    /// The limbs can be read.
    unsafe fn import(self, max_bits: u64) -> Result<Number, Rejection> {
        // SAFETY: promised by the caller.
        let (sign, limbs) = unsafe { self.borrow() }?;
        let used = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        if used as u64 > max_bits.div_ceil(64) {
            return Err(TOO_BIG);
        }
        Ok(Number::from_limbs(sign, &limbs[..used]))
    }
}

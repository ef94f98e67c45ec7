//! `wamalu_number`, to and from [`Number`].

use std::mem::MaybeUninit;

use wamalu::{ErrorKind, Limits, Number, Sign, View};

use crate::codes::{BIG_DECIMAL, BIG_INTEGER, DECIMAL, FLOAT, FLOAT32, INTEGER};
use crate::failure::Refusal;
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
    reserved: [u64; 4],
}

#[repr(C)]
#[derive(Clone, Copy)]
struct CLimbs {
    limbs: *const u64,
    size: isize,
}

const _: () = assert!(size_of::<CNumber>() == 40);

const TOO_BIG: Refusal = Refusal::Raise(ErrorKind::Memory);
const NO_C_FORM: Refusal = Refusal::Invalid("this kind of number has no form in C");

impl CNumber {
    /// No number, for a callback to overwrite.
    pub(crate) const UNSET: Self = Self::new(0, 0, Value { big: CLimbs::ZERO });

    #[inline(always)]
    const fn new(form: i32, scale: i32, value: Value) -> Self {
        Self { form, scale: MaybeUninit::new(scale), value }
    }

    /// The C form of a number. If it is big, its limbs replace `storage` and live there.
    #[inline(always)]
    pub(crate) fn export(number: &Number, storage: &mut Vec<u64>) -> Result<Self, Refusal> {
        if let Some(integer) = number.as_i64() {
            Ok(Self::new(INTEGER, 0, Value { integer }))
        } else if let Some(float64) = number.as_f64() {
            Ok(Self::new(FLOAT, 0, Value { float64 }))
        } else {
            Self::export_rare(number, storage)
        }
    }

    fn export_rare(number: &Number, storage: &mut Vec<u64>) -> Result<Self, Refusal> {
        if let Some(float32) = number.as_f32() {
            return Ok(Self::new(FLOAT32, 0, Value { float32 }));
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

    /// The number as the unit views it, which then checks it against the limits.
    ///
    /// # Safety
    /// The members that the form names are set, and any limbs are unchanged for `'a`.
    #[inline(always)]
    pub(crate) unsafe fn view<'a>(&self) -> Result<View<'a>, Refusal> {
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
    pub(crate) unsafe fn import(&self, max_bits: u64) -> Result<Number, Refusal> {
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
    unsafe fn import_rare(&self, max_bits: u64) -> Result<Number, Refusal> {
        let not_finite = |is_nan| {
            Refusal::Raise(if is_nan { ErrorKind::Undefined } else { ErrorKind::FloatOverflow })
        };
        let Self { form, scale, value } = self;
        // SAFETY: each arm reads only what its form names.
        unsafe {
            match *form {
                FLOAT => value.float64.try_into().map_err(|_| not_finite(value.float64.is_nan())),
                FLOAT32 => value.float32.try_into().map_err(|_| not_finite(value.float32.is_nan())),
                DECIMAL => Ok(Number::decimal(value.integer, scale.assume_init())),
                BIG_INTEGER => value.big.import(max_bits),
                BIG_DECIMAL => {
                    Number::from_decimal_parts(value.big.import(max_bits)?, scale.assume_init())
                        .ok_or(NO_C_FORM)
                }
                _ => Err(Refusal::Invalid("no form of number has this code")),
            }
        }
    }
}

impl CLimbs {
    const ZERO: Self = Self { limbs: std::ptr::null(), size: 0 };

    fn export(integer: &Number, storage: &mut Vec<u64>) -> Result<Self, Refusal> {
        *storage = integer.to_limbs().ok_or(NO_C_FORM)?;
        let count = storage.len() as isize;
        let size = if integer.sign() == Sign::Minus { -count } else { count };
        Ok(Self { limbs: storage.as_ptr(), size })
    }

    /// # Safety
    /// The limbs are unchanged for `'a`.
    #[inline]
    unsafe fn borrow<'a>(self) -> Result<(Sign, &'a [u64]), Refusal> {
        let sign = if self.size < 0 { Sign::Minus } else { Sign::Plus };
        // SAFETY: promised by the caller.
        Ok((sign, unsafe { pointers::array(self.limbs, self.size.unsigned_abs()) }?))
    }

    /// # Safety
    /// The limbs can be read.
    unsafe fn import(self, max_bits: u64) -> Result<Number, Refusal> {
        // SAFETY: promised by the caller.
        let (sign, limbs) = unsafe { self.borrow() }?;
        let used = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        if used as u64 > max_bits.div_ceil(64) {
            return Err(TOO_BIG);
        }
        Ok(Number::from_limbs(sign, &limbs[..used]))
    }
}

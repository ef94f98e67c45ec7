//! `wamalu_host` and `wamalu_view`, and the reading of a host built against another version.

use std::ffi::{c_char, c_int, c_void};
use std::{ptr, slice};

use crate::codes::Status;
use crate::error::CError;
use crate::number::CNumber;

pub(crate) type Context = *mut c_void;

type ViewFn = unsafe extern "C" fn(Context, usize, *mut CView) -> i32;
type ArgumentFn = unsafe extern "C" fn(Context, usize, usize) -> usize;
type UnifyFn = unsafe extern "C" fn(Context, *mut usize, *const CNumber) -> Status;
type CallFn =
    unsafe extern "C" fn(Context, i32, *const CNumber, usize, *mut CNumber, *mut CError) -> Status;

#[repr(C)]
pub(crate) struct CView {
    pub(crate) number: CNumber,
    pub(crate) evaluable: i32,
    pub(crate) name: *const c_char,
    pub(crate) name_length: usize,
    pub(crate) arity: usize,
}

impl CView {
    pub(crate) const UNSET: Self =
        Self { number: CNumber::UNSET, evaluable: 0, name: ptr::null(), name_length: 0, arity: 0 };
}

#[repr(C)]
#[derive(Default)]
pub(crate) struct CHost {
    size: usize,
    view: Option<ViewFn>,
    argument: Option<ArgumentFn>,
    unify: Option<UnifyFn>,
    optional: Optional,
}

/// The callbacks that may be null. New ones go at the end.
#[repr(C)]
#[derive(Default)]
pub(crate) struct Optional {
    pub(crate) register_of: Option<unsafe extern "C" fn(Context, usize) -> u32>,
    pub(crate) call: Option<CallFn>,
    pub(crate) is_same: Option<unsafe extern "C" fn(Context, usize, usize) -> c_int>,
    pub(crate) is_interrupted: Option<unsafe extern "C" fn(Context) -> c_int>,
}

/// A host that has all that it must.
pub(crate) struct Callbacks {
    pub(crate) view: ViewFn,
    pub(crate) argument: ArgumentFn,
    pub(crate) unify: UnifyFn,
    pub(crate) optional: Optional,
}

/// A larger size is taken for a member that was never set.
const MAX_HOST_SIZE: usize = 1024;

impl Callbacks {
    /// What an older host lacks is null. A newer one passes if all that is unknown here is null,
    /// since to ignore a callback would change answers.
    ///
    /// # Safety
    /// `host` leads to a `wamalu_host` of the size that it states.
    pub(crate) unsafe fn read(host: *const CHost) -> Option<Self> {
        // SAFETY: every version starts with its size.
        let size = unsafe { host.cast::<usize>().read() };
        if size > MAX_HOST_SIZE || !size.is_multiple_of(size_of::<usize>()) {
            return None;
        }
        // SAFETY: promised by the caller; the members are all words, so there is no padding.
        let bytes = unsafe { slice::from_raw_parts(host.cast::<u8>(), size) };
        let (known, unknown) = bytes.split_at(size.min(size_of::<CHost>()));
        if unknown.iter().any(|&byte| byte != 0) {
            return None;
        }
        let mut copy = CHost::default();
        // SAFETY: `known` is whole members of a `CHost`, and no longer than one.
        unsafe { known.as_ptr().copy_to_nonoverlapping((&raw mut copy).cast(), known.len()) };
        let CHost { view, argument, unify, optional, .. } = copy;
        Some(Self { view: view?, argument: argument?, unify: unify?, optional })
    }
}

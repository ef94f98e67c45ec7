//! `wamalu_host`, `wamalu_view` and `wamalu_list_item`.

use std::ffi::{c_char, c_int, c_void};
use std::ptr;

use crate::codes::Status;
use crate::error::CError;
use crate::number::CNumber;
use crate::pointers;

pub(crate) type Context = *mut c_void;

type ViewFn = unsafe extern "C" fn(Context, usize, *mut CView) -> i32;
type ArgumentFn = unsafe extern "C" fn(Context, usize, usize) -> usize;
type UnifyFn = unsafe extern "C" fn(Context, *mut usize, *const CNumber) -> Status;
type DefineFn = unsafe extern "C" fn(Context, *const c_char, usize, *mut c_void) -> i32;
type AsListFn = unsafe extern "C" fn(Context, usize, *mut usize, *mut usize) -> i32;
type UnifyListFn = unsafe extern "C" fn(Context, *mut usize, *const CListItem, usize) -> Status;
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
pub(crate) struct CListItem {
    pub(crate) kind: i32,
    pub(crate) number: CNumber,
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
    pub(crate) define: Option<DefineFn>,
    pub(crate) are_plain: Option<unsafe extern "C" fn(Context, *const usize, usize) -> c_int>,
    pub(crate) as_list: Option<AsListFn>,
    pub(crate) unify_list: Option<UnifyListFn>,
}

/// A host that has all that it must.
pub(crate) struct Callbacks {
    pub(crate) view: ViewFn,
    pub(crate) argument: ArgumentFn,
    pub(crate) unify: UnifyFn,
    pub(crate) optional: Optional,
}

impl Callbacks {
    /// # Safety
    /// `host` leads to a `wamalu_host` of the size that it states.
    pub(crate) unsafe fn read(host: *const CHost) -> Option<Self> {
        // SAFETY: promised by the caller; the members are all words, and may be zero.
        let CHost { view, argument, unify, optional, .. } =
            unsafe { pointers::sized(host) }.ok()?;
        Some(Self { view: view?, argument: argument?, unify: unify?, optional })
    }
}

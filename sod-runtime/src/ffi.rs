//! The C types that Sod predefines and `core::ffi` lacks.

use core::ffi::c_void;

/// C's `va_list` as a parameter. Rust cannot read one, but can pass it to a C function such as `vprintf`.
///
/// It is good for one such call, and only until the method that received it returns.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct VaList(pub(crate) *mut c_void);

/// C's `FILE`, for use behind a pointer.
#[allow(clippy::upper_case_acronyms, reason = "C's name")]
pub type FILE = c_void;

/// C's `wchar_t`.
#[allow(non_camel_case_types, reason = "C's name")]
pub type wchar_t = core::cfg_select! {
    windows => u16,
    all(any(target_arch = "aarch64", target_arch = "arm"), not(target_vendor = "apple")) => u32,
    _ => i32,
};

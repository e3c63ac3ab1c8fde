//! Raw pointers to instances.

use crate::plumbing::Address;
use crate::{Class, SubclassOf};
use core::ffi::c_void;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::{fmt, ptr};

/// C's `T *`: a thin raw pointer to an instance. It may be null, and it owns nothing.
///
/// It has the layout and calling convention of `*mut c_void`, so it can stand in `extern` blocks.
#[repr(transparent)]
pub struct Ptr<T: ?Sized>(*mut c_void, PhantomData<*mut T>);

impl<T: ?Sized> Ptr<T> {
    /// The null pointer.
    #[must_use]
    pub const fn null() -> Self {
        Self::from_raw(ptr::null_mut())
    }

    /// Gives a type to a `void *`.
    #[must_use]
    pub const fn from_raw(pointer: *mut c_void) -> Self {
        Ptr(pointer, PhantomData)
    }

    /// Like `Ptr::from`, but usable in constants.
    #[must_use]
    pub const fn from_ref(instance: &T) -> Self {
        Self::from_raw(ptr::from_ref(instance).cast_mut().cast())
    }

    /// As a `void *`.
    #[must_use]
    pub const fn as_raw(self) -> *mut c_void {
        self.0
    }

    /// Whether it is null.
    #[must_use]
    pub const fn is_null(self) -> bool {
        self.0.is_null()
    }

    pub(crate) fn address(self) -> Option<Address> {
        (!self.is_null()).then(|| Address::expose(self.0.cast()))
    }
}

impl<T: Class + ?Sized> Ptr<T> {
    /// The instance, unless the pointer is null.
    ///
    /// # Safety
    ///
    /// The pointer must be null or a `T *` to an instance with valid slots, which for `'a` stays alive
    /// and is not changed except through cells.
    #[inline]
    #[must_use]
    pub unsafe fn as_ref<'a>(self) -> Option<&'a T> {
        // SAFETY: the caller's promise.
        self.address().map(|address| unsafe { address.shared() })
    }

    /// The instance, mutably, unless the pointer is null.
    ///
    /// # Safety
    ///
    /// As for [`as_ref`](Self::as_ref), and for `'a` nothing else may use any part of the instance.
    #[inline]
    #[must_use]
    pub unsafe fn as_mut<'a>(self) -> Option<&'a mut T> {
        // SAFETY: the caller's promise.
        self.address().map(|address| unsafe { address.exclusive() })
    }

    /// The same instance as one of its superclasses. Null stays null.
    ///
    /// # Safety
    ///
    /// The pointer must be null or a `T *` to a live instance.
    #[inline]
    #[must_use]
    pub unsafe fn upcast<U: Class + ?Sized>(self) -> Ptr<U>
    where
        T: SubclassOf<U>,
    {
        // SAFETY: the caller's promise, and the word is the one for `U` in the vtable of a `T`.
        let moved = self
            .address()
            .map(|address| unsafe { address.hop(<T as SubclassOf<U>>::__OFFSET_WORD) });
        moved.map_or(Ptr::null(), |address| Ptr::from_raw(address.pointer().cast()))
    }
}

impl<T: Class + ?Sized> From<&T> for Ptr<T> {
    fn from(instance: &T) -> Self {
        // A reference covers one chain, and C will want the rest.
        Self::from_raw(Address::of(instance).pointer().cast())
    }
}

impl<T: Class + ?Sized> From<&mut T> for Ptr<T> {
    fn from(instance: &mut T) -> Self {
        Self::from(&*instance)
    }
}

impl<T: ?Sized> Clone for Ptr<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Ptr<T> {}

impl<T: ?Sized> Default for Ptr<T> {
    fn default() -> Self {
        Self::null()
    }
}

impl<T: ?Sized> PartialEq for Ptr<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T: ?Sized> Eq for Ptr<T> {}

impl<T: ?Sized> Hash for Ptr<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T: ?Sized> fmt::Debug for Ptr<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Pointer::fmt(&self.0, f)
    }
}

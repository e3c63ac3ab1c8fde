//! Asks whether a type has a trait.

/// An inherent constant whose bound fails gives way to a trait's.
macro_rules! implements {
    ($type:ty: $bound:path) => {{
        struct Probe<T: ?Sized>(std::marker::PhantomData<T>);
        #[allow(dead_code)]
        impl<T: $bound + ?Sized> Probe<T> {
            const ANSWER: bool = true;
        }
        #[allow(dead_code)]
        trait Otherwise {
            const ANSWER: bool = false;
        }
        impl<T: ?Sized> Otherwise for Probe<T> {}
        Probe::<$type>::ANSWER
    }};
}

pub(crate) use implements;

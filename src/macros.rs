//! The macros. They are `macro_rules!` on the outside so that `$crate` finds the runtime under any name.

/// Defines classes.
#[macro_export]
macro_rules! sod_class {
    ($($input:tt)*) => {
        $crate::__private::expand! { [$crate::__private] { $($input)* } }
    };
}

/// Makes.
#[macro_export]
macro_rules! make {
    ($class:ty $(, $($keywords:tt)*)?) => {
        $crate::__private::make::<$class>($crate::__private::init_arguments!([$crate::__private] [$class] $($($keywords)*)?))
    };
}

/// Makes.
#[macro_export]
macro_rules! make_shared {
    ($class:ty $(, $($keywords:tt)*)?) => {
        $crate::__private::make_shared::<$class>($crate::__private::init_arguments!([$crate::__private] [$class] $($($keywords)*)?))
    };
}

/// Makes.
#[macro_export]
macro_rules! try_make {
    ($class:expr => $base:ty $(, $($keywords:tt)*)?) => {
        $crate::__private::try_make::<$base, _>($class, $crate::__private::init_arguments!([$crate::__private] [$base] ? $($($keywords)*)?))
    };
}

/// Makes.
#[macro_export]
macro_rules! decl {
    ($name:ident: $class:ty $(, $($keywords:tt)*)?) => {
        let mut storage = $crate::__private::Stack::<$class>::EMPTY;
        let $name = $crate::__private::Stack::make(&mut storage, $crate::__private::init_arguments!([$crate::__private] [$class] $($($keywords)*)?));
    };
}

/// Sends.
#[macro_export]
macro_rules! send {
    ($($call:tt)*) => {
        $crate::__private::send!([$crate::__private] $($call)*)
    };
}

// Every class has a macro of its own name that describes it to subclasses.

#[doc(hidden)]
#[macro_export]
macro_rules! SodObject {
    ([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* "SodObject" } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! SodClass {
    ([$($next:tt)*] $($rest:tt)*) => { $($next)*! { $($rest)* "SodClass" } };
}

//! Sod's semantics, through the macro, with no `unsafe`.
#![forbid(unsafe_code)]

mod combination;
mod conversions;
mod hygiene;
mod inheritance;
mod keywords;
mod lifecycle;
mod metaclasses;
mod owners;
mod signatures;
mod statics;
mod support;

//! The compiler on generated input: random hierarchies, damaged programs and huge ones.

mod expansions;
mod hierarchies;
mod hosts;
mod limits;
mod mutations;
mod refusals;
mod values;

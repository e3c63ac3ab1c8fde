//! The C back end: its output is compiled, linked and run.

mod checks;
mod exported;
mod programs;
mod project;
mod stale;
mod text;

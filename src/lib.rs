//! Sod, the Sensible Object Design, for Rust.
#![no_std]

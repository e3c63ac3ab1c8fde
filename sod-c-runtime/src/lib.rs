//! The C library behind sod-rs.
#![no_std]

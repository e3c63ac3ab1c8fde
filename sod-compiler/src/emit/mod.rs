//! Printers of a finished model. They decide nothing.

pub mod c;
pub mod rust;

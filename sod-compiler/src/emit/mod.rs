//! Printers of a finished model. They decide nothing.

pub mod c;

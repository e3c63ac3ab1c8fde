//! Printers of a finished model. They decide nothing.

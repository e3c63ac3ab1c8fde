//! Bounds that keep odd input from exhausting the stack or the memory.

/// Brackets inside one another in a `.sod` file, C fragments included, or in a Rust type.
pub const BRACKET_DEPTH: usize = 256;
/// Levels in one type or one property expression.
pub const NESTING: usize = 64;
/// Modules that import one another in a row.
pub const IMPORT_DEPTH: usize = 64;
/// Invocations that wait for one another's classes in a row, when Rust source is scanned.
pub const INVOCATION_DEPTH: usize = 2048;
/// Tokens in one expression or type of scanned Rust source, apart from finished list elements.
pub const RUST_EXPRESSION_TOKENS: usize = 8192;
/// Classes in a precedence list. Generated Rust numbers its chains with a byte.
pub const PRECEDENCE_LIST: usize = 256;
/// Distinct `cfg` conditions and outside classes in one invocation. Each costs a level of rustc's
/// macro recursion, of which there are 128.
pub const MACRO_ROUND_TRIPS: usize = 100;
/// Entries in one list: parameters, properties, superclasses, declarators or keyword arguments.
pub const LIST: usize = 1024;
/// Items in one class.
pub const CLASS_ITEMS: usize = 4096;
/// Keywords that one class accepts with one message. Initargs count for `init`.
pub const KEYWORDS: usize = 1024;
/// Errors in one run, after which the rest of the input is skipped.
pub const ERRORS: usize = 200;
/// Names of output items in the `code` stanzas of one module, their constraints included.
pub const STANZA_NAMES: usize = 8192;

//! The entry points of the macros of sod-rs. Use them through that crate.
#![forbid(unsafe_code)]

mod assemble;

use assemble::assemble;
use proc_macro::{Span, TokenStream};
use sod_compiler::expand::{self, Environment};
use std::path::PathBuf;

#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    assemble(expand::sod_class(input.into(), &Rustc))
}

#[doc(hidden)]
#[proc_macro]
pub fn init_arguments(input: TokenStream) -> TokenStream {
    assemble(expand::make(input.into(), &Rustc))
}

#[doc(hidden)]
#[proc_macro]
pub fn send(input: TokenStream) -> TokenStream {
    assemble(expand::send(input.into(), &Rustc))
}

struct Rustc;

impl Environment for Rustc {
    fn site(&self) -> String {
        // A span's debug form numbers its expansion, which tells apart two that `macro_rules!` stamped out.
        let variables = ["CARGO_CRATE_NAME", "CARGO_BIN_NAME", "CARGO_PKG_VERSION"];
        format!(
            "{:?} {}",
            Span::call_site(),
            variables.map(|name| std::env::var(name).unwrap_or_default()).join(" ")
        )
    }

    fn line(&self, span: proc_macro2::Span) -> usize {
        span.unwrap().line()
    }

    fn directories(&self, span: proc_macro2::Span) -> Vec<PathBuf> {
        let beside = span.unwrap().local_file().and_then(|file| Some(file.parent()?.to_owned()));
        beside
            .into_iter()
            .chain(std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from))
            .collect()
    }
}

//! Runs a signal through filters whose classes come from shared libraries.
//!
//! ```sh
//! cd examples/plugin
//! make -C plugins
//! cargo run -- plugins/smooth.so
//! ```

mod filter;

use filter::Filter;
use libloading::Library;
use sod::prelude::*;
use std::error::Error;
use std::process::ExitCode;

const SIGNAL: [f64; 6] = [0.0, 3.0, 6.0, 30.0, 6.0, 3.0];

fn main() -> ExitCode {
    for path in std::env::args().skip(1) {
        if let Err(error) = load(&path).and_then(run) {
            eprintln!("{path}: {}", error.source().unwrap_or(&*error));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn load(path: &str) -> Result<&'static SodClass, Box<dyn Error>> {
    // SAFETY: whoever names a plug-in trusts it, and every plug-in defines this variable so.
    let (library, class) = unsafe {
        let library = Library::new(path)?;
        let class = **library.get::<*const Ptr<SodClass>>("filter_class")?;
        (library, class.as_ref())
    };
    // The class object and its methods are in the library, so it must never be unloaded.
    std::mem::forget(library);
    Ok(class.ok_or("the plug-in has no class")?)
}

fn run(class: &'static SodClass) -> Result<(), Box<dyn Error>> {
    let mut filter = try_make!(class => Filter, gain = 2.0)?;
    for sample in SIGNAL {
        filter.apply(sample);
    }
    let ancestry: Vec<&str> = class.cpl().map(|class| class.name()).collect();
    let warm_up = usize::try_from(filter.class_of().kind.warm_up)?;
    let settled: Vec<&f64> = filter.filter.outputs.iter().skip(warm_up).collect();
    println!("{}: {settled:?}", ancestry.join(" < "));
    Ok(())
}

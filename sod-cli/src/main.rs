//! The `sod` command.

mod console;
mod explain;
mod options;
mod translate;

use clap::CommandFactory;
use console::Console;
use options::Options;
use sod_compiler::driver::with_deep_stack;
use std::process::ExitCode;

const USAGE_ERROR: u8 = 1;
const FAILURE: u8 = 2;

fn main() -> ExitCode {
    with_deep_stack(run).unwrap_or_else(|error| {
        let mut console = Console::new(None);
        console.error(format!("cannot start: {error}"));
        console.finish()
    })
}

fn run() -> ExitCode {
    let options = match Options::from_command_line() {
        Ok(options) => options,
        Err(error) if error.use_stderr() => {
            let _ = error.print();
            return ExitCode::from(USAGE_ERROR);
        }
        Err(help) => {
            let mut console = Console::new(None);
            console.print(help.to_string().as_bytes());
            return console.finish();
        }
    };
    let mut console = Console::new(options.diagnostics);
    if let Some(text) = about_the_command(&options) {
        console.print(&text);
    } else if options.explain.is_some() || options.graph.is_some() {
        explain::run(&mut console, &options);
    } else {
        translate::run(&mut console, &options);
    }
    console.finish()
}

fn about_the_command(options: &Options) -> Option<Vec<u8>> {
    let (mut command, mut text) = (Options::command(), Vec::new());
    if options.usage {
        text = format!("{}\n", command.render_usage()).into_bytes();
    } else if options.man {
        clap_mangen::Man::new(command).render(&mut text).expect("memory can be written");
    } else {
        clap_complete::generate(options.completions?, &mut command, "sod", &mut text);
    }
    Some(text)
}

//! Compiles and links a build's C.

use super::{Build, Error, environment};
use object::read::archive::ArchiveFile;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

pub(super) fn compile(build: &Build, library: &str, generated: &[PathBuf]) -> Result<(), Error> {
    let include_dir = environment::include_dir()?;
    if env::var_os("CARGO_MANIFEST_LINKS").is_some() {
        println!("cargo::metadata=include={}", include_dir.display());
    }
    let mut cc = build.cc.clone();
    if build.export_symbols {
        if env::var_os("CARGO_CFG_UNIX").is_none() {
            return Err(Error::new("`export_symbols` only works for Unix targets"));
        }
        println!("cargo::rustc-link-arg=-rdynamic");
        // A plug-in may need what the program itself never uses.
        if !has_only_programs() {
            cc.link_lib_modifier("+whole-archive");
        }
    }
    cc.get_files().for_each(environment::watch);
    if cc.files(generated).get_files().next().is_none() {
        return Ok(());
    }

    // Generated C lies far from its module, but `#include "…"` in it should look there.
    let beside_modules = build.inputs.modules.iter().filter_map(|module| module.parent());
    let folders: Vec<PathBuf> = build
        .inputs
        .include
        .iter()
        .map(PathBuf::as_path)
        .chain(beside_modules)
        .map(|folder| Path::new(".").join(folder))
        .collect();
    cc.include(&include_dir).includes(&folders);

    let objects = environment::work_dir(library)?.join("objects");
    // Old dependency files would name headers that are no longer used.
    let _ = fs::remove_dir_all(&objects);
    fs::create_dir_all(&objects)
        .map_err(|error| Error::new(format!("cannot create `{}`: {error}", objects.display())))?;
    if cc.try_get_compiler().map_err(Error::new)?.is_like_msvc() {
        folders.iter().for_each(|folder| environment::watch(folder));
    } else {
        cc.flag("-MMD");
        if env::var_os("CARGO_CFG_UNIX").is_some() {
            // So that a C class drops its Rust slots when a panic unwinds through it.
            cc.flag("-fexceptions");
        }
    }
    // The archive goes inside the crate's rlib, so references between the two work either way.
    cc.out_dir(&objects).try_compile(library).map_err(Error::new)?;
    if build.export_symbols && has_only_programs() {
        link_every_member(&objects.join(format!("lib{library}.a")))?;
    }
    included_files(&objects).iter().for_each(|path| environment::watch(path));
    Ok(())
}

/// Cargo then gives the archive to integration tests too, which lack the Rust that it refers to.
fn has_only_programs() -> bool {
    let manifest = fs::read_to_string("Cargo.toml").unwrap_or_default();
    let has_table = |name: &str| manifest.lines().any(|line| line.trim_start().starts_with(name));
    let exists = |path: &str| Path::new(path).exists();
    !(exists("src/lib.rs") || has_table("[lib]"))
        && (exists("src/main.rs") || exists("src/bin") || has_table("[[bin]]"))
}

/// Has the package's programs, and nothing else, ask for a symbol from each member of the archive.
fn link_every_member(archive: &Path) -> Result<(), Error> {
    let bytes = fs::read(archive).map_err(Error::new)?;
    let index = ArchiveFile::parse(&*bytes).and_then(|file| file.symbols()).map_err(Error::new)?;
    let mut members = BTreeSet::new();
    for symbol in index.into_iter().flatten() {
        let symbol = symbol.map_err(Error::new)?;
        let name = String::from_utf8_lossy(symbol.name());
        // The compiler's own symbols, which have dots, may be in several members.
        if !name.contains('.') && members.insert(symbol.offset().0) {
            println!("cargo::rustc-link-arg-bins=-Wl,-u,{name}");
        }
    }
    Ok(())
}

/// What the compiler's `.d` files below `folder` say that it read.
fn included_files(folder: &Path) -> BTreeSet<PathBuf> {
    let mut files = BTreeSet::new();
    for path in fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
        if path.is_dir() {
            files.append(&mut included_files(&path));
        } else if path.extension().is_some_and(|extension| extension == "d") {
            files.extend(prerequisites(&fs::read_to_string(path).unwrap_or_default()));
        }
    }
    files
}

fn prerequisites(rule: &str) -> Vec<PathBuf> {
    let rule = rule.replace("\\\r\n", " ").replace("\\\n", " ").replace("\\ ", "\0");
    let words = rule.split_ascii_whitespace().skip_while(|word| !word.ends_with(':')).skip(1);
    words
        .map(|word| word.replace('\0', " ").replace("\\#", "#").replace("$$", "$").into())
        .collect()
}

//! What Cargo tells a build script, and what the script tells Cargo.

use super::Error;
use crate::driver::{CargoBuild, Cfg, Setting};
use std::env;
use std::path::{Path, PathBuf};

/// Cargo reports each of these that is set, or else no compiled code ever has it.
#[rustfmt::skip]
const REPORTED: [&str; 22] = [
    "clippy", "debug_assertions", "doc", "docsrs", "doctest", "feature", "miri", "panic", "proc_macro",
    "rustfmt", "target_abi", "target_arch", "target_endian", "target_env", "target_family",
    "target_feature", "target_has_atomic", "target_os", "target_pointer_width", "target_vendor", "unix",
    "windows",
];

pub(super) fn variable(name: &str) -> Result<std::ffi::OsString, Error> {
    env::var_os(name).ok_or_else(|| {
        Error::new(format!("`{name}` is not set: `Build` only works in a build script"))
    })
}

pub(super) fn include_dir() -> Result<PathBuf, Error> {
    Ok(Path::new(&variable("OUT_DIR")?).join("sod/include"))
}

/// For the generated C and the objects of one library.
pub(super) fn work_dir(library: &str) -> Result<PathBuf, Error> {
    Ok(Path::new(&variable("OUT_DIR")?).join("sod/lib").join(library))
}

pub(super) fn cargo_build() -> Result<CargoBuild, Error> {
    let near_workspace = [Some(variable("OUT_DIR")?), env::var_os("PWD")]
        .into_iter()
        .flatten()
        .map(Into::into)
        .collect();
    Ok(CargoBuild { target: variable("TARGET")?.to_string_lossy().into(), near_workspace })
}

/// The crate's configuration, with the script's own `additions`.
pub(super) fn cfg(additions: &[(String, bool)]) -> Result<Cfg, Error> {
    let mut cfg = Cfg::default();
    for name in REPORTED {
        cfg.set(Setting { name: name.into(), value: None }, false);
    }
    for (key, values) in env::vars_os() {
        let Some(name) = key.to_str().and_then(|key| key.strip_prefix("CARGO_CFG_")) else {
            continue;
        };
        let name = name.to_lowercase();
        cfg.set(Setting { name: name.clone(), value: None }, false);
        for value in values.to_string_lossy().split(',') {
            // Cargo writes `name` and `name = ""` alike.
            cfg.set(Setting { name: name.clone(), value: Some(value.into()) }, true);
            if value.is_empty() && name != "feature" {
                cfg.set(Setting { name: name.clone(), value: None }, true);
            }
        }
    }
    for (text, holds) in additions {
        let setting =
            text.parse().map_err(|why| Error::new(format!("bad `cfg` setting `{text}`: {why}")))?;
        cfg.set(setting, *holds);
    }
    Ok(cfg)
}

/// What the script itself wrote is newer than its start, so watching that would run it every time.
pub(super) fn watch(path: &Path) {
    if !env::var_os("OUT_DIR").is_some_and(|out_dir| path.starts_with(out_dir)) {
        println!("cargo::rerun-if-changed={}", path.display());
    }
}

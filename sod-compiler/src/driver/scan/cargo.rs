//! Asks Cargo where a package's dependencies are.

use serde_json::Value;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

/// What a build script knows about the build that it is part of.
#[derive(Clone, Debug)]
pub struct CargoBuild {
    pub target: String,
    /// Folders that may lie in the workspace being built, which need not hold the package.
    pub near_workspace: Vec<PathBuf>,
}

/// A library that may hold classes.
pub(super) struct Library {
    pub root: PathBuf,
    pub folder: PathBuf,
    pub features: Vec<String>,
}

/// The output of `cargo metadata`.
pub(super) struct Graph {
    metadata: Value,
    /// The packages that depend on sod-rs, at any remove.
    users: BTreeSet<String>,
    pub lock_file: PathBuf,
}

impl Graph {
    /// The graph that holds the package in `folder`, which is a real path.
    pub fn load(
        folder: &Path,
        features: &[&str],
        build: Option<&CargoBuild>,
    ) -> Result<Graph, String> {
        let platform = build.map(|build| format!("--filter-platform={}", build.target));
        let mut arguments = Vec::from_iter(platform);
        // A package from a registry or from git is built with the versions that its user chose.
        let near = build.iter().flat_map(|build| &build.near_workspace);
        let has_lock_file = |each: &&Path| each.join("Cargo.lock").is_file();
        let mut workspaces =
            Vec::from_iter(near.filter_map(|near| near.ancestors().find(has_lock_file)));
        workspaces.dedup();
        let locked = [&arguments[..], &["--locked".into()]].concat();
        for workspace in workspaces.into_iter().take_while(|&workspace| workspace != folder) {
            let Ok(graph) = Graph::ask(workspace, &locked) else { continue };
            let is_member = |package: &Value| {
                list(&graph.metadata["workspace_members"]).any(|id| *id == package["id"])
            };
            match graph.package_in(folder).map(is_member) {
                Some(false) => return Ok(graph),
                Some(true) => break,
                None => {}
            }
        }
        arguments.push(format!("--features={}", features.join(",")));
        arguments.extend(build.map(|_| "--no-default-features".into()));
        Graph::ask(folder, &arguments)
    }

    fn ask(folder: &Path, arguments: &[String]) -> Result<Graph, String> {
        let run = |network: &[&str]| {
            let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
            cargo.args(["metadata", "--format-version=1", "--quiet", "--color=never"]);
            let output = cargo.args(arguments).args(network).current_dir(folder).output();
            let output = output.map_err(|error| format!("cannot run `cargo`: {error}"))?;
            if !output.status.success() {
                let complaint = String::from_utf8_lossy(&output.stderr);
                let words: Vec<&str> = complaint.split_whitespace().collect();
                return Err(format!("`cargo metadata` failed: {}", words.join(" ")));
            }
            serde_json::from_slice::<Value>(&output.stdout)
                .map_err(|error| format!("cannot understand `cargo metadata`: {error}"))
        };
        let metadata = run(&["--offline"]).or_else(|_| run(&[]))?;
        let lock_file = Path::new(text(&metadata["workspace_root"])).join("Cargo.lock");
        Ok(Graph { users: users_of_sod(&metadata), metadata, lock_file })
    }

    fn package_in(&self, folder: &Path) -> Option<&Value> {
        list(&self.metadata["packages"]).find(|package| folder_of(package) == folder)
    }

    /// The library that code in the package in `folder` calls `name`: a dependency, or its own.
    pub fn library(&self, folder: &Path, name: &str) -> Option<Library> {
        let with_id = |all, id: &Value| list(all).find(|each| each["id"] == *id);
        let (packages, nodes) = (&self.metadata["packages"], &self.metadata["resolve"]["nodes"]);
        let own = &self.package_in(folder)?["id"];
        let dependency = list(&with_id(nodes, own)?["deps"]).find(|each| each["name"] == name);
        let id = dependency.map_or(own, |dependency| &dependency["pkg"]);
        let package = with_id(packages, id).filter(|_| self.users.contains(text(id)))?;
        let is_library = |kind: &Value| matches!(text(kind), "lib" | "rlib" | "dylib");
        let target = list(&package["targets"]).find(|each| list(&each["kind"]).any(is_library))?;
        let features =
            list(&with_id(nodes, id)?["features"]).map(|each| text(each).into()).collect();
        (dependency.is_some() || target["name"] == name).then(|| Library {
            root: text(&target["src_path"]).into(),
            folder: folder_of(package),
            features,
        })
    }
}

fn users_of_sod(metadata: &Value) -> BTreeSet<String> {
    let sod = list(&metadata["packages"]).filter(|package| package["name"] == "sod-rs");
    let mut pending: Vec<&Value> = sod.map(|package| &package["id"]).collect();
    let mut users = BTreeSet::new();
    while let Some(used) = pending.pop() {
        for node in list(&metadata["resolve"]["nodes"]) {
            if list(&node["dependencies"]).any(|id| id == used)
                && users.insert(text(&node["id"]).into())
            {
                pending.push(&node["id"]);
            }
        }
    }
    users
}

fn folder_of(package: &Value) -> PathBuf {
    let folder = Path::new(text(&package["manifest_path"])).parent().unwrap_or(Path::new(""));
    folder.canonicalize().unwrap_or_else(|_| folder.into())
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

//! Imports point one way: no files or folders use each other in a circle, and each crate's modules
//! keep the order of its table in `docs/architecture.md`.

mod imports;

use std::collections::BTreeSet;
use std::path::Path;

use imports::{Crate, Names};

/// Cargo runs a test in its package's folder, so these paths are relative to that.
const ROOTS: [&str; 3] =
    ["crates/core/src/lib.rs", "crates/fernery/src/lib.rs", "crates/fernery/src/cli/main.rs"];

type Imports = BTreeSet<(Names, Names)>;

/// The imports that are part of a circle, among files or among the folders that hold them.
fn circular(files: &Imports) -> Vec<String> {
    let between_siblings = files.iter().filter_map(|(user, owner)| {
        let shared = user.iter().zip(owner).position(|(a, b)| a != b)?;
        Some((user[..=shared].to_vec(), owner[..=shared].to_vec()))
    });
    let mut found = BTreeSet::new();
    for imports in [files, &between_siblings.collect()] {
        for (user, owner) in imports.iter().filter(|(user, owner)| leads_to(imports, owner, user)) {
            found.insert(format!("crate::{} uses crate::{}", user.join("::"), owner.join("::")));
        }
    }
    found.into_iter().collect()
}

fn leads_to(imports: &Imports, from: &Names, to: &Names) -> bool {
    let (mut seen, mut waiting) = (BTreeSet::from([from]), vec![from]);
    while let Some(module) = waiting.pop() {
        let owners = imports.iter().filter(|import| import.0 == *module).map(|import| &import.1);
        waiting.extend(owners.filter(|&owner| seen.insert(owner)));
    }
    seen.contains(to)
}

/// The modules in the first column of the table whose heading names `folder`, from the top down.
fn documented_order(folder: &str) -> Vec<String> {
    let page = std::fs::read_to_string("docs/architecture.md").unwrap();
    let heading = format!("| `{folder}`");
    let table = page.lines().skip_while(|line| !line.starts_with(&heading));
    let rows = table.skip(2).take_while(|line| line.starts_with('|'));
    let names = rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2));
    names.map(|name| name.trim_end_matches(".rs").trim_end_matches('/').into()).collect()
}

#[test]
fn no_modules_use_each_other_in_a_circle() {
    let circles = ROOTS.into_iter().flat_map(|root| {
        let circles = circular(&Crate::read(Path::new(root)).imports());
        circles.into_iter().map(move |circle| format!("{root}: {circle}"))
    });
    let circles: Vec<String> = circles.collect();
    assert!(circles.is_empty(), "these are part of a circle:\n{}", circles.join("\n"));
}

#[test]
fn a_module_uses_only_those_above_it_in_the_architecture_page() {
    for root in ROOTS {
        let (folder, _) = root.rsplit_once('/').unwrap();
        let (source, order) = (Crate::read(Path::new(root)), documented_order(folder));
        assert_eq!(
            &order.iter().cloned().collect::<BTreeSet<_>>(),
            source.top_modules(),
            "{folder}"
        );
        // The root stands below every layer.
        let rank = |module: &Names| {
            order.iter().position(|name| Some(name) == module.first()).unwrap_or(order.len())
        };
        for (user, owner) in source.imports() {
            assert!(rank(&user) >= rank(&owner), "in {folder}, {user:?} uses {owner:?}");
        }
    }
}

#[test]
fn a_circle_is_found_through_re_exports_and_not_through_tests() {
    let circles = |low: &str| {
        let source = Crate::of_sources(&[
            ("", "mod low; mod high; pub use high::Plan;"),
            ("low", &format!("pub struct Cell; {low}")),
            ("high", "use crate::low; pub struct Plan(low::Cell);"),
        ]);
        circular(&source.imports())
    };
    assert_eq!(
        circles("fn read(_: crate::Plan) {}"),
        ["crate::high uses crate::low", "crate::low uses crate::high"]
    );
    assert_eq!(circles("#[cfg(test)] mod tests { use crate::Plan; }"), [""; 0]);
}

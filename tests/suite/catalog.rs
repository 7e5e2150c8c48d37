//! The lists of variations come from their definitions.

use std::path::Path;

use fernery::{Variation, VariationInfo};

const HEAD: &str = "# The variations

Each has a `pre_` and a `post_` form. [Variations](variations.md) says how they combine. Parameters are shown with
their defaults. `UPDATE_MANUAL=1 cargo test --test suite catalog` writes this page from the definitions.
";

fn row(info: &VariationInfo) -> String {
    let parameters: Vec<String> = info.parameters.iter().map(|it| format!("`{it}`")).collect();
    let names: Vec<String> = info.other_names.iter().map(|name| format!("`{name}`")).collect();
    let also =
        if names.is_empty() { String::new() } else { format!(" Also {}.", names.join(", ")) };
    let description = info.description.replace('|', "\\|");
    format!("| `{}` | {description}{also} | {} |\n", info.name, parameters.join(" "))
}

#[test]
fn the_manual_lists_every_variation_as_it_is_defined() {
    let catalog: Vec<_> = Variation::catalog().collect();
    let mut page = String::from(HEAD);
    for family in catalog.chunk_by(|a, b| a.family == b.family) {
        page += &format!("\n## {}\n\n", family[0].family);
        page += "| variation | what it does | parameters |\n| --- | --- | --- |\n";
        page.extend(family.iter().copied().map(row));
    }
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/variation-list.md");
    if std::env::var_os("UPDATE_MANUAL").is_some() {
        std::fs::write(&path, &page).unwrap();
    }
    let is_current = std::fs::read_to_string(path).unwrap().lines().eq(page.lines());
    assert!(is_current, "run UPDATE_MANUAL=1 cargo test --test suite catalog");
}

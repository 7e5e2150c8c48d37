//! Which source file of a crate uses which, with re-exports followed to the defining file.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Attribute, Item, UseTree};

/// A module's path from the crate's root, or a path as the source spells it.
pub type Names = Vec<String>;

/// What one file declares and mentions, outside its tests.
#[derive(Default)]
struct Module {
    children: BTreeSet<String>,
    defined: BTreeSet<String>,
    /// The path behind each name that a `use` brings in.
    imported: BTreeMap<String, Names>,
    globs: Vec<Names>,
    mentioned: Vec<Names>,
}

enum Target {
    Module(Names),
    ItemOf(Names),
}

/// The modules of one crate.
pub struct Crate(BTreeMap<Names, Module>);

impl Crate {
    /// Reads `root`, which is a `lib.rs` or a `main.rs`, and every module that it declares.
    pub fn read(root: &Path) -> Self {
        let mut modules = BTreeMap::new();
        let mut waiting = vec![(Names::new(), root.to_owned())];
        while let Some((name, file)) = waiting.pop() {
            let module = parse(&fs::read_to_string(&file).unwrap());
            let folder = root.with_file_name(name.join("/"));
            for child in &module.children {
                let flat = folder.join(format!("{child}.rs"));
                let file = if flat.exists() { flat } else { folder.join(child).join("mod.rs") };
                waiting.push(([&name[..], std::slice::from_ref(child)].concat(), file));
            }
            modules.insert(name, module);
        }
        Self(modules)
    }

    /// A crate made of the given sources, each under its module's path.
    pub fn of_sources(sources: &[(&str, &str)]) -> Self {
        let name = |path: &str| path.split_terminator("::").map(String::from).collect();
        Self(sources.iter().map(|(path, text)| (name(path), parse(text))).collect())
    }

    /// The modules directly under the root.
    pub fn top_modules(&self) -> &BTreeSet<String> {
        &self.0[&Names::new()].children
    }

    /// Each pair of a module and another whose item it uses.
    pub fn imports(&self) -> BTreeSet<(Names, Names)> {
        let mut pairs = BTreeSet::new();
        for (name, module) in &self.0 {
            for path in &module.mentioned {
                if let Some(Target::ItemOf(owner)) = self.resolve(name, path) {
                    pairs.insert((name.clone(), owner));
                }
            }
        }
        pairs.retain(|(user, owner)| user != owner);
        pairs
    }

    /// What `path` means inside `module`, unless it is local or in another crate.
    fn resolve(&self, module: &Names, path: &[String]) -> Option<Target> {
        path.iter().try_fold(Target::Module(module.clone()), |target, name| match target {
            Target::Module(module) => self.look_up(module, name),
            item => Some(item),
        })
    }

    fn look_up(&self, mut name: Names, wanted: &str) -> Option<Target> {
        let module = &self.0[&name];
        match wanted {
            "crate" => name.clear(),
            "super" => drop(name.pop()),
            "self" => {}
            _ if module.children.contains(wanted) => name.push(wanted.into()),
            _ if module.defined.contains(wanted) => return Some(Target::ItemOf(name)),
            _ => {
                if let Some(path) = module.imported.get(wanted) {
                    // `use ndarray;` and `use png::png` name another crate, and not themselves.
                    return self.resolve(&name, Some(path).filter(|path| path[0] != wanted)?);
                }
                let mut globs = module.globs.iter().filter(|glob| self.is_ours(&name, &glob[0]));
                return globs
                    .find_map(|glob| self.resolve(&name, &[&glob[..], &[wanted.into()]].concat()));
            }
        }
        Some(Target::Module(name))
    }

    fn is_ours(&self, module: &Names, first: &str) -> bool {
        ["crate", "super", "self"].contains(&first) || self.0[module].children.contains(first)
    }
}

fn parse(text: &str) -> Module {
    let mut module = Module::default();
    module.visit_file(&syn::parse_file(text).unwrap());
    module
}

fn is_test_only(attributes: &[Attribute]) -> bool {
    let is_test =
        |list: &syn::MetaList| list.path.is_ident("cfg") && list.tokens.to_string() == "test";
    attributes.iter().any(|attribute| attribute.meta.require_list().is_ok_and(is_test))
}

impl Module {
    fn add_use(&mut self, mut path: Names, tree: &UseTree) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(path, &step.tree);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_use(path.clone(), tree));
            }
            UseTree::Glob(_) => return self.globs.push(path),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
        };
        if name != "self" {
            path.push(name.to_string());
        }
        self.imported.insert(alias.unwrap_or_else(|| path[path.len() - 1].clone()), path.clone());
        self.mentioned.push(path);
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        let defined = match item {
            Item::Mod(child) if is_test_only(&child.attrs) => return,
            Item::Use(import) if is_test_only(&import.attrs) => return,
            Item::Mod(child) if child.content.is_none() => {
                self.children.insert(child.ident.to_string());
                return;
            }
            Item::Use(import) => return self.add_use(Names::new(), &import.tree),
            Item::Const(item) => Some(&item.ident),
            Item::Enum(item) => Some(&item.ident),
            Item::Fn(item) => Some(&item.sig.ident),
            Item::Macro(item) => item.ident.as_ref(),
            Item::Static(item) => Some(&item.ident),
            Item::Struct(item) => Some(&item.ident),
            Item::Trait(item) => Some(&item.ident),
            Item::Type(item) => Some(&item.ident),
            _ => None,
        };
        self.defined.extend(defined.map(ToString::to_string));
        visit::visit_item(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mentioned.push(path.segments.iter().map(|part| part.ident.to_string()).collect());
        visit::visit_path(self, path);
    }
}

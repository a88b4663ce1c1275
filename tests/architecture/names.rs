//! What each file uses: the files that define those names, past any re-exports, and paths into other crates.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit::Visit;
use syn::{Item, ItemUse, UseTree, Visibility};

use crate::tree::{Module, SourceFile, Tree};

/// The segments of a path as it is written.
type Written = Vec<String>;

#[derive(Default)]
pub struct Uses {
    /// The paths of other files of the crate.
    pub files: BTreeSet<String>,
    /// Such as `std::fs::File`; also every word that names nothing known.
    pub foreign: BTreeSet<String>,
}

/// By the file's path.
pub fn uses(tree: &Tree) -> BTreeMap<String, Uses> {
    let scopes = Scopes(tree.files.iter().map(|(module, file)| (module.clone(), Scope::of(file))).collect());
    let mut all = BTreeMap::new();
    for (module, file) in &tree.files {
        let mut uses = Uses::default();
        for path in &scopes.0[module].mentioned {
            match scopes.resolve(module, path) {
                Target::ItemIn(home) if home != *module => uses.files.insert(tree.files[&home].path.clone()),
                Target::Foreign(path) => uses.foreign.insert(path.join("::")),
                Target::ItemIn(_) | Target::Module => false,
            };
        }
        all.insert(file.path.clone(), uses);
    }
    all
}

#[derive(Default)]
struct Scope {
    imports: BTreeMap<String, Written>,
    /// What the code names or imports for itself. A re-export alone is no use.
    mentioned: Vec<Written>,
}

impl Scope {
    fn of(file: &SourceFile) -> Self {
        let mut scope = Self::default();
        for item in &file.items {
            scope.visit_item(item);
            let only_declares = matches!(item, Item::Mod(child) if child.content.is_none());
            if !only_declares && !matches!(item, Item::Use(_)) {
                scope.mention_paths(item.to_token_stream());
            }
        }
        scope
    }

    fn import(&mut self, prefix: &[String], tree: &UseTree, is_own: bool) {
        let extended = |last: String| [prefix, &[last]].concat();
        let (name, path) = match tree {
            UseTree::Path(path) => return self.import(&extended(path.ident.to_string()), &path.tree, is_own),
            UseTree::Group(group) => return group.items.iter().for_each(|tree| self.import(prefix, tree, is_own)),
            UseTree::Name(name) if name.ident == "self" => (prefix.last().unwrap().clone(), prefix.to_vec()),
            UseTree::Name(name) => (name.ident.to_string(), extended(name.ident.to_string())),
            UseTree::Rename(rename) => (rename.rename.to_string(), extended(rename.ident.to_string())),
            UseTree::Glob(_) => ("*".to_owned(), extended("*".to_owned())),
        };
        if is_own {
            self.mentioned.push(path.clone());
        }
        // `use name;` only passes on a macro of this file.
        if path != [name.clone()] {
            self.imports.insert(name, path);
        }
    }

    /// Goes by tokens, so that it also sees into macros.
    fn mention_paths(&mut self, tokens: TokenStream) {
        let mut punctuation = String::new();
        let mut follows_word = false;
        for token in tokens {
            let is_word = matches!(token, TokenTree::Ident(_));
            match token {
                TokenTree::Punct(mark) => {
                    punctuation.push(mark.as_char());
                    continue;
                }
                TokenTree::Ident(word) if follows_word && punctuation == "::" => {
                    self.mentioned.last_mut().unwrap().push(word.to_string());
                }
                // The dot keeps a field or method from being taken for an imported name.
                TokenTree::Ident(word) if punctuation == "." => self.mentioned.push(vec![format!(".{word}")]),
                TokenTree::Ident(word) => self.mentioned.push(vec![word.to_string()]),
                TokenTree::Group(group) => self.mention_paths(group.stream()),
                TokenTree::Literal(_) => {}
            }
            punctuation.clear();
            follows_word = is_word;
        }
    }
}

impl Visit<'_> for Scope {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.import(&[], &item.tree, matches!(item.vis, Visibility::Inherited));
    }
}

enum Target {
    ItemIn(Module),
    Module,
    Foreign(Written),
}

struct Scopes(BTreeMap<Module, Scope>);

impl Scopes {
    /// A path as the code of `module` writes it.
    fn resolve(&self, module: &[String], path: &[String]) -> Target {
        let first = &path[0];
        let is_known = matches!(first.as_str(), "crate" | "super" | "self")
            || self.0[module].imports.contains_key(first)
            || self.child(module, first).is_some();
        if is_known { self.descend(module, path) } else { Target::Foreign(path.to_vec()) }
    }

    fn descend(&self, module: &[String], path: &[String]) -> Target {
        let Some((first, rest)) = path.split_first() else { return Target::Module };
        let import = self.0[module].imports.get(first);
        // A function may be re-exported under the name of its file.
        let child = self.child(module, first).filter(|_| import.is_none() || !rest.is_empty());
        match (first.as_str(), child, import) {
            ("crate", ..) => self.descend(&[], rest),
            ("super", ..) => self.descend(&module[..module.len() - 1], rest),
            ("self", ..) => self.descend(module, rest),
            (_, Some(child), _) => self.descend(&child, rest),
            (_, None, Some(import)) if import[0] == *first && self.child(module, first).is_none() => {
                Target::Foreign(path.to_vec())
            }
            (_, None, Some(import)) => self.resolve(module, &[import, rest].concat()),
            (_, None, None) => Target::ItemIn(module.to_vec()),
        }
    }

    fn child(&self, module: &[String], name: &str) -> Option<Module> {
        Some([module, &[name.to_owned()]].concat()).filter(|child| self.0.contains_key(child))
    }
}

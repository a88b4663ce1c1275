//! The crate's files, parsed, without their test code.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use quote::ToTokens;
use syn::Item;

/// A module's path below the crate's root, such as `["cover", "event"]`.
pub type Module = Vec<String>;

pub struct SourceFile {
    /// Such as `src/cover/event/mod.rs`.
    pub path: String,
    pub items: Vec<Item>,
}

pub struct Tree {
    pub files: BTreeMap<Module, SourceFile>,
}

impl Tree {
    /// Cargo runs tests in the project's folder.
    pub fn of_project() -> Self {
        Self::load(&|path| Path::new(path).exists().then(|| fs::read_to_string(path).unwrap()))
    }

    pub fn of_texts(texts: &[(&str, &str)]) -> Self {
        Self::load(&|wanted| texts.iter().find(|(path, _)| *path == wanted).map(|(_, text)| (*text).to_owned()))
    }

    fn load(read: &dyn Fn(&str) -> Option<String>) -> Self {
        let mut files = BTreeMap::new();
        let mut waiting = vec![Module::new()];
        while let Some(module) = waiting.pop() {
            let file = SourceFile::read(&module, read);
            for item in &file.items {
                if let Item::Mod(child) = item
                    && child.content.is_none()
                {
                    waiting.push([module.clone(), vec![child.ident.to_string()]].concat());
                }
            }
            files.insert(module, file);
        }
        Self { files }
    }
}

impl SourceFile {
    fn read(module: &Module, read: &dyn Fn(&str) -> Option<String>) -> Self {
        let stem = module.join("/");
        let candidates = match stem.as_str() {
            "" => vec!["src/lib.rs".to_owned()],
            _ => vec![format!("src/{stem}.rs"), format!("src/{stem}/mod.rs")],
        };
        let found = candidates.into_iter().find_map(|path| read(&path).map(|text| (path, text)));
        let (path, text) = found.unwrap_or_else(|| panic!("the module {stem} has no file"));
        let mut items = syn::parse_file(&text).unwrap_or_else(|error| panic!("{path}: {error}")).items;
        items.retain(|item| !is_test_code(item));
        Self { path, items }
    }
}

fn is_test_code(item: &Item) -> bool {
    let attributes = match item {
        Item::Const(item) => &item.attrs,
        Item::Fn(item) => &item.attrs,
        Item::Impl(item) => &item.attrs,
        Item::Mod(item) => &item.attrs,
        Item::Use(item) => &item.attrs,
        _ => return false,
    };
    attributes
        .iter()
        .any(|attribute| matches!(attribute.meta.to_token_stream().to_string().as_str(), "cfg (test)" | "test"))
}

//! A crate's public items without their bodies and docs. Private modules are flattened, so moving
//! code changes nothing.

use anyhow::Result;
use std::collections::HashSet;
use std::path::Path;
use syn::{Attribute, Fields, ImplItem, Item, UseTree, Visibility, parse_quote};

pub fn list(root: &Path) -> Result<String> {
    let mut listing = String::new();
    list_module(root, "crate", &mut listing)?;
    Ok(listing)
}

fn is_public(visibility: &Visibility, attributes: &[Attribute]) -> bool {
    let hidden: Attribute = parse_quote!(#[doc(hidden)]);
    matches!(visibility, Visibility::Public(_)) && !attributes.contains(&hidden)
}

fn tidy(attributes: &mut Vec<Attribute>) {
    attributes.retain(|attribute| {
        ["derive", "non_exhaustive", "repr", "cfg"]
            .iter()
            .any(|kept| attribute.path().is_ident(kept))
    });
}

fn exported_names(tree: &UseTree, names: &mut HashSet<String>) {
    match tree {
        UseTree::Path(path) => exported_names(&path.tree, names),
        UseTree::Group(group) => group.items.iter().for_each(|tree| exported_names(tree, names)),
        UseTree::Name(name) => _ = names.insert(name.ident.to_string()),
        _ => {}
    }
}

/// The items of a file, and of the private modules under it. Public modules go to `public`.
fn gather(file: &Path, public: &mut Vec<(String, std::path::PathBuf)>) -> Result<Vec<Item>> {
    let mut items = Vec::new();
    for item in syn::parse_file(&std::fs::read_to_string(file)?)?.items {
        let Item::Mod(module) = &item else {
            items.push(item);
            continue;
        };
        let name = module.ident.to_string();
        let source = [format!("{name}.rs"), format!("{name}/mod.rs")]
            .map(|path| file.with_file_name(path))
            .into_iter()
            .find(|path| path.exists());
        match source {
            Some(source) if is_public(&module.vis, &module.attrs) => public.push((name, source)),
            Some(source) => items.extend(
                gather(&source, &mut Vec::new())?
                    .into_iter()
                    .filter(|item| !matches!(item, Item::Use(_))),
            ),
            None => items.extend(
                module
                    .content
                    .iter()
                    .flat_map(|(_, inner)| inner)
                    .filter(|inner| matches!(inner, Item::Trait(_)))
                    .cloned(),
            ),
        }
    }
    Ok(items)
}

fn name_of(item: &Item) -> Option<String> {
    let (visibility, name) = match item {
        Item::Const(item) => (&item.vis, &item.ident),
        Item::Enum(item) => (&item.vis, &item.ident),
        Item::Fn(item) => (&item.vis, &item.sig.ident),
        Item::Struct(item) => (&item.vis, &item.ident),
        Item::Trait(item) => (&item.vis, &item.ident),
        Item::Type(item) => (&item.vis, &item.ident),
        _ => return None,
    };
    is_public(visibility, &[]).then(|| name.to_string())
}

fn list_module(file: &Path, path: &str, listing: &mut String) -> Result<()> {
    let mut modules = Vec::new();
    let mut names = HashSet::new();
    for item in syn::parse_file(&std::fs::read_to_string(file)?)?.items {
        match &item {
            Item::Use(export) if is_public(&export.vis, &export.attrs) => {
                exported_names(&export.tree, &mut names)
            }
            other => names.extend(name_of(other)),
        }
    }
    let items = gather(file, &mut modules)?;
    let traits = items.iter().filter_map(|item| {
        if let Item::Trait(declared) = item { Some(declared.ident.to_string()) } else { None }
    });
    let private_traits = traits.filter(|name| !names.contains(name)).collect();
    let mut texts: Vec<_> =
        items.into_iter().filter_map(|item| outline(item, &names, &private_traits)).collect();
    texts.sort();
    let mut names: Vec<_> = names.into_iter().collect();
    names.sort();
    *listing += &format!("// {path}: {}\n{}\n", names.join(", "), texts.concat());
    modules
        .iter()
        .try_for_each(|(name, source)| list_module(source, &format!("{path}::{name}"), listing))
}

fn tidy_fields(fields: &mut Fields) {
    fields.iter_mut().for_each(|field| field.attrs.clear());
}

fn outline(
    mut item: Item,
    names: &HashSet<String>,
    private_traits: &HashSet<String>,
) -> Option<String> {
    let exported = name_of(&item).is_some_and(|name| names.contains(&name));
    const TIGHT: [(&str, &str); 6] =
        [(" :: ", "::"), (" :", ":"), (" < ", "<"), (" <", "<"), (" >", ">"), (" ,", ",")];
    match &mut item {
        // The table that Swank's `Message` is made from.
        Item::Macro(table) if table.mac.path.is_ident("messages") => {
            let is_doc = |token: &proc_macro2::TokenTree| {
                matches!(token.to_string().as_bytes(), [b'#' | b'[', ..])
            };
            let tokens: Vec<_> = table
                .mac
                .tokens
                .clone()
                .into_iter()
                .filter(|token| !is_doc(token))
                .map(|token| token.to_string())
                .collect();
            return Some(
                tokens
                    .chunks(3)
                    .map(|variant| format!("Message::{}\n", variant.join(" ")))
                    .map(|line| {
                        TIGHT.iter().fold(line, |line, (loose, tight)| line.replace(loose, tight))
                    })
                    .collect(),
            );
        }
        Item::Impl(block) => {
            let syn::Type::Path(own) = &*block.self_ty else { return None };
            let of_trait = block.trait_.is_some();
            let trait_name = block
                .trait_
                .as_ref()
                .and_then(|(_, path, _)| path.segments.last())
                .map(|last| last.ident.to_string());
            if trait_name.is_some_and(|name| private_traits.contains(&name)) {
                return None;
            }
            block.attrs.clear();
            block.items.retain_mut(|member| match member {
                ImplItem::Fn(function) => {
                    tidy(&mut function.attrs);
                    function.block = parse_quote!({});
                    !of_trait && is_public(&function.vis, &[])
                }
                ImplItem::Const(constant) => {
                    constant.attrs = Vec::new();
                    constant.expr = parse_quote!(..);
                    is_public(&constant.vis, &[])
                }
                other => matches!(other, ImplItem::Type(_)),
            });
            (names.contains(&own.path.segments.last()?.ident.to_string())
                && (of_trait || !block.items.is_empty()))
            .then_some(())?;
        }
        _ if !exported => return None,
        Item::Const(constant) => constant.attrs.clear(),
        Item::Type(alias) => alias.attrs.clear(),
        Item::Fn(function) => {
            function.attrs.clear();
            *function.block = parse_quote!({});
        }
        Item::Enum(choice) => {
            tidy(&mut choice.attrs);
            for variant in &mut choice.variants {
                variant.attrs.clear();
                tidy_fields(&mut variant.fields);
            }
        }
        Item::Struct(record) => {
            tidy(&mut record.attrs);
            tidy_fields(&mut record.fields);
            match &mut record.fields {
                Fields::Named(syn::FieldsNamed { named: fields, .. })
                | Fields::Unnamed(syn::FieldsUnnamed { unnamed: fields, .. }) => {
                    *fields =
                        fields.iter().filter(|field| is_public(&field.vis, &[])).cloned().collect();
                }
                Fields::Unit => {}
            }
        }
        _ => {}
    }
    let text = prettyplease::unparse(&parse_quote!(#item));
    Some(
        text.lines()
            .filter(|line| !line.trim_start().starts_with("///"))
            .flat_map(|line| [line, "\n"])
            .collect(),
    )
}

//! The examples in the docs. Those in Rust are this module's doctests.

#[cfg(doctest)]
#[doc = include_str!("../../docs/rust.md")]
#[doc = include_str!("../../docs/switching.md")]
#[doc = include_str!("../../docs/board.md")]
#[doc = include_str!("../../docs/swank.md")]
#[doc = include_str!("../../docs/skillbridge.md")]
#[doc = include_str!("../../docs/prococol.md")]
struct Pages;

/// The fenced blocks of a page that are marked with this language. There must be one at least.
pub fn code_blocks(page: &str, language: &str) -> Vec<String> {
    let text = std::fs::read_to_string(crate::root().join(page)).expect("the page is there");
    let fenced = text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    let blocks: Vec<_> = fenced
        .filter(|(mark, _)| mark.split(',').next() == Some(language))
        .map(|(_, code)| code.to_owned())
        .collect();
    assert!(!blocks.is_empty(), "{page} has no {language}");
    blocks
}

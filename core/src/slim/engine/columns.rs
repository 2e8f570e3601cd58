//! Which key of a query's row a column of the page means, when the two are spelled differently.
//!
//! A wrong guess would put another field's value under the column, so only a clear match counts.

/// How alike a column and a key are, the most alike first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Same,
    /// They differ in case, spaces and underscores: `first name` and `firstName`.
    SameWords,
    /// One also has punctuation: `price ($)` and `price`.
    SameLetters,
}

fn is_letter(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii()
}

/// The name in one case, without spaces and underscores.
fn words(name: &str) -> impl Iterator<Item = u8> + Clone {
    let counts = |byte: &u8| !byte.is_ascii_whitespace() && *byte != b'_';
    name.bytes().filter(counts).map(|byte| byte.to_ascii_lowercase())
}

/// None if they differ in a letter, or if each has punctuation of its own, as `O+` and `o-` do.
pub(super) fn likeness(column: &str, key: &str) -> Option<Likeness> {
    if column == key {
        return Some(Likeness::Same);
    }
    let [column, key] = [column, key].map(words);
    if !column.clone().filter(is_letter).eq(key.clone().filter(is_letter)) {
        return None;
    }
    if column.clone().eq(key.clone()) {
        return Some(Likeness::SameWords);
    }
    let is_plain = [column, key].into_iter().any(|mut name| name.all(|byte| is_letter(&byte)));
    is_plain.then_some(Likeness::SameLetters)
}

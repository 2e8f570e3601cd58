//! How the name on a page is matched with the name of a member.
//!
//! The engine also tries each name with its first letter in the other case, so that is not done here.

use super::Role;
use crate::text::{encode_char, utf8};

/// How a host's language names its members.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Naming {
    /// As the page does. A property `Name` is read as `Name`, and assigned as `SetName`.
    #[default]
    Exact,
    /// `set_cash` also answers to `setCash`, and `get_url` to `getURL`.
    SnakeCase,
    /// As fitSharp matches: only letters and digits count, in any case, and any member `X` also
    /// answers to `getX` and `setX`.
    FitSharp,
}

/// How well two names match, the better first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Closeness {
    Same,
    OtherCase,
}

impl Naming {
    /// How well the member called `name` matches what the page has `sought`, if at all.
    #[inline(always)]
    pub(super) fn compare(self, name: &[u8], role: Role, sought: &str) -> Option<Closeness> {
        match self {
            Self::FitSharp => matches_as_fitsharp(name, sought).then_some(Closeness::Same),
            _ if role == Role::Setter => {
                let mut property = sought.strip_prefix(self.setter_prefix())?.chars();
                let spelled = self.letters(utf8(name).ok()?, true);
                spelled.eq(&mut property).then_some(Closeness::Same)
            }
            _ if name == sought.as_bytes() => Some(Closeness::Same),
            Self::Exact => None,
            Self::SnakeCase => compare_snake_case(name, sought),
        }
    }

    /// Hands `put` the name by which a page calls a member.
    #[inline(always)]
    pub(super) fn spell(self, name: &[u8], role: Role, put: &mut dyn FnMut(&str)) {
        let name = utf8(name).unwrap_or("?");
        let is_setter = role == Role::Setter;
        if self != Self::SnakeCase && !is_setter {
            return put(name);
        }
        put(if is_setter { self.setter_prefix() } else { "" });
        for letter in self.letters(name, is_setter) {
            put(utf8(encode_char(letter, &mut [0; 4])).unwrap_or("?"));
        }
    }

    /// `set` or `Set`, in the case in which the language's methods start. So the engine finds a
    /// real method of that name before it finds the property.
    fn setter_prefix(self) -> &'static str {
        if self == Self::SnakeCase { "set" } else { "Set" }
    }

    /// The letters of `name` as a page writes them.
    fn letters(self, name: &str, starts_with_capital: bool) -> impl Iterator<Item = char> {
        let mut is_capital = starts_with_capital;
        name.chars().filter_map(move |letter| {
            if letter == '_' && self == Self::SnakeCase {
                is_capital = true;
                return None;
            }
            if core::mem::take(&mut is_capital) {
                letter.to_uppercase().next()
            } else {
                Some(letter)
            }
        })
    }
}

#[inline]
fn compare_snake_case(name: &[u8], sought: &str) -> Option<Closeness> {
    let mut rest = sought.as_bytes().iter();
    let mut closeness = Closeness::Same;
    let mut is_capital = false;
    for &byte in name {
        if byte == b'_' {
            is_capital = true;
            continue;
        }
        if is_capital && !byte.is_ascii() {
            let spelled = Naming::SnakeCase.letters(utf8(name).ok()?, false);
            return spelled.eq(sought.chars()).then_some(Closeness::Same);
        }
        let expected = if is_capital { byte.to_ascii_uppercase() } else { byte };
        is_capital = false;
        let is_first = rest.len() == sought.len();
        let found = rest.next()?;
        if *found != expected {
            if is_first || !found.eq_ignore_ascii_case(&expected) {
                return None;
            }
            closeness = Closeness::OtherCase;
        }
    }
    (rest.len() == 0).then_some(closeness)
}

fn matches_as_fitsharp(name: &[u8], sought: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase)
    }
    let Ok(name) = utf8(name) else {
        return false;
    };
    // Members that the compiler generates, such as `<Name>k__BackingField`, never match.
    let is_written = name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    let has_prefix = |prefix: &&str| prefix.chars().chain(letters(name)).eq(letters(sought));
    is_written && ["", "get", "set"].iter().any(has_prefix)
}

//! Conditions that only a bug of ours can break, whatever the input is.
//!
//! A debug build or a fuzzer stops at one that is broken. A release build goes on with an empty
//! value, so that it never panics and firmware links no code for panics.

/// Whether invariants are checked.
const CHECKED: bool = cfg!(any(debug_assertions, fuzzing));

/// States an invariant, and gives whether it holds.
#[inline(always)]
#[cfg_attr(any(debug_assertions, fuzzing), track_caller)]
pub(crate) fn holds(condition: bool, invariant: &str) -> bool {
    assert!(condition || !CHECKED, "broken invariant: {invariant}");
    condition
}

/// For an `Option` or a `Result` that always has a value.
pub(crate) trait Certain<T> {
    /// The value, which is there because of `invariant`.
    fn certain(self, invariant: &str) -> T;
}

impl<T: Default> Certain<T> for Option<T> {
    #[inline(always)]
    #[cfg_attr(any(debug_assertions, fuzzing), track_caller)]
    fn certain(self, invariant: &str) -> T {
        holds(self.is_some(), invariant);
        self.unwrap_or_default()
    }
}

impl<T: Default, E> Certain<T> for Result<T, E> {
    #[inline(always)]
    #[cfg_attr(any(debug_assertions, fuzzing), track_caller)]
    fn certain(self, invariant: &str) -> T {
        holds(self.is_ok(), invariant);
        self.unwrap_or_default()
    }
}

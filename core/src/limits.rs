//! The limits on a message's size and nesting, which bound the memory that a peer can make us use.

/// The limits past which input is refused at once. Start from [`Limits::DEFAULT`] and assign.
///
/// ```
/// use slimwire_core::{Framer, Framing, Limits};
///
/// let mut limits = Limits::DEFAULT;
/// limits.message = 10;
/// let mut framer = Framer::new(Framing::SlimFromClient, [0; 64]).with_limits(limits);
/// assert!(framer.feed(&mut &b"000011:"[..]).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most bytes in one message: 256 MiB.
    pub message: usize,
    /// The deepest nesting of Slim lists, the outermost included: 128.
    pub depth: usize,
    /// The deepest nesting of s-expressions: 512.
    pub expression_depth: usize,
}

impl Limits {
    /// The defaults.
    pub const DEFAULT: Self = Self { message: 256 << 20, depth: 128, expression_depth: 512 };
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

//! Cuts a stream into its JSON values, so that each can be held to the limits before it is parsed.

use slimwire_core::Limits;

/// The text of one value, and where it starts.
#[derive(Default)]
pub struct Piece {
    pub text: Vec<u8>,
    pub offset: u64,
    /// From 0.
    pub line: usize,
}

#[derive(Default)]
pub struct JsonValues {
    pub piece: Piece,
    limits: Limits,
    offset: u64,
    line: usize,
    depth: usize,
    in_string: bool,
    escaped: bool,
    complete: bool,
    has_begun: bool,
}

impl JsonValues {
    pub fn new(limits: Limits) -> Self {
        Self { limits, ..Self::default() }
    }

    /// Takes bytes off `input` until [`piece`](Self::piece) is whole, and returns whether it is.
    /// Fails as soon as the piece exceeds a limit.
    pub fn feed(&mut self, input: &mut &[u8]) -> Result<bool, String> {
        if std::mem::take(&mut self.complete) {
            self.piece.text.clear();
        }
        while !self.complete
            && let Some((&byte, rest)) = input.split_first()
        {
            *input = rest;
            if self.piece.text.is_empty() {
                self.piece.offset = self.offset;
                self.piece.line = self.line;
            }
            self.offset += 1;
            self.line += usize::from(byte == b'\n');
            if !self.piece.text.is_empty() || !byte.is_ascii_whitespace() {
                self.has_begun = true;
                self.piece.text.push(byte);
                self.take(byte)?;
            }
        }
        Ok(self.complete)
    }

    /// Whether there has been no piece at all.
    pub fn is_blank(&self) -> bool {
        !self.has_begun
    }

    /// Whether the input ended inside a piece.
    pub fn has_rest(&self) -> bool {
        !self.complete && !self.piece.text.is_empty()
    }

    #[inline]
    fn take(&mut self, byte: u8) -> Result<(), String> {
        match byte {
            _ if self.escaped => self.escaped = false,
            b'"' => {
                self.in_string = !self.in_string;
                self.complete = !self.in_string && self.depth == 0;
            }
            // JSON allows no line break in a string. End the piece here, so that the parser reports
            // the error at once.
            b'\n' if self.in_string => self.complete = true,
            _ if self.in_string => self.escaped = byte == b'\\',
            b'[' | b'{' => {
                self.depth += 1;
                // An object holds a parsed s-expression, which can take two levels of JSON for each
                // of its own.
                let limit = if self.piece.text[0] == b'[' {
                    self.limits.depth
                } else {
                    2 * self.limits.expression_depth + 2
                };
                if self.depth > limit {
                    return Err(format!(
                        "expected nesting within the depth limit of {limit}; raise --max-depth"
                    ));
                }
            }
            b']' | b'}' => {
                self.depth = self.depth.saturating_sub(1);
                self.complete = self.depth == 0;
            }
            _ => self.complete = self.depth == 0 && byte.is_ascii_whitespace(),
        }
        // An escape such as `\u0041` takes six bytes for one, so the JSON may be longer than the
        // limit.
        if self.piece.text.len() / 8 > self.limits.message.max(64) {
            return Err(format!(
                "expected a message within the size limit of {} bytes; raise --max-message",
                self.limits.message
            ));
        }
        Ok(())
    }
}

//! Writes `NAME.prints.txt`, which has each line that a fixture printed and the call that was
//! running then. Users store these files, so the format must stay readable.

use super::Tap;
use super::record::write_or_warn;
use crate::private_file::PrivateFile;

const HEADER: &[u8] = b"slimwire prints 1\n";
const TUNNEL_PREFIXES: [&[u8]; 4] = [b"SOUT.:", b"SOUT :", b"SERR.:", b"SERR :"];

#[derive(Default)]
pub struct Prints {
    file: PrivateFile,
    /// Both count from 1. The call is 0 without `--step`, and the batch is 0 before the first.
    batch: usize,
    call: usize,
    is_line_open: bool,
}

impl Prints {
    pub fn new(file: PrivateFile) -> Self {
        Self { file, ..Self::default() }
    }

    pub fn set_current(&mut self, batch: usize, call: usize) {
        self.batch = batch;
        self.call = call;
    }

    /// Writes each line as `BATCH CALL TEXT`.
    pub fn add(&mut self, tap: &Tap, printed: &[u8]) {
        let mut lines = if self.file.has_been_written() { Vec::new() } else { HEADER.to_vec() };
        for mut line in printed.split_inclusive(|&byte| byte == b'\n') {
            if !self.is_line_open {
                lines.extend(format!("{} {} ", self.batch, self.call).bytes());
                line = TUNNEL_PREFIXES
                    .iter()
                    .find_map(|prefix| line.strip_prefix(*prefix))
                    .unwrap_or(line);
            }
            lines.extend(line);
            self.is_line_open = !line.ends_with(b"\n");
        }
        write_or_warn(&mut self.file, &lines, tap);
    }
}

//! The file of times beside a recording. This is a stored format.

use crate::{Error, ErrorKind, Result};
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use core::time::Duration;

const FORMAT: &str = "slimwire times ";

/// How long each batch took, and after `tap --step` each call. Batches and calls count from 1.
///
/// ```
/// use slimwire_core::capture::Times;
///
/// let times = Times::parse(b"slimwire times 1\ncall 1 2 1500\nbatch 1 1620\n")?;
/// assert_eq!(times.of_call(1, 2).unwrap().as_micros(), 1500);
/// # Ok::<(), slimwire_core::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Times {
    /// By batch and call. A whole batch is its call 0.
    micros: BTreeMap<[u64; 2], u64>,
}

impl Times {
    /// The first line of the file, with the format's version.
    pub const HEADER: &str = "slimwire times 1\n";

    /// Whether a file that starts with these bytes is a file of times, of any version.
    pub fn recognise(start: &[u8]) -> bool {
        start.starts_with(FORMAT.as_bytes())
    }

    /// The line for a whole batch, or for one of its calls.
    pub fn line(batch: usize, call: Option<usize>, took: Duration) -> String {
        match call {
            Some(call) => format!("call {batch} {call} {}\n", took.as_micros()),
            None => format!("batch {batch} {}\n", took.as_micros()),
        }
    }

    /// Reads the file. Lines of other kinds are skipped, and so is a last one that was cut off.
    /// An empty file has no times. Another version, or a damaged line, is a `BadValue` at that line.
    pub fn parse(file: &[u8]) -> Result<Self> {
        if Self::HEADER.as_bytes().starts_with(file) {
            return Ok(Self::default());
        }
        let mut lines = file.split_inclusive(|&byte| byte == b'\n');
        let header = lines.next().unwrap_or_default();
        if header.trim_ascii() != Self::HEADER.trim_ascii().as_bytes() {
            return Err(ErrorKind::BadValue.into());
        }
        let mut times = Self::default();
        let mut offset = header.len();
        for line in lines.filter(|line| line.ends_with(b"\n")) {
            times.read(line).ok_or(Error::new(ErrorKind::BadValue, offset))?;
            offset += line.len();
        }
        Ok(times)
    }

    /// The time from sending the batch to its whole reply. If none came, the time that was waited.
    pub fn of_batch(&self, batch: usize) -> Option<Duration> {
        self.of_call(batch, 0)
    }

    /// The time from sending the call to its reply. If none came, the time that was waited.
    pub fn of_call(&self, batch: usize, call: usize) -> Option<Duration> {
        self.micros.get(&[batch as u64, call as u64]).copied().map(Duration::from_micros)
    }

    fn read(&mut self, line: &[u8]) -> Option<()> {
        let mut words = core::str::from_utf8(line).ok()?.split_ascii_whitespace();
        let kind = words.next();
        let mut number = || words.next()?.parse().ok();
        let place = match kind {
            Some("batch") => [number()?, 0],
            Some("call") => [number()?, number()?],
            _ => return Some(()),
        };
        self.micros.insert(place, number()?);
        Some(())
    }
}

//! Finds the files of a recording, and reads the client's or the server's file one batch at a time.

use crate::input::{Input, shown};
use crate::{Source, decode};
use anyhow::{Context, Result};
use slimwire_core::capture::{Content, Decoder, Protocol, Times};
use slimwire_core::slim::List;
use slimwire_core::{Dialect, Limits};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A batch as it was saved.
pub struct Batch {
    pub payload: Arc<[u8]>,
    dialect: Dialect,
}

impl Batch {
    pub fn new(payload: &[u8]) -> Self {
        Self { payload: payload.into(), dialect: Dialect::Utf16 }
    }

    pub fn list(&self) -> Option<List<'_>> {
        List::parse(&self.payload, self.dialect).ok()
    }
}

pub struct Side {
    input: Input,
    decoder: Decoder,
    dialect: Dialect,
    has_ended: bool,
    /// Whether a greeting has been read, which only a server sends.
    pub has_greeted: bool,
    /// Why the file could not be read to its end.
    pub failure: Option<anyhow::Error>,
}

impl Side {
    /// `source` has the user's dialect and limits. Without it, the file is read as the tap writes
    /// it.
    pub fn open(path: &Path, source: Option<&Source>) -> Result<Self> {
        let dialect = source.map_or(Dialect::Utf16, |source| source.lengths);
        let limits = source.map_or(Limits::DEFAULT, Source::limits);
        Ok(Self {
            input: Input::open(Some(path))?,
            decoder: Decoder::new(Some(Protocol::Slim), dialect, limits),
            dialect,
            has_ended: false,
            has_greeted: false,
            failure: None,
        })
    }

    /// The next batch. Returns `None` at the end of the file, and after a failure.
    pub fn next_batch(&mut self) -> Option<Batch> {
        if self.failure.is_some() {
            return None;
        }
        self.read().unwrap_or_else(|error| {
            self.failure = Some(error);
            None
        })
    }

    fn read(&mut self) -> Result<Option<Batch>> {
        loop {
            match self.decoder.next_record() {
                Ok(Some(record)) => match record.content {
                    Content::List(_) => {
                        let batch = Batch { payload: record.payload.into(), dialect: self.dialect };
                        self.decoder.free_tape();
                        return Ok(Some(batch));
                    }
                    content => self.has_greeted |= matches!(content, Content::Greeting(_)),
                },
                Ok(None) if self.has_ended => return Ok(None),
                Ok(None) => match self.input.next()? {
                    Some(chunk) => self.decoder.push(&chunk),
                    None => {
                        self.decoder.end();
                        self.has_ended = true;
                    }
                },
                Err(error) => {
                    return Err(decode::explain(&mut self.decoder, &self.input, error).into());
                }
            }
        }
    }
}

/// The file that the tap writes beside `NAME.client.bin`, such as `NAME.server.bin`.
pub fn beside(client: &Path, end: &str) -> Option<PathBuf> {
    let name = client.file_name()?.to_str()?.strip_suffix(".client.bin")?;
    Some(client.with_file_name(format!("{name}.{end}")))
}

/// The client's file of the run in `folder` that was written last.
pub fn latest_in(folder: &Path) -> Result<PathBuf> {
    let name = shown(folder.as_os_str());
    let entries = folder.read_dir().with_context(|| format!("cannot read {name}"))?.flatten();
    let runs = entries
        .filter(|entry| entry.file_name().to_string_lossy().ends_with(".client.bin"))
        .map(|entry| (entry.metadata().and_then(|about| about.modified()).ok(), entry.path()));
    let (_, latest) = runs.max().with_context(|| {
        format!("{name} holds no NAME.client.bin; `slimwire tap --record` writes one")
    })?;
    Ok(latest)
}

/// Reads the file of times that belongs to a client's file. If there is none, the times are empty.
/// An error is the text of a warning, since the recording can be shown without times.
pub fn times_beside(client: &Path) -> Result<Times, String> {
    let Some(path) = beside(client, "times.txt") else { return Ok(Times::default()) };
    let Ok(bytes) = std::fs::read(&path) else { return Ok(Times::default()) };
    Times::parse(&bytes).map_err(|error| {
        let reason = match error.offset() {
            0 => "it is not of version 1; a newer slimwire may read it".into(),
            offset => format!("the line at byte {offset} is damaged"),
        };
        format!("{} is left out: {reason}", shown(path.as_os_str()))
    })
}

//! A file or standard input, as UTF-8 without a byte-order mark, in chunks as they arrive.

use anyhow::{Context, Result};
use slimwire_core::capture::Visible;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::Duration;

pub type Chunks = Receiver<io::Result<Vec<u8>>>;

pub struct Input {
    pub name: String,
    pub size: Option<u64>,
    chunks: Chunks,
}

impl Input {
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self {
                name: "standard input".into(),
                size: None,
                chunks: read_in_background(|| as_utf8(io::stdin())),
            });
        };
        let name = shown(path.as_os_str());
        let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
        let size = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        Ok(Self { name, size, chunks: read_in_background(|| as_utf8(file)) })
    }

    /// The next chunk, or `None` at the end.
    pub fn next(&self) -> Result<Option<Vec<u8>>> {
        self.chunks.recv().ok().transpose().with_context(|| format!("cannot read {}", self.name))
    }

    /// The next chunk, if it arrives within a tenth of a second.
    pub fn next_if_prompt(&self) -> Option<Vec<u8>> {
        self.chunks.recv_timeout(Duration::from_millis(100)).ok()?.ok()
    }
}

/// A file or command name, safe to print. Windows paths keep their single backslashes.
pub fn shown(name: &std::ffi::OsStr) -> String {
    Visible(name.as_encoded_bytes()).to_string().replace("\\\\", "\\")
}

/// Reads on a thread of its own, so that the caller can wait with a time limit.
pub fn read_in_background<R: Read>(
    open: impl FnOnce() -> io::Result<R> + Send + 'static,
) -> Chunks {
    fn pass(mut source: impl Read, sender: &SyncSender<io::Result<Vec<u8>>>) -> io::Result<()> {
        for_each_chunk(&mut source, |chunk| {
            sender.send(Ok(chunk.to_vec())).map_err(io::Error::other)
        })
    }
    let (sender, chunks) = mpsc::sync_channel(4);
    std::thread::spawn(move || {
        open().and_then(|source| pass(source, &sender)).or_else(|error| sender.send(Err(error)))
    });
    chunks
}

/// Hands `take` each read of `source`, until its end.
pub fn for_each_chunk(
    source: &mut dyn Read,
    mut take: impl FnMut(&[u8]) -> io::Result<()>,
) -> io::Result<()> {
    let mut space = vec![0; 1 << 18];
    loop {
        match source.read(&mut space) {
            Ok(0) => return Ok(()),
            Ok(count) => take(&space[..count])?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

fn as_utf8(mut source: impl Read + 'static) -> io::Result<Box<dyn Read>> {
    let mut head = Vec::new();
    source.by_ref().take(2).read_to_end(&mut head)?;
    if head == [0xEF, 0xBB] {
        source.by_ref().take(1).read_to_end(&mut head)?;
    }
    let encoding = match head[..] {
        [0xEF, 0xBB, 0xBF] => return Ok(Box::new(source)),
        // Every protocol starts in ASCII, so a zero byte shows UTF-16 that has no byte-order mark.
        [0xFF, 0xFE] | [1..=0x7F, 0] => encoding_rs::UTF_16LE,
        [0xFE, 0xFF] | [0, 1..=0x7F] => encoding_rs::UTF_16BE,
        _ => return Ok(Box::new(io::Cursor::new(head).chain(source))),
    };
    let whole = io::Cursor::new(head).chain(source);
    Ok(Box::new(
        encoding_rs_io::DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(whole),
    ))
}

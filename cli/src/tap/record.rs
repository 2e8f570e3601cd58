//! `--record`: writes what FitNesse sends and receives in each conversation into a pair of files,
//! and its times into a third.

use super::prints::Prints;
use super::{Tap, lock};
use crate::end::End;
use crate::input::shown;
use crate::private_file::PrivateFile;
use slimwire_core::capture::Times;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

/// The folder and the common start of the names of one tap's files. It is `None` without
/// `--record`.
#[derive(Clone)]
pub struct Stem(Option<PathBuf>);

impl Stem {
    pub fn new(folder: Option<&Path>) -> Self {
        let seconds = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
        let Some(folder) = folder.map(expanded) else { return Self(None) };
        let stems = (seconds..)
            .map(|seconds| Self(Some(folder.join(format!("{seconds}-{}", std::process::id())))));
        let is_taken = |stem: &Self| {
            [".log", "-1.client.bin", "-1.server.bin"]
                .iter()
                .filter_map(|end| stem.path(end))
                .any(|path| path.exists())
        };
        stems.into_iter().find(|stem| !is_taken(stem)).unwrap_or(Self(None))
    }

    pub fn file(&self, end: &str) -> PrivateFile {
        PrivateFile::at(self.path(end))
    }

    fn path(&self, end: &str) -> Option<PathBuf> {
        let mut path = self.0.clone()?.into_os_string();
        path.push(end);
        Some(path.into())
    }
}

/// Replaces a leading `~` by the home folder. FitNesse starts the tap without a shell, which would
/// have done that.
fn expanded(folder: &Path) -> PathBuf {
    let path = match (folder.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => folder.into(),
    };
    std::path::absolute(&path).unwrap_or(path)
}

pub type SharedFile = Arc<Mutex<PrivateFile>>;

/// A stream whose bytes are recorded before they are passed on.
struct Recorded<S> {
    stream: S,
    file: SharedFile,
    tap: Arc<Tap>,
    /// A line for the log, which is written once the file exists.
    notice: Option<String>,
}

impl<S> Recorded<S> {
    fn record(&mut self, bytes: &[u8]) {
        let mut file = lock(&self.file);
        write_or_warn(&mut file, bytes, &self.tap);
        if let Some(notice) = self.notice.take_if(|_| file.has_been_written()) {
            self.tap.log.trace(notice);
        }
    }
}

impl<S: Read> Read for Recorded<S> {
    fn read(&mut self, space: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(space)?;
        self.record(&space[..count]);
        Ok(count)
    }
}

impl<S: Write> Write for Recorded<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.record(bytes);
        self.stream.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

/// Wraps the client's streams so that they are recorded, if `--record` was given. It also returns
/// the file for the server's side. `number` counts the conversations.
pub fn recorded(client: End, tap: &Arc<Tap>, number: usize) -> (End, SharedFile) {
    let Some(name) = tap.stem.path(&format!("-{number}")) else { return (client, Arc::default()) };
    let file = |side| Arc::new(Mutex::new(tap.stem.file(&format!("-{number}.{side}.bin"))));
    let replies = file("server");
    *lock(&tap.prints) = Prints::new(tap.stem.file(&format!("-{number}.prints.txt")));
    let notice =
        Some(format!("recording {0}.client.bin and {0}.server.bin", shown(name.as_os_str())));
    let end = End {
        source: Box::new(Recorded {
            stream: client.source,
            file: file("client"),
            tap: tap.clone(),
            notice: None,
        }),
        sink: Box::new(Recorded {
            stream: client.sink,
            file: replies.clone(),
            tap: tap.clone(),
            notice,
        }),
    };
    (end, replies)
}

#[derive(Default)]
pub struct TimesFile(PrivateFile);

impl TimesFile {
    pub fn new(tap: &Tap, number: usize) -> Self {
        Self(tap.stem.file(&format!("-{number}.times.txt")))
    }

    pub fn add(&mut self, tap: &Tap, batch: usize, call: Option<usize>, took: Duration) {
        let header = if self.0.has_been_written() { "" } else { Times::HEADER };
        write_or_warn(
            &mut self.0,
            (header.to_owned() + &Times::line(batch, call, took)).as_bytes(),
            tap,
        );
    }
}

pub fn write_or_warn(file: &mut PrivateFile, bytes: &[u8], tap: &Tap) {
    if let Err(error) = file.write(bytes) {
        tap.log.warn(format_args!("{error:#}; the tests go on unrecorded"));
    }
}

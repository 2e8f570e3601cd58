//! The files of a recording. They hold test data, which can include passwords.

use crate::input::shown;
use anyhow::{Context, Result};
use std::fs::{DirBuilder, File, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// A new file that only its owner can read. The first write creates it, so it is never empty. It is
/// not buffered, so nothing is lost if we are killed. The default value discards what is written.
#[derive(Default)]
pub struct PrivateFile {
    path: Option<PathBuf>,
    file: Option<File>,
    /// Where the bytes of the last `write_provisional` start, unless they have been replaced.
    provisional: Option<u64>,
}

impl PrivateFile {
    pub fn at(path: Option<PathBuf>) -> Self {
        Self { path, file: None, provisional: None }
    }

    pub fn has_been_written(&self) -> bool {
        self.file.is_some()
    }

    /// Writes bytes that the next write replaces.
    pub fn write_provisional(&mut self, bytes: &[u8]) -> Result<()> {
        self.write(bytes)?;
        let end = self.file.as_mut().and_then(|file| file.stream_position().ok());
        self.provisional = end.and_then(|end| end.checked_sub(bytes.len() as u64));
        Ok(())
    }

    /// After the first error, later writes do nothing and succeed.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let Some(path) = self.path.take_if(|_| !bytes.is_empty()) else { return Ok(()) };
        let failed = || format!("cannot record in {}", shown(path.as_os_str()));
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(create(&path).with_context(failed)?),
        };
        if let Some(start) = self.provisional.take() {
            file.set_len(start)
                .and_then(|()| file.seek(SeekFrom::Start(start)))
                .with_context(failed)?;
        }
        file.write_all(bytes).with_context(failed)?;
        self.path = Some(path);
        Ok(())
    }
}

fn create(path: &Path) -> io::Result<File> {
    let mut folders = DirBuilder::new();
    let mut files = OpenOptions::new();
    #[cfg(unix)]
    {
        std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
        std::os::unix::fs::OpenOptionsExt::mode(&mut files, 0o600);
    }
    folders.recursive(true).create(path.parent().unwrap_or(path))?;
    files.write(true).create_new(true).open(path)
}

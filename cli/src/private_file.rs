//! Files for test data, which can hold passwords.

use crate::input::shown;
use anyhow::{Context, Result};
use std::fs::{DirBuilder, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// A new file that only its owner can read. It is made by the first write, so it is never empty,
/// and is not buffered, so a kill loses nothing. The default writes nowhere.
#[derive(Default)]
pub struct PrivateFile {
    path: Option<PathBuf>,
    file: Option<File>,
}

impl PrivateFile {
    pub fn at(path: Option<PathBuf>) -> Self {
        Self { path, file: None }
    }

    pub fn is_begun(&self) -> bool {
        self.file.is_some()
    }

    /// It fails once, and from then on writes nowhere.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let Some(path) = self.path.take_if(|_| !bytes.is_empty()) else { return Ok(()) };
        let failed = || format!("cannot record in {}", shown(path.as_os_str()));
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(create(&path).with_context(failed)?),
        };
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

//! `--record`: FitNesse's side of each conversation, as a new pair of files.

use super::log::Log;
use crate::input::shown;
use std::fs::{DirBuilder, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// One file of a pair. It is not buffered, so a kill loses nothing.
#[derive(Default)]
pub struct Recording(Option<(File, PathBuf)>);

impl Recording {
    /// The client's and the server's. If they cannot be made, that is reported and nothing is
    /// recorded.
    pub fn pair(folder: Option<&Path>, log: &Log) -> [Self; 2] {
        let Some(folder) = folder else { return Default::default() };
        create_pair(folder).unwrap_or_else(|error| {
            log.warn(format_args!(
                "cannot record in {}: {error}; the tests go on unrecorded",
                shown(folder.as_os_str())
            ));
            Default::default()
        })
    }

    pub fn write(&mut self, bytes: &[u8], log: &Log) {
        if let Some((file, path)) = &mut self.0
            && let Err(error) = file.write_all(bytes)
        {
            log.warn(format_args!(
                "cannot record in {}: {error}; the tests go on unrecorded",
                shown(path.as_os_str())
            ));
            self.0 = None;
        }
    }
}

fn create_pair(folder: &Path) -> io::Result<[Recording; 2]> {
    let mut folders = DirBuilder::new();
    let mut files = OpenOptions::new();
    // Test data can hold passwords.
    #[cfg(unix)]
    {
        std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
        std::os::unix::fs::OpenOptionsExt::mode(&mut files, 0o600);
    }
    folders.recursive(true).create(folder)?;
    files.write(true).create_new(true);
    let seconds = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    let mut number = 1;
    loop {
        let create = |side: &str| {
            let path = folder.join(format!("{seconds}-{}-{number}.{side}.bin", std::process::id()));
            files.open(&path).map(|file| Recording(Some((file, path))))
        };
        match create("client").and_then(|client| Ok([client, create("server")?])) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            pair => return pair,
        }
    }
}

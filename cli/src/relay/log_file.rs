//! The relay's log, in the same file that the Python server uses. We cannot log to standard error,
//! because that would appear in the user's Virtuoso.

use std::fs::OpenOptions;
use std::io::Write;
use std::path::PathBuf;
use std::time::SystemTime;

const LONGEST_LINE: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, clap::ValueEnum)]
#[value(rename_all = "UPPER")]
pub enum Level {
    Debug,
    Info,
    Warning,
    Error,
    Critical,
    Fatal,
}

pub struct LogFile {
    path: PathBuf,
    least: Level,
}

impl LogFile {
    pub fn new(least: Level) -> Self {
        let folder =
            PathBuf::from(std::env::var_os("SKILLBRIDGE_LOG_DIRECTORY").unwrap_or_default());
        Self { path: folder.join("skillbridge_server.log"), least }
    }

    pub fn write(&self, level: Level, text: impl std::fmt::Display) {
        if level < self.least {
            return;
        }
        let seconds = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
        let text: String = text.to_string().chars().take(LONGEST_LINE).collect();
        let line = format!("{seconds} {} {text}\n", format!("{level:?}").to_uppercase());
        // A folder that cannot be written to is no reason to stop relaying.
        let _ = OpenOptions::new()
            .create(true)
            .append(true)
            .open(&self.path)
            .and_then(|mut file| file.write_all(line.as_bytes()));
    }
}

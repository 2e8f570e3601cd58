//! A serial line, and what a board prints on it.

use crate::input::shown;
use crate::log::Log;
use anyhow::{Context, Result, bail};
use serial2::SerialPort;
use slimwire_core::capture::Visible;
use slimwire_core::slim::launch::Channel;
use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

const READ_WAIT: Duration = Duration::from_millis(5);
const LONGEST_PRINT: usize = 1000;

pub struct Line {
    port: SerialPort,
    name: String,
    baud: u32,
    log: Arc<Log>,
    /// The start of a printed line.
    printed: Vec<u8>,
    /// Keeps other runs off the line for as long as it is open.
    _lock: Option<File>,
}

/// Opening the port would change its settings, so the lock comes first. Windows opens a port only
/// once in any case.
fn lock(device: &Path, name: &str) -> Result<Option<File>> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(
        &mut options,
        libc::O_NONBLOCK | libc::O_NOCTTY,
    );
    let file = cfg!(unix).then(|| options.read(true).open(device).ok()).flatten();
    if let Some(Err(TryLockError::WouldBlock)) = file.as_ref().map(File::try_lock) {
        bail!("{name} is in use by another run; wait until that has ended");
    }
    Ok(file)
}

impl Line {
    pub fn open(device: &Path, baud: u32, log: &Arc<Log>) -> Result<Self> {
        let name = shown(device.as_os_str());
        let lock = lock(device, &name)?;
        let mut port = SerialPort::open(device, baud).with_context(|| {
            format!(
                "cannot open {name}; check that the board is plugged in, and that you may use it"
            )
        })?;
        port.set_read_timeout(READ_WAIT)?;
        // Some boards send nothing until a terminal is there. A pseudo-terminal has no such signal.
        // Both lines go up, as on Linux. With DTR alone, an ESP32 that resets enters its bootloader.
        let _ = port.set_dtr(true);
        let _ = port.set_rts(true);
        let mut line = Self {
            port,
            name,
            baud: baud.max(1),
            log: log.clone(),
            printed: Vec::new(),
            _lock: lock,
        };
        line.port.set_write_timeout(Duration::from_secs(2) + line.time_for(4096))?;
        Ok(line)
    }

    /// Such as `/dev/ttyACM0 at 115200 baud`.
    pub fn describe(&self) -> String {
        format!("{} at {} baud", self.name, self.baud)
    }

    /// The time that the line takes to carry `bytes`.
    pub fn time_for(&self, bytes: usize) -> Duration {
        Duration::from_secs_f64(10.0 * bytes as f64 / f64::from(self.baud))
    }

    /// Reads what has arrived. It waits briefly, and may return nothing.
    pub fn read(&mut self) -> Result<Vec<u8>> {
        super::check_for_signal()?;
        let mut space = [0; 4096];
        match self.port.read(&mut space) {
            Ok(count @ 1..) => Ok(space[..count].into()),
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {
                Ok(Vec::new())
            }
            _ => bail!("the board at {} was unplugged", self.name),
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        match self.port.write_all(bytes) {
            Ok(()) => Ok(()),
            Err(error) if error.kind() == ErrorKind::TimedOut => {
                bail!("the board stopped answering: it reads nothing")
            }
            Err(_) => bail!("the board at {} was unplugged", self.name),
        }
    }

    /// Takes a byte that is not protocol. Each line goes to FitNesse's log.
    pub fn print(&mut self, byte: u8) {
        if byte != b'\n' {
            self.printed.push(byte);
        }
        if byte == b'\n' || self.printed.len() >= LONGEST_PRINT {
            self.flush_print();
        }
    }

    fn flush_print(&mut self) {
        let printed = std::mem::take(&mut self.printed);
        if !printed.trim_ascii().is_empty() {
            let line = format!("{}\n", Visible(printed.trim_ascii_end()));
            self.log.relay(Channel::Out, line.as_bytes(), false);
        }
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        self.flush_print();
    }
}

//! How FitNesse starts a server, and how that server's other output reaches FitNesse.

use crate::text::find_byte;
use core::fmt;
use core::net::{IpAddr, Ipv4Addr};

/// The port that stands for standard input and output.
pub const STDIO_PORT: u16 = 1;

/// How a platform ends its lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    /// As on Unix.
    Lf,
    /// As on Windows.
    CrLf,
}

impl LineEnd {
    /// This platform's way.
    pub const NATIVE: Self = if cfg!(windows) { Self::CrLf } else { Self::Lf };
}

/// What a server's command line asks for: flags, then the port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// [`STDIO_PORT`] unless another is given.
    pub port: u16,
    /// `--bind ADDRESS`: where to listen. Loopback by default.
    pub bind: IpAddr,
    /// `-v`: print each instruction as it happens.
    pub verbose: bool,
    /// `-s SECONDS`: the time limit of each instruction.
    pub time_limit: Option<u32>,
    /// `-d`: keep accepting connections, each with fresh state.
    pub daemon: bool,
    /// `--line-end lf|crlf`: how the wiki's platform ends lines, if that is not the server's.
    pub line_end: Option<LineEnd>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            port: STDIO_PORT,
            bind: Ipv4Addr::LOCALHOST.into(),
            verbose: false,
            time_limit: None,
            daemon: false,
            line_end: None,
        }
    }
}

/// A command line that cannot be followed. `Display` says why, and gives the usage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UsageError<'a> {
    argument: &'a str,
    reason: &'static str,
}

const USAGE: &str = "usage: [-v] [-s SECONDS] [-d] [--bind ADDRESS] [--line-end lf|crlf] [PORT]   \
                     (port 1 is standard input and output)";

impl fmt::Display for UsageError<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // One line, since FitNesse puts only the last on the page.
        write!(f, "'{}' {}; {USAGE}", self.argument, self.reason)
    }
}

impl core::error::Error for UsageError<'_> {}

/// What each line of a failure to start must begin with, for FitNesse to put it on the page.
/// `port` is the last argument.
pub fn error_prefix(port: Option<&str>) -> &'static str {
    if port.and_then(|port| port.parse().ok()) == Some(STDIO_PORT) { "SERR.:" } else { "" }
}

impl Options {
    /// Reads the arguments that follow the program's name.
    pub fn parse<'a>(args: impl IntoIterator<Item = &'a str>) -> Result<Self, UsageError<'a>> {
        let mut options = Self::default();
        let mut args = args.into_iter();
        let mut has_port = false;
        let mut wants_tls = false;
        while let Some(argument) = args.next() {
            let refuse = |reason| UsageError { argument, reason };
            match argument {
                // FitNesse passes an empty argument for an empty SLIM_FLAGS.
                "" => {}
                "-v" => options.verbose = true,
                "-d" => options.daemon = true,
                "-s" => {
                    let seconds = args.next().and_then(positive);
                    options.time_limit = Some(seconds.ok_or(refuse(NEEDS_SECONDS))?);
                }
                "--bind" => {
                    let address = args.next().and_then(|text| text.parse().ok());
                    options.bind = address.ok_or(refuse("needs an IP address, such as 0.0.0.0"))?;
                }
                "--line-end" => {
                    options.line_end = Some(match args.next() {
                        Some("lf") => LineEnd::Lf,
                        Some("crlf") => LineEnd::CrLf,
                        _ => return Err(refuse("needs lf or crlf")),
                    });
                }
                "-ssl" => {
                    args.next().ok_or(refuse(NO_TLS))?;
                    wants_tls = true;
                }
                "-i" => return Err(refuse(NO_INTERACTION)),
                _ if argument.starts_with('-') => {
                    return Err(refuse("is not a flag of a Slim server"));
                }
                _ if has_port => return Err(refuse("follows the port, which must come last")),
                _ => {
                    let port = positive(argument).and_then(|port| port.try_into().ok());
                    options.port = port.ok_or(refuse("is not a port from 1 to 65535"))?;
                    has_port = true;
                }
            }
        }
        // Over pipes FitNesse passes the flag but does not use TLS.
        if wants_tls && options.port != STDIO_PORT {
            return Err(UsageError { argument: "-ssl", reason: NO_TLS });
        }
        Ok(options)
    }
}

const NEEDS_SECONDS: &str = "needs a whole number of seconds, 1 or more";
const NO_TLS: &str = "is not supported: it names a Java class that sets up TLS. Unset SLIM_SSL";
const NO_INTERACTION: &str =
    "is not supported: it names a Java class that wraps fixture calls. Remove it from SLIM_FLAGS";

fn positive(text: &str) -> Option<u32> {
    text.parse().ok().filter(|&number| number > 0)
}

/// Where a fixture printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    /// Standard output.
    Out,
    /// Standard error.
    Err,
}

/// Puts what fixtures print behind the prefixes by which FitNesse sorts standard error on port 1.
///
/// ```
/// use slimwire_core::slim::launch::{Channel, Tunnel};
///
/// let (mut tunnel, mut sent) = (Tunnel::default(), Vec::<u8>::new());
/// tunnel.write(Channel::Out, b"one\ntwo", &mut |bytes| sent.extend(bytes));
/// tunnel.end_line(&mut |bytes| sent.extend(bytes));
/// assert_eq!(sent, b"SOUT.:one\nSOUT :two\n");
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Tunnel {
    /// Whose line has begun and not ended.
    open: Option<Channel>,
}

impl Tunnel {
    /// Hands `put` what goes to standard error for one write of a fixture.
    pub fn write(&mut self, channel: Channel, mut bytes: &[u8], put: &mut dyn FnMut(&[u8])) {
        let mut first = true;
        while !bytes.is_empty() {
            if self.open != Some(channel) {
                self.end_line(put);
                put(if channel == Channel::Out { b"SOUT" } else { b"SERR" });
                put(if first { b".:" } else { b" :" });
            }
            let end = find_byte(b'\n', bytes);
            let line;
            (line, bytes) =
                end.and_then(|end| bytes.split_at_checked(end + 1)).unwrap_or((bytes, &[]));
            put(line);
            self.open = end.is_none().then_some(channel);
            first = false;
        }
    }

    /// Ends a line that was left open.
    pub fn end_line(&mut self, put: &mut dyn FnMut(&[u8])) {
        if self.open.take().is_some() {
            put(b"\n");
        }
    }
}

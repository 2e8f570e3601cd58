//! How FitNesse starts a server, and how that server's other output reaches FitNesse.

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
    /// `--wait-for-debugger`: print the process id, and greet only once a debugger has attached.
    pub waits_for_debugger: bool,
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
            waits_for_debugger: false,
        }
    }
}

/// A command line that cannot be followed. `Display` says why, and gives the usage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UsageError<'a> {
    argument: &'a str,
    reason: &'static str,
}

const USAGE: &str = "usage: [-v] [-s SECONDS] [-d] [--bind ADDRESS] [--line-end lf|crlf] \
                     [--wait-for-debugger] [PORT]   (port 1 is standard input and output)";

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
                "--wait-for-debugger" => options.waits_for_debugger = true,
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
                // A Fit server gets a host, a port and a ticket.
                _ if has_port && positive(argument).is_some() => return Err(refuse(FIT_ARGUMENTS)),
                _ if has_port => return Err(refuse("follows the port, which must come last")),
                _ => {
                    let port = positive(argument).and_then(|port| port.try_into().ok());
                    let Some(port) = port else {
                        let numbers_after = args.filter_map(positive).count();
                        let is_fit = numbers_after == 2;
                        return Err(refuse(if is_fit { FIT_ARGUMENTS } else { NOT_A_PORT }));
                    };
                    options.port = port;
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

const NOT_A_PORT: &str = "is not a port from 1 to 65535";
const FIT_ARGUMENTS: &str = "is not expected here. FitNesse starts a Fit server with a host, a port \
                             and a ticket, so the page may lack !define TEST_SYSTEM {slim}";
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

/// Puts what fixtures print after the prefixes by which FitNesse sorts standard error on port 1.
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
    /// Whose line has just ended in a carriage return, which a line feed may still follow.
    after_return: Option<Channel>,
}

impl Tunnel {
    /// Hands `put` what goes to standard error for one write of a fixture.
    pub fn write(&mut self, channel: Channel, mut bytes: &[u8], put: &mut dyn FnMut(&[u8])) {
        let mut first = true;
        while let Some((&byte, rest)) = bytes.split_first() {
            if self.after_return.take() == Some(channel) && byte == b'\n' {
                put(b"\n");
                bytes = rest;
                continue;
            }
            if self.open != Some(channel) {
                self.end_line(put);
                put(if channel == Channel::Out { b"SOUT" } else { b"SERR" });
                put(if first { b".:" } else { b" :" });
            }
            // FitNesse also ends a line at a lone carriage return.
            let end = bytes.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let line;
            (line, bytes) =
                end.and_then(|end| bytes.split_at_checked(end + 1)).unwrap_or((bytes, &[]));
            put(line);
            self.open = end.is_none().then_some(channel);
            self.after_return = line.ends_with(b"\r").then_some(channel);
            first = false;
        }
    }

    /// Ends a line that was left open.
    pub fn end_line(&mut self, put: &mut dyn FnMut(&[u8])) {
        if self.open.take().or(self.after_return.take()).is_some() {
            put(b"\n");
        }
    }
}

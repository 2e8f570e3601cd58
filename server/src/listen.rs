//! A server's `main`: reads FitNesse's command line, opens the connection, and serves.

use crate::conversation::converse_at_home;
use crate::{Host, Options, ServeError, debugger, progress, stdio};
use slimwire_core::capture::Visible;
use slimwire_core::slim::launch::{STDIO_PORT, error_prefix};
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

/// The whole of a server's `main`: reads the command line, serves, and explains any failure.
///
/// Fixtures run on the calling thread. So if one that timed out still holds that thread when the
/// conversation is over, this cannot return, and ends the process instead.
pub fn run(host: impl Host) -> ExitCode {
    run_with_args(host, std::env::args_os().skip(1).map(|arg| arg.to_string_lossy().into_owned()))
        .into()
}

/// [`run`] with these arguments after the program's name. Gives the exit status: 0 after `bye` or
/// the end of input, 1 if the peer is not speaking Slim, 2 for wrong usage or I/O trouble.
pub fn run_with_args(host: impl Host, args: impl IntoIterator<Item = String>) -> u8 {
    let args: Vec<_> = args.into_iter().map(|arg| Visible(arg.as_bytes()).to_string()).collect();
    match Options::parse(args.iter().map(String::as_str)) {
        Ok(options) => conclude(serve(host, &options)),
        Err(usage) => {
            let is_watched = io::stderr().is_terminal();
            let port = args.last().filter(|_| !is_watched);
            report_after(error_prefix(port.map(String::as_str)), &usage);
            if !is_watched {
                std::thread::sleep(stdio::TIME_TO_READ);
            }
            2
        }
    }
}

/// Explains any failure, and gives the exit status.
fn conclude(outcome: Result<(), ServeError>) -> u8 {
    if let Err(error) = &outcome {
        report(error);
    }
    stdio::drain();
    match outcome {
        Ok(()) => 0,
        Err(ServeError::Protocol(_)) => 1,
        Err(_) => 2,
    }
}

fn end_process(outcome: Result<(), ServeError>) {
    std::process::exit(conclude(outcome).into());
}

/// Serves as `options` say. On port 1 this takes over the process's standard streams for good:
/// input reads as empty, and output is tunnelled to standard error. Like [`run`], it ends the
/// process if a stuck fixture keeps it from returning.
pub fn serve(host: impl Host, options: &Options) -> Result<(), ServeError> {
    let host = Arc::new(host);
    if options.waits_for_debugger {
        let prefix = error_prefix((options.port == STDIO_PORT).then_some("1"));
        report_after(prefix, &format_args!("process {} waits for a debugger", std::process::id()));
        debugger::wait();
    }
    progress::report_on_exit();
    if options.port == STDIO_PORT {
        let (input, output) = stdio::take_over()?;
        let outcome = converse_at_home(&host, options, input, output, end_process);
        stdio::drain();
        return outcome;
    }
    stdio::watch_for_a_crash();
    let address = SocketAddr::new(options.bind, options.port);
    let listener =
        TcpListener::bind(address).map_err(|error| ServeError::Listen(address, error))?;
    if !options.daemon {
        let (connection, _) = listener.accept()?;
        drop(listener);
        return converse_over(&host, options, connection, end_process);
    }
    loop {
        if let Err(error) = accept_in_background(&listener, host.clone(), *options) {
            report(&format_args!("cannot take a connection: {error}"));
            // Out of descriptors or threads, perhaps: trying again at once would spin.
            std::thread::sleep(Duration::from_millis(500));
        }
    }
}

fn accept_in_background(
    listener: &TcpListener,
    host: Arc<impl Host>,
    options: Options,
) -> io::Result<()> {
    let (connection, peer) = listener.accept()?;
    let explain = move |outcome: Result<(), ServeError>| {
        outcome.unwrap_or_else(|error| report(&format_args!("{peer}: {error}")));
    };
    let converse = move || explain(converse_over(&host, &options, connection, explain));
    crate::host::fixture_thread().spawn(converse).map(drop)
}

fn converse_over(
    host: &Arc<impl Host>,
    options: &Options,
    connection: TcpStream,
    if_stuck: impl FnOnce(Result<(), ServeError>) + Send + 'static,
) -> Result<(), ServeError> {
    connection.set_nodelay(true)?;
    converse_at_home(host, options, connection.try_clone()?, connection, if_stuck)
}

fn report(trouble: &dyn Display) {
    report_after("", trouble);
}

fn report_after(prefix: &str, trouble: &dyn Display) {
    // If standard error is closed, there is no other way to report this.
    let _ = io::stderr().write_all(format!("{prefix}slimwire: {trouble}\n").as_bytes());
}

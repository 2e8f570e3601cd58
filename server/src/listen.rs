//! Starting as FitNesse starts a server.

use crate::{Host, Options, ServeError, converse, stdio};
use slimwire_core::capture::Visible;
use slimwire_core::slim::launch::STDIO_PORT;
use std::fmt::Display;
use std::io::Write;
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

/// The whole of a server's `main`: reads the command line, serves, and explains any failure.
pub fn run(host: impl Host) -> ExitCode {
    run_with_args(host, std::env::args_os().skip(1).map(|arg| arg.to_string_lossy().into_owned()))
        .into()
}

/// [`run`] with these arguments after the program's name. Gives the exit status: 0 after `bye` or
/// the end of input, 1 if the peer is not speaking Slim, 2 for wrong usage or I/O trouble.
pub fn run_with_args(host: impl Host, args: impl IntoIterator<Item = String>) -> u8 {
    let args: Vec<_> = args.into_iter().map(|arg| Visible(arg.as_bytes()).to_string()).collect();
    let status = match Options::parse(args.iter().map(String::as_str))
        .map(|options| serve(host, &options))
    {
        Ok(Ok(())) => 0,
        Ok(Err(error)) => {
            report(&error);
            if matches!(error, ServeError::Protocol(_)) { 1 } else { 2 }
        }
        Err(usage) => {
            report(&usage);
            2
        }
    };
    stdio::drain();
    status
}

/// Serves as `options` say. On port 1 this takes over the process's standard streams for good:
/// input reads as empty, and output is tunnelled to standard error.
pub fn serve(host: impl Host, options: &Options) -> Result<(), ServeError> {
    let host = Arc::new(host);
    if options.port == STDIO_PORT {
        let (input, output) = stdio::take_over()?;
        let outcome = converse(&host, options, input, output);
        stdio::drain();
        return outcome;
    }
    let address = SocketAddr::new(options.bind, options.port);
    let listener =
        TcpListener::bind(address).map_err(|error| ServeError::Listen(address, error))?;
    if !options.daemon {
        let (connection, _) = listener.accept()?;
        drop(listener);
        return converse_over(&host, options, &connection);
    }
    loop {
        let (host, options) = (host.clone(), *options);
        let started = listener.accept().and_then(|(connection, peer)| {
            std::thread::Builder::new().stack_size(8 << 20).spawn(move || {
                converse_over(&host, &options, &connection)
                    .unwrap_or_else(|error| report(&format_args!("{peer}: {error}")));
            })
        });
        if let Err(error) = started {
            report(&format_args!("cannot take a connection: {error}"));
            // Out of descriptors or threads, perhaps: trying again at once would spin.
            std::thread::sleep(Duration::from_millis(500));
        }
    }
}

fn converse_over(
    host: &Arc<impl Host>,
    options: &Options,
    connection: &TcpStream,
) -> Result<(), ServeError> {
    connection.set_nodelay(true)?;
    converse(host, options, connection, connection)
}

fn report(trouble: &dyn Display) {
    // With standard error gone there is nobody left to tell.
    let _ = std::io::stderr().write_all(format!("slimwire: {trouble}\n").as_bytes());
}

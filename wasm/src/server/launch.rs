//! How the server starts, and how what it prints reaches FitNesse.

use slimwire_core::slim::Version;
use slimwire_core::slim::launch::{self, Channel, LineEnd, STDIO_PORT};
use std::net::IpAddr;
use wasm_bindgen::prelude::*;

/// What the command line asks for.
#[wasm_bindgen(getter_with_clone)]
pub struct Options {
    #[wasm_bindgen(readonly, js_name = isStdio)]
    pub is_stdio: bool,
    #[wasm_bindgen(readonly)]
    pub port: u16,
    /// Four bytes or sixteen. Writing them as text here would cost 2 KB.
    #[wasm_bindgen(readonly)]
    pub address: Vec<u8>,
    #[wasm_bindgen(readonly)]
    pub verbose: bool,
    #[wasm_bindgen(readonly)]
    pub daemon: bool,
    /// In seconds.
    #[wasm_bindgen(readonly, js_name = timeLimit)]
    pub time_limit: Option<u32>,
    #[wasm_bindgen(readonly)]
    pub crlf: Option<bool>,
    #[wasm_bindgen(readonly, js_name = waitsForDebugger)]
    pub waits_for_debugger: bool,
}

#[wasm_bindgen]
pub fn parse_options(args: Vec<String>) -> Result<Options, String> {
    let options = launch::Options::parse(args.iter().map(String::as_str));
    let options = options.map_err(|usage| usage.to_string())?;
    Ok(Options {
        is_stdio: options.port == STDIO_PORT,
        port: options.port,
        address: match options.bind {
            IpAddr::V4(address) => address.octets().into(),
            IpAddr::V6(address) => address.octets().into(),
        },
        verbose: options.verbose,
        waits_for_debugger: options.waits_for_debugger,
        daemon: options.daemon,
        time_limit: options.time_limit,
        crlf: options.line_end.map(|line_end| line_end == LineEnd::CrLf),
    })
}

#[wasm_bindgen]
pub fn error_prefix(port: &str) -> String {
    launch::error_prefix(Some(port)).into()
}

#[wasm_bindgen]
pub fn current_version() -> String {
    Version::CURRENT.to_string()
}

#[wasm_bindgen]
pub struct Tunnel(launch::Tunnel);

#[wasm_bindgen]
impl Tunnel {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self(launch::Tunnel::default())
    }

    pub fn write_output(&mut self, printed: &[u8]) -> Vec<u8> {
        self.write(Channel::Out, printed)
    }

    pub fn write_error(&mut self, printed: &[u8]) -> Vec<u8> {
        self.write(Channel::Err, printed)
    }

    pub fn end_line(&mut self) -> Vec<u8> {
        let mut end = Vec::new();
        self.0.end_line(&mut |bytes| end.extend_from_slice(bytes));
        end
    }

    fn write(&mut self, channel: Channel, printed: &[u8]) -> Vec<u8> {
        let mut lines = Vec::new();
        self.0.write(channel, printed, &mut |bytes| lines.extend_from_slice(bytes));
        lines
    }
}

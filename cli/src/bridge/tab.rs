//! Fixtures in a browser tab, which runs the engine itself.
//!
//! On the WebSocket, binary messages are Slim's. Text is JSON: first the server's flags for the tab,
//! and then each thing that the tab prints.

use super::web::Listener;
use super::{Loss, Remote, Settings, check_for_signal};
use crate::log::Log;
use crate::process::{LastOutput, POLL, Server};
use anyhow::{Context, Result, bail};
use serde_json::{Value, json};
use slimwire_core::slim::launch::{Channel, LineEnd, Options};
use slimwire_core::slim::{List, Steps, Version, Writer};
use std::ffi::OsString;
use std::net::{Shutdown, TcpStream};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use tungstenite::protocol::{Role, WebSocketConfig};
use tungstenite::{Message, WebSocket};

const GONE: &str =
    "the tab was closed or reloaded in the middle of the run, or went to another page";
/// How long the tab gets to end its conversation, and a browser that we started to end itself.
const SHUTDOWN_TIME: Duration = Duration::from_secs(1);

pub struct Tab {
    socket: WebSocket<TcpStream>,
    /// The greeting, and then each reply.
    frames: Receiver<Vec<u8>>,
    browser: Option<Server>,
}

impl Tab {
    pub fn connect(settings: &Settings, options: Options, log: &Arc<Log>) -> Result<Self> {
        let port = settings.browser.unwrap_or_default();
        let listener = Listener::open(port, &settings.origin, log)?;
        let last_output = LastOutput::default();
        let mut browser =
            settings.launch.as_deref().map(|command| launch(command, &last_output)).transpose()?;
        let deadline = Instant::now() + settings.start_limit();
        while Instant::now() < deadline {
            check_for_signal()?;
            // Only a failure counts. A command that succeeds may have passed the page to a browser
            // that was already running.
            let status = browser.as_mut().and_then(|browser| browser.wait(Duration::ZERO));
            if let Some(status) = status.filter(|status| !status.success()) {
                // Its last output may still be on its way.
                std::thread::sleep(10 * POLL);
                bail!("the command of --launch failed ({status}){}", last_output.clause());
            }
            // A tab that disconnects before its greeting may connect again.
            if let Some(Ok(mut tab)) =
                listener.admit().map(|socket| Self::start(socket, options, log))
                && tab
                    .frames
                    .recv_timeout(deadline.saturating_duration_since(Instant::now()))
                    .is_ok()
            {
                tab.browser = browser;
                return Ok(tab);
            }
            std::thread::sleep(POLL / 5);
        }
        let refusal =
            listener.last_refused().map(|origin| format!("; a page of {origin} was refused"));
        bail!(
            "no tab connected in {:?}: open {} in a browser, on a page that calls serve with the port {port}. \
             If it is open, allow it the browser's permission for local network access{}{}",
            settings.start_limit(),
            settings.origin.join(" or "),
            refusal.unwrap_or_default(),
            last_output.clause()
        )
    }

    fn start(stream: TcpStream, options: Options, log: &Arc<Log>) -> Result<Self> {
        let most = Some(slimwire_core::Limits::DEFAULT.message);
        let config = WebSocketConfig::default().max_message_size(most).max_frame_size(most);
        let mut incoming =
            WebSocket::from_raw_socket(stream.try_clone()?, Role::Server, Some(config));
        let mut socket = WebSocket::from_raw_socket(stream, Role::Server, None);
        let flags = json!({
            "verbose": options.verbose,
            "timeLimit": options.time_limit,
            "crlf": options.line_end.unwrap_or(LineEnd::NATIVE) == LineEnd::CrLf,
        });
        socket.send(Message::text(flags.to_string()))?;
        let (sender, frames) = mpsc::channel();
        let log = log.clone();
        std::thread::spawn(move || {
            loop {
                match incoming.read() {
                    Ok(Message::Binary(frame)) => _ = sender.send(frame.into()),
                    Ok(Message::Text(json)) => {
                        print(&log, &serde_json::from_str(&json).unwrap_or_default())
                    }
                    Ok(Message::Close(_)) | Err(_) => return,
                    Ok(_) => {}
                }
            }
        });
        Ok(Self { socket, frames, browser: None })
    }

    fn exchange(&mut self, batch: List<'_>) -> Result<Vec<u8>> {
        let mut writer = Writer::new(Vec::new());
        writer.list(|list| batch.iter().for_each(|item| list.text(item.text())));
        self.socket.send(Message::binary(writer.finish()?.to_vec())).ok().context(GONE)?;
        loop {
            check_for_signal()?;
            match self.frames.recv_timeout(4 * POLL) {
                Err(RecvTimeoutError::Timeout) => {}
                reply => return reply.ok().context(GONE),
            }
        }
    }
}

impl Remote for Tab {
    fn version(&self) -> Version {
        Version::CURRENT
    }

    fn ask(&mut self, batch: List<'_>) -> Result<Vec<u8>, Loss> {
        self.exchange(batch).map_err(|reason| Loss { reason, steps: Steps::new(batch) })
    }

    fn look(&mut self) -> Result<()> {
        check_for_signal()?;
        match self.frames.try_recv() {
            Err(mpsc::TryRecvError::Disconnected) => bail!(GONE),
            _ => Ok(()),
        }
    }

    fn say_bye(&mut self) {
        // The tab answers this after its last prints.
        let _ = self.socket.close(None);
        let _ = self.frames.recv_timeout(SHUTDOWN_TIME);
        let _ = self.socket.get_ref().shutdown(Shutdown::Both);
        if let Some(browser) = &mut self.browser {
            browser.stop(SHUTDOWN_TIME);
        }
    }
}

fn print(log: &Log, printed: &Value) {
    let channel = if printed["isError"] == true { Channel::Err } else { Channel::Out };
    let line = format!("{}\n", printed["text"].as_str().unwrap_or_default());
    log.relay(channel, line.as_bytes(), false);
}

/// Starts the browser. It prints much noise, so its output is shown only if no tab connects.
fn launch(command: &str, last_output: &LastOutput) -> Result<Server> {
    let words = words_of(command);
    anyhow::ensure!(!words.is_empty(), "--launch needs a command");
    let mut browser = Server::start_plain(&words)?;
    let (_, output, errors) = browser.take_streams();
    last_output.follow(output);
    last_output.follow(errors);
    Ok(browser)
}

/// Splits a command into words. A backslash is an ordinary character, as paths on Windows need.
fn words_of(command: &str) -> Vec<OsString> {
    let mut words = vec![String::new()];
    let mut quote = None;
    for letter in command.chars() {
        match (letter, quote) {
            ('"' | '\'', None) => quote = Some(letter),
            _ if quote == Some(letter) => quote = None,
            (' ', None) => words.push(String::new()),
            _ => words.last_mut().into_iter().for_each(|word| word.push(letter)),
        }
    }
    words.into_iter().filter(|word| !word.is_empty()).map(OsString::from).collect()
}

//! A small REPL for a Swank server on this machine: `swank_repl PORT`.
//!
//! A line goes to the REPL, and `,eval CODE` to a thread of its own. In the debugger, a number
//! takes that restart and `,top` returns to the top level.

use slimwire_core::swank::{Client, ClientEvent, Message, Restart, Value};
use std::error::Error;
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpStream};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

struct Repl {
    client: Client<Vec<u8>>,
    socket: TcpStream,
}

/// What the server sends may hold control characters, which must not reach a terminal.
fn show(text: impl std::fmt::Display) {
    print!(
        "{}",
        text.to_string().replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{FFFD}")
    );
}

impl Repl {
    /// Shows what comes until no call is running, the debugger waits, or the `awaited` call has
    /// ended.
    fn settle(&mut self, awaited: Option<i64>) -> Result {
        let mut space = [0; 8192];
        let mut settled = false;
        loop {
            self.socket.write_all(self.client.outgoing())?;
            self.client.writer().clear();
            if settled || self.client.pending() == 0 {
                return Ok(());
            }
            let count = self.socket.read(&mut space)?;
            let mut arrived = space
                .get(..count)
                .filter(|_| count > 0)
                .ok_or("the server closed the connection")?;
            while let Some(event) = self.client.feed(&mut arrived)? {
                settled |= matches!(event, ClientEvent::Returned { id, .. } if Some(id) == awaited);
                match event {
                    ClientEvent::Returned { result: Ok(Value::String(value)), .. } => {
                        show(format_args!("{value}\n"))
                    }
                    ClientEvent::Message(Message::WriteString { text, .. }) => show(text),
                    ClientEvent::Message(Message::Debug { condition, restarts, .. }) => {
                        condition
                            .filter_map(|line| line.value().as_string())
                            .for_each(|line| show(format_args!("{line}\n")));
                        for (number, Restart { name, description }) in
                            restarts.filter_map(Restart::parse).enumerate()
                        {
                            show(format_args!("  {number}: [{name}] {description}\n"));
                        }
                    }
                    ClientEvent::Message(Message::DebugActivate { .. }) => settled = true,
                    ClientEvent::Message(Message::ReadString { thread, tag }) => {
                        let tag = Value::Integer(tag.as_integer().unwrap_or(0));
                        let line =
                            io::stdin().lines().next().transpose()?.unwrap_or_default() + "\n";
                        self.client.writer().message(Message::EmacsReturnString {
                            thread,
                            tag,
                            text: line.as_str().into(),
                        })?;
                    }
                    ClientEvent::Unreadable { error, .. } => {
                        eprintln!("a message cannot be read {error}")
                    }
                    _ => {}
                }
            }
        }
    }
}

fn main() -> Result {
    let port: u16 = std::env::args().nth(1).ok_or("usage: swank_repl PORT")?.parse()?;
    let mut repl = Repl {
        client: Client::new(Vec::new(), Vec::new()),
        socket: TcpStream::connect((Ipv4Addr::LOCALHOST, port))?,
    };
    repl.client.start()?;
    let mut awaited = None;
    loop {
        repl.settle(awaited)?;
        let client = &mut repl.client;
        let mut line = String::new();
        show(format_args!(
            "{}{}> ",
            client.package(),
            client.debugger().map(|debugger| format!(" [{}]", debugger.level)).unwrap_or_default()
        ));
        io::stdout().flush()?;
        if io::stdin().read_line(&mut line)? == 0 {
            return Ok(());
        }
        // In the debugger older calls stay open, so an evaluation is awaited by its id. A restart
        // ends them too.
        awaited = match (client.debugger(), line.trim().parse(), line.strip_prefix(",eval ")) {
            (Some(_), Ok(number), _) => client.invoke_nth_restart(number).map(|_| None),
            (Some(_), ..) if line.trim() == ",top" => client.throw_to_toplevel().map(|_| None),
            (.., Some(code)) => client.interactive_eval(code).map(Some),
            _ => client.listener_eval(&line).map(Some),
        }?;
    }
}

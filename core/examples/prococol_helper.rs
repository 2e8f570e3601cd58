//! A parent that starts itself as a helper process, and has it count the lines of a text.

use slimwire_core::prococol::{Message, Writer};
use slimwire_core::{FrameKind, Framing, Inbox};
use std::error::Error;
use std::io::{self, Read, Write};
use std::process::{Command, Stdio};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

fn send(to: &mut impl Write, name: &str, key: &str, value: &str) -> Result {
    let mut writer = Writer::new(Vec::new());
    writer.message(name, [(key, value)])?;
    to.write_all(writer.bytes())?;
    Ok(to.flush()?)
}

/// Hands `take` each message until the input ends. Other lines are shown, and do no harm.
fn receive(mut from: impl Read, mut take: impl FnMut(Message<'_>) -> Result) -> Result {
    let mut inbox = Inbox::new(Framing::Prococol);
    while !inbox.has_ended() {
        inbox.read_from(&mut from)?;
        while inbox.advance()?
            && let Some(frame) = inbox.frame()
        {
            match frame.kind {
                FrameKind::Message => take(Message::parse(frame.payload)?)?,
                _ => println!("noise: {}", frame.payload.escape_ascii()),
            }
        }
    }
    Ok(())
}

fn main() -> Result {
    if std::env::args().nth(1).as_deref() == Some("--helper") {
        println!("helper starting");
        return receive(io::stdin(), |message| {
            let lines = message.get("text").map_or(0, |text| text.lines().count());
            send(&mut io::stdout(), "counted", "lines", &lines.to_string())
        });
    }
    let mut helper = Command::new(std::env::current_exe()?)
        .arg("--helper")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    // Closing the helper's input is how a session ends.
    send(&mut helper.stdin.take().ok_or("no input")?, "count", "text", "\n%ENDMSG\nlast")?;
    receive(helper.stdout.take().ok_or("no output")?, |message| {
        message.fields().for_each(|(key, value)| println!("{}: {key} = {value}", message.name()));
        Ok(())
    })?;
    if helper.wait()?.success() { Ok(()) } else { Err("the helper failed".into()) }
}

//! Writes a batch of one instruction, and reads it back from chunks of five bytes.

use slimwire_core::slim::{Instruction, Message, Operation, Writer};
use slimwire_core::{Dialect, Error, Framer, Framing};

fn main() -> Result<(), Error> {
    let mut writer = Writer::new([0; 128]);
    let call = Operation::Call { instance: "till", method: "add" };
    writer.list(|batch| batch.instruction("1", call, |args| args.text("crème")));
    let bytes = writer.finish()?;
    println!("wrote {}", String::from_utf8_lossy(bytes));

    let mut framer = Framer::new(Framing::SlimFromClient, [0; 128]);
    for mut chunk in bytes.chunks(5) {
        while let Some(frame) = framer.feed(&mut chunk)? {
            if let Message::List(batch) = Message::parse(frame, Dialect::Utf16)? {
                for item in batch {
                    println!("read {:?}", Instruction::parse(item)?.operation);
                }
            }
        }
    }
    Ok(())
}

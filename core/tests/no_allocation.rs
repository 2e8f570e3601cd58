//! Framing, reading, writing and serving allocate nothing.
#![allow(unsafe_code)]

use slimwire_core::slim::{
    Engine, Handle, Message, Operation, Outcome, Request, Tape, Token, Writer, diagnose,
};
use slimwire_core::{Dialect, Framer, Framing, Limits, prococol, skillbridge, swank};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: as above.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

/// Feeds a byte at a time, and hands over the one frame.
fn frame_of(framing: Framing, stream: &[u8], take: impl FnOnce(slimwire_core::Frame<'_>)) {
    let mut framer = Framer::new(framing, heapless::Vec::<u8, 512>::new());
    let (mut last, head) =
        stream.split_last().map(|(last, head)| (std::slice::from_ref(last), head)).unwrap();
    head.chunks(1).for_each(|mut byte| assert!(framer.feed(&mut byte).unwrap().is_none()));
    take(framer.feed(&mut last).unwrap().unwrap());
}

#[test]
fn the_counter_counts() {
    assert_eq!(allocations(|| drop(std::hint::black_box(Box::new(1)))), 1);
}

#[test]
fn slim() {
    let work = || {
        let mut writer = Writer::new([0; 512]);
        writer.list(|batch| {
            batch.instruction("1", Operation::Make { instance: "it", class: "C" }, |args| {
                args.text_utf16(&[0xD83D, 0xDE00])
            });
            batch.instruction(
                "2",
                Operation::CallAndAssign { symbol: "s", instance: "it", method: "m" },
                |args| args.list(|list| list.display(1.5)),
            );
            batch.instruction("3", Operation::Call { instance: "it", method: "m" }, |args| {
                args.text("<$s>")
            });
        });
        assert!(diagnose(writer.finish().unwrap(), Dialect::Bytes).is_some());
        frame_of(Framing::SlimFromClient, writer.finish().unwrap(), |frame| {
            assert_eq!(
                Tape::read(
                    frame.payload,
                    Dialect::Utf16,
                    Limits::DEFAULT,
                    &mut [Token::default(); 32]
                )
                .unwrap()
                .into_utf16()
                .len(),
                21
            );
            let Ok(Message::List(list)) = Message::parse(frame, Dialect::Utf16) else { panic!() };
            let mut engine = Engine::new([0; 512], [0; 128], [0; 512]);
            let mut batch = engine.begin(list);
            while let Some(request) = engine.next(&mut batch) {
                let outcome = if let Request::Construct { .. } = request {
                    Outcome::Object(Handle(1))
                } else {
                    Outcome::Text("é")
                };
                engine.resolve(&mut batch, outcome).unwrap();
            }
            assert!(engine.reply().unwrap().ends_with("é:]:]".as_bytes()));
        });
    };
    assert_eq!(allocations(work), 0);
}

#[test]
fn the_other_protocols() {
    let work = || {
        let mut lisp = swank::Writer::new([0; 64]);
        let mut skill = skillbridge::Writer::new([0; 64]);
        let mut lines = prococol::Writer::new([0; 64]);
        lisp.message(swank::Message::NewPackage { name: "a\"".into(), prompt: "".into() }).unwrap();
        frame_of(Framing::Swank, lisp.bytes(), |frame| {
            assert!(
                matches!(swank::Expr::parse(frame.payload, Limits::DEFAULT).unwrap().into(), swank::Message::NewPackage { name, .. } if name == "a\"")
            );
        });
        skill.reply(skillbridge::Answer::Timeout).unwrap();
        frame_of(Framing::SkillBridge, skill.bytes(), |frame| {
            assert_eq!(skillbridge::Answer::parse(frame.payload), Ok(skillbridge::Answer::Timeout))
        });
        lines.message("m", [("k", "a\n%b")]).unwrap();
        frame_of(Framing::Prococol, lines.bytes(), |frame| {
            assert!(
                prococol::Message::parse(frame.payload)
                    .unwrap()
                    .get("k")
                    .unwrap()
                    .lines()
                    .eq(["a", "%b"])
            )
        });
    };
    assert_eq!(allocations(work), 0);
}

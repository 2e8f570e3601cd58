//! The C ABI under random call orders and buffer sizes. Each buffer is an allocation of its own,
//! so that AddressSanitizer sees any byte that is touched beyond it.

use arbitrary::{Result, Unstructured};
use slimwire_core::slim::generate::{NearlyValid, Tree};
use slimwire_core::slim::grammar;
use slimwire_core::{Dialect, slim::List};
use slimwire_ffi::{
    about::*, client::*, convert::*, diagnosis::*, engine::*, framer::*, messages::*, prococol::*,
    reader::*, request::*, result::*, skillbridge::*, swank::*, text::*, writer::*,
};
use std::ffi::c_void;
use std::ptr::null_mut;

const WORDS: &[&str] = &[
    "call",
    "make",
    "assign",
    "callAndAssign",
    "a",
    "$a",
    "Slim -- V0.5\n",
    "[a, b]",
    "(a \"b\" :c . 1)",
    "%MSG m\n%KEY k\n%STR v\n%ENDMSG",
    "<table><tr><td>k</td><td>v</td></tr></table>",
    "1-May-2000",
];

/// What C would have: objects that start as zeros, and memory that lasts to the end.
struct Caller<'a> {
    source: Unstructured<'a>,
    memory: Vec<Vec<u8>>,
}

impl Caller<'_> {
    fn keep(&mut self, mut bytes: Vec<u8>) -> (*mut c_void, usize) {
        bytes.shrink_to_fit();
        let parts = (bytes.as_mut_ptr().cast(), bytes.len());
        self.memory.push(bytes);
        parts
    }

    fn buffer(&mut self) -> Result<(*mut c_void, usize)> {
        let size = self.source.int_in_range(0..=700)?;
        Ok(self.keep(vec![0; size]))
    }

    fn storage(&mut self) -> Result<(*mut c_void, usize)> {
        if self.source.arbitrary()? {
            self.buffer()
        } else {
            Ok((null_mut(), *self.source.choose(&[usize::MAX, usize::MAX, 0, 1])?))
        }
    }

    fn text(&mut self) -> Result<slimwire_text> {
        let payload = |frame: Vec<u8>| frame.get(7..).unwrap_or_default().to_vec();
        let bytes = match self.source.int_in_range(0..=5)? {
            0 => self.source.choose(WORDS)?.as_bytes().to_vec(),
            1 => self.source.arbitrary::<NearlyValid>()?.0,
            2 => payload(self.source.arbitrary::<Tree>()?.to_frame(Dialect::Utf16)),
            3 => {
                let mut instruction = || {
                    (0..5)
                        .map(|_| Ok(Tree::Text(self.source.choose(&WORDS[..6])?.to_string())))
                        .collect::<Result<_>>()
                        .map(Tree::List)
                };
                payload(Tree::List(vec![instruction()?, instruction()?]).to_frame(Dialect::Utf16))
            }
            4 => self.source.arbitrary()?,
            _ => {
                return Ok(slimwire_text {
                    data: std::ptr::null(),
                    size: self.source.int_in_range(0..=1)?,
                });
            }
        };
        let (data, size) = self.keep(bytes);
        Ok(slimwire_text { data: data.cast(), size })
    }

    /// Mostly the object itself, and sometimes null or misaligned.
    fn pointer<T>(&mut self, object: &mut T) -> *mut T {
        match self.source.int_in_range(0..=40).unwrap_or(0) {
            39 => null_mut(),
            40 => (object as *mut T).wrapping_byte_add(1),
            _ => object,
        }
    }
}

/// # Safety
/// The library has just given this text.
unsafe fn bytes<'a>(text: slimwire_text) -> &'a [u8] {
    // SAFETY: the library has just given this text, so it must be readable; the sanitizer checks
    // that.
    unsafe { std::slice::from_raw_parts(text.data.cast(), text.size) }
}

/// Asserts that a frame which the library reports as finished can be parsed.
///
/// # Safety
/// One call of the library has just given both `result` and `frame`.
unsafe fn assert_frame(result: i32, frame: slimwire_text) -> i32 {
    if result == SLIMWIRE_OK {
        // SAFETY: as for `bytes`.
        let (rest, payload) = grammar::frame(unsafe { bytes(frame) }).unwrap();
        assert!(rest.is_empty() && List::parse(payload, Dialect::Utf16).is_ok());
    }
    result
}

fn call_at_random(c: &mut Caller<'_>) -> Result<()> {
    use std::mem::zeroed;
    // SAFETY: all-zero is a value of each C struct, and each call keeps the header's rules.
    unsafe {
        let (mut framer, mut writer, mut engine, mut client, mut lisp_writer): (
            slimwire_framer,
            slimwire_writer,
            slimwire_engine,
            slimwire_client,
            slimwire_swank_writer,
        ) = zeroed();
        let (mut list, mut item, mut marks, mut hash): (
            slimwire_list,
            slimwire_item,
            [slimwire_mark; 3],
            slimwire_hash,
        ) = zeroed();
        let (mut lisp, mut lines): (slimwire_swank_reader, slimwire_prococol_reader) = zeroed();
        for _ in 0..200 {
            if c.source.is_empty() {
                break;
            }
            let operation = c.source.int_in_range(0..=39)?;
            let number = c.source.int_in_range(0..=10_u32)?;
            let mut text = c.text()?;
            let (space, size) = c.buffer()?;
            let mark = &mut marks[number as usize % 3];
            let mut out = slimwire_text::default();
            let error = &mut zeroed::<slimwire_error>();
            let instruction = slimwire_instruction {
                id: text,
                symbol: text,
                instance: text,
                name: text,
                operation: number,
            };
            let result = match operation {
                0 => {
                    slimwire_framer_free(&mut framer);
                    c.storage().map(|(buffer, size)| {
                        slimwire_framer_init(c.pointer(&mut framer), number, buffer, size, 0)
                    })?
                }
                1 | 2 => slimwire_framer_feed(
                    c.pointer(&mut framer),
                    c.pointer(&mut text),
                    c.pointer(&mut zeroed()),
                    c.pointer(error),
                ),
                3 => slimwire_framer_finish(c.pointer(&mut framer), &mut zeroed(), error),
                4 => slimwire_list_open(c.pointer(&mut list), text, number % 4, error),
                5 | 6 => slimwire_list_next(c.pointer(&mut list), c.pointer(&mut item)),
                7 => slimwire_item_list(c.pointer(&mut item), &mut list),
                8 => slimwire_item_text(&item, space, size, &mut out, error),
                9 => slimwire_instruction_parse(&item, &mut zeroed(), &mut list),
                10 => slimwire_reply_find(&list, text, &mut zeroed())
                    .min(slimwire_reply_parse(&item, &mut zeroed())),
                11 => slimwire_tape_read(
                    text,
                    number % 4,
                    number as usize,
                    number > 5,
                    space.cast(),
                    size / 16,
                    &mut 0,
                    error,
                ),
                12 => {
                    slimwire_writer_free(&mut writer);
                    c.storage().map(|(buffer, size)| {
                        slimwire_writer_init(c.pointer(&mut writer), number % 4, buffer, size)
                    })?
                }
                13 => slimwire_writer_open(c.pointer(&mut writer), c.pointer(mark)),
                14 => slimwire_writer_close(c.pointer(&mut writer), c.pointer(mark)),
                15 => slimwire_writer_text(c.pointer(&mut writer), text),
                16 => slimwire_writer_text_utf16(&mut writer, text.data.cast(), text.size / 2),
                17 => slimwire_writer_exception(&mut writer, number, text, text)
                    .min(slimwire_writer_item(&mut writer, &item)),
                18 => slimwire_writer_open_instruction(&mut writer, &instruction, mark),
                19 => slimwire_writer_shaped(
                    &mut writer,
                    [SLIMWIRE_SHAPE_LIST + number % 3, number].as_ptr(),
                    2,
                    text.data.cast(),
                    text.size / 2,
                ),
                20 => slimwire_writer_finish(&writer, &mut out, error)
                    .min(slimwire_writer_finish_list(&writer, &mut out, error)),
                21 => [slimwire_writer_clear, slimwire_writer_void, slimwire_writer_bye]
                    [number as usize % 3](&mut writer),
                22 => {
                    let tables = c.storage()?;
                    let scratch = c.storage()?;
                    let reply = c.storage()?;
                    slimwire_engine_free(&mut engine);
                    slimwire_engine_init(
                        c.pointer(&mut engine),
                        tables.0,
                        tables.1,
                        scratch.0,
                        scratch.1,
                        reply.0,
                        reply.1,
                    )
                }
                23 => slimwire_engine_begin(c.pointer(&mut engine), text, error),
                24 | 25 => {
                    let (mut request, mut arg): (slimwire_request, slimwire_item) = zeroed();
                    let result =
                        slimwire_engine_next(c.pointer(&mut engine), c.pointer(&mut request));
                    // An argument's own text is a legal outcome.
                    let text = if slimwire_list_next(&mut request.args, &mut arg) == SLIMWIRE_OK {
                        arg.text
                    } else {
                        text
                    };
                    let outcome = slimwire_outcome {
                        text,
                        detail: text,
                        object: size % 4,
                        kind: number,
                        control: size as u32 % 6,
                        seconds: 1,
                    };
                    if operation == 24 {
                        slimwire_engine_resolve(&mut engine, &outcome)
                    } else {
                        result
                    }
                }
                26 => assert_frame(slimwire_engine_reply(&engine, &mut out), out),
                27 => slimwire_engine_release_next(c.pointer(&mut engine), &mut 0),
                28 => {
                    let incoming = c.storage()?;
                    let outgoing = c.storage()?;
                    slimwire_client_free(&mut client);
                    slimwire_client_init(
                        &mut client,
                        incoming.0,
                        incoming.1,
                        outgoing.0,
                        outgoing.1,
                    )
                }
                29 => slimwire_client_feed(c.pointer(&mut client), &mut text, &mut zeroed(), error),
                30 => slimwire_client_instruction(
                    &mut client,
                    &instruction,
                    &text,
                    number as usize % 2,
                ),
                31 if number > 8 => slimwire_client_bye(&mut client, &mut out)
                    .min(slimwire_client_finish(&mut client, error)),
                31 => assert_frame(slimwire_client_send(&mut client, &mut out, error), out),
                32 => slimwire_diagnose(text, number % 4, &mut zeroed())
                    .min(slimwire_diagnose_text(text, 0, space, size, &mut out, error)),
                33 if number > 5 => slimwire_hash_open(&mut hash, text),
                33 => slimwire_hash_next(&mut hash, space, size % 8, &mut zeroed(), error),
                34 => slimwire_format_hash(
                    &slimwire_pair { key: text, value: text },
                    1,
                    space,
                    size,
                    &mut out,
                    error,
                )
                .min(slimwire_parse_date(text, &mut zeroed())),
                35 if number > 7 => slimwire_swank_open(&mut lisp, text, 0, error),
                35 => slimwire_swank_next(&mut lisp, space, size % 8, &mut zeroed(), error),
                36 if number == 10 => {
                    slimwire_swank_writer_free(&mut lisp_writer);
                    c.storage().map(|(buffer, size)| {
                        slimwire_swank_writer_init(&mut lisp_writer, buffer, size)
                    })?
                }
                36 if number == 9 => {
                    slimwire_swank_writer_finish(&mut lisp_writer, &mut out, error)
                }
                36 => slimwire_swank_writer_token(
                    &mut lisp_writer,
                    &slimwire_swank_token { integer: -1, text, kind: number },
                ),
                37 => slimwire_skillbridge_write(
                    &slimwire_skillbridge_message { text, kind: number % 7 },
                    number > 6,
                    space,
                    size,
                    &mut out,
                    error,
                ),
                38 if number > 5 => slimwire_prococol_open(&mut lines, text, &mut out, error),
                38 => slimwire_prococol_next(&mut lines, space, size % 4, &mut zeroed(), error),
                _ => slimwire_prococol_write(
                    text,
                    &slimwire_pair { key: "k".into(), value: text },
                    1,
                    space,
                    size,
                    &mut out,
                    error,
                ),
            };
            assert!(
                result != SLIMWIRE_INTERNAL
                    && bytes(slimwire_result_text(result)) != b"an unknown code"
            );
            std::hint::black_box(bytes(out).to_vec());
        }
        slimwire_framer_free(&mut framer);
        slimwire_writer_free(&mut writer);
        slimwire_engine_free(&mut engine);
        slimwire_client_free(&mut client);
        slimwire_swank_writer_free(&mut lisp_writer);
    }
    Ok(())
}

pub fn c_abi(data: &[u8]) {
    call_at_random(&mut Caller { source: Unstructured::new(data), memory: Vec::new() }).unwrap();
}

//! The CSlim layer: its lists against a vector, and a conversation over a link of the program's own.

use arbitrary::Unstructured;
use slimwire_core::slim::generate::Tree;
use slimwire_core::slim::{List, Message, grammar};
use slimwire_core::{Dialect, Framing, Inbox};
use std::cell::Cell;
use std::ffi::{CStr, CString, c_char, c_int, c_void};
// The layer calls it.
use slimwire_ffi as _;

type Pointer = *mut c_void;
type Method = unsafe extern "C" fn(Pointer, Pointer) -> *const c_char;
type Transfer = unsafe extern "C" fn(*mut Link, *mut u8, c_int) -> c_int;

#[link(name = "cslim", kind = "static")]
#[allow(improper_ctypes, reason = "C only hands the link back")]
unsafe extern "C" {
    fn SlimList_Create() -> Pointer;
    fn SlimList_Destroy(list: Pointer);
    fn SlimList_AddString(list: Pointer, string: *const c_char);
    fn SlimList_ReplaceAt(list: Pointer, index: c_int, string: *const c_char);
    fn SlimList_PopHead(list: Pointer);
    fn SlimList_Equals(list: Pointer, other: Pointer) -> c_int;
    fn SlimList_GetStringAt(list: Pointer, index: c_int) -> *const c_char;
    fn SlimList_GetListAt(list: Pointer, index: c_int) -> Pointer;
    fn SlimList_GetHashAt(list: Pointer, index: c_int) -> Pointer;
    fn SlimList_GetTailAt(list: Pointer, index: c_int) -> Pointer;
    fn SlimList_GetLength(list: Pointer) -> c_int;
    fn SlimList_ToString(list: Pointer) -> *mut c_char;
    fn SlimList_Serialize(list: Pointer) -> *mut c_char;
    fn SlimList_Deserialize(text: *const c_char) -> Pointer;
    fn SlimList_Release(text: *mut c_char);
    fn CSlim_DestroyString(text: *const c_char);
    fn Slim_Create() -> Pointer;
    fn Slim_Destroy(slim: Pointer);
    fn Slim_HandleConnection(
        slim: Pointer,
        link: *mut Link,
        send: Transfer,
        receive: Transfer,
    ) -> c_int;
    fn StatementExecutor_RegisterFixture(
        executor: Pointer,
        class: *const c_char,
        constructor: extern "C" fn(Pointer, Pointer) -> Pointer,
        destructor: extern "C" fn(Pointer),
    );
    fn StatementExecutor_RegisterMethod(
        executor: Pointer,
        class: *const c_char,
        name: *const c_char,
        method: Method,
    );
}

thread_local!(static LIVE_OBJECTS: Cell<usize> = const { Cell::new(0) });

extern "C" fn create(executor: Pointer, _args: Pointer) -> Pointer {
    LIVE_OBJECTS.set(LIVE_OBJECTS.get() + 1);
    executor
}

extern "C" fn destroy(_object: Pointer) {
    LIVE_OBJECTS.set(LIVE_OBJECTS.get() - 1);
}

/// Gives its argument back, which may read as a list or as an exception.
///
/// # Safety
/// `args` is a live list.
unsafe extern "C" fn say(_object: Pointer, args: Pointer) -> *const c_char {
    // SAFETY: the layer passes a list.
    unsafe { SlimList_GetStringAt(args, 0) }
}

/// # Safety
/// `executor` is live.
#[unsafe(no_mangle)]
unsafe extern "C" fn AddFixtures(executor: Pointer) {
    // SAFETY: the layer passes its executor.
    unsafe {
        StatementExecutor_RegisterFixture(executor, c"Class".as_ptr(), create, destroy);
        StatementExecutor_RegisterMethod(executor, c"Class".as_ptr(), c"say".as_ptr(), say);
    }
}

struct Link {
    incoming: std::collections::VecDeque<u8>,
    outgoing: Vec<u8>,
    /// The most that one call moves.
    piece: usize,
}

/// # Safety
/// `link` is live, and `bytes` holds `size` bytes.
unsafe extern "C" fn send(link: *mut Link, bytes: *mut u8, size: c_int) -> c_int {
    // SAFETY: the layer passes our link, and `size` bytes.
    let (link, bytes) = unsafe { (&mut *link, std::slice::from_raw_parts(bytes, size as usize)) };
    let count = bytes.len().min(link.piece);
    link.outgoing.extend(&bytes[..count]);
    count as c_int
}

/// # Safety
/// `link` is live, and `space` has room for `size` bytes.
unsafe extern "C" fn receive(link: *mut Link, space: *mut u8, size: c_int) -> c_int {
    // SAFETY: the layer passes our link.
    let link = unsafe { &mut *link };
    let count = link.incoming.len().min(link.piece).min(size as usize);
    for (index, byte) in link.incoming.drain(..count).enumerate() {
        // SAFETY: it also passes room for `size` bytes.
        unsafe { space.add(index).write(byte) };
    }
    count as c_int
}

fn converse(incoming: &[u8], piece: usize) -> Vec<u8> {
    let mut link = Link { incoming: incoming.to_vec().into(), outgoing: Vec::new(), piece };
    // SAFETY: the server is used between its making and its end, and the link outlives the call.
    unsafe {
        let slim = Slim_Create();
        assert_eq!(Slim_HandleConnection(slim, &raw mut link, send, receive), 0);
        Slim_Destroy(slim);
    }
    assert_eq!(LIVE_OBJECTS.get(), 0, "each object is destroyed once");
    link.outgoing
}

fn conversation(source: &mut Unstructured<'_>) {
    let piece = source.int_in_range(1..=200).unwrap();
    let mut batch = slimwire_fuzz::steps::batch(source);
    // CSlim's interface passes C strings.
    batch.iter_mut().filter(|byte| **byte == 0).for_each(|byte| *byte = b' ');
    let incoming = [&batch[..], &batch, b"000003:bye"].concat();
    let outgoing = converse(&incoming, piece);
    assert_eq!(outgoing, converse(&incoming, usize::MAX), "any split equals no split");
    let mut inbox = Inbox::new(Framing::SlimFromServer);
    inbox.push(&outgoing);
    inbox.end();
    let mut messages = 0;
    while inbox.advance().unwrap() {
        Message::parse(inbox.frame().unwrap(), Dialect::Utf16).unwrap();
        messages += 1;
    }
    assert_eq!(messages, 3, "a greeting, and a reply to each batch");
}

fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap()
}

fn is_list(text: &CStr) -> bool {
    Dialect::ALL.iter().any(|&dialect| List::parse(text.to_bytes(), dialect).is_ok())
}

/// # Safety
/// `list` is live.
unsafe fn assert_holds(list: Pointer, model: &[CString]) {
    let texts = model.iter().map(|text| Tree::Text(text.to_str().unwrap().into()));
    let frame = Tree::List(texts.collect()).to_frame(Dialect::Utf16);
    // SAFETY: each pointer is one that the layer has just given, and is freed as its header says.
    unsafe {
        for (index, text) in (0..).zip(model) {
            assert_eq!(CStr::from_ptr(SlimList_GetStringAt(list, index)), &**text);
            assert_eq!(!SlimList_GetListAt(list, index).is_null(), is_list(text));
            SlimList_Destroy(SlimList_GetHashAt(list, index));
            let tail = SlimList_GetTailAt(list, index);
            assert_eq!(SlimList_GetLength(tail) + index, model.len() as c_int);
            SlimList_Destroy(tail);
        }
        assert!(SlimList_GetStringAt(list, model.len() as c_int).is_null());
        CSlim_DestroyString(SlimList_ToString(list));
        let serialized = SlimList_Serialize(list);
        assert_eq!(CStr::from_ptr(serialized).to_bytes(), grammar::length(&frame).unwrap().0);
        let copy = SlimList_Deserialize(serialized);
        assert_ne!(SlimList_Equals(list, copy), 0);
        SlimList_Destroy(copy);
        SlimList_Release(serialized);
    }
}

fn lists(source: &mut Unstructured<'_>) {
    let mut model: Vec<CString> = Vec::new();
    // SAFETY: the list is used between its making and its end, with strings that outlive each call.
    unsafe {
        let list = SlimList_Create();
        for _ in 0..source.int_in_range(0..=8).unwrap() {
            let text = c_string(source.arbitrary().unwrap());
            match source.int_in_range(-3..=4).unwrap() {
                -3 | -2 => {
                    SlimList_AddString(list, text.as_ptr());
                    model.push(text);
                }
                -1 => {
                    SlimList_PopHead(list);
                    model.drain(..model.len().min(1));
                }
                index => {
                    SlimList_ReplaceAt(list, index, text.as_ptr());
                    if let Some(item) = model.get_mut(index as usize) {
                        *item = text;
                    }
                }
            }
            assert_holds(list, &model);
        }
        SlimList_Destroy(list);
    }
}

pub fn cslim(data: &[u8]) {
    lists(&mut Unstructured::new(data));
    conversation(&mut Unstructured::new(data));
}

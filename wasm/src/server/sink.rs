//! How a request crosses to JavaScript: each kind is a method of an object that builds it there.

use super::names::Names;
use slimwire_core::Limits;
use slimwire_core::capture::Visible;
use slimwire_core::slim::{self, Arg, Args, Request};
use wasm_bindgen::prelude::*;

/// What a result is for.
#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum Purpose {
    Show,
    Keep,
    Rows,
}

#[wasm_bindgen(typescript_custom_section)]
const SINK: &str = "
/** Takes any arguments of a request, and then the request. */
export interface Sink {
  text(text: string): void;
  nothing(): void;
  object(handle: number): void;
  openList(): void;
  closeList(): void;
  construct(className: string): void;
  name(slot: number, name: string): void;
  invoke(handle: number, methodSlot: number, purpose: Purpose): void;
  invokeStatic(className: string, method: string, purpose: Purpose): void;
  systemUnderTest(handle: number): void;
  describe(handle: number): void;
  listMethods(handle: number): void;
  evaluate(source: string): void;
  load(path: string): void;
  matchPattern(pattern: string, text: string): void;
  release(handle: number): void;
  trace(line: string): void;
}
";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Sink")]
    pub type Sink;

    #[wasm_bindgen(method)]
    fn text(this: &Sink, text: &str);
    #[wasm_bindgen(method)]
    fn nothing(this: &Sink);
    #[wasm_bindgen(method)]
    fn object(this: &Sink, handle: usize);
    #[wasm_bindgen(method, js_name = openList)]
    fn open_list(this: &Sink);
    #[wasm_bindgen(method, js_name = closeList)]
    fn close_list(this: &Sink);
    #[wasm_bindgen(method)]
    fn construct(this: &Sink, class: &str);
    #[wasm_bindgen(method)]
    pub(super) fn name(this: &Sink, slot: usize, name: &str);
    #[wasm_bindgen(method)]
    fn invoke(this: &Sink, handle: usize, method_slot: usize, purpose: Purpose);
    #[wasm_bindgen(method, js_name = invokeStatic)]
    fn invoke_static(this: &Sink, class: &str, method: &str, purpose: Purpose);
    #[wasm_bindgen(method, js_name = systemUnderTest)]
    fn system_under_test(this: &Sink, handle: usize);
    #[wasm_bindgen(method, js_name = describe)]
    fn describe_object(this: &Sink, handle: usize);
    #[wasm_bindgen(method, js_name = listMethods)]
    fn list_methods(this: &Sink, handle: usize);
    #[wasm_bindgen(method)]
    fn evaluate(this: &Sink, source: &str);
    #[wasm_bindgen(method)]
    fn load(this: &Sink, path: &str);
    #[wasm_bindgen(method, js_name = matchPattern)]
    fn match_pattern(this: &Sink, pattern: &str, text: &str);
    #[wasm_bindgen(method)]
    fn release(this: &Sink, handle: usize);
    #[wasm_bindgen(method)]
    fn trace(this: &Sink, line: &str);
}

impl Sink {
    pub(super) fn put_request(
        &self,
        request: Request<'_>,
        purpose: slim::Purpose,
        names: &mut Names,
    ) {
        let purpose = match purpose {
            slim::Purpose::Keep => Purpose::Keep,
            slim::Purpose::Rows => Purpose::Rows,
            _ => Purpose::Show,
        };
        match request {
            Request::Construct { class, args } => {
                self.put_args(args, Limits::DEFAULT.depth);
                self.construct(class);
            }
            Request::Invoke { object, method, args } => {
                self.put_args(args, Limits::DEFAULT.depth);
                self.invoke(object.0, names.slot_of(method, self), purpose);
            }
            Request::InvokeStatic { class, method, args } => {
                self.put_args(args, Limits::DEFAULT.depth);
                self.invoke_static(class, method, purpose);
            }
            Request::SystemUnderTest { object } => self.system_under_test(object.0),
            Request::Describe { object } => self.describe_object(object.0),
            Request::ListMethods { object } => self.list_methods(object.0),
            Request::Evaluate { source } => self.evaluate(source),
            Request::Import { path } => self.load(path),
            Request::MatchPattern { pattern, text } => self.match_pattern(pattern, text),
            Request::Release { object } => self.release(object.0),
            notice => {
                if let Some(line) = notice.log_line() {
                    self.trace(&Visible(line.as_bytes()).to_string());
                }
            }
        }
    }

    /// Lists more than `depth` deep are given as text.
    pub(super) fn put_arg(&self, arg: Arg<'_>, depth: usize) {
        match arg {
            Arg::Text(text) => self.text(text),
            Arg::Null => self.nothing(),
            Arg::Object { handle, .. } => self.object(handle.0),
            Arg::List(items) if depth > 0 => {
                self.open_list();
                self.put_args(items, depth - 1);
                self.close_list();
            }
            too_deep => self.text(&too_deep.to_string()),
        }
    }

    fn put_args(&self, args: Args<'_>, depth: usize) {
        args.for_each(|arg| self.put_arg(arg, depth));
    }
}

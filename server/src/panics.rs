//! The place and backtrace of a fixture's panic, which only a hook can see.

use std::any::Any;
use std::backtrace::Backtrace;
use std::cell::Cell;
use std::sync::Once;

struct Origin {
    place: String,
    backtrace: Backtrace,
}

thread_local! {
    static RUNS_FIXTURES: Cell<bool> = const { Cell::new(false) };
    static LAST_PANIC: Cell<Option<Origin>> = const { Cell::new(None) };
}

/// Notes where panics on this thread come from. The hook that was there still runs.
pub(crate) fn watch_this_thread() {
    static HOOK: Once = Once::new();
    RUNS_FIXTURES.set(true);
    if std::thread::panicking() {
        return;
    }
    HOOK.call_once(|| {
        let earlier_hook = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if let Some(place) = panic.location().filter(|_| RUNS_FIXTURES.get()) {
                let origin =
                    Origin { place: place.to_string(), backtrace: Backtrace::force_capture() };
                // The thread may be ending, and its storage gone.
                let _ = LAST_PANIC.try_with(|last| last.set(Some(origin)));
            }
            earlier_hook(panic);
        }));
    });
}

/// What the page shows of the panic that was just caught.
#[cold]
pub(crate) fn report(payload: &(dyn Any + Send)) -> String {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let message = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("(no message)");
    match LAST_PANIC.take() {
        Some(Origin { place, backtrace }) => {
            format!("panic: {message}\nat {place}\nstack backtrace:\n{backtrace}")
        }
        None => format!("panic: {message}"),
    }
}

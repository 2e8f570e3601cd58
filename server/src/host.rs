//! The trait `Host`, through which a server reaches the fixtures of any language.

use crate::{Options, OutcomeSlot, Scope, panics};
use regex_lite::Regex;
use slimwire_core::capture::Visible;
use slimwire_core::slim::{Engine, Exception, Habits, Offers, Outcome, Request};
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Answers the engine's requests.
///
/// Requests come on the thread that started the server, or with `-d` on the connection's own. After
/// a time-out they come on another thread, until the one that is stuck has returned. Nothing is
/// released meanwhile.
pub trait Host: Send + Sync + 'static {
    /// Puts what came of `request` into `slot`, which holds void. A panic becomes an exception.
    fn answer(&self, request: Request<'_>, slot: &mut OutcomeSlot);

    /// The server calls this, and by default it calls `answer`. Override it to learn a result's
    /// purpose, or to reach symbols.
    #[inline]
    fn answer_in(&self, request: Request<'_>, _scope: Scope<'_>, slot: &mut OutcomeSlot) {
        self.answer(request, slot);
    }

    /// The further requests that the host answers. The server matches patterns itself.
    fn offers(&self) -> Offers {
        Offers::NONE
    }

    /// The server that the pages were written for.
    fn habits(&self) -> Habits {
        Habits::Java
    }
}

/// A thread with as much stack as a main thread usually has, since fixtures may count on that.
pub(crate) fn fixture_thread() -> std::thread::Builder {
    std::thread::Builder::new().name("fixture".into()).stack_size(8 << 20)
}

pub(crate) fn engine_for(host: &impl Host, options: &Options) -> Engine<Vec<u8>> {
    let mut offers = host.offers();
    offers.patterns = true;
    offers.lookups = true;
    let mut engine = Engine::default();
    engine.set_offers(offers);
    engine.set_habits(host.habits());
    engine.set_tracing(options.verbose);
    if let Some(line_end) = options.line_end {
        engine.set_line_end(line_end);
    }
    engine
}

pub(crate) fn takes_outcome(request: &Request<'_>) -> bool {
    !matches!(request, Request::Release { .. }) && !is_for_the_log(request)
}

/// Whether the request only has something to print.
#[inline]
pub(crate) fn is_for_the_log(request: &Request<'_>) -> bool {
    matches!(
        request,
        Request::Started { .. } | Request::Answered { .. } | Request::NotEvaluated { .. }
    )
}

/// Fills `slot` with what came of any request, whatever the host does.
#[inline(always)]
pub(crate) fn ask(
    host: &impl Host,
    request: Request<'_>,
    scope: Scope<'_>,
    slot: &mut OutcomeSlot,
) {
    slot.clear();
    match request {
        _ if is_for_the_log(&request) => log(request),
        Request::MatchPattern { pattern, text } => slot.display(matches_whole(pattern, text)),
        _ => {
            let answered = catch_unwind(AssertUnwindSafe(|| host.answer_in(request, scope, slot)));
            if let Err(panic) = answered {
                let report = panics::report(&*panic);
                slot.set(Outcome::Exception(Exception::default().with_detail(&report)));
            }
        }
    }
}

/// As in Java, a pattern that is malformed matches nothing.
#[cold]
fn matches_whole(pattern: &str, text: &str) -> bool {
    Regex::new(&format!("^(?:{pattern})$")).is_ok_and(|pattern| pattern.is_match(text))
}

/// Prints a request that is [for the log](is_for_the_log).
#[cold]
pub(crate) fn log(request: Request<'_>) {
    if let Some(line) = request.log_line() {
        // A closed standard output must not end the tests.
        let _ = writeln!(io::stdout(), "{}", Visible(line.as_bytes()));
    }
}

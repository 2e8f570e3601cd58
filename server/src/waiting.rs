//! Async fixtures.

/// Runs a future to its end, as `#[fixture]` does for an `async fn`.
///
/// With the feature `tokio` it runs in a runtime that lasts as long as the process, so that timers,
/// sockets and spawned tasks work, also between calls.
pub fn block_on<F: Future>(future: F) -> F::Output {
    #[cfg(feature = "tokio")]
    {
        use std::sync::LazyLock;
        use tokio::runtime::Runtime;
        static RUNTIME: LazyLock<Runtime> =
            LazyLock::new(|| Runtime::new().expect("the system can start tokio's threads"));
        RUNTIME.block_on(future)
    }
    #[cfg(not(feature = "tokio"))]
    pollster::block_on(future)
}

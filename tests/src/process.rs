//! Running programs.

use std::io::{Read, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU16, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

const LIMIT: Duration = Duration::from_secs(600);

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn ok(self) -> Self {
        self.succeeds(&[])
    }

    /// Asserts success, and that standard error holds each of `parts`.
    #[track_caller]
    pub fn succeeds(self, parts: &[&str]) -> Self {
        self.ends_with(0, parts)
    }

    /// The same for a failure with this exit status.
    #[track_caller]
    pub fn fails(self, status: i32, parts: &[&str]) -> Self {
        assert_ne!(status, 0, "that is success");
        self.ends_with(status, parts)
    }

    #[track_caller]
    pub fn ends_with(self, status: i32, parts: &[&str]) -> Self {
        let shown: String = self.out.chars().take(6000).collect();
        assert!(
            self.status == Some(status) && parts.iter().all(|part| self.err.contains(part)),
            "wanted {status} and {parts:?}, got {:?}\n{shown}\n{}",
            self.status,
            self.err
        );
        self
    }
}

pub fn command(words: &[String]) -> Command {
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).env_remove("RUST_BACKTRACE");
    command
}

/// A process that is ended when this is dropped. Its standard error is gathered as it comes.
pub struct Running {
    pub child: Child,
    errors: Arc<Mutex<Vec<u8>>>,
    gatherer: Option<JoinHandle<()>>,
}

impl Running {
    pub fn start(command: &mut Command) -> Self {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let mut source = child.stderr.take().expect("it is piped");
        let errors = Arc::<Mutex<Vec<u8>>>::default();
        let kept = errors.clone();
        let mut space = [0; 4096];
        let gatherer = std::thread::spawn(move || {
            while let Ok(count @ 1..) = source.read(&mut space) {
                kept.lock().expect("nothing panics under it").extend(&space[..count]);
            }
        });
        Self { child, errors, gatherer: Some(gatherer) }
    }

    pub fn errors(&self) -> String {
        String::from_utf8_lossy(&self.errors.lock().expect("nothing panics under it")).into()
    }

    #[track_caller]
    pub fn await_errors(&self, parts: &[&str]) {
        assert!(
            eventually(|| parts.iter().all(|part| self.errors().contains(part))),
            "wanted {parts:?} in:\n{}",
            self.errors()
        );
    }

    /// Writes `input`, closes it, and waits for the end.
    pub fn finish(mut self, input: &[u8]) -> Ran {
        let sink = self.child.stdin.take();
        let source = self.child.stdout.take();
        let input = input.to_vec();
        std::thread::spawn(move || sink.map(|mut sink| sink.write_all(&input)));
        let reader = std::thread::spawn(move || {
            let mut bytes = Vec::new();
            source.map(|mut source| source.read_to_end(&mut bytes));
            bytes
        });
        let start = Instant::now();
        while !(reader.is_finished()
            && self.child.try_wait().is_ok_and(|status| status.is_some())
            && self.gatherer.as_ref().is_none_or(JoinHandle::is_finished))
        {
            assert!(start.elapsed() < LIMIT, "it did not end:\n{}", self.errors());
            std::thread::sleep(Duration::from_millis(2));
        }
        let bytes = reader.join().expect("it only reads");
        Ran {
            status: self.child.wait().ok().and_then(|status| status.code()),
            out: String::from_utf8_lossy(&bytes).into(),
            bytes,
            err: self.errors(),
        }
    }

    /// The most memory that it has used, in KiB.
    pub fn peak_memory(&self) -> usize {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", self.child.id())).expect("it runs");
        status
            .split("VmHWM:")
            .nth(1)
            .and_then(|rest| rest.split_whitespace().next()?.parse().ok())
            .expect("Linux reports it")
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

pub fn run(words: &[String], input: impl AsRef<[u8]>) -> Ran {
    Running::start(&mut command(words)).finish(input.as_ref())
}

/// A script in `folder`, with `slimwire` on its path and the checkout in `$ROOT`.
pub fn shell(folder: impl AsRef<Path>, script: &str) -> Ran {
    let path = format!("{}:{}", crate::at("target/dist/bin"), crate::variable("PATH"));
    Running::start(
        command(&crate::words!["bash", "-euc", script])
            .current_dir(folder)
            .env("PATH", path)
            .env("ROOT", crate::root()),
    )
    .finish(b"")
}

/// Whether `condition` comes to hold within half a minute.
pub fn eventually(mut condition: impl FnMut() -> bool) -> bool {
    (0..3000).any(|tries| {
        std::thread::sleep(Duration::from_millis(tries.min(10)));
        condition()
    })
}

/// A port below those that the system hands out, so that nothing takes it before the server does.
pub fn free_port() -> u16 {
    static NEXT: AtomicU16 = AtomicU16::new(0);
    let candidates = std::iter::repeat_with(|| {
        20_000
            + (std::process::id() % 50) as u16 * 200
            + NEXT.fetch_add(10, Ordering::Relaxed) % 2000
    });
    candidates
        .take(200)
        .find(|&port| TcpListener::bind((Ipv4Addr::LOCALHOST, port)).is_ok())
        .expect("one is free")
}

//! Any command line is followed or refused by name, and the tunnel loses nothing that was printed.

use slimwire_core::slim::launch::{Channel, LineEnd, Options, Tunnel};

fn flags(text: &str) {
    let options = match Options::parse(text.split(' ')) {
        Ok(options) => options,
        Err(refusal) => {
            let refusal = refusal.to_string();
            return assert!(text.split(' ').any(|word| refusal.starts_with(&format!("'{word}' "))));
        }
    };
    let again = format!(
        "{} {} {} {} {} --bind {} {}",
        if options.waits_for_debugger { "--wait-for-debugger" } else { "" },
        match options.line_end {
            Some(LineEnd::Lf) => "--line-end lf",
            Some(LineEnd::CrLf) => "--line-end crlf",
            None => "",
        },
        if options.verbose { "-v" } else { "" },
        if options.daemon { "-d" } else { "" },
        options.time_limit.map(|seconds| format!("-s {seconds}")).unwrap_or_default(),
        options.bind,
        options.port
    );
    assert_eq!(Options::parse(again.split(' ')), Ok(options));
}

fn tunnel(data: &[u8]) {
    let mut tunnel = Tunnel::default();
    let mut sent = Vec::<u8>::new();
    let mut printed = <[Vec<u8>; 2]>::default();
    let mut heard = <[Vec<u8>; 2]>::default();
    for write in data.split(|&byte| byte == b':') {
        let channel = write.len() % 2;
        tunnel.write([Channel::Out, Channel::Err][channel], write, &mut |bytes| sent.extend(bytes));
        printed[channel].extend(write.iter().filter(|byte| !b"\r\n".contains(byte)).copied());
    }
    tunnel.end_line(&mut |bytes| sent.extend(bytes));
    // These are the lines as Java's reader sees them.
    for line in sent.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_empty()) {
        let channel = match &line[..6] {
            b"SOUT.:" | b"SOUT :" => 0,
            b"SERR.:" | b"SERR :" => 1,
            other => panic!("a line starts with {other:?}"),
        };
        heard[channel].extend(&line[6..]);
    }
    assert_eq!(heard, printed);
}

pub fn launch(data: &[u8]) {
    flags(&String::from_utf8_lossy(data));
    tunnel(data);
}

//! Any split equals no split, for every framing and for the reader of saved files.

use slimwire_core::capture::{Decoder, Protocol};
use slimwire_core::{
    Dialect, Error, Frame, FrameKind, Framer, Framing, Inbox, Limits, skillbridge, slim, swank,
};

const FRAMINGS: [Framing; 6] = [
    Framing::SlimFromClient,
    Framing::SlimFromServer,
    Framing::Swank,
    Framing::SkillBridge,
    Framing::Prococol,
    Framing::Lines,
];

pub type Frames = (Vec<(FrameKind, Vec<u8>, u64, u64)>, Option<Error>);

/// Pieces whose sizes go round `sizes`.
pub fn pieces<'a>(mut bytes: &'a [u8], sizes: &'a [usize]) -> impl Iterator<Item = &'a [u8]> {
    sizes.iter().cycle().map_while(move |&size| {
        bytes.split_off(..size.min(bytes.len())).filter(|piece| !piece.is_empty())
    })
}

fn owned(frame: Frame<'_>) -> (FrameKind, Vec<u8>, u64, u64) {
    (frame.kind, frame.payload.to_vec(), frame.start, frame.offset)
}

pub fn by_framer(framing: Framing, limits: Limits, stream: &[u8], sizes: &[usize]) -> Frames {
    let mut framer = Framer::new(framing, Vec::new()).with_limits(limits);
    let mut frames = Vec::new();
    let mut read = || {
        for mut piece in pieces(stream, sizes) {
            while !piece.is_empty() {
                let needed = framer.needed();
                let before = piece.len();
                let frame = framer.feed(&mut piece)?.map(owned);
                assert!(
                    frame.is_none() || before - piece.len() >= needed,
                    "a frame came sooner than was said"
                );
                frames.extend(frame);
            }
        }
        while let Some(frame) = framer.finish()? {
            frames.push(owned(frame));
        }
        Ok(())
    };
    let error = read().err();
    (frames, error)
}

fn by_inbox(framing: Framing, limits: Limits, stream: &[u8], sizes: &[usize]) -> Frames {
    let mut inbox = Inbox::new(framing).with_limits(limits);
    let mut frames = Vec::new();
    let error = pieces(stream, sizes).chain([&[][..]]).try_for_each(|mut piece| {
        inbox.read_from(&mut piece).unwrap();
        inbox.push(piece);
        while inbox.advance()? {
            assert!(stream[inbox.window_start() as usize..].starts_with(inbox.raw_frame()));
            frames.extend(inbox.frame().map(owned));
        }
        Ok(())
    });
    (frames, error.err())
}

pub fn by_decoder(
    protocol: Option<Protocol>,
    limits: Limits,
    stream: &[u8],
    sizes: &[usize],
) -> (String, Option<Error>) {
    let mut decoder = Decoder::new(protocol, Dialect::Utf16, limits);
    let mut json = Vec::new();
    let error = pieces(stream, sizes).chain([&[][..]]).try_for_each(|piece| {
        if piece.is_empty() {
            decoder.end()
        } else {
            decoder.push(piece)
        }
        while let Some(record) = decoder.next_record()? {
            record.warnings(&mut |offset, _| assert!(offset as usize <= stream.len()));
            record.write_json(&mut json);
        }
        Ok(())
    });
    error
        .err()
        .into_iter()
        .for_each(|error| assert!(!decoder.explain(error).to_string().contains('\x1b')));
    (String::from_utf8(json).unwrap(), error.err())
}

pub fn framer(data: &[u8]) {
    let choice = usize::from(data.last().copied().unwrap_or(0));
    let sizes = [1 + choice % 7, 1, 1 + choice / 7];
    let mut limits = Limits::DEFAULT;
    if choice % 4 == 1 {
        limits.message = choice;
    }
    for framing in FRAMINGS {
        let whole = by_framer(framing, limits, data, &[usize::MAX]);
        assert_eq!(by_framer(framing, limits, data, &sizes), whole, "{framing:?}");
        assert_eq!(by_inbox(framing, limits, data, &sizes), whole, "{framing:?}");
        let plainly = match framing {
            Framing::SlimFromClient => slim::grammar::frame(data),
            Framing::Swank => swank::grammar::frame(data),
            Framing::SkillBridge => skillbridge::grammar::frame(data),
            _ => continue,
        };
        whole
            .0
            .first()
            .into_iter()
            .for_each(|first| assert_eq!(plainly.clone().unwrap().1, first.1));
    }
    if let Ok((_, version)) = slim::grammar::greeting(data) {
        let (frames, _) = by_framer(Framing::SlimFromServer, Limits::DEFAULT, data, &sizes);
        assert_eq!(
            (frames[0].0, slim::Version::parse(&frames[0].1)),
            (FrameKind::Greeting, Ok(version))
        );
    }
    let protocol = Protocol::ALL.get(choice % 11).copied();
    let whole = by_decoder(protocol, limits, data, &[usize::MAX]);
    assert_eq!(by_decoder(protocol, limits, data, &sizes), whole);
    for line in whole.0.lines().filter(|line| line.len() < 200) {
        serde_json::from_str::<serde_json::Value>(line).unwrap();
    }
}

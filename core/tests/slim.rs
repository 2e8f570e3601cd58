//! Slim, by example: exact bytes, exact errors.

use slimwire_core::slim::convert::{self, Date, Float};
use slimwire_core::slim::launch::Options;
use slimwire_core::slim::{
    Cause, Client, ClientEvent, Control, Exception, List, Operation, Version, Writer, diagnose,
    grammar,
};
use slimwire_core::{Dialect, ErrorKind, Framer, Framing};

#[test]
fn text_that_only_looks_like_a_list_stays_text() {
    for text in [
        "[a, b]",
        "[123456: note]",
        "[000000:]x",
        "[000001:000009:a:]",
        "[000002:000001:a:]",
        "[00000:]",
    ] {
        let mut writer = Writer::new([0; 128]);
        writer.list(|list| list.text(text));
        let item = writer.finish_list().unwrap().get(0).unwrap();
        assert!(item.text() == text && item.as_list().is_none(), "{text}");
    }
}

#[test]
fn errors_say_what_and_where() {
    for (payload, kind, offset) in [
        (&b"hello"[..], ErrorKind::NotAList, 0),
        (b"[00001:]", ErrorKind::BadLength, 6),
        (b"[000001:000001:ab:]", ErrorKind::MissingColon, 16),
        (b"[000001:000099:ab:]", ErrorKind::ItemOverrun, 8),
        (b"[000000:000001:a:]", ErrorKind::MissingBracket, 8),
        (b"[000000:]]", ErrorKind::TrailingText, 9),
        (b"[000001:000001:\xFF:]", ErrorKind::InvalidUtf8, 15),
        (b"[99999999999999999999999999:]", ErrorKind::BadLength, 28),
    ] {
        let error = List::parse(payload, Dialect::Utf16).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (kind, offset), "{}", payload.escape_ascii());
    }
}

#[test]
fn the_diagnosis_names_the_cause() {
    for (bytes, cause) in [
        ("000021:[000001:000001:😀:]".as_bytes(), Cause::Dialect(Dialect::CodePoints)),
        ("000019:[000001:000002:é:]".as_bytes(), Cause::Dialect(Dialect::Bytes)),
        ("000018:[000001:000001:é:]".as_bytes(), Cause::FrameInCharacters(Dialect::Utf16)),
        (b"000008:[000000:]", Cause::FrameLength { declared: 8, actual: 9 }),
        (b"000018:[000001:000001:\r\n:]", Cause::LineEndsConverted),
        (b"000018:[000001:000001:\xE9:]", Cause::InvalidUtf8),
        (b"000018:[000001:00", Cause::CutOff { declared: 18, present: 10 }),
        (b"000018:[000001:000007:a:]", Cause::WrongLength),
        (b"debug: x = 1\n", Cause::StrayText),
        (b"\x16\x03\x01", Cause::Tls),
        (b"GET / HTTP/1.1", Cause::Http),
    ] {
        assert_eq!(diagnose(bytes, Dialect::Utf16), Some(cause), "{}", bytes.escape_ascii());
    }
}

#[test]
fn a_whole_frame_is_borrowed_and_a_split_one_needs_room() {
    let mut framer = Framer::new(Framing::SlimFromClient, [0; 4]);
    let stream = b"000009:[000000:]000009:[00000";
    let mut rest = &stream[..];
    assert_eq!(framer.feed(&mut rest).unwrap().unwrap().payload.as_ptr(), stream[7..].as_ptr());
    let full = framer.feed(&mut rest).unwrap_err();
    assert_eq!((full.kind(), full.amount()), (ErrorKind::BufferFull, 9));
}

#[test]
fn an_impossible_or_huge_frame_is_refused_at_once() {
    for (stream, kind) in [
        (&b"G"[..], ErrorKind::BadLength),
        (b"999999999", ErrorKind::MessageTooLarge),
        (b"000100:x", ErrorKind::NotAList),
    ] {
        assert_eq!(
            Framer::new(Framing::SlimFromClient, [0; 0]).feed(&mut &*stream).unwrap_err().kind(),
            kind
        );
    }
}

#[test]
fn the_grammar_reads_greetings_and_bye() {
    assert_eq!(grammar::greeting(b"Slim -- V0.0\r\nx"), Ok((&b"x"[..], Version::new(0, 0))));
    assert!(
        grammar::greeting(b"Slim -- V0.").unwrap_err().is_incomplete()
            && grammar::greeting(b"Slim -- Vx\n").is_err()
    );
    assert!(grammar::bye(b"ByE").is_ok() && grammar::bye(b"byes").is_err());
    assert_eq!(grammar::item("000002:😀:".as_bytes(), Dialect::Utf16).unwrap().1, "😀".as_bytes());
}

#[test]
fn an_exception_gives_its_control_and_its_readable_message() {
    let read =
        Exception::parse("__EXCEPTION__:ABORT_SLIM_SUITE:trace message:<<a\nList<T>>> more >>")
            .unwrap();
    assert_eq!((read.control, read.message), (Some(Control::StopSuite), Some("a\nList<T>")));
    assert_eq!(Exception::parse("__EXCEPTION__:plain").unwrap().message, None);
    assert_eq!(Control::from_class_name("my.IgnoreAllTestsError"), Some(Control::IgnoreAllTests));
}

#[test]
fn the_client_awaits_the_greeting_and_holds_the_server_to_its_version() {
    let client = |greeting: &str| {
        let mut client = Client::new([0; 64], [0; 64]);
        let mut arrived = &b"Listening for transport\n"[..];
        assert_eq!(client.send().unwrap_err().kind(), ErrorKind::OutOfOrder);
        assert!(matches!(
            client.feed(&mut arrived),
            Ok(Some(ClientEvent::Noise(b"Listening for transport")))
        ));
        client
            .feed(&mut greeting.as_bytes())
            .map(drop)
            .map(|()| client)
            .map_err(|error| error.kind())
    };
    assert_eq!(client("Slim -- V0.2\n").err(), Some(ErrorKind::UnsupportedVersion));
    let mut lenient = Client::new([0; 64], [0; 64]).with_oldest_version(Version::new(0, 2));
    assert!(matches!(lenient.feed(&mut &b"Slim -- V0.2\n"[..]), Ok(Some(ClientEvent::Ready(_)))));
    let assign = |greeting| {
        client(greeting)
            .unwrap()
            .instruction("1", Operation::Assign { symbol: "s" }, |args| args.text(""))
            .is_ok()
    };
    assert_eq!((assign("Slim -- V0.3\n"), assign("Slim -- V0.4\n")), (false, true));
    let mut owed = client("Slim -- V0.5\n").unwrap();
    owed.send().unwrap();
    assert_eq!(owed.bye().unwrap(), b"000003:bye");
    assert_eq!(owed.finish().unwrap_err().kind(), ErrorKind::CutOff);
}

#[test]
fn conversions_are_javas() {
    let floats = [
        (2.0, "2.0"),
        (-0.0, "-0.0"),
        (0.001, "0.001"),
        (0.0001, "1.0E-4"),
        (1234567.5, "1234567.5"),
        (1e7, "1.0E7"),
        (f64::NEG_INFINITY, "-Infinity"),
        (f64::NAN, "NaN"),
    ];
    floats.iter().for_each(|&(value, text)| assert_eq!(Float(value).to_string(), text));
    assert_eq!(Float(0.1_f32).to_string(), "0.1");
    assert_eq!(
        [" 1.5f", "+.5", "1e3", "inf", "1,5", ""].map(|text| convert::parse_float(text).ok()),
        [Some(1.5), Some(0.5), Some(1e3), None, None, Some(0.0)]
    );
    assert_eq!(
        ["5-may-2024", "29-February-2024", "29-Feb-2023", "1-1-2020"]
            .map(|text| Date::parse(text).ok()),
        [Date::new(2024, 5, 5), Date::new(2024, 2, 29), None, None]
    );
    assert_eq!(Date::parse("28-Feb-2024 15:30-05").ok(), Date::new(2024, 2, 28));
    assert_eq!([" ", "1 "].map(|text| convert::parse_integer(text).ok()), [Some(0), None]);
    assert!(
        convert::parse_list("[ a ,, b,]").eq(["a", "", "b"])
            && convert::parse_list("[ ]").next().is_none()
    );
    let nested = "<TABLE a='>'><tr><td>k<td><table><tr><td>x</td></tr></table></td></\
                  tr><tr><td>lone</td></tr></TABLE>";
    assert!(
        convert::parse_hash(nested)
            .map(|(key, value)| format!("{key}={value}"))
            .eq(["k=<table><tr><td>x</td></tr></table>"])
    );
}

#[test]
fn flags_come_before_the_port() {
    let options = Options::parse(["-v", "", "-s", "3", "-d", "--bind", "::1", "8085"]).unwrap();
    assert_eq!(
        (options.verbose, options.time_limit, options.daemon, options.port),
        (true, Some(3), true, 8085)
    );
    assert!(
        Options::parse([]).is_ok_and(|options| options.port == 1 && options.bind.is_loopback())
    );
    assert_eq!(Options::parse(["-ssl", "true", "1"]), Ok(Options::default()));
    for args in
        [&["-s", "0"][..], &["-ssl", "true", "8085"], &["-x"], &["70000"], &["1", "2"], &["--bind"]]
    {
        assert!(Options::parse(args.iter().copied()).unwrap_err().to_string().contains("usage"));
    }
}

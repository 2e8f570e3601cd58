//! The file of times gives back what was written, however it was cut off.

use arbitrary::Unstructured;
use slimwire_core::capture::Times;
use std::collections::HashMap;
use std::time::Duration;

pub fn times(data: &[u8]) {
    let file = [Times::HEADER.as_bytes(), data].concat();
    if let Err(error) = Times::parse(&file) {
        let (before, line) = file.split_at(error.offset() as usize);
        assert!(before.ends_with(b"\n") && Times::parse(before).is_ok());
        assert!(
            line.trim_ascii_start().starts_with(b"batch")
                || line.trim_ascii_start().starts_with(b"call")
                || std::str::from_utf8(line).is_err()
        );
    }
    let is_cut_in_header = Times::HEADER.as_bytes().starts_with(data);
    assert!(
        Times::parse(data).is_err()
            || is_cut_in_header
            || data.trim_ascii_start().starts_with(b"slimwire times 1")
    );

    let source = &mut Unstructured::new(data);
    let cut = usize::from(source.arbitrary::<u8>().unwrap());
    let entries: Vec<(u8, Option<std::num::NonZeroU8>, u64)> = source.arbitrary().unwrap();
    let mut file = String::from(Times::HEADER);
    let end = file.len() + cut;
    let mut expected = HashMap::new();
    for (batch, call, micros) in entries {
        let call = call.map(|call| usize::from(call.get()));
        let took = Duration::from_micros(micros);
        file += &Times::line(batch.into(), call, took);
        let known = expected.entry((usize::from(batch), call)).or_insert(None);
        if file.len() <= end {
            *known = Some(took);
        }
    }
    file.truncate(end);
    let times = Times::parse(file.as_bytes()).unwrap();
    for ((batch, call), took) in expected {
        assert_eq!(call.map_or(times.of_batch(batch), |call| times.of_call(batch, call)), took);
    }
}

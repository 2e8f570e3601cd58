//! Finding two bytes that stand a fixed distance apart. Two match by chance far less often than
//! one, so a search for a word seldom stops in vain.

use super::find_either;
use crate::buffer::after;

#[derive(Clone, Copy)]
pub(crate) struct Pair {
    /// Either of these.
    pub(crate) first: [u8; 2],
    pub(crate) second: u8,
    /// From the first's place to the second's.
    pub(crate) gap: usize,
}

impl Pair {
    /// The first place, from `at` on, of the pair's first byte.
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    pub(crate) fn find(self, bytes: &[u8], mut at: usize) -> Option<usize> {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
        match super::sse2::find_pair(self, after(bytes, at)) {
            Ok(found) => return Some(at + found),
            Err(passed) => at += passed,
        }
        loop {
            at += find_either(self.first[0], self.first[1], after(bytes, at))?;
            if *bytes.get(at + self.gap)? == self.second {
                return Some(at);
            }
            at += 1;
        }
    }
}

#[cfg(test)]
#[test]
fn a_pair_is_found_at_any_place_and_half_of_one_is_not() {
    for (gap, size) in [1, 6].into_iter().flat_map(|gap| (0..60).map(move |size| (gap, size))) {
        let pair = Pair { first: *b"ab", second: b'z', gap };
        for (place, filler) in (0..size).flat_map(|place| b"a.z".map(|filler| (place, filler))) {
            let mut bytes = std::vec![filler; size];
            bytes.splice(place..=place, *b"b");
            bytes.iter_mut().skip(place + gap).take(1).for_each(|byte| *byte = b'z');
            let is_pair = |window: &[u8]| matches!(window, [b'a' | b'b', .., b'z']);
            assert_eq!(pair.find(&bytes, 0), bytes.windows(gap + 1).position(is_pair));
        }
    }
}

//! The check of UTF-8 in blocks of 64 bytes, which `avx512` runs. `from_utf8_unchecked` rests on
//! it, so it is written as a macro, and the tests also run it over a portable stand-in for vectors.
//!
//! Each byte is judged beside the three before it, in copies of the block that are shifted by one,
//! two and three places.

/// The ways in which two bytes in a row can be wrong, as sets of nibbles: the first byte's high
/// and low one, and the second byte's high one. Each gets a bit, so three lookups try all eight
/// at once (Keiser and Lemire, "Validating UTF-8 in less than one instruction per byte", 2021).
const WRONG_PAIRS: [[u16; 3]; 8] = {
    const fn span(first: u16, last: u16) -> u16 {
        u16::MAX << first & u16::MAX >> (15 - last)
    }
    const ANY: u16 = u16::MAX;
    const TAIL: u16 = span(0x8, 0xB);
    [
        [span(0xC, 0xF), ANY, !TAIL],                // a character cut short
        [span(0x0, 0x7), ANY, TAIL],                 // a tail after ASCII
        [1 << 0xC, span(0, 1), TAIL],                // two bytes where one would do
        [1 << 0xE, 1 << 0, span(0x8, 0x9)],          // three where two would
        [1 << 0xE, 1 << 0xD, span(0xA, 0xB)],        // a surrogate
        [1 << 0xF, 1 << 0 | span(5, 0xF), 1 << 0x8], // four where three would, or past U+10FFFF
        [1 << 0xF, span(4, 0xF), span(0x9, 0xB)],    // past U+10FFFF
        [TAIL, ANY, TAIL], // two tails: right only as a third or fourth byte
    ]
};

/// For each value of one of the three nibbles, the wrong pairs that it fits; once for each lane.
#[allow(clippy::indexing_slicing, reason = "evaluated at compile time")]
pub(super) const fn lookup_table(nibble: usize) -> [u8; 64] {
    let mut table = [0; 64];
    let mut bit = 0;
    while bit < 64 * 8 {
        let place = bit / 8;
        let pair = bit % 8;
        table[place] |= ((WRONG_PAIRS[pair][nibble] >> (place % 16)) as u8 & 1) << pair;
        bit += 1;
    }
    table
}

/// Defines `is_utf8` over the intrinsics, `load` and `load_rest` that are in scope.
macro_rules! define_is_utf8 {
    ($(#[$features:meta])*) => {
        /// Not zero where a byte of `block` cannot follow the three before it.
        #[inline]
        $(#[$features])*
        fn mistakes(before: __m512i, block: __m512i) -> __m512i {
            use $crate::text::utf8_blocks::lookup_table;
            let lanes_before = _mm512_alignr_epi64::<6>(block, before);
            let one_back = _mm512_alignr_epi8::<15>(block, lanes_before);
            let two_back = _mm512_alignr_epi8::<14>(block, lanes_before);
            let three_back = _mm512_alignr_epi8::<13>(block, lanes_before);
            let look_up = |table, bytes| {
                _mm512_shuffle_epi8(load(table), _mm512_and_si512(bytes, _mm512_set1_epi8(15)))
            };
            let wrong = _mm512_and_si512(
                _mm512_and_si512(
                    look_up(&const { lookup_table(0) }, _mm512_srli_epi16::<4>(one_back)),
                    look_up(&const { lookup_table(1) }, one_back),
                ),
                look_up(&const { lookup_table(2) }, _mm512_srli_epi16::<4>(block)),
            );
            // The top bit stays where a lead of three or four bytes calls for two tails in a row.
            let third_or_fourth = _mm512_or_si512(
                _mm512_subs_epu8(two_back, _mm512_set1_epi8(0x60)),
                _mm512_subs_epu8(three_back, _mm512_set1_epi8(0x70)),
            );
            _mm512_xor_si512(wrong, _mm512_and_si512(third_or_fourth, _mm512_set1_epi8(i8::MIN)))
        }

        $(#[$features])*
        fn is_utf8(bytes: &[u8]) -> bool {
            let (blocks, rest) = bytes.as_chunks();
            let mut before = _mm512_setzero_si512();
            let mut found = _mm512_setzero_si512();
            let mut before_high = 0;
            for block in blocks {
                let block = load(block);
                let high = _mm512_movepi8_mask(block);
                // A character that is still open shows in the last byte before.
                if high | before_high >> 63 != 0 {
                    found = _mm512_or_si512(found, mistakes(before, block));
                }
                before = block;
                before_high = high;
            }
            // The zeros after the rest expose a last character that is cut short.
            found = _mm512_or_si512(found, mistakes(before, load_rest(rest)));
            _mm512_test_epi8_mask(found, found) == 0
        }
    };
}

#[allow(unused_imports, reason = "without AVX-512, only the tests use it")]
pub(super) use define_is_utf8;

#[cfg(test)]
pub(super) mod tests {
    use core::array::from_fn;

    /// `places` are where a sequence of bytes starts, in text that is otherwise ASCII.
    pub(in crate::text) fn assert_judges_as_the_standard_library(
        is_utf8: fn(&[u8]) -> bool,
        places: &[usize],
    ) {
        let compare = |sequence: &[u8]| {
            for &at in places {
                let mut bytes = std::vec![b'a'; at + 70];
                bytes[at..at + sequence.len()].copy_from_slice(sequence);
                for bytes in [&bytes[..at + sequence.len()], &bytes] {
                    let expected = core::str::from_utf8(bytes).is_ok();
                    assert_eq!(is_utf8(bytes), expected, "{sequence:x?} at {at}");
                }
            }
        };
        for pair in (0..=u16::MAX).map(u16::to_be_bytes) {
            for tails in [&[][..], &[0x80], &[0xBF, 0x80]] {
                compare(&[&pair[..], tails].concat());
            }
        }
        let edges = b"\x00\x7F\x80\x8F\x90\x9F\xA0\xBF\xC1\xC2\xDF\xE0\xED\xEF\xF0\xF4\xF5";
        for number in 0..edges.len().pow(4) {
            compare(
                &[0, 1, 2, 3].map(|place| edges[number / edges.len().pow(place) % edges.len()]),
            );
        }
    }

    #[allow(non_camel_case_types, reason = "it stands in for the intrinsics' type")]
    type __m512i = [u8; 64];

    fn load(block: &[u8; 64]) -> __m512i {
        *block
    }
    fn load_rest(rest: &[u8]) -> __m512i {
        from_fn(|at| rest.get(at).copied().unwrap_or(0))
    }
    fn _mm512_setzero_si512() -> __m512i {
        [0; 64]
    }
    fn _mm512_set1_epi8(byte: i8) -> __m512i {
        [byte as u8; 64]
    }
    fn _mm512_and_si512(a: __m512i, b: __m512i) -> __m512i {
        from_fn(|at| a[at] & b[at])
    }
    fn _mm512_or_si512(a: __m512i, b: __m512i) -> __m512i {
        from_fn(|at| a[at] | b[at])
    }
    fn _mm512_xor_si512(a: __m512i, b: __m512i) -> __m512i {
        from_fn(|at| a[at] ^ b[at])
    }
    fn _mm512_subs_epu8(a: __m512i, b: __m512i) -> __m512i {
        from_fn(|at| a[at].saturating_sub(b[at]))
    }
    fn _mm512_movepi8_mask(a: __m512i) -> u64 {
        (0..64).map(|at| u64::from(a[at] >> 7) << at).sum()
    }
    fn _mm512_test_epi8_mask(a: __m512i, b: __m512i) -> u64 {
        (0..64).map(|at| u64::from(a[at] & b[at] != 0) << at).sum()
    }

    fn _mm512_srli_epi16<const BITS: u32>(a: __m512i) -> __m512i {
        from_fn(|at| (u16::from_le_bytes([a[at & !1], a[at | 1]]) >> BITS).to_le_bytes()[at % 2])
    }

    /// Each lane of 16 bytes looks up in its own part of the table.
    fn _mm512_shuffle_epi8(table: __m512i, indices: __m512i) -> __m512i {
        from_fn(|at| {
            if indices[at] < 0x80 { table[at / 16 * 16 + usize::from(indices[at] % 16)] } else { 0 }
        })
    }

    fn _mm512_alignr_epi64<const WORDS: usize>(high: __m512i, low: __m512i) -> __m512i {
        from_fn(|at| [&low, &high][(at + 8 * WORDS) / 64][(at + 8 * WORDS) % 64])
    }

    /// Each lane of 16 bytes is shifted by itself.
    fn _mm512_alignr_epi8<const BYTES: usize>(high: __m512i, low: __m512i) -> __m512i {
        from_fn(|at| [&low, &high][(at % 16 + BYTES) / 16][at / 16 * 16 + (at % 16 + BYTES) % 16])
    }

    define_is_utf8!();

    #[test]
    fn the_logic_is_right_on_any_processor() {
        let across_the_end_of_a_block = 62;
        assert_judges_as_the_standard_library(is_utf8, &[across_the_end_of_a_block]);
    }
}

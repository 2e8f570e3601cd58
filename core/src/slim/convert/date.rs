//! Dates such as `28-Feb-2024`.

use crate::invariant::Certain;
use crate::parse::decimal;
use crate::{ErrorKind, Result};
use core::fmt;

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// A day of the Gregorian calendar, in the years 1 to 9999.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date {
    year: u16,
    month: u8,
    day: u8,
}

impl Date {
    /// The date, if there is such a day. January is month 1.
    pub fn new(year: u16, month: u8, day: u8) -> Option<Self> {
        let leap =
            year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        let days = match month {
            2 => 28 + u8::from(leap),
            4 | 6 | 9 | 11 => 30,
            1..=12 => 31,
            _ => 0,
        };
        ((1..=9999).contains(&year) && (1..=days).contains(&day)).then_some(Self {
            year,
            month,
            day,
        })
    }

    /// Reads `28-Feb-2024`. The month is English, short or in full, in any letter case.
    /// What follows the year, such as a time, is skipped.
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(text.as_bytes().trim_ascii()).ok_or(ErrorKind::BadValue.into())
    }

    fn read(text: &[u8]) -> Option<Self> {
        let mut parts = text.splitn(3, |&byte| byte == b'-');
        let day = parts.next().filter(|day| day.iter().all(u8::is_ascii_digit))?;
        let month = month_named(parts.next()?)?;
        let year = parts.next()?.split(|byte| !byte.is_ascii_digit()).next()?;
        Self::new(decimal(year).try_into().ok()?, month, decimal(day).try_into().ok()?)
    }

    /// The year.
    pub fn year(self) -> u16 {
        self.year
    }

    /// The month, from 1.
    pub fn month(self) -> u8 {
        self.month
    }

    /// The day of the month, from 1.
    pub fn day(self) -> u8 {
        self.day
    }

    /// Hands `put` what `Display` gives, without `core::fmt`.
    pub fn spell(&self, put: &mut dyn FnMut(&str)) {
        put(core::str::from_utf8(&self.to_bytes()).certain("a date is ASCII"));
    }

    fn to_bytes(self) -> [u8; 11] {
        let name =
            MONTHS.get(usize::from(self.month) - 1).and_then(|name| name.as_bytes().first_chunk());
        let [m1, m2, m3] = name.copied().certain("a month is from 1 to 12");
        let digit = |value: u16| b'0' + (value % 10) as u8;
        let day = u16::from(self.day);
        let year = self.year;
        [
            digit(day / 10),
            digit(day),
            b'-',
            m1,
            m2,
            m3,
            b'-',
            digit(year / 1000),
            digit(year / 100),
            digit(year / 10),
            digit(year),
        ]
    }
}

fn month_named(name: &[u8]) -> Option<u8> {
    let is_meant = |spelling: &[u8]| spelling.eq_ignore_ascii_case(name);
    let index = MONTHS
        .iter()
        .map(|month| month.as_bytes())
        .position(|month| is_meant(month) || month.get(..3).is_some_and(is_meant))?;
    Some(index as u8 + 1)
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::text::display_pieces(f, |put| self.spell(put))
    }
}

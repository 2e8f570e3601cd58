//! Times the implementations in turns, so that a busy moment of the machine slows all of them
//! alike.

use std::time::{Duration, Instant};

const ROUNDS: usize = 21;
const TURN: Duration = Duration::from_millis(20);

pub type Rival<'a> = (&'static str, Box<dyn FnMut() + 'a>);

pub fn rival<'a, T>(name: &'static str, mut work: impl FnMut() -> T + 'a) -> Rival<'a> {
    (name, Box::new(move || drop(std::hint::black_box(work()))))
}

fn seconds_each(work: &mut dyn FnMut(), repeats: u32) -> f64 {
    let start = Instant::now();
    (0..repeats).for_each(|_| work());
    start.elapsed().as_secs_f64() / f64::from(repeats)
}

/// Each rival's runs a second: the median of its turns, after warming up.
pub fn race(rivals: &mut [Rival<'_>]) -> Vec<f64> {
    let warm_up = |work: &mut dyn FnMut()| {
        let start = Instant::now();
        let mut runs = 0_u32;
        while start.elapsed() < 4 * TURN {
            work();
            runs += 1;
        }
        runs.div_ceil(4)
    };
    let mut turns: Vec<_> =
        rivals.iter_mut().map(|(_, work)| (warm_up(work), Vec::new())).collect();
    for _ in 0..ROUNDS {
        rivals
            .iter_mut()
            .zip(&mut turns)
            .for_each(|((_, work), (repeats, times))| times.push(seconds_each(work, *repeats)));
    }
    turns
        .iter_mut()
        .map(|(_, times)| 1.0 / *times.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1)
        .collect()
}

//! Making a failing conversation small enough to read.

use serde_json::Value;

/// Removes instructions, and then parts of their arguments, for as long as `still_fails` says so.
pub fn shrink(
    mut instructions: Vec<Value>,
    mut still_fails: impl FnMut(&[Value]) -> bool,
) -> Vec<Value> {
    let mut run_size = instructions.len();
    while run_size > 1 {
        run_size = run_size.div_ceil(2).min(instructions.len().div_ceil(2));
        let mut start = 0;
        while start < instructions.len() {
            let end = (start + run_size).min(instructions.len());
            let without = [&instructions[..start], &instructions[end..]].concat();
            if !without.is_empty() && still_fails(&without) {
                instructions = without;
            } else {
                start = end;
            }
        }
    }
    for index in 0..instructions.len() {
        let candidates = |instructions: &[Value]| {
            let replace =
                |simpler| [&instructions[..index], &[simpler], &instructions[index + 1..]].concat();
            with_simpler_argument(&instructions[index]).into_iter().map(replace).collect::<Vec<_>>()
        };
        while let Some(smaller) =
            candidates(&instructions).into_iter().find(|each| still_fails(each))
        {
            instructions = smaller;
        }
    }
    instructions
}

fn with_simpler_argument(instruction: &Value) -> Vec<Value> {
    let words = instruction.as_array().map_or(&[][..], Vec::as_slice);
    let fixed_words = match words.first().and_then(Value::as_str) {
        Some("assign") => 2,
        Some("callAndAssign") => 4,
        _ => 3,
    };
    let simpler = words.get(fixed_words).map(simpler).unwrap_or_default();
    simpler
        .into_iter()
        .map(|argument| [&words[..fixed_words], &[argument]].concat().into())
        .collect()
}

/// Every value that results from removing one item or one character from `value`.
fn simpler(value: &Value) -> Vec<Value> {
    let Some(items) = value.as_array() else {
        let text = value.as_str().unwrap_or_default();
        let without =
            |(at, letter): (usize, char)| [&text[..at], &text[at + letter.len_utf8()..]].concat();
        return text.char_indices().map(without).map(Value::from).collect();
    };
    let with =
        |index: usize, middle: &[Value]| [&items[..index], middle, &items[index + 1..]].concat();
    let shorter = (0..items.len()).map(|index| with(index, &[]));
    let inside = items
        .iter()
        .enumerate()
        .flat_map(|(index, item)| simpler(item).into_iter().map(move |item| with(index, &[item])));
    shorter.chain(inside).map(Value::from).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    #[test]
    fn only_what_the_failure_needs_is_left() {
        let mut conversation = vec![json!(["call", "e", "echo", "plain"]); 50];
        conversation[7] = json!(["assign", "t", "word"]);
        conversation[31] = json!(["call", "e", "size", ["a", ["x😀y"]]]);
        let small = super::shrink(conversation, |instructions| {
            let text = json!(instructions).to_string();
            text.contains("assign") && text.contains('😀')
        });
        assert_eq!(small, [json!(["assign", "t", ""]), json!(["call", "e", "size", [["😀"]]])]);
    }
}

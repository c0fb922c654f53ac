//! Fitting words into the room that a picture has for them.

/// `label`, or else the longest of its endings that still says something, if that is no wider than `room` pixels.
pub fn fitting_label(label: &str, room: f64) -> Option<&str> {
    let fits = |label: &&str| 6.2 * label.chars().count() as f64 + 6.0 < room;
    let setting = label.rsplit(' ').next().filter(|word| word.len() > 1 && word.contains('='));
    let value = setting.and_then(|setting| setting.rsplit('=').next());
    [Some(label), label.rsplit(", ").next(), setting, value].into_iter().flatten().find(fits)
}

/// `text`, cut to `most` characters with an ellipsis.
pub fn cut(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        return text.to_owned();
    }
    text.chars().take(most.saturating_sub(1)).chain(['…']).collect()
}

/// As much of a label as fits into `room` pixels. Its `tail` is what tells it from others, so its `head` gives way first.
pub fn abridged(head: &str, tail: &str, room: f64) -> String {
    const SHORTEST: usize = 3;
    let most = ((room - 6.0) / 6.8).max(0.0) as usize;
    let for_head = most.saturating_sub(tail.chars().count());
    if for_head >= SHORTEST.min(head.chars().count()) && for_head > 0 {
        cut(head, for_head) + tail
    } else if tail.chars().count() <= most || most >= SHORTEST {
        cut(tail, most)
    } else {
        String::new()
    }
}

/// Each of the `labels` as a head that it shares with another, and a tail that starts where it differs from them all.
/// One that shares next to nothing is all head, since its start tells it apart.
pub fn heads_and_tails<'a>(labels: &[&'a str]) -> Vec<(&'a str, &'a str)> {
    const SHORTEST_HEAD: usize = 3;
    let mut sorted = labels.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    let split = |&label: &&'a str| {
        let place = sorted.partition_point(|other| *other < label);
        let neighbours = [place.checked_sub(1), Some(place + 1)].into_iter().flatten();
        let shared = neighbours.filter_map(|index| sorted.get(index)).map(|other| shared_start(label, other));
        // A number is not cut in two.
        let head = shared.max_by_key(|start| start.len()).unwrap_or_default();
        let head = head.trim_end_matches(|letter: char| letter.is_ascii_digit() || letter == '-');
        let head = head.strip_suffix('=').unwrap_or(head);
        if head.chars().count() < SHORTEST_HEAD { (label, "") } else { label.split_at(head.len()) }
    };
    labels.iter().map(split).collect()
}

fn shared_start<'a>(own: &'a str, other: &str) -> &'a str {
    let shared = own.chars().zip(other.chars()).take_while(|(left, right)| left == right);
    &own[..shared.map(|(letter, _)| letter.len_utf8()).sum()]
}

/// `text` in lines of at most `most` characters, broken at its spaces where that is enough.
pub fn wrapped(text: &str, most: usize) -> Vec<String> {
    let most = most.max(1);
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        let letters: Vec<char> = word.chars().collect();
        match lines.last_mut() {
            Some(line) if line.chars().count() + 1 + letters.len() <= most => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.extend(letters.chunks(most).map(String::from_iter)),
        }
    }
    lines
}

//! Patterns for names. Only `*` and `?` mean anything, since objects are called things like `Cube[2]` or `a/b`.

/// Whether a pattern fits the whole of a name.
pub(crate) fn fits(pattern: &str, name: &str) -> bool {
    let (pattern, name): (Vec<char>, Vec<char>) =
        (pattern.chars().collect(), name.chars().collect());
    let is_like =
        |piece: &[char], text: &[char]| piece.iter().zip(text).all(|(&a, &b)| a == '?' || a == b);
    let pieces: Vec<&[char]> = pattern.split(|&it| it == '*').collect();
    let [first, between @ .., last] = pieces.as_slice() else {
        return pattern.len() == name.len() && is_like(&pattern, &name);
    };
    let Some((start, rest)) = name.split_at_checked(first.len()) else { return false };
    let Some(length) = rest.len().checked_sub(last.len()) else { return false };
    let (middle, end) = rest.split_at(length);
    // The earliest place for a piece leaves the most for the others.
    let after =
        |text: &[char], piece: &[char]| text.windows(piece.len()).position(|it| is_like(piece, it));
    let mut pieces = between.iter().filter(|piece| !piece.is_empty());
    let left =
        pieces.try_fold(middle, |text, piece| Some(&text[after(text, piece)? + piece.len()..]));
    is_like(first, start) && is_like(last, end) && left.is_some()
}

#[cfg(test)]
mod tests {
    use super::fits;

    #[test]
    fn a_star_is_anything_and_a_question_mark_one_character() {
        for (pattern, name) in
            [("*", ""), ("a*a", "aa"), ("?ür[1]", "Tür[1]"), ("*b**?d*", "a/bbcde"), ("", "")]
        {
            assert!(fits(pattern, name), "{pattern}");
        }
        for (pattern, name) in
            [("a*a", "a"), ("?", ""), ("lid", "lids"), ("*b*c*", "cb"), ("A*", "a")]
        {
            assert!(!fits(pattern, name), "{pattern}");
        }
    }
}

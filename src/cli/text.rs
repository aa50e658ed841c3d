//! Users' texts, made fit for a row or a message.

/// At most `length` characters of a text, with "..." if there were more.
pub(crate) fn shortened(text: &str, length: usize) -> String {
    let mut characters = text.chars();
    let start: String = characters.by_ref().take(length).collect();
    start + characters.next().map_or("", |_| "...")
}

/// A text on one line, with no character that could steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// A text as one word of a POSIX shell, for a command that a message suggests.
pub(crate) fn for_shell(text: &str) -> String {
    let text = printable(text);
    let is_plain = |c: char| c.is_alphanumeric() || "-_.,/=".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        text
    } else if text.contains(['"', '$', '`', '\\', '!']) {
        format!("'{}'", text.replace('\'', r"'\''"))
    } else {
        format!("\"{text}\"")
    }
}

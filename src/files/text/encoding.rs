//! From a file's bytes to Unicode.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{self, Cursor, Read};

pub(crate) type Bytes = Box<dyn Read + Send>;

/// The most bytes of one read.
const CHUNK: usize = 1 << 16;

/// The next bytes, of which there are none at the end.
pub(super) fn chunk(bytes: &mut Bytes) -> io::Result<Vec<u8>> {
    let mut chunk = vec![0; CHUNK];
    loop {
        match bytes.read(&mut chunk) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            length => return length.map(|length| chunk[..length].to_vec()),
        }
    }
}

/// What a file is that was handed over by mistake, by its first bytes.
fn other_kind(start: &[u8]) -> Option<&str> {
    Some(match start.get(..4)? {
        b"PK\x03\x04" => "a spreadsheet or a zip archive; save it as CSV, or unpack it",
        b"\xd0\xcf\x11\xe0" => "an Office document; save it as CSV",
        b"%PDF" => "a PDF; paste the polynomials into a text file",
        [0x1f, 0x8b, ..] => "compressed with gzip; pipe it through zcat",
        b"\xfd7zX" => "compressed with xz; pipe it through xzcat",
        b"\x28\xb5\x2f\xfd" => "compressed with zstd; pipe it through zstdcat",
        b"\xff\xfe\0\0" | b"\0\0\xfe\xff" => "in UTF-32; save it as UTF-8",
        _ => return None,
    })
}

/// Turns UTF-16, or a declared encoding, into UTF-8. Any other bytes pass unchanged.
pub(super) fn transcoded(
    mut bytes: Bytes,
    declared: Option<&'static Encoding>,
) -> io::Result<Bytes> {
    let mut start = Vec::new();
    // A short first line must not wait for a second one.
    while start.len() < 4 && !(start.len() > 1 && start.ends_with(b"\n")) {
        match chunk(&mut bytes)? {
            more if more.is_empty() => break,
            more => start.extend(more),
        }
    }
    if let Some(kind) = other_kind(&start) {
        return Err(io::Error::other(format!("it is {kind}")));
    }
    let encoding = match (Encoding::for_bom(&start), start.as_slice()) {
        (Some((marked, _)), _) => Some(marked),
        _ if declared.is_some() => declared,
        (_, [1..=127, 0, _, 0 | 0x20..=0x22, ..]) => Some(UTF_16LE),
        (_, [0, 1..=127, 0 | 0x20..=0x22, _, ..]) => Some(UTF_16BE),
        _ => None,
    };
    let whole = Cursor::new(start).chain(bytes);
    Ok(match encoding.filter(|&encoding| encoding != UTF_8) {
        None => Box::new(whole),
        some => Box::new(DecodeReaderBytesBuilder::new().encoding(some).build(whole)),
    })
}

/// Decodes lines that are not UTF-8. Its guess depends only on the lines seen so far.
#[derive(Default)]
pub(super) struct Legacy {
    detector: Option<Box<EncodingDetector>>,
    /// The code page of the last such line.
    guess: Option<&'static Encoding>,
    is_noted: bool,
}

impl Legacy {
    /// The name of the guess, the first time that there is one to ask for.
    pub(super) fn guess_to_note(&mut self) -> Option<&'static str> {
        let name = self.guess?.name();
        (!std::mem::replace(&mut self.is_noted, true)).then_some(name)
    }

    pub(super) fn decode(&mut self, line: &[u8]) -> String {
        let wide = |text: &str| text.chars().filter(|c| !c.is_ascii()).count();
        let valid: usize = line.utf8_chunks().map(|part| wide(part.valid())).sum();
        let invalid: usize = line.utf8_chunks().map(|part| part.invalid().len()).sum();
        self.guess = Some(WINDOWS_1252);
        if valid >= 2 * invalid {
            // UTF-8 with a stray byte.
            let stray = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
            let parts = line.utf8_chunks();
            return String::from_iter(parts.flat_map(|p| [p.valid().into(), stray(p.invalid())]));
        } else if !is_western_mathematics(line) {
            let new = || Box::new(EncodingDetector::new(Iso2022JpDetection::Deny));
            let detector = self.detector.get_or_insert_with(new);
            detector.feed(&[line, b"\n"].concat(), false);
            self.guess = Some(detector.guess(None, Utf8Detection::Deny));
        }
        let encoding = self.guess.unwrap_or(WINDOWS_1252);
        encoding.decode_without_bom_handling(line).0.into_owned()
    }
}

/// Whether a line has x² or x³, or nothing but the signs of a formula, in Windows-1252. The
/// detector knows languages, and would take these for letters.
fn is_western_mathematics(line: &[u8]) -> bool {
    const SIGNS: &[u8] = b"\x88\x96\x97\xa0\xad\xb2\xb3\xb7\xb9\xd7";
    let is_power = |pair: &[u8]| matches!(pair, [b'x' | b'X', 0xb2 | 0xb3]);
    line.windows(2).any(is_power) || line.iter().all(|b| b.is_ascii() || SIGNS.contains(b))
}

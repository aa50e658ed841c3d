//! A whole LaTeX document with one `longtable`, which pdflatex compiles as it is.

use super::shape::{Release, Shape};
use super::style::{self, Failed, Style};
use crate::cli::text::shortened;
use crate::{Column, Polynomial, Report};

pub(crate) const PREAMBLE: &str = r"\documentclass{article}
\usepackage[landscape,margin=1cm,includefoot]{geometry}
\usepackage{longtable}
\begin{document}
\footnotesize\setlength{\tabcolsep}{4pt}
";

const ROW_END: &str = r" \\";

/// TeX cannot measure a cell much wider than five metres, so texts are cut to this many characters.
const LONGEST: usize = 200;

/// The accented letters that pdflatex sets with no further package or font.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž";

const FAILURE_START: &str = r"\multicolumn{";

pub(super) struct Latex {
    columns: Vec<Column>,
    /// The cells before those columns, which say which field a row is: its label and its polynomial.
    /// There are none if the columns are chosen.
    leading: usize,
    shape: Shape,
}

impl Latex {
    pub(super) fn new(shape: &Shape) -> Self {
        Self {
            columns: shape.columns(),
            leading: usize::from(shape.chosen.is_empty()) * (1 + usize::from(shape.labels)),
            shape: shape.clone(),
        }
    }

    /// The leading cells, each with the separator after it.
    fn start(&self, label: Option<&str>, polynomial: &Polynomial) -> String {
        match (self.leading, label.map(escaped)) {
            (0, _) => String::new(),
            (1, None) => format!("{} & ", formula(polynomial)),
            (1, Some(label)) => format!("{} ({label}) & ", formula(polynomial)),
            (_, label) => format!("{} & {} & ", label.unwrap_or_default(), formula(polynomial)),
        }
    }

    /// The cells of a report's row, after the leading ones.
    fn cells<'a>(&self, row: &'a str) -> impl Iterator<Item = &'a str> + use<'a> {
        let cells = row
            .strip_suffix(ROW_END)
            .filter(|_| !row.starts_with(FAILURE_START));
        let cells = cells.into_iter().flat_map(|cells| cells.split(" & "));
        cells.skip(self.leading).map(|cell| cell.trim_matches('$'))
    }

    fn legend(&self) -> String {
        let in_words = |column: &Column| {
            let word = |word: &str| match word.strip_prefix('l') {
                Some(rest) if !rest.starts_with(char::is_alphabetic) => {
                    format!(r"$\ell${}", escaped(rest))
                }
                _ => escaped(word),
            };
            let words: Vec<String> = column.meaning().split(' ').map(word).collect();
            format!("{}: {}.\\\\\n", column.latex_heading(), words.join(" "))
        };
        let mut out = String::from("\\noindent\n");
        out.extend(
            (self.leading > 0).then_some("$f$: the polynomial that defines the field $F$.\\\\\n"),
        );
        out.extend(self.columns.iter().map(in_words));
        out += "A group is the orders of its cyclic factors: $[2,4]$ is $\\mathbf{Z}/2 \\times \\mathbf{Z}/4$, \
                $[]$ is trivial, and $[0]$ is $\\mathbf{Z}_2$, the 2-adic integers.\n";
        out.extend(
            self.shape
                .lone_prime()
                .map(|ell| format!("Here $\\ell = {ell}$.\n")),
        );
        out
    }
}

pub(crate) fn formula(polynomial: &Polynomial) -> String {
    let text = shortened(&polynomial.to_string(), 2 * LONGEST).replace('*', "");
    let term = |term: &str| match term.split_once('^') {
        Some((base, exponent)) if exponent.len() != 1 => format!("{base}^{{{exponent}}}"),
        _ => term.to_owned(),
    };
    format!(
        "${}$",
        text.split(' ').map(term).collect::<Vec<_>>().join(" ")
    )
}

/// A paragraph that prints as itself. It is escaped by words, so that none of it is cut.
pub(crate) fn paragraph(text: &str) -> String {
    let words: Vec<String> = text.split(' ').map(escaped).collect();
    words.join(" ")
}

/// A text that prints as itself. A character that the standard fonts lack shows its code point.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in shortened(text, LONGEST).chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', c]),
            '\\' => out.push_str(r"\textbackslash{}"),
            '^' => out.push_str(r"\textasciicircum{}"),
            '~' => out.push_str(r"\textasciitilde{}"),
            '<' => out.push_str(r"\textless{}"),
            '>' => out.push_str(r"\textgreater{}"),
            '|' => out.push_str(r"\textbar{}"),
            '"' => out.push_str(r"\texttt{\char34}"),
            // The "\\" of the row above would take these as its own; and "--" or "!`" is a ligature.
            '[' | '*' if out.is_empty() => out.extend(['{', c, '}']),
            '-' | '`' | '\'' if out.ends_with([c, '!', '?']) => out.extend(['{', '}', c]),
            _ if c.is_control() || c.is_whitespace() => out.push(' '),
            _ if c.is_ascii() || ACCENTED.contains(c) => out.push(c),
            _ => out.push_str(&format!("{{[U+{:04X}]}}", u32::from(c))),
        }
    }
    out
}

impl Style for Latex {
    fn header(&self) -> String {
        let (start, alignment) = match self.leading {
            0 => ("", ""),
            1 => ("$f$ & ", "l|"),
            _ => ("label & $f$ & ", "l|l|"),
        };
        let aligned = |column: &Column| match column.key() {
            Some("discriminant") => "r",
            Some("generators") => "p{8cm}",
            Some("polynomial" | "label") => "l",
            _ => "c",
        };
        let mut headings: Vec<String> = self.columns.iter().map(Column::latex_heading).collect();
        if let (Some(ell), Some(last)) = (self.shape.announced_prime(), headings.last_mut()) {
            *last += &format!(r" \quad ($\ell = {ell}$)");
        }
        format!(
            "{PREAMBLE}\\begin{{longtable}}{{|{alignment}{}|}}\n\\hline\n\
             \\rule{{0pt}}{{3ex}}{start}{}{ROW_END}\n\\hline\n\\endhead\n\\hline\n\\endfoot\n",
            self.columns.iter().map(aligned).collect::<String>(),
            headings.join(" & ")
        )
    }

    fn push_report(&self, out: &mut String, label: Option<&str>, report: &Report) {
        out.push_str(&self.start(label, &report.polynomial));
        let mut cell = String::new();
        for (index, column) in self.columns.iter().enumerate() {
            out.extend((index > 0).then_some(" & "));
            cell.clear();
            column.write(&mut cell, report, label);
            let is_formula = cell
                .bytes()
                .all(|byte| byte.is_ascii_digit() || b"[],-.?".contains(&byte));
            match column.key() {
                Some("polynomial") => out.push_str(&formula(&report.polynomial)),
                Some("label") => out.push_str(&escaped(label.unwrap_or_default())),
                Some("generators") => out.push_str(&paragraph(&cell)),
                _ if is_formula => out.extend(["$", &shortened(&cell, 2 * LONGEST), "$"]),
                _ => out.push_str(&escaped(&cell)),
            }
        }
        out.push_str(ROW_END);
    }

    fn start_failure(&self, out: &mut String, failed: Failed) {
        let label = failed
            .label
            .map(|label| format!(" ({})", escaped(label)))
            .unwrap_or_default();
        out.push_str(&format!(
            r"{FAILURE_START}{}}}{{|p{{.6\linewidth}}|}}{{{}{label}: {}: error: ",
            self.leading + self.columns.len(),
            failed.place(),
            escaped(&shortened(failed.input, 80))
        ));
    }

    fn end_failure(&self, out: &mut String, message: &str, kind: &str) {
        out.extend([&escaped(message), " [", &escaped(kind), "]}", ROW_END]);
    }

    fn footer(&self, release: Release, summary: Option<String>) -> String {
        let mut out = String::from("\\end{longtable}\n");
        out.extend((release == Release::Current).then(|| self.legend()));
        out.extend(
            summary.map(|summary| format!("\\begin{{verbatim}}\n{summary}\\end{{verbatim}}\n")),
        );
        out + "\\end{document}\n"
    }

    fn is_report(&self, row: &str) -> bool {
        self.cells(row).count() == self.columns.len()
    }

    fn is_report_of(&self, row: &str, label: Option<&str>, polynomial: &Polynomial) -> bool {
        row.starts_with(&self.start(label, polynomial)) && self.is_report(row)
    }

    fn value<'a>(&self, row: &'a str, key: &str) -> Option<&'a str> {
        self.cells(row).nth(style::position(&self.columns, key)?)
    }

    fn ell(&self, row: &str) -> Option<u64> {
        match row.split_once(r"\linewidth}|}{") {
            Some((_, failure)) => style::ell_of_place(failure),
            None => self.value(row, "ell")?.parse().ok(),
        }
    }

    fn error_kind<'a>(&self, row: &'a str) -> Option<&'a str> {
        match row.starts_with(FAILURE_START) {
            true => style::bracketed_kind(row.strip_suffix(ROW_END)?.strip_suffix('}')?),
            false => style::unfinished_kind(&self.columns, self.cells(row)),
        }
    }
}

//! Literals as text.

use hoist_datum::{Mode, Number, escape, is_plain_symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Datum, Literal, Program};

pub fn symbol_text(name: &str) -> String {
    if is_plain_symbol(name, Mode::R7RS) {
        name.into()
    } else {
        quoted(name, '|')
    }
}

fn quoted(text: &str, quote: char) -> String {
    let mut written = String::new();
    escape::quoted(text.chars(), quote, &mut written);
    written
}

/// A datum, without the parts of a pair or a vector.
pub fn atom_text(datum: &Datum) -> String {
    match datum {
        Datum::Null => "()".into(),
        Datum::Unspecified => "#<unspecified>".into(),
        Datum::Boolean(value) => if *value { "#t" } else { "#f" }.into(),
        Datum::Character(character) => {
            let mut written = String::new();
            escape::character(*character, &mut written);
            written
        }
        Datum::Number(number) => number.to_string(),
        Datum::Symbol(name) => symbol_text(name),
        Datum::String(text) => quoted(text, '"'),
        Datum::Numbers(element, bytes) => {
            let number = |bytes| Number::unpack(*element, bytes).to_string();
            let numbers: Vec<String> = bytes.chunks(element.size()).map(number).collect();
            format!("#{}({})", element.name(), numbers.join(" "))
        }
        Datum::Pair(..) | Datum::Vector(_) => "…".into(),
    }
}

enum Step {
    Datum(Literal),
    /// What follows an element of a list.
    Rest(Literal),
    Text(&'static str),
}

/// A literal as an expression, with a label on each shared pair or vector.
pub fn literal_text(program: &Program, root: Literal) -> String {
    let mut text = match program.literals[root] {
        Datum::Unspecified => return "(if #f #f)".into(),
        Datum::Null | Datum::Symbol(_) | Datum::Pair(..) => String::from("'"),
        _ => String::new(),
    };
    let shared = shared_parts(program, root);
    let mut labels = FxHashMap::default();
    let mut steps = vec![Step::Datum(root)];
    while let Some(step) = steps.pop() {
        match step {
            Step::Text(punctuation) => text += punctuation,
            Step::Rest(rest) => match program.literals[rest] {
                Datum::Null => text += ")",
                Datum::Pair(first, further) if !shared.contains(&rest) => {
                    steps.extend([Step::Rest(further), Step::Datum(first), Step::Text(" ")]);
                }
                _ => steps.extend([Step::Text(")"), Step::Datum(rest), Step::Text(" . ")]),
            },
            Step::Datum(literal) => {
                if let Some(label) = labels.get(&literal) {
                    text += &format!("#{label}#");
                    continue;
                }
                if shared.contains(&literal) {
                    text += &format!("#{}=", labels.len());
                    labels.insert(literal, labels.len());
                }
                match &program.literals[literal] {
                    &Datum::Pair(first, rest) => {
                        steps.extend([Step::Rest(rest), Step::Datum(first), Step::Text("(")]);
                    }
                    Datum::Vector(elements) => {
                        text += "#(";
                        steps.push(Step::Text(")"));
                        let spaced = elements
                            .iter()
                            .flat_map(|&it| [Step::Text(" "), Step::Datum(it)]);
                        let spaced: Vec<Step> = spaced.skip(1).collect();
                        steps.extend(spaced.into_iter().rev());
                    }
                    atom => text += &atom_text(atom),
                }
            }
        }
    }
    text
}

fn shared_parts(program: &Program, root: Literal) -> FxHashSet<Literal> {
    let (mut seen, mut shared) = (FxHashSet::default(), FxHashSet::default());
    let mut pending = vec![root];
    while let Some(literal) = pending.pop() {
        match &program.literals[literal] {
            Datum::Pair(..) | Datum::Vector(_) if !seen.insert(literal) => {
                shared.insert(literal);
            }
            &Datum::Pair(first, rest) => pending.extend([first, rest]),
            Datum::Vector(elements) => pending.extend(elements),
            _ => {}
        }
    }
    shared
}

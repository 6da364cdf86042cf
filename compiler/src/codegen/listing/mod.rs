//! Lists a function as Cranelift's IR or as machine code, each line tied to the step that made it.

mod assembly;
mod decode;
mod values;

use rustc_hash::FxHashMap;

use super::emit::{Mark, emit};
use super::{Unit, symbols};
use crate::cps::print::Printer;
use crate::cps::{FunctionId, Line, Step};
use decode::Decoder;
use values::Addresses;

pub struct Lister<'a> {
    unit: &'a Unit<'a>,
    printer: Printer<'a>,
    decoder: Decoder,
    addresses: Addresses,
}

/// What the source locations of one function stand for.
struct Origins {
    marks: Vec<Mark>,
    steps: FxHashMap<Step, Line>,
}

impl Origins {
    /// The line of first-order code that the instructions with a mark were made from.
    fn of(&self, mark: u32) -> Option<&Line> {
        let mark = self.marks.get(mark as usize)?;
        self.steps.get(&mark.step)
    }
}

impl<'a> Lister<'a> {
    pub fn new(unit: &'a Unit<'a>) -> Self {
        Self {
            unit,
            printer: Printer::new(unit.program),
            decoder: Decoder::new(&unit.options.target),
            addresses: Addresses::of(unit),
        }
    }

    fn origins(&mut self, id: FunctionId, marks: Vec<Mark>) -> Origins {
        let lines = self.printer.lines(id).into_iter();
        let steps = lines.filter_map(|line| Some((line.step?, line))).collect();
        Origins { marks, steps }
    }

    pub fn clif(&mut self, id: FunctionId) -> Vec<Line> {
        let (function, marks) = emit(self.unit, id);
        let origins = self.origins(id, marks);
        let line = |text: &str| {
            // Cranelift puts `@` and a location in hexadecimal before each instruction.
            let located = text.strip_prefix('@').and_then(|text| text.split_once(' '));
            let (location, text) = located.unwrap_or(("", text));
            let location = u32::from_str_radix(location, 16);
            let text = text.trim_start();
            let is_head = ["function ", "block", "}"]
                .iter()
                .any(|it| text.starts_with(it));
            let indentation = if is_head || text.is_empty() {
                ""
            } else {
                "    "
            };
            let origin = location.ok().and_then(|location| origins.of(location));
            Line {
                text: format!("{indentation}{}", symbols::shown(text)),
                site: origin.and_then(|origin| origin.site),
                ..Line::default()
            }
        };
        function.to_string().lines().map(line).collect()
    }
}

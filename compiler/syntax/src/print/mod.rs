//! The expanded program as Scheme text, for `--emit expanded`.
//!
//! Variables keep their names. Where several in view would share one, the later get a number.

mod datum;

use rustc_hash::{FxHashMap, FxHashSet};

use self::datum::literal_text;
pub use self::datum::{atom_text, symbol_text};
use crate::core::{Clause, Expr, Form, Global, Kind, Local, Name, Program};
use crate::source::Sources;

const WIDTH: usize = 100;
/// Deeper forms are not indented further, which keeps the size of the text linear.
const DEEPEST_INDENTATION: usize = 60;

pub fn print(program: &Program, sources: &Sources, show_built_in: bool) -> String {
    let mut printer = Printer {
        program,
        globals: FxHashMap::default(),
        global_names: Names::default(),
        locals: FxHashMap::default(),
        local_names: Names::default(),
        primitives: program.primitives.iter().cloned().collect(),
    };
    let shown = program.forms.iter().filter(|form| {
        let (Form::Define(_, value) | Form::Expression(value)) = form;
        show_built_in || !sources.is_built_in(value.span)
    });
    let mut text = String::new();
    for form in shown {
        printer.form(form).write(&mut text, 0);
        text.push('\n');
    }
    text
}

/// An S-expression that knows how wide it is on one line.
enum Tree {
    Atom(String),
    List {
        elements: Vec<Tree>,
        /// How many elements stay on the first line when the list is broken.
        head: usize,
        width: usize,
    },
}

impl Tree {
    fn list(head: usize, elements: impl IntoIterator<Item = Self>) -> Self {
        let elements: Vec<Self> = elements.into_iter().collect();
        let width = 1 + elements.iter().map(|it| it.width() + 1).sum::<usize>();
        Self::List {
            elements,
            head,
            width,
        }
    }

    fn form(keyword: &str, head: usize, operands: impl IntoIterator<Item = Self>) -> Self {
        Self::list(
            head + 1,
            [Self::Atom(keyword.into())].into_iter().chain(operands),
        )
    }

    fn width(&self) -> usize {
        match self {
            Self::Atom(text) => text.len(),
            Self::List { width, .. } => *width,
        }
    }

    fn write(&self, text: &mut String, column: usize) {
        let (elements, head) = match self {
            Self::Atom(atom) => return text.push_str(atom),
            Self::List { elements, head, .. } => (elements, *head),
        };
        let fits = column + self.width() <= WIDTH;
        let is_form = matches!(elements.first(), Some(Self::Atom(_)));
        let indentation = (column + 1 + usize::from(is_form)).min(DEEPEST_INDENTATION);
        let mut at = column + 1;
        text.push('(');
        for (index, element) in elements.iter().enumerate() {
            if index >= head && !fits {
                text.push('\n');
                text.extend(std::iter::repeat_n(' ', indentation));
                at = indentation;
            } else if index > 0 {
                text.push(' ');
            }
            element.write(text, at);
            at += element.width() + 1;
        }
        text.push(')');
    }
}

/// How often each name has been given out.
#[derive(Default)]
struct Names(FxHashMap<Name, usize>);

impl Names {
    fn fresh(&mut self, name: &Name, taken_elsewhere: usize) -> String {
        let count = self.0.entry(name.clone()).or_default();
        *count += 1;
        match *count + taken_elsewhere {
            1 => symbol_text(name),
            number => symbol_text(&format!("{name}.{number}")),
        }
    }
}

struct Printer<'a> {
    program: &'a Program,
    globals: FxHashMap<Global, String>,
    global_names: Names,
    locals: FxHashMap<Local, String>,
    /// Within the current top-level form.
    local_names: Names,
    /// The primitives that the current top-level form mentions.
    primitives: FxHashSet<Name>,
}

impl Printer<'_> {
    fn form(&mut self, form: &Form) -> Tree {
        let (Form::Define(_, value) | Form::Expression(value)) = form;
        let defined = match form {
            Form::Define(global, _) => Some(self.global(*global)),
            Form::Expression(_) => None,
        };
        // Locals are named last, so that they cannot capture anything.
        self.local_names = Names::default();
        self.primitives.clear();
        value.walk(|expression| match expression.kind {
            Kind::Global(global) | Kind::SetGlobal(global, _) => {
                self.global(global);
                let name = &self.program.globals[global].name;
                self.local_names
                    .0
                    .insert(name.clone(), self.global_names.0[name]);
            }
            Kind::Primitive(index) => drop(
                self.primitives
                    .insert(self.program.primitives[index].clone()),
            ),
            _ => {}
        });
        let value = self.expression(value);
        match defined {
            Some(name) => Tree::form("define", 1, [name, value]),
            None => value,
        }
    }

    fn global(&mut self, global: Global) -> Tree {
        let name = &self.program.globals[global].name;
        let text = self.globals.entry(global);
        Tree::Atom(
            text.or_insert_with(|| self.global_names.fresh(name, 0))
                .clone(),
        )
    }

    fn local(&mut self, local: Local) -> Tree {
        let name = &self.program.locals[local].name;
        let taken = usize::from(self.primitives.contains(name));
        let text = self.locals.entry(local);
        Tree::Atom(
            text.or_insert_with(|| self.local_names.fresh(name, taken))
                .clone(),
        )
    }

    fn expressions(&mut self, expressions: &[Expr]) -> Vec<Tree> {
        expressions.iter().map(|it| self.expression(it)).collect()
    }

    fn expression(&mut self, expression: &Expr) -> Tree {
        match &expression.kind {
            Kind::Literal(literal) => Tree::Atom(literal_text(self.program, *literal)),
            Kind::Local(local) => self.local(*local),
            Kind::Global(global) => self.global(*global),
            Kind::Primitive(index) => Tree::Atom(symbol_text(&self.program.primitives[*index])),
            Kind::SetLocal(it, value) => {
                Tree::form("set!", 1, [self.local(*it), self.expression(value)])
            }
            Kind::SetGlobal(it, value) => {
                Tree::form("set!", 1, [self.global(*it), self.expression(value)])
            }
            Kind::If(parts) => Tree::form("if", 1, self.expressions(&**parts)),
            Kind::Lambda(lambda) => match lambda.clauses.as_slice() {
                [clause] => Tree::form("lambda", 1, self.clause(clause)),
                clauses => Tree::form(
                    "case-lambda",
                    0,
                    clauses.iter().map(|it| Tree::list(1, self.clause(it))),
                ),
            },
            Kind::Call(operator, operands) => {
                let operator = self.expression(operator);
                Tree::list(1, [operator].into_iter().chain(self.expressions(operands)))
            }
            Kind::Sequence(expressions) => Tree::form("begin", 0, self.expressions(expressions)),
            Kind::Let(bindings, body) => self.bindings("let*", bindings, body),
            Kind::Letrec(bindings, body) => self.bindings("letrec*", bindings, body),
        }
    }

    /// `first`, and then the expressions of a body.
    fn body(&mut self, first: Tree, body: &Expr) -> Vec<Tree> {
        let body = match &body.kind {
            Kind::Sequence(expressions) => expressions,
            _ => std::slice::from_ref(body),
        };
        [first].into_iter().chain(self.expressions(body)).collect()
    }

    fn clause(&mut self, clause: &Clause) -> Vec<Tree> {
        let mut parameters: Vec<Tree> = clause.required.iter().map(|&it| self.local(it)).collect();
        match clause.rest.map(|rest| self.local(rest)) {
            Some(rest) if parameters.is_empty() => return self.body(rest, &clause.body),
            Some(rest) => parameters.extend([Tree::Atom(".".into()), rest]),
            None => {}
        }
        self.body(Tree::list(usize::MAX, parameters), &clause.body)
    }

    fn bindings(&mut self, keyword: &str, bindings: &[(Local, Expr)], body: &Expr) -> Tree {
        let binding = |(local, value): &(Local, Expr)| {
            Tree::list(1, [self.local(*local), self.expression(value)])
        };
        let bindings = Tree::list(1, bindings.iter().map(binding));
        Tree::form(keyword, 1, self.body(bindings, body))
    }
}

//! The expander as `eval` uses it: a datum goes in, and code for the evaluator comes out.
//!
//! Each entry is given the program's image, and a vector that roots the objects which
//! the expander remembers between calls. Only these entries refer to the expander, so the linker
//! leaves it out of programs that do not use them.

mod code;
mod data;
mod fiber;
mod globals;
mod message;

use std::path::Path;

use hoist_heap::object::{Pair, Text, Vector, cars, collect, cons};
use hoist_heap::{Global, Symbol, Value};
use hoist_syntax::core;
use hoist_syntax::eval::{Failure, Outcome, Request, Session, find_loaded};
use hoist_syntax::message::Link;

use self::data::{Exchange, ForeignObjects};
use self::globals::Globals;
use crate::error::{Category, Error, Result};

/// The folders, separated by colons, in which libraries are sought at run time.
const PATH_VARIABLE: &str = "HOIST_LIBRARY_PATH";

/// The message for a variable that has no definition, in compiled code too.
const UNBOUND: &str = "unbound variable";

struct State(Session, ForeignObjects);

// SAFETY: the expander knows heap objects only by their numbers, and there is one thread.
unsafe impl Send for State {}

static STATE: Global<Option<State>> = Global::new(None);

/// What says how to mend an unbound name. Only a program that has an expander refers to one.
type Adviser = fn(&str) -> Vec<String>;

static ADVISER: Global<Option<Adviser>> = Global::new(None);

/// The hints for an exception that no handler was there for.
pub fn hints(message: Value, irritants: Value) -> Vec<String> {
    let is_unbound = Text::from_value(message).is_some_and(|it| it.chars().eq(UNBOUND.chars()));
    let name = cars(irritants).next().and_then(Symbol::from_value);
    let advice = name.filter(|_| is_unbound).zip(*ADVISER.get());
    advice.map_or(Vec::new(), |(name, adviser)| adviser(&name.name()))
}

fn with_session<T>(
    image: Vector,
    roots: Vector,
    action: impl FnOnce(&mut Session, &mut Exchange<'_>) -> Result<T>,
) -> Result<T> {
    let mut state = STATE.get();
    let State(session, foreign) = state.get_or_insert_with(|| {
        let adviser: Adviser = |name| {
            STATE
                .get()
                .as_ref()
                .map_or(Vec::new(), |it| it.0.hints(name))
        };
        // If the optimiser saw the only value that is stored, it would call that from every program.
        *ADVISER.get() = Some(std::hint::black_box(adviser));
        let mut foreign = ForeignObjects::default();
        let description = Exchange::new(roots, &mut foreign).syntax(image.get(0));
        let path = std::env::var_os(PATH_VARIABLE);
        let folders = path.iter().flat_map(std::env::split_paths).collect();
        let session = Session::new(&description, folders, fiber::spawn);
        State(session.expect("the compiler wrote the image"), foreign)
    });
    let result = action(session, &mut Exchange::new(roots, foreign));
    foreign.release_unused(roots);
    for name in session.forget_passing_names() {
        // SAFETY: the name is a leaked box. The syntax of the form that it was in is gone, and the
        // expander keeps nothing of that form.
        drop(unsafe { Box::from_raw(std::ptr::from_ref(name).cast_mut()) });
    }
    result
}

fn error(failure: Failure, operation: &str) -> Error {
    let name = (failure.unbound.as_deref()).map(|name| Symbol::intern(name).into());
    let category = if failure.is_in_reading {
        Category::Read
    } else {
        Category::General
    };
    Error::new(failure.message, name.as_slice())
        .in_category(category)
        .in_operation(operation)
}

/// `datum` is a list of import sets, or a symbol for one of the fixed environments.
fn environment(
    session: &mut Session,
    exchange: &mut Exchange<'_>,
    datum: Value,
) -> std::result::Result<Outcome, Failure> {
    let sets = exchange.syntax(datum);
    session.environment(match sets.as_name() {
        Some("interaction") => Request::Interaction,
        Some("report") => Request::Report,
        Some("null") => Request::Null,
        _ => Request::Imports(sets),
    })
}

/// An outcome as `%expand` gives it.
fn deliver(
    outcome: Outcome,
    session: &Session,
    globals: Globals,
    exchange: &mut Exchange<'_>,
) -> Result<Value> {
    Ok(match outcome {
        Outcome::Code(unit) => code::compile(&unit, session, globals, exchange),
        Outcome::Environment(number, unit) => cons(
            number.into(),
            code::compile(&unit, session, globals, exchange),
        ),
        Outcome::Shown(forms) => {
            collect(forms.iter().map(|it| exchange.value(it, session.cycles())))
        }
        Outcome::End => Value::FALSE,
        Outcome::Request(ticket, server, request) => {
            let server = globals.built_in(server).expect("the image has the server");
            let link = |(Link::Key(it) | Link::Number(it))| core::Global::from_u32(it as u32);
            let request = message::request(request, &link, globals, exchange)?;
            cons(server, cons(ticket.into(), request))
        }
    })
}

entries! {
    /// Every use of the expander. The action is a symbol, and also names the operation in errors.
    ///
    /// | Action | Datum | Result |
    /// |---|---|---|
    /// | `eval` | a form | its code |
    /// | `load` | the number of a source | the code of its next form, or false |
    /// | `environment` | a request | its number, paired with the code to run before it is used |
    /// | `show` | a form | a list of the core forms that it stands for |
    ///
    /// To have a transformer run, it first gives `(server ticket code words object …)`. `within` is
    /// the ticket of the expansion whose transformer has called this, or 0.
    "%expand" fn expand(image: Vector, roots: Vector, action: Symbol, datum: Value, number: usize, within: usize) -> Value {
        let action = action.name();
        with_session(image, roots, |session, exchange| {
            session.abandon_after(within);
            let outcome = match &*action {
                "environment" => environment(session, exchange, datum),
                "load" => session.next_form(datum.as_fixnum().unwrap_or_default() as usize, number),
                name => session.expand(exchange.syntax(datum), exchange.size(), number, name == "show"),
            };
            let outcome = outcome.map_err(|failure| error(failure, &action))?;
            deliver(outcome, session, Globals::new(image, roots), exchange)
        })
    }

    /// Goes on with a `%expand`, given the server's reply as `(words object …)`.
    "%resume-expansion" fn resume(image: Vector, roots: Vector, action: Symbol, ticket: usize, reply: Pair) -> Value {
        let action = action.name();
        with_session(image, roots, |session, exchange| {
            let late = || Error::new("a transformer has returned to an expansion that is over", &[]);
            let outcome = session.resume(ticket, message::reply(reply, exchange));
            let outcome = outcome.ok_or_else(|| late().in_operation(&action))?;
            let outcome = outcome.map_err(|failure| error(failure, &action))?;
            deliver(outcome, session, Globals::new(image, roots), exchange)
        })
    }

    /// The path of a file that is to be loaded, by another or, if `loader` is false, by none.
    "%find-loaded" fn find(name: Text, loader: Value) -> Text {
        let loader = Text::from_value(loader).map(String::from);
        let path = find_loaded(&String::from(name), loader.as_deref().map(Path::new));
        Ok(Text::from(&*path.to_string_lossy()))
    }

    /// Reads the text of a file that is to be loaded, and gives a number for it.
    "%open-source" fn open_source(image: Vector, roots: Vector, name: Text, text: Text, environment: usize) -> usize {
        with_session(image, roots, |session, _| {
            Ok(session.open(&String::from(name), &String::from(text), environment))
        })
    }

    /// A line for each name that contains `part`, or else just the names that the REPL has in view.
    "%names" fn names(image: Vector, roots: Vector, part: Value) -> Text {
        with_session(image, roots, |session, _| {
            let lines = match Text::from_value(part) {
                Some(part) => session.apropos(&String::from(part)),
                None => session.names_in_view().join("\n"),
            };
            Ok(Text::from(lines.as_str()))
        })
    }
}

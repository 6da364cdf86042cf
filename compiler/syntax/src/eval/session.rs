//! An expander that lives as long as the running program, and forgets each form once it is done.

use std::mem::take;
use std::path::PathBuf;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::attempt::{Attempt, attempt, expand, fill, supplied};
use super::outcome::{Environment, Failure, Outcome, Request, Unit};
use super::restore::restore;
use super::show::Shower;
use super::source::Source;
use super::suspend::{Mail, Spawn, Worker};
use crate::core::{Form, Global};
use crate::diagnostic::{Diagnostic, Result};
use crate::environment::module::{Module, ModuleId, Role};
use crate::environment::{Binding, Variable};
use crate::expand::Expander;
use crate::expand::library_name::SERVER_LIBRARY;
use crate::message::Message;
use crate::options::Options;
use crate::source::Span;
use crate::symbol::{self, Symbol};
use crate::syntax::Syntax;

/// What is to be made of the forms.
enum Goal {
    Code,
    /// The module of an environment, and the key to find it by.
    Environment(ModuleId, Option<String>),
    Show,
}

/// An expansion that waits for a transformer.
struct Waiting {
    ticket: usize,
    worker: Worker<Attempt>,
    goal: Goal,
}

/// An expander that lives as long as the program, and keeps what each evaluation defines.
pub struct Session {
    pub(super) expander: Expander,
    pub(super) interaction: ModuleId,
    /// See [`super::names`].
    pub(super) catalogue: String,
    /// The files that are being loaded, and how many have ever been.
    pub(super) sources: FxHashMap<usize, Source>,
    pub(super) opened: usize,
    /// Each environment is made once, and is then found by the text of the request.
    environments: FxHashMap<String, ModuleId>,
    /// The globals from this one on have not yet been given their imported values.
    uninitialised: usize,
    /// How many symbols the expander may still refer to. Those after them served a single form.
    pub(super) lasting_symbols: usize,
    /// What runs transformers, if the program can have any.
    server: Option<Global>,
    spawn: Spawn,
    idle: Vec<Worker<Attempt>>,
    /// Outermost first, and how many there have ever been.
    waiting: Vec<Waiting>,
    tickets: usize,
}

impl Session {
    /// The span of every datum that the running program supplies.
    pub fn span() -> Span {
        supplied()
    }

    /// Libraries that the image lacks are sought in `folders`, and then in the working folder.
    pub fn new(description: &Syntax, folders: Vec<PathBuf>, spawn: Spawn) -> Option<Self> {
        let options = Options {
            search_first: folders,
            ..Options::default()
        };
        let (expander, interaction, catalogue) = restore(description, options)?;
        let server = expander
            .libraries
            .built_in
            .get(&Symbol::new(SERVER_LIBRARY));
        Some(Self {
            server: server.and_then(|library| match library.exports.first()?.binding {
                Binding::Variable(Variable::Global(serve)) => Some(serve),
                _ => None,
            }),
            spawn,
            idle: Vec::new(),
            waiting: Vec::new(),
            tickets: 0,
            uninitialised: expander.globals.len(),
            lasting_symbols: symbol::count(),
            environments: FxHashMap::from_iter([("interaction".into(), interaction)]),
            interaction,
            catalogue,
            sources: FxHashMap::default(),
            opened: 0,
            expander,
        })
    }

    /// The spelling of a global, for messages.
    pub fn name(&self, global: Global) -> &str {
        &self.expander.globals[global].name
    }

    /// The file, line and column at which a span starts, if it is in a file that has been read.
    pub fn position(&self, span: Span) -> Option<(&str, u32, u32)> {
        let sources = &self.expander.files.sources;
        let name = &sources.files[span.file].name;
        let (line, column) = (!name.is_empty()).then(|| sources.position(span))?;
        Some((name, line, column))
    }

    /// See [`super::follow_cycle`].
    pub fn cycles(&self) -> &[Syntax] {
        &self.expander.files.cycles
    }

    /// Finds or makes an environment.
    pub fn environment(&mut self, request: Request) -> std::result::Result<Outcome, Failure> {
        let (key, role) = match &request {
            Request::Interaction => (Some("interaction".into()), Role::Shared),
            Request::Report => (Some("report".into()), Role::Shared),
            Request::Null => (Some("null".into()), Role::Shared),
            Request::Imports(sets) => (sets.whole_text(), Role::Sealed),
        };
        if let Some(&module) = key.as_ref().and_then(|key| self.environments.get(key)) {
            return self.start(module, Goal::Environment(module, None), |_| {
                Ok(Default::default())
            });
        }
        let module = self.expander.environment.modules.push(Module::new(role));
        self.start(module, Goal::Environment(module, key), move |expander| {
            fill(expander, &request).map(|()| Default::default())
        })
    }

    /// Expands a datum of `size` nodes. If it `is_for_show`, the outcome is its core forms as data,
    /// and whatever else it needs goes with the next unit.
    pub fn expand(
        &mut self,
        form: Syntax,
        size: usize,
        environment: Environment,
        is_for_show: bool,
    ) -> std::result::Result<Outcome, Failure> {
        self.expander.budget.datum_size = size;
        let goal = if is_for_show { Goal::Show } else { Goal::Code };
        self.start(ModuleId::new(environment), goal, |it| Ok(expand(it, form)))
    }

    /// Forgets the names that were met only in forms that left nothing behind, and gives them to
    /// the caller to free. No unit or syntax object of those forms may be used afterwards.
    pub fn forget_passing_names(&mut self) -> Vec<&'static str> {
        symbol::truncate(self.lasting_symbols)
    }

    /// Goes on with the expansion that has a ticket. There is no outcome if that is over.
    pub fn resume(
        &mut self,
        ticket: usize,
        reply: Message,
    ) -> Option<std::result::Result<Outcome, Failure>> {
        self.abandon_after(ticket);
        let waiting = self.waiting.pop_if(|it| it.ticket == ticket)?;
        Some(self.advance(waiting, Mail::Reply(reply)))
    }

    /// Gives up the expansions with later tickets, whose transformers the program has left.
    pub fn abandon_after(&mut self, ticket: usize) {
        while let Some(waiting) = self.waiting.pop_if(|it| it.ticket > ticket) {
            let _ = self.advance(waiting, Mail::Nothing);
        }
    }

    fn start(
        &mut self,
        module: ModuleId,
        goal: Goal,
        action: impl FnOnce(&mut Expander) -> Result<(Vec<Form>, Vec<Global>)> + 'static,
    ) -> std::result::Result<Outcome, Failure> {
        let job = move |expander: &mut Expander| attempt(expander, module, action);
        let new_worker = || self.server.and_then(|_| Worker::new(self.spawn));
        let Some(worker) = self.idle.pop().or_else(new_worker) else {
            let attempt = job(&mut self.expander);
            return self.finish(attempt, goal);
        };
        self.tickets += 1;
        let ticket = self.tickets;
        self.advance(
            Waiting {
                ticket,
                worker,
                goal,
            },
            Mail::Job(Box::new(job)),
        )
    }

    fn advance(
        &mut self,
        mut waiting: Waiting,
        mail: Mail<Attempt>,
    ) -> std::result::Result<Outcome, Failure> {
        match (waiting.worker.send(&mut self.expander, mail), self.server) {
            (Mail::Request(message), Some(server)) => {
                self.lasting_symbols = symbol::count();
                let request = Outcome::Request(waiting.ticket, server, message);
                self.waiting.push(waiting);
                Ok(request)
            }
            (Mail::Done(attempt), _) => {
                self.idle.push(waiting.worker);
                self.finish(attempt, waiting.goal)
            }
            _ => unreachable!("a worker sends a request or a result"),
        }
    }

    fn finish(
        &mut self,
        (result, has_kept_names): Attempt,
        goal: Goal,
    ) -> std::result::Result<Outcome, Failure> {
        if has_kept_names {
            self.lasting_symbols = symbol::count();
        }
        let (own, temporaries) = result.map_err(|error| self.describe(&error))?;
        Ok(match goal {
            Goal::Code => Outcome::Code(self.unit(own, temporaries)),
            Goal::Environment(module, key) => {
                self.environments.extend(key.map(|key| (key, module)));
                Outcome::Environment(module.index(), self.unit(own, temporaries))
            }
            Goal::Show => {
                let mut shower = Shower::new(&self.expander, Self::span());
                Outcome::Shown(own.iter().map(|form| shower.form(form)).collect())
            }
        })
    }

    fn unit(&mut self, own: Vec<Form>, temporaries: Vec<Global>) -> Unit {
        let expander = &mut self.expander;
        let new = (self.uninitialised..expander.globals.len()).map(Global::new);
        let initial_values =
            new.filter_map(|it| Some(Form::Define(it, expander.globals[it].initially.take()?)));
        let mut forms: Vec<_> = initial_values
            .chain(take(&mut expander.forms))
            .chain(own)
            .collect();
        self.uninitialised = expander.globals.len();
        expander.provide_for_reentry(&mut forms);
        expander.inline_record_procedures(&mut forms);
        Unit {
            forms,
            locals: take(&mut expander.locals),
            quotations: take(&mut expander.quotations).data,
            temporaries,
        }
    }

    pub(super) fn describe(&self, error: &Diagnostic) -> Failure {
        let position = (error.labels.iter()).find_map(|label| self.position(label.span));
        let place = position.map(|(file, line, column)| format!("{file}:{line}:{column}: "));
        let help = error.help.first().map(|help| format!("; {help}"));
        let unbound = error.message.strip_prefix('`');
        let unbound = unbound.and_then(|it| it.strip_suffix("` is not defined"));
        Failure {
            message: place.unwrap_or_default() + &error.message + &help.unwrap_or_default(),
            unbound: unbound.map(String::from),
            is_in_reading: false,
        }
    }
}

//! The intermediate representation: continuation-passing style with second-class continuations.
//!
//! A function is a flat list of blocks. A block is a continuation: it has parameters, runs its
//! statements, and ends by passing control on. Every pass takes and leaves these invariants, which
//! [`verify`] checks:
//!
//! - A variable has one definition, which dominates its uses. Until closure conversion, those
//!   uses may lie in nested functions.
//! - Only a jump may lead to a block that has other predecessors, and nothing leads to the entry.
//! - Blocks are numbered in reverse postorder, so an edge to a lower number closes a loop.

mod arity;
pub mod census;
mod constant;
pub mod copy;
pub mod graph;
mod kinds;
pub mod liveness;
mod op;
mod place;
pub mod print;
pub mod scoped;
pub mod ssa;
pub mod verify;
mod visit;

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use hoist_abi::stubs::Control;
use hoist_abi::{Kinds, Value};
pub use hoist_syntax::core::{Global, Name};
use hoist_syntax::source::Span;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use arity::Arity;
pub use constant::{Constants, Object, ObjectId};
pub use kinds::named_kinds;
pub use op::*;
pub use place::Place;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u32);
entity_impl!(Var, "v");

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Block(u32);
entity_impl!(Block, "k");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(u32);
entity_impl!(FunctionId, "function");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SiteId(u32);
entity_impl!(SiteId, "site");

/// Where in the user's source something comes from. Built-in code has no site until it is inlined.
pub type Site = Option<SiteId>;

pub type Atoms = SmallVec<[Atom; 2]>;
pub type Variables = PrimaryMap<Var, Variable>;

/// The block whose parameters are the function's.
pub const ENTRY: Block = Block(0);

/// A function takes at most this many of a procedure's arguments one by one.
pub const MAX_PARAMETERS: usize = 100;

pub struct Program {
    /// Unreachable functions stay in the table, without their blocks.
    pub functions: PrimaryMap<FunctionId, Function>,
    pub variables: Variables,
    pub globals: PrimaryMap<Global, Name>,
    pub constants: Constants,
    pub sites: PrimaryMap<SiteId, SiteInfo>,
    pub main: FunctionId,
    /// The procedures of `(hoist private support)` that later passes may still add calls of.
    pub support: FxHashMap<&'static str, FunctionId>,
}

#[derive(Clone)]
pub struct Variable {
    pub name: Option<Name>,
    /// Every type that the value can have.
    pub kinds: Kinds,
    /// Whether the variable holds a raw float instead of a tagged word.
    pub is_unboxed: bool,
}

#[derive(Clone)]
pub struct SiteInfo {
    pub span: Span,
    /// The enclosing procedure, unless this is the top level.
    pub procedure: Option<Name>,
    /// The call of that procedure, if it was inlined.
    pub inlined_at: Site,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    BuiltIn,
    /// Built-in code that has been copied for one call in the user's.
    Adopted,
    User,
    /// A run of the user's top-level forms.
    TopLevel,
}

#[derive(Clone, Default)]
pub struct Function {
    pub name: Option<Name>,
    pub origin: Origin,
    pub site: Site,
    /// Whether a [`Statement::Functions`] binds it. Other functions have no free variables.
    pub is_nested: bool,
    pub returns_unboxed: bool,
    pub blocks: PrimaryMap<Block, BlockData>,
}

#[derive(Clone, Default)]
pub struct BlockData {
    pub parameters: Vec<Var>,
    pub statements: Vec<Statement>,
    pub exit: Exit,
    /// Whether the block runs only when a guess about types was wrong.
    pub is_cold: bool,
}

/// An operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    /// The function as a procedure. After closure conversion, its static closure.
    Function(FunctionId),
    /// Any immediate but a float.
    Immediate(Value),
    /// The bits of a float.
    Flonum(u64),
    Object(ObjectId),
}

#[derive(Clone)]
pub enum Statement {
    Let(Let),
    Check(Check),
    /// Binds nested functions, which may refer to one another.
    Functions(Vec<FunctionId>),
}

#[derive(Clone)]
pub struct Let {
    pub result: Var,
    pub op: Op,
    pub operands: Atoms,
    pub site: Site,
}

/// Raises an error unless the test holds.
#[derive(Clone)]
pub struct Check {
    pub test: Test,
    pub operands: Atoms,
    pub message: ObjectId,
    /// At most two.
    pub irritants: Atoms,
    pub site: Site,
}

#[derive(Clone, Default)]
pub enum Exit {
    Jump(Block, Atoms),
    Branch(Branch),
    /// Goes to the block that lists the value, or else to the last operand.
    Switch(Atom, Vec<(Vec<Value>, Block)>, Block),
    Call(Call),
    Return(Atom),
    /// Ends the entry block of a *dispatcher*: a function that takes any number of arguments and
    /// passes them to the first arm that accepts them.
    Dispatch(Vec<Arm>),
    #[default]
    Unreachable,
}

#[derive(Clone)]
pub struct Branch {
    pub test: Test,
    pub operands: Atoms,
    pub yes: Block,
    pub no: Block,
    pub site: Site,
}

#[derive(Clone)]
pub struct Call {
    pub callee: Callee,
    pub operands: Atoms,
    pub then: Continuation,
    pub site: Site,
}

/// Where the callee is a value, it is the first operand, and is known to be a procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    /// A function that is not a dispatcher, with an operand for each parameter.
    Known(FunctionId),
    /// A procedure, with its dispatcher if that is known.
    Procedure(Option<FunctionId>),
    /// A procedure, on the elements of a list.
    Apply,
    /// A procedure, on the values that another has returned.
    ApplyValues,
    Control(&'static Control),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Continuation {
    /// A tail call.
    Return,
    Block(Block),
    /// The callee never returns, but the caller's frame stays for the backtrace.
    Never,
}

/// The block gets the required arguments, up to [`MAX_PARAMETERS`], then any others as a list.
#[derive(Clone, Copy)]
pub struct Arm {
    pub arity: Arity,
    pub block: Block,
}

impl Arm {
    /// The number of arguments that the block gets one by one.
    pub fn direct(&self) -> usize {
        self.arity.required.min(MAX_PARAMETERS)
    }

    pub fn takes_list(&self) -> bool {
        self.arity.is_variadic || self.arity.required > MAX_PARAMETERS
    }
}

impl Atom {
    pub const FALSE: Self = Self::Immediate(Value::FALSE);
    pub const NULL: Self = Self::Immediate(Value::NULL);
    pub const UNSPECIFIED: Self = Self::Immediate(Value::UNSPECIFIED);
    pub const UNBOUND: Self = Self::Immediate(Value::UNBOUND);

    pub fn fixnum(number: i64) -> Self {
        Self::Immediate(Value::fixnum(number))
    }

    pub fn flonum(number: f64) -> Self {
        Self::Flonum(number.to_bits())
    }

    pub fn boolean(truth: bool) -> Self {
        Self::Immediate(truth.into())
    }

    pub fn as_var(self) -> Option<Var> {
        match self {
            Self::Var(var) => Some(var),
            _ => None,
        }
    }

    pub fn as_fixnum(self) -> Option<i64> {
        match self {
            Self::Immediate(value) => value.as_fixnum(),
            _ => None,
        }
    }
}

impl From<Var> for Atom {
    fn from(var: Var) -> Self {
        Self::Var(var)
    }
}

impl Variable {
    pub const TEMPORARY: Self = Self {
        name: None,
        kinds: Kinds::ANY,
        is_unboxed: false,
    };
}

/// A new variable with the same name as `var`.
pub fn duplicate(variables: &mut Variables, var: Var) -> Var {
    variables.push(Variable {
        name: variables[var].name.clone(),
        ..Variable::TEMPORARY
    })
}

impl Statement {
    pub fn bind(result: Var, op: Op, operands: &[Atom], site: Site) -> Self {
        Self::Let(Let {
            result,
            op,
            operands: operands.into(),
            site,
        })
    }
}

impl Exit {
    pub fn jump(target: Block) -> Self {
        Self::Jump(target, Atoms::new())
    }

    pub fn branch(test: Test, operands: &[Atom], yes: Block, no: Block) -> Self {
        Self::Branch(Branch {
            test,
            operands: operands.into(),
            yes,
            no,
            site: None,
        })
    }

    pub fn call(callee: Callee, operands: &[Atom], then: Continuation, site: Site) -> Self {
        Self::Call(Call {
            callee,
            operands: operands.into(),
            then,
            site,
        })
    }
}

impl Function {
    pub fn parameters(&self) -> &[Var] {
        &self.blocks[ENTRY].parameters
    }

    pub fn arms(&self) -> Option<&[Arm]> {
        match &self.blocks.get(ENTRY)?.exit {
            Exit::Dispatch(arms) => Some(arms),
            _ => None,
        }
    }

    pub fn add_block(&mut self, parameters: Vec<Var>, exit: Exit) -> Block {
        self.blocks.push(BlockData {
            parameters,
            exit,
            ..BlockData::default()
        })
    }

    /// A block that only jumps to `target`, for a branch that may not go there itself.
    pub fn add_forwarder(&mut self, target: Block, is_cold: bool) -> Block {
        let forwarder = self.add_block(Vec::new(), Exit::jump(target));
        self.blocks[forwarder].is_cold = is_cold;
        forwarder
    }
}

impl Call {
    pub fn is_control(&self, name: &str) -> bool {
        matches!(self.callee, Callee::Control(control) if control.name == name)
    }
}

impl Program {
    /// The functions that code other than the program's own calls, with tagged operands.
    pub fn roots(&self) -> impl Iterator<Item = FunctionId> {
        self.support.values().copied().chain([self.main])
    }

    /// The reachable functions, each after the one that binds it.
    pub fn reachable(&self) -> Vec<FunctionId> {
        let mut seen = SecondaryMap::<FunctionId, bool>::with_capacity(self.functions.len());
        let mut order: Vec<_> = self.roots().collect();
        order.iter().for_each(|&root| seen[root] = true);
        let mut next = 0;
        while let Some(&id) = order.get(next) {
            self.functions[id].for_each_reference(|found| {
                if !std::mem::replace(&mut seen[found], true) {
                    order.push(found);
                }
            });
            next += 1;
        }
        order
    }

    /// Runs `edit` on a function, which is out of the table meanwhile, and renumbers its blocks.
    pub fn edit(&mut self, id: FunctionId, edit: impl FnOnce(&mut Self, &mut Function)) {
        let mut function = std::mem::take(&mut self.functions[id]);
        edit(self, &mut function);
        function.normalise();
        self.functions[id] = function;
    }

    pub fn edit_all(&mut self, mut edit: impl FnMut(&mut Self, FunctionId, &mut Function)) {
        for id in self.reachable() {
            self.edit(id, |program, function| edit(program, id, function));
        }
    }

    pub fn kinds(&self, atom: Atom) -> Kinds {
        match atom {
            Atom::Var(var) => self.variables[var].kinds,
            _ => self.constants.kinds(atom),
        }
    }

    pub fn temporary(&mut self) -> Var {
        self.variables.push(Variable::TEMPORARY)
    }
}

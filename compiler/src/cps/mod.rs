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
//!
//! Every pass is also safe for [`space`], which no verifier checks.

mod arity;
pub mod census;
mod constant;
pub mod copy;
mod foreign;
mod functions;
pub mod graph;
mod kinds;
mod line;
pub mod liveness;
pub mod names;
mod op;
mod place;
pub mod print;
mod program;
mod representation;
pub mod scoped;
pub mod search;
pub mod space;
pub mod ssa;
mod support;
pub mod verify;
mod visit;

use cranelift_entity::{PrimaryMap, entity_impl};
use hoist_abi::stubs::Control;
use hoist_abi::{Kinds, Value};
pub use hoist_syntax::core::{Global, Name};
use hoist_syntax::source::Span;
use smallvec::{SmallVec, smallvec};

pub use arity::Arity;
pub use constant::{Constants, Object, ObjectId};
pub use foreign::CFunction;
pub use functions::{Functions, Notes};
pub use kinds::named_kinds;
pub use line::{Line, Step, shown_sites};
use names::ProcedureId;
pub use op::*;
pub use place::Place;
pub use program::Program;
pub use representation::Representation;
pub use support::Support;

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

#[derive(Clone)]
pub struct Variable {
    pub name: Option<Name>,
    /// Every type that the value can have.
    pub kinds: Kinds,
    /// Whether the value is known to be an integer from 0 to 2⁶⁴ - 1.
    pub is_word: bool,
    /// Whether the value is a number, or a blank, and there are signs that it is a float.
    pub is_mostly_float: bool,
    /// Whether there are signs that it is a complex number.
    pub is_often_complex: bool,
    pub representation: Representation,
}

#[derive(Clone)]
pub struct SiteInfo {
    pub span: Span,
    /// The enclosing procedure, unless this is the top level.
    pub procedure: Option<Name>,
    /// The same, among the procedures of the source.
    pub owner: Option<ProcedureId>,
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
    /// The lambda that it was made from.
    pub procedure: Option<ProcedureId>,
    pub origin: Origin,
    pub site: Site,
    /// Whether a [`Statement::Functions`] binds it. Other functions have no free variables.
    pub is_nested: bool,
    pub result: Representation,
    /// How many words of the frame are set aside for [`Op::Spill`].
    pub spill_words: u32,
    /// How many of those, from the first on, may hold pointers.
    pub spill_roots: u32,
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
    /// At most [`Support::MAX_IRRITANTS`].
    pub irritants: Atoms,
    /// What is called with the message and the irritants.
    pub failure: Support,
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
        is_word: false,
        is_mostly_float: false,
        is_often_complex: false,
        representation: Representation::Tagged,
    };
}

/// A new variable with the same name as `var`.
pub fn duplicate(variables: &mut Variables, var: Var) -> Var {
    variables.push(Variable {
        name: variables[var].name.clone(),
        ..Variable::TEMPORARY
    })
}

pub fn atoms(variables: &[Var]) -> Atoms {
    variables.iter().copied().map(Atom::Var).collect()
}

impl Let {
    /// Drops the operation in favour of its known result.
    pub fn replace_by(&mut self, value: Atom) {
        (self.op, self.operands) = (Op::Copy, smallvec![value]);
    }
}

impl Branch {
    /// Where control goes if the test has this outcome.
    pub fn side(&self, outcome: bool) -> Block {
        if outcome { self.yes } else { self.no }
    }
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

    pub fn jump_with(target: Block, value: Atom) -> Self {
        Self::Jump(target, smallvec![value])
    }

    /// A tail call that passes `parameters` on unchanged.
    pub fn forward(callee: FunctionId, parameters: &[Var]) -> Self {
        Self::call(
            Callee::Known(callee),
            &atoms(parameters),
            Continuation::Return,
            None,
        )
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
    /// The name, or what stands for one.
    pub fn label(&self) -> &str {
        match self.name.as_deref() {
            Some(name) if !name.is_empty() => name,
            _ if self.origin == Origin::TopLevel => "top-level",
            _ => "lambda",
        }
    }

    pub fn without_blocks(&self) -> Self {
        Self {
            name: self.name.clone(),
            blocks: PrimaryMap::new(),
            ..*self
        }
    }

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

    /// Moves the block's exit, and its statements from `index` on, to a new block.
    pub fn cut(&mut self, block: Block, index: usize) -> Block {
        let rest = self.blocks.next_key();
        let data = &mut self.blocks[block];
        let moved = BlockData {
            parameters: Vec::new(),
            statements: data.statements.drain(index..).collect(),
            exit: std::mem::replace(&mut data.exit, Exit::jump(rest)),
            is_cold: data.is_cold,
        };
        self.blocks.push(moved)
    }
}

impl Call {
    pub fn is_control(&self, control: &'static Control) -> bool {
        self.callee == Callee::Control(control)
    }
}

//! The rows of the table of primitives. Names that begin with `%` do not check their operands.

use hoist_abi::stubs::CONTROLS;
use hoist_abi::{Element, Kinds, Value, entries};

use super::{Foreign, Form, Primitive};
use crate::cps::{
    Arithmetic, Arity, Atom, Bits, Comparison, Field, Generic, Math, Op, Shape, Test, named_kinds,
};

/// The functions of floats that are the C library's, by their number of arguments.
const C_FUNCTIONS: &[(usize, &[&str])] = &[
    (1, &["sin", "cos", "tan", "asin", "acos", "atan"]),
    (1, &["sinh", "cosh", "tanh", "asinh", "acosh", "atanh"]),
    (1, &["exp", "exp2", "expm1", "cbrt"]),
    (1, &["log", "log2", "log10", "log1p", "logb"]),
    (1, &["tgamma", "lgamma", "erf", "erfc"]),
    (2, &["hypot", "nextafter", "fmod", "remainder"]),
    (3, &["fma"]),
];

#[derive(Default)]
struct Table(Vec<Primitive>);

pub fn build() -> Vec<Primitive> {
    let mut table = Table::default();
    table.predicates();
    table.data();
    table.memory();
    table.control();
    table.foreign();
    table.generic_arithmetic();
    table.machine_arithmetic();
    for entry in entries::all() {
        table.op(entry.name, entry.arity, Op::Entry(entry));
    }
    table.0
}

impl Table {
    fn fixed(&mut self, name: &str, required: usize, form: Form) -> &mut Primitive {
        self.0.push_mut(Primitive {
            name: name.into(),
            arity: Arity {
                required,
                is_variadic: false,
            },
            takes: Vec::new(),
            form,
        })
    }

    fn variadic(&mut self, name: &str, required: usize, form: Form) {
        self.fixed(name, required, form).arity.is_variadic = true;
    }

    fn op(&mut self, name: &str, required: usize, op: Op) {
        self.fixed(name, required, Form::Op(op));
    }

    fn checked(&mut self, name: &str, takes: &[Kinds], form: Form) {
        self.fixed(name, takes.len(), form).takes = takes.to_vec();
    }

    fn predicates(&mut self) {
        for (name, kinds) in named_kinds() {
            self.op(&format!("{name}?"), 1, Op::Test(Test::Is(kinds)));
        }
        for (name, required, test) in [
            ("not", 1, Test::FALSE),
            ("eq?", 2, Test::Eq),
            ("%index?", 2, Test::Index),
            ("%word?", 1, Test::Word),
            ("%record?", 2, Test::Record),
            ("%record-type?", 1, Test::RecordType),
            ("%immutable?", 1, Test::Constant),
            ("%mutable?", 1, Test::Mutable),
            ("%headed?", 1, Test::Headed),
            ("%pointer?", 1, Test::Pointer),
            ("%young?", 1, Test::Young),
            ("%circular?", 2, Test::Circular),
        ] {
            self.op(name, required, Op::Test(test));
        }
        self.fixed("eqv?", 2, Form::Eqv);
    }

    fn data(&mut self) {
        const ANY: Kinds = Kinds::ANY;
        self.fixed("eof-object", 0, Form::Constant(Atom::Immediate(Value::EOF)));
        self.fixed("%unspecified", 0, Form::Constant(Atom::UNSPECIFIED));
        self.fixed("%broken", 0, Form::Constant(Atom::Immediate(Value::BROKEN)));
        self.fixed("%vacant", 0, Form::Constant(Atom::UNBOUND));
        self.op("%compnum", 2, Op::Allocate(Shape::Compnum));
        self.op("cons", 2, Op::Allocate(Shape::Pair));
        for length in 1..=4 {
            for bits in 0..1 << length {
                let letter = |bit: usize| if bits >> bit & 1 == 0 { 'a' } else { 'd' };
                let path: String = (0..length).map(letter).collect();
                self.checked(&format!("c{path}r"), &[Kinds::PAIR], Form::Path);
            }
        }
        self.checked("set-car!", &[Kinds::PAIR, ANY], Form::Mutate(Field::Car));
        self.checked("set-cdr!", &[Kinds::PAIR, ANY], Form::Mutate(Field::Cdr));
        self.variadic("list", 0, Form::List);
        self.variadic("vector", 0, Form::Vector);
        for (name, access, kinds, field, element) in [
            ("vector", "", Kinds::VECTOR, Field::Element, ANY),
            (
                "string",
                "",
                Kinds::STRING,
                Field::Character,
                Kinds::CHARACTER,
            ),
            ("bytevector", "-u8", Kinds::BYTEVECTOR, Field::BYTE, ANY),
        ] {
            self.checked(
                &format!("{name}-length"),
                &[kinds],
                Form::Op(field.length()),
            );
            self.checked(
                &format!("{name}{access}-ref"),
                &[kinds, ANY],
                Form::Ref(field),
            );
            let takes = [kinds, ANY, element];
            self.checked(&format!("{name}{access}-set!"), &takes, Form::Set(field));
        }
        let code = Form::Op(Op::CharacterToFixnum);
        self.checked("char->integer", &[Kinds::CHARACTER], code);
        self.fixed("integer->char", 1, Form::IntegerToCharacter);
        self.op("%fixnum->char", 1, Op::FixnumToCharacter);
        self.fixed("%record-type", 2, Form::RecordType);
        self.variadic("%record", 1, Form::Op(Op::Allocate(Shape::Record)));
        self.fixed("%record-ref", 4, Form::RecordRef);
        self.fixed("%record-set!", 5, Form::RecordSet);
    }

    fn memory(&mut self) {
        use Element::*;
        let packed = [U8, S8, U16, S16, U32, S32, U64, F32, F64];
        let packed = packed.map(|element| (element.name(), Field::Packed(element)));
        for (name, field) in packed.into_iter().chain([
            ("char", Field::Character),
            ("vector", Field::Element),
            ("slot", Field::Slot),
            ("any-record", Field::AnyRecord),
        ]) {
            self.op(&format!("%{name}-ref"), 2, Op::Load(field));
            self.op(&format!("%{name}-set!"), 3, Op::Store(field));
        }
        self.op("%length", 1, Op::Length);
        self.op("%record-type-of", 1, Op::Load(Field::TypeOfRecord));
        self.op("%address", 1, Op::Address);
        self.op("%collections", 0, Op::Load(Field::Collections));
        self.op("%full-collections", 0, Op::Load(Field::FullCollections));
    }

    fn control(&mut self) {
        self.variadic("values", 0, Form::Values);
        self.variadic("apply", 2, Form::Apply);
        let procedures = [Kinds::PROCEDURE; 2];
        self.checked("call-with-values", &procedures, Form::CallWithValues);
        self.fixed("%call", 5, Form::Call);
        self.variadic("%fail", 1, Form::Fail);
        for control in CONTROLS {
            self.fixed(control.name, control.arity, Form::Control(control));
        }
    }

    fn foreign(&mut self) {
        self.variadic("%c-call", 3, Form::Foreign(Foreign::Call));
        self.fixed("%c-argument", 3, Form::Foreign(Foreign::Argument));
        self.fixed("%c-size", 1, Form::Foreign(Foreign::Size));
        self.fixed("foreign-ref", 3, Form::Foreign(Foreign::Ref));
        self.fixed("foreign-set!", 4, Form::Foreign(Foreign::Set));
    }

    fn generic_arithmetic(&mut self) {
        use Arithmetic::*;
        for generic in Generic::ALL {
            let name = generic.name();
            match generic {
                Generic::Compare(comparison) => self.variadic(name, 1, Form::Compare(comparison)),
                Generic::Arithmetic(operation @ (Add | Multiply | And | Or | Xor)) => {
                    self.variadic(name, 0, Form::Arithmetic(operation));
                }
                Generic::Arithmetic(operation @ (Subtract | Divide)) => {
                    self.variadic(name, 1, Form::Arithmetic(operation));
                }
                Generic::Arithmetic(_) => self.op(name, 2, Op::Generic(generic)),
            }
        }
    }

    fn machine_arithmetic(&mut self) {
        use {Arithmetic::*, Comparison::*};
        for (name, operation) in [
            ("+", Add),
            ("-", Subtract),
            ("*", Multiply),
            ("quotient", Quotient),
            ("remainder", Remainder),
            ("modulo", Modulo),
            ("and", And),
            ("ior", Or),
            ("xor", Xor),
            ("shift", Shift),
        ] {
            self.op(&format!("%fx{name}"), 2, Op::Fixnum(operation));
            self.op(&format!("%fits{name}?"), 2, Op::Test(Test::Fits(operation)));
        }
        for operation in [Add, Subtract, Multiply, Divide] {
            self.op(
                &format!("%fl{}", operation.name()),
                2,
                Op::Flonum(operation),
            );
        }
        for comparison in [Equal, Less, LessOrEqual, Greater, GreaterOrEqual] {
            let name = comparison.name();
            self.op(&format!("%fx{name}"), 2, Op::Test(Test::Fixnum(comparison)));
            self.op(&format!("%fl{name}"), 2, Op::Test(Test::Flonum(comparison)));
        }
        for (name, required, op) in [
            ("%fx*/wrap", 2, Op::Wrapping(Multiply)),
            ("%fxshift-left", 2, Op::Bits(Bits::ShiftLeft)),
            ("%fxshift-right", 2, Op::Bits(Bits::ShiftRight)),
            ("%fxbit-count", 1, Op::Bits(Bits::Count)),
            ("%fxlength", 1, Op::Bits(Bits::Length)),
            ("%flabs", 1, Op::Math(Math::Abs)),
            ("%flsqrt", 1, Op::Math(Math::Sqrt)),
            ("%flfloor", 1, Op::Math(Math::Floor)),
            ("%flceiling", 1, Op::Math(Math::Ceiling)),
            ("%fltruncate", 1, Op::Math(Math::Truncate)),
            ("%flround", 1, Op::Math(Math::Round)),
            ("%flcopysign", 2, Op::Math(Math::Copysign)),
            ("%fl+*", 3, Op::Math(Math::MultiplyAdd)),
            ("%flatan2", 2, Op::Math(Math::Library(&"atan2"))),
            ("%flexpt", 2, Op::Math(Math::Library(&"pow"))),
            ("%fixnum->flonum", 1, Op::FixnumToFlonum),
            ("%flonum->fixnum", 1, Op::FlonumToFixnum),
        ] {
            self.op(name, required, op);
        }
        for &(required, names) in C_FUNCTIONS {
            for name in names {
                let op = Op::Math(Math::Library(name));
                self.op(&format!("%fl{name}"), required, op);
            }
        }
    }
}

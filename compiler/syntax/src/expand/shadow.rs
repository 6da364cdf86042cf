//! Imported names that a top level defines or assigns.
//!
//! Such a name gets a variable of the module's own, which has the imported value until it is
//! changed. A name that is never changed refers straight to the import, and costs nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Expander;
use super::build::{Helper, bind, branch, call, local, reference};
use crate::core::{Expr, Form, Global, Kind};
use crate::environment::Variable;
use crate::environment::module::{ModuleId, Role};
use crate::source::Span;
use crate::symbol::Symbol;

impl Expander {
    /// The variable through which `module` sees an imported one.
    pub fn imported_variable(
        &mut self,
        imported: Variable,
        name: Symbol,
        module: ModuleId,
        span: Span,
    ) -> Variable {
        let importer = &self.environment.modules[module];
        if let Some(&own) = importer.implicit.get(&name) {
            return Variable::Global(own);
        }
        // A copy of a variable that its own library may assign would go stale.
        if importer.role == Role::Shared && self.is_built_in(imported) {
            return Variable::Global(self.stand_in(imported, name, module, span));
        }
        imported
    }

    pub fn is_built_in(&self, variable: Variable) -> bool {
        match variable {
            Variable::Global(global) => self.files.sources.is_built_in(self.globals[global].span),
            _ => true,
        }
    }

    /// The module's own variable for an imported name.
    pub fn stand_in(
        &mut self,
        imported: Variable,
        name: Symbol,
        module: ModuleId,
        span: Span,
    ) -> Global {
        let importer = &self.environment.modules[module];
        if let Some(&own) = importer.implicit.get(&name) {
            return own;
        }
        self.has_rebound_import |= importer.role == Role::Traditional;
        let own = self.new_global(name.as_str(), span);
        self.globals[own].initially = Some(reference(imported, span));
        self.environment.modules[module].implicit.insert(name, own);
        own
    }

    /// A call. One of a primitive that only `eval` could replace is kept inline behind a test.
    pub fn call_through_shared(&mut self, operator: Expr, operands: Vec<Expr>, span: Span) -> Expr {
        let Some((global, primitive)) = self.shared_primitive(&operator) else {
            return call(operator, operands, span);
        };
        let bindings: Vec<_> = (operands.into_iter())
            .map(|operand| (self.new_local("operand"), operand))
            .collect();
        let call_of = |variable| {
            let operands = bindings.iter().map(|&(it, _)| local(it, span));
            call(reference(variable, span), operands.collect(), span)
        };
        let (inline, general) = (call_of(primitive), call_of(Variable::Global(global)));
        let both = vec![operator, reference(primitive, span)];
        match self.helper(Helper::Eqv, both, span) {
            Ok(test) => bind(bindings, branch(test, inline, general, span), span),
            Err(_) => bind(bindings, general, span),
        }
    }

    fn shared_primitive(&self, operator: &Expr) -> Option<(Global, Variable)> {
        let Kind::Global(global) = operator.kind else {
            return None;
        };
        let info = &self.globals[global];
        let Kind::Primitive(index) = info.initially.as_ref()?.kind else {
            return None;
        };
        let module = &self.environment.modules[self.environment.scope.module];
        let is_implicit = module.implicit.get(&Symbol::new(&info.name)) == Some(&global);
        (module.role == Role::Shared && is_implicit).then_some((global, Variable::Primitive(index)))
    }

    /// Takes away the imported first value of each variable that nothing can read before its
    /// definition has run, which makes it as good as any other constant.
    pub fn take_unread_initial_values(&mut self, forms: &[Form]) -> Vec<(Global, Expr)> {
        let mut taken = Vec::new();
        let shadows = |form: &Form| match form {
            Form::Define(global, _) => self.globals[*global].initially.is_some(),
            Form::Expression(_) => false,
        };
        let Some(last) = forms.iter().rposition(shadows) else {
            return taken;
        };
        // The variables that may have been read so far, and the procedures not among them.
        let mut read = FxHashSet::default();
        let mut unread: FxHashMap<Global, Vec<&Expr>> = FxHashMap::default();
        for form in &forms[..=last] {
            let mut running = match form {
                Form::Define(global, value)
                    if matches!(value.kind, Kind::Lambda(_)) && !read.contains(global) =>
                {
                    unread.entry(*global).or_default().push(value);
                    Vec::new()
                }
                Form::Define(_, value) | Form::Expression(value) => vec![value],
            };
            while let Some(expression) = running.pop() {
                expression.for_each_global(|global| {
                    if read.insert(global) {
                        running.extend(unread.remove(&global).into_iter().flatten());
                    }
                });
            }
            if let Form::Define(global, _) = form
                && !read.contains(global)
            {
                let value = self.globals[*global].initially.take();
                taken.extend(value.map(|value| (*global, value)));
            }
        }
        taken
    }
}

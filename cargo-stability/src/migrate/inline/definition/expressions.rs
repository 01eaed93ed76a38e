//! Reads the expressions of a body, other than paths and calls.

use stability_core::engine::syntax::Kind;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, Lit, UnOp};

use super::header;
use super::library::Home;
use super::reader::{NOT_ONE_EXPRESSION, Reader, macro_refusal, only_expression};
use crate::migrate::inline::syntax::{Precedence, is_plain_number};
use crate::migrate::inline::term::{self, Form, Part, Role, Term, Timing, delayed, list};
use crate::migrate::inline::types::Type;
use crate::source::identifiers::{spell, unraw};

const FIELD_BASE: Role = Role::Base { is_moved: false, needs_type_check: true };

impl Reader<'_> {
    /// `expected` is the declared type of the definition, if the expression gives its value.
    pub(super) fn term(&self, written: &Expr, expected: Option<&Type>) -> Result<Term, String> {
        let refuse = |what: &str| Err(format!("its body has {what}"));
        match written {
            _ if is_plain_number(written) => {
                let number = Term::value(vec![source_of(written)], Precedence::of(written));
                Ok(Term { form: Form::Number, ..number })
            }
            Expr::Lit(literal) => Ok(self.literal(&literal.lit)),
            Expr::Paren(inner) => self.term(&inner.expr, expected),
            Expr::Block(inner) if inner.label.is_none() => self.block(&inner.block, expected),
            Expr::Path(path) => self.value(path),
            Expr::Call(call) => self.call(call, expected),
            Expr::MethodCall(call) => self.method_call(call, expected),
            Expr::Match(choice) => self.unwrapping_match(choice),
            Expr::Field(field) => self.field(field),
            Expr::Unary(unary) => self.unary(unary),
            Expr::Binary(binary) => self.binary(binary, expected),
            Expr::Struct(literal) => self.struct_literal(literal),
            Expr::Closure(closure) => self.closure(closure),
            Expr::If(choice) => self.branches(choice),
            Expr::Cast(cast) => {
                let value = self.term(&cast.expr, None)?.placed(Precedence::Cast, Role::Moved);
                let parts = [value, vec![Part::text(" as ")], self.written_type(&cast.ty)?];
                let term = Term::value(parts.concat(), Precedence::Cast);
                Ok(term.of_type(self.scope.ty(&cast.ty), true))
            }
            Expr::Reference(reference) => {
                let target = self.term(&reference.expr, None)?;
                let is_mutable = reference.mutability.is_some();
                let sign = vec![Part::text(if is_mutable { "&mut " } else { "&" })];
                let parts = [sign, self.borrowed(&target, Precedence::Prefix, Role::Operand)];
                let term = Term::value(parts.concat(), Precedence::Prefix);
                Ok(term.of_type(Type::reference(is_mutable, target.ty), target.is_type_certain))
            }
            Expr::Index(index) => {
                let base = self.term(&index.expr, None)?;
                let base = self.borrowed(&base, Precedence::Postfix, FIELD_BASE);
                let parts = [base, self.stored("[", [&*index.index], "]")?, vec![Part::Effect]];
                Ok(Term { form: Form::Place, ..Term::value(parts.concat(), Precedence::Postfix) })
            }
            Expr::Tuple(tuple) => {
                let close = if tuple.elems.len() == 1 { ",)" } else { ")" };
                Ok(Term::value(self.stored("(", &tuple.elems, close)?, Precedence::Postfix))
            }
            Expr::Array(array) => {
                Ok(Term::value(self.stored("[", &array.elems, "]")?, Precedence::Postfix))
            }
            Expr::Range(range) => {
                let end = |end: &Option<Box<Expr>>| match end {
                    Some(end) => Ok(self.term(end, None)?.placed(Precedence::Or, Role::Moved)),
                    None => Ok::<_, String>(Vec::new()),
                };
                let parts = [end(&range.start)?, vec![source_of(&range.limits)], end(&range.end)?];
                Ok(Term::value(parts.concat(), Precedence::Range))
            }
            Expr::Macro(call) => Err(macro_refusal(&call.mac)),
            Expr::Try(_) => refuse("a `?`"),
            Expr::Return(_) => refuse("a `return`"),
            Expr::Unsafe(_) => refuse("an `unsafe` block"),
            Expr::Assign(_) => refuse("an assignment"),
            Expr::Async(_) | Expr::Await(_) => refuse("`async` code"),
            _ => refuse("a loop, a pattern or other syntax that is not inlined"),
        }
    }

    /// Like `Term::placed`, at a place that borrows the term.
    pub(super) fn borrowed(&self, term: &Term, precedence: Precedence, role: Role) -> Vec<Part> {
        let mut parts = term.placed(precedence, role);
        // A constant of the standard library, such as `None`, has nothing to release.
        let is_made_here = term::flatten(&parts)
            .iter()
            .any(|part| matches!(part, Part::Effect | Part::Hole(_) | Part::Item(_)));
        if term.form == Form::Value && is_made_here && self.library.needs_drop(&term.ty) {
            parts.push(Part::Temporary);
        }
        parts
    }

    /// A list of values whose place declares no type that we know.
    pub(super) fn stored<'e>(
        &self,
        open: &str,
        values: impl IntoIterator<Item = &'e Expr>,
        close: &str,
    ) -> Result<Vec<Part>, String> {
        let place = |value: &Expr| Ok(self.term(value, None)?.placed(Precedence::Any, Role::Moved));
        Ok(list(open, values.into_iter().map(place).collect::<Result<_, String>>()?, close))
    }

    fn block(&self, block: &syn::Block, expected: Option<&Type>) -> Result<Term, String> {
        match only_expression(block)? {
            (expression, false) => self.term(expression, expected),
            _ => Err(NOT_ONE_EXPRESSION.into()),
        }
    }

    fn literal(&self, literal: &Lit) -> Term {
        let simple = |name: &str| Type::named(name, Vec::new());
        let ty = match literal {
            Lit::Str(_) => Type::reference(false, simple("str")),
            Lit::Bool(_) => simple("bool"),
            Lit::Char(_) => simple("char"),
            Lit::Int(_) | Lit::Float(_) => simple(literal.suffix()),
            _ => Type::Unknown,
        };
        let term = Term::value(vec![source_of(literal)], Precedence::Postfix);
        Term { form: Form::Literal, ..term }.of_type(ty, true)
    }

    fn field(&self, access: &syn::ExprField) -> Result<Term, String> {
        let (base, name) = (self.term(&access.base, None)?, member_name(&access.member));
        let owner = base.ty.without_references();
        let ty = match owner.item().map(|item| self.library.members(item, &name)).as_deref() {
            Some([field]) => {
                self.library.require_usable(*field)?;
                header::field_type(self.library, *field, owner)
            }
            None if owner.name() == "()" => {
                let position = name.parse::<usize>().ok();
                position.and_then(|at| owner.arguments().get(at)).cloned().unwrap_or(Type::Unknown)
            }
            _ => return Err(format!("it is not known which field `{name}` its body reads")),
        };
        let mut parts = self.borrowed(&base, Precedence::Postfix, FIELD_BASE);
        parts.push(Part::Text(format!(".{}", spell(&[name]))));
        let term = Term { form: Form::Place, ..Term::value(parts, Precedence::Postfix) };
        Ok(term.of_type(ty, base.is_type_certain))
    }

    fn unary(&self, unary: &syn::ExprUnary) -> Result<Term, String> {
        let operand = self.term(&unary.expr, None)?;
        if let UnOp::Deref(_) = unary.op {
            let mut parts = self.borrowed(&operand, Precedence::Prefix, Role::Dereferenced);
            let target = operand.ty.arguments().first().filter(|_| operand.ty.is_reference());
            parts.extend(target.is_none().then_some(Part::Effect));
            let term = Term { form: Form::Place, ..Term::value(parts, Precedence::Prefix) };
            let ty = target.cloned().unwrap_or(Type::Unknown);
            return Ok(term.of_type(ty, operand.is_type_certain));
        }
        let value = operand.placed(Precedence::Prefix, Role::Moved);
        let parts = [vec![source_of(&unary.op)], value, vec![Part::Effect]].concat();
        let is_builtin = operand.ty.is_number() || operand.ty.name() == "bool";
        let ty = if is_builtin { operand.ty } else { Type::Unknown };
        Ok(Term::value(parts, Precedence::Prefix).of_type(ty, operand.is_type_certain))
    }

    fn binary(&self, binary: &syn::ExprBinary, expected: Option<&Type>) -> Result<Term, String> {
        let (own, mut for_left, for_right) = Precedence::of_operator(&binary.op);
        if own == Precedence::Any {
            return Err("its body has an assignment".into());
        }
        let right = self.term(&binary.right, None)?;
        // In `60 * 60` and `1 << n`, only the declared result gives the first number its type.
        let passes_type =
            right.form == Form::Number || own == Precedence::Shift && right.ty.is_number();
        let is_numeric = is_plain_number(&binary.left) || matches!(*binary.left, Expr::Binary(_));
        let left = match expected.filter(|ty| ty.is_number() && passes_type && is_numeric) {
            Some(ty) => self.term(&binary.left, Some(ty))?.with_suffix(ty),
            None => self.term(&binary.left, None)?,
        };
        // After a cast, `<` would start generic arguments.
        if matches!(binary.op, BinOp::Lt(_) | BinOp::Shl(_)) {
            for_left = Precedence::Prefix;
        }
        let place = |operand: &Term, precedence: Precedence| match own {
            Precedence::Comparison => self.borrowed(operand, precedence, Role::Operand),
            _ => operand.placed(precedence, Role::Moved),
        };
        let (mut first, mut second) = (place(&left, for_left), place(&right, for_right));
        if own < Precedence::Comparison {
            first = delayed(&first, Timing::InCondition)?;
            second = delayed(&second, Timing::Sometimes)?;
        }
        let sign = vec![Part::text(" "), source_of(&binary.op), Part::text(" ")];
        let parts = [first, sign, second, vec![Part::Effect]].concat();
        let term = Term::value(parts, own);
        Ok(if own <= Precedence::Comparison {
            term.of_type(Type::named("bool", Vec::new()), true)
        } else if left.ty.is_number() && (right.ty == left.ty || passes_type) {
            term.of_type(left.ty, left.is_type_certain)
        } else {
            term
        })
    }

    fn branches(&self, choice: &syn::ExprIf) -> Result<Term, String> {
        let Some((_, otherwise)) = &choice.else_branch else {
            return Err(NOT_ONE_EXPRESSION.into());
        };
        let branch =
            |term: Term| delayed(&term.placed(Precedence::Any, Role::Moved), Timing::Sometimes);
        let parts = [
            vec![Part::text("if ")],
            delayed(
                &self.term(&choice.cond, None)?.placed(Precedence::Range, Role::Moved),
                Timing::InCondition,
            )?,
            vec![Part::text(" { ")],
            branch(self.block(&choice.then_branch, None)?)?,
            vec![Part::text(" } else { ")],
            branch(self.term(otherwise, None)?)?,
            vec![Part::text(" }")],
        ];
        Ok(Term::value(parts.concat(), Precedence::Any))
    }

    fn struct_literal(&self, literal: &syn::ExprStruct) -> Result<Term, String> {
        let ty = self.scope.path(&literal.path);
        if literal.dot2_token.is_some() {
            return Err("its body fills in fields with `..`".into());
        }
        let Some(item) = ty.item().filter(|_| literal.qself.is_none()) else {
            return Err("its body builds a value of a type that is not known".into());
        };
        let node = &self.library.tree[item];
        if node.builtins.is_non_exhaustive && self.library.home != Home::Own {
            return Err(format!("only its own crate can build a `{}`", node.name));
        }
        let mut fields = Vec::new();
        for field in &literal.fields {
            let (name, value) = (member_name(&field.member), self.term(&field.expr, None)?);
            let mut role = Role::Moved;
            for declared in self.library.members(item, &name) {
                self.library.require_usable(declared)?;
                let declared = header::field_type(self.library, declared, &Type::Unknown);
                if declared.is_known() && declared == value.ty {
                    role = Role::Forwarded;
                }
            }
            let label = vec![Part::Text(format!("{}: ", spell(&[name])))];
            fields.push([label, value.placed(Precedence::Any, role)].concat());
        }
        let parts = [self.type_path(&literal.path, true)?, list(" { ", fields, " }")].concat();
        let is_certain = node.kind == Kind::Struct
            && crate::scan::header::generic_names(&node.header).is_empty();
        Ok(Term::value(parts, Precedence::Postfix).of_type(ty, is_certain))
    }

    fn closure(&self, closure: &syn::ExprClosure) -> Result<Term, String> {
        let names: Option<Vec<String>> = closure.inputs.iter().map(header::plain_name).collect();
        let is_plain =
            closure.asyncness.is_none() && matches!(closure.output, syn::ReturnType::Default);
        let names =
            names.filter(|_| is_plain).ok_or("its body has a closure that is not simple")?;
        let outer = self.variables.borrow().len();
        self.variables.borrow_mut().extend(names.iter().cloned());
        let body = self.term(&closure.body, None);
        self.variables.borrow_mut().truncate(outer);
        let (open, timing) = match closure.capture {
            Some(_) => ("move |", Timing::InMoveClosure),
            None => ("|", Timing::InClosure),
        };
        let inputs = names.into_iter().map(|name| vec![Part::Variable(name)]).collect();
        let body = delayed(&body?.placed(Precedence::Any, Role::Moved), timing)?;
        Ok(Term::value([list(open, inputs, "| "), body].concat(), Precedence::Any))
    }
}

pub(super) fn source_of(syntax: &impl Spanned) -> Part {
    Part::Text(syntax.span().source_text().unwrap_or_default())
}

fn member_name(member: &syn::Member) -> String {
    match member {
        syn::Member::Named(name) => unraw(name),
        syn::Member::Unnamed(position) => position.index.to_string(),
    }
}

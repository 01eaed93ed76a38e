//! Finds the syntax around each use in a file: its arguments, and the place that it stands in.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::rc::Rc;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use stability_core::engine::syntax::{is_punct, is_word};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, GenericArgument, PathArguments, Stmt};

use super::argument::Argument;
use super::syntax::{Precedence, range_of};
use super::usage::{Position, Shape, Surroundings, Usage};
use crate::report::location::Source;
use crate::source::identifiers::{is_capitalized, unraw};
use crate::source::lexer;

/// The usage of each name that ends at one of the offsets in `wanted`, by that offset.
pub(super) fn find(source: &Rc<Source>, wanted: &BTreeSet<usize>) -> HashMap<usize, Usage> {
    let mut finder =
        Finder { source, wanted, surroundings: Surroundings::default(), found: HashMap::new() };
    let tokens = lexer::lex(source).map(|lexed| lexed.tokens).unwrap_or_default();
    match syn::parse2::<syn::File>(tokens.clone()) {
        Ok(file) => finder.visit_file(&file),
        Err(_) => {
            // A file for `include!` may hold one expression.
            finder.macro_input(tokens.clone(), Position::BASE);
            finder.readable_items(tokens);
        }
    }
    finder.found
}

struct Finder<'a> {
    source: &'a Rc<Source>,
    wanted: &'a BTreeSet<usize>,
    surroundings: Surroundings,
    found: HashMap<usize, Usage>,
}

impl Finder<'_> {
    fn range(&self, syntax: &impl Spanned) -> Range<usize> {
        range_of(self.source, syntax)
    }

    /// syn rejects some syntax of edition 2015, which must not hide the other items of the file.
    fn readable_items(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let is_braces = |token: &TokenTree| matches!(token, TokenTree::Group(own) if own.delimiter() == Delimiter::Brace);
        for item in tokens.split_inclusive(|token| is_braces(token) || is_punct(Some(token), ';')) {
            let has = |word: &str| item.iter().any(|token| is_word(Some(token), word));
            match (syn::parse2::<syn::File>(item.iter().cloned().collect()), item.last()) {
                (Ok(file), _) => self.visit_file(&file),
                (_, Some(TokenTree::Group(body)))
                    if !has("fn") && ["mod", "impl", "trait"].into_iter().any(has) =>
                {
                    self.readable_items(body.stream());
                }
                _ => {}
            }
        }
    }

    fn expression(&mut self, expression: &Expr, position: Position) {
        match expression {
            Expr::MethodCall(call) => self.method_call(call, position),
            Expr::Call(call) => self.call(call, position),
            Expr::Path(path) => self.value_path(path.qself.as_ref(), &path.path, position),
            Expr::Paren(inner) => {
                self.expression(&inner.expr, Position { precedence: Precedence::Any, ..position });
            }
            Expr::Binary(binary) => {
                let (_, left, right) = Precedence::of_operator(&binary.op);
                self.expression(&binary.left, Position::operand(left));
                self.expression(&binary.right, Position::operand(right));
            }
            Expr::Unary(unary) => {
                self.expression(&unary.expr, Position::operand(Precedence::Prefix))
            }
            Expr::Reference(reference) => {
                let position = Position { precedence: Precedence::Prefix, ..Position::BORROWED };
                self.expression(&reference.expr, position);
            }
            Expr::Cast(cast) => {
                self.expression(&cast.expr, Position::operand(Precedence::Cast));
                self.visit_type(&cast.ty);
            }
            Expr::Range(range) => {
                for end in [&range.start, &range.end].into_iter().flatten() {
                    self.expression(end, Position::operand(Precedence::Or));
                }
            }
            Expr::Field(syn::ExprField { base, .. })
            | Expr::Await(syn::ExprAwait { base, .. })
            | Expr::Try(syn::ExprTry { expr: base, .. }) => self.expression(base, Position::BASE),
            Expr::Index(index) => {
                self.expression(&index.expr, Position::BASE);
                self.visit_expr(&index.index);
            }
            Expr::Let(test) => {
                self.visit_pat(&test.pat);
                let precedence = Precedence::Comparison;
                self.expression(&test.expr, Position { precedence, ..Position::BORROWED });
            }
            Expr::If(choice) => {
                self.condition(&choice.cond, Position::FREE);
                self.visit_block(&choice.then_branch);
                choice.else_branch.iter().for_each(|(_, other)| self.visit_expr(other));
            }
            Expr::While(repetition) => {
                self.condition(&repetition.cond, Position::FREE);
                self.visit_block(&repetition.body);
            }
            Expr::ForLoop(repetition) => {
                self.visit_pat(&repetition.pat);
                self.condition(&repetition.expr, Position::FREE);
                self.visit_block(&repetition.body);
            }
            Expr::Match(choice) => {
                self.condition(&choice.expr, Position::BORROWED);
                choice.arms.iter().for_each(|arm| self.visit_arm(arm));
            }
            Expr::Closure(_) | Expr::Async(_) => {
                let outer = std::mem::replace(&mut self.surroundings.is_in_closure, true);
                visit::visit_expr(self, expression);
                self.surroundings.is_in_closure = outer;
            }
            Expr::Unsafe(inner) => self.maybe_unsafe(true, |own| own.visit_block(&inner.block)),
            _ => visit::visit_expr(self, expression),
        }
    }

    fn maybe_unsafe(&mut self, is_unsafe: bool, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.surroundings.is_unsafe, is_unsafe);
        visit(self);
        self.surroundings.is_unsafe = outer;
    }

    fn maybe_in_let(&mut self, is_in_let: bool, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.surroundings.is_in_let, is_in_let);
        visit(self);
        self.surroundings.is_in_let = outer;
    }

    fn condition(&mut self, expression: &Expr, position: Position) {
        let outer = std::mem::replace(&mut self.surroundings.is_in_condition, true);
        self.expression(expression, position);
        self.surroundings.is_in_condition = outer;
    }

    fn method_call(&mut self, call: &syn::ExprMethodCall, position: Position) {
        if let Some(mut usage) = self.named(&call.method, call.turbofish.as_ref(), position) {
            let given = [&*call.receiver].into_iter().chain(&call.args);
            usage.arguments = given.map(|argument| Argument::of(self.source, argument)).collect();
            usage.parentheses = self.range(&call.paren_token.span.join());
            usage.range = usage.arguments[0].outer.start..usage.parentheses.end;
            (usage.shape, usage.dot) = (Shape::MethodCall, self.range(&call.dot_token).start);
            self.found.insert(usage.name.end, usage);
        }
        call.turbofish.iter().for_each(|own| self.visit_angle_bracketed_generic_arguments(own));
        self.maybe_in_let(false, |own| {
            own.expression(&call.receiver, Position::BASE);
            call.args.iter().for_each(|argument| own.visit_expr(argument));
        });
    }

    fn call(&mut self, call: &syn::ExprCall, position: Position) {
        self.expression(&call.func, Position::BASE);
        if let Expr::Path(function) = &*call.func
            && let Some(last) = function.path.segments.last()
            && let Some(mut usage) = self.found.remove(&self.range(&last.ident).end)
        {
            usage.arguments = call.args.iter().map(|own| Argument::of(self.source, own)).collect();
            usage.parentheses = self.range(&call.paren_token.span.join());
            (usage.shape, usage.position) = (Shape::Call, position);
            self.found.insert(usage.name.end, usage);
        }
        let is_constructor = matches!(&*call.func, Expr::Path(function)
            if function.path.segments.last().is_some_and(|last| is_capitalized(&unraw(&last.ident))));
        self.maybe_in_let(self.surroundings.is_in_let && is_constructor, |own| {
            call.args.iter().for_each(|argument| own.visit_expr(argument));
        });
    }

    fn value_path(&mut self, base: Option<&syn::QSelf>, path: &syn::Path, position: Position) {
        self.path(base, path, Shape::Value, position);
    }

    fn path(&mut self, base: Option<&syn::QSelf>, path: &syn::Path, shape: Shape, at: Position) {
        for segment in &path.segments {
            let written = match &segment.arguments {
                PathArguments::AngleBracketed(written) => Some(written),
                _ => None,
            };
            if let Some(mut usage) = self.named(&segment.ident, written, at) {
                let start =
                    base.map_or_else(|| self.range(path), |own| self.range(&own.lt_token)).start;
                let before = self.source.text[start..usage.name.start].trim_end();
                let before = before.strip_suffix("::").unwrap_or_default().trim_end();
                usage.qualifier = (!before.is_empty()).then(|| start..start + before.len());
                (usage.shape, usage.range) = (shape, start..self.range(segment).end);
                self.found.insert(usage.name.end, usage);
            }
            self.visit_path_arguments(&segment.arguments);
        }
        base.iter().for_each(|base| self.visit_type(&base.ty));
    }

    fn named(
        &self,
        name: &syn::Ident,
        written: Option<&syn::AngleBracketedGenericArguments>,
        position: Position,
    ) -> Option<Usage> {
        let name = Some(self.range(name)).filter(|name| self.wanted.contains(&name.end))?;
        let (lifetimes, generics): (Vec<&GenericArgument>, Vec<&GenericArgument>) = (written
            .iter())
        .flat_map(|list| &list.args)
        .partition(|argument| matches!(argument, GenericArgument::Lifetime(_)));
        Some(Usage {
            shape: Shape::Value,
            range: name.clone(),
            qualifier: None,
            name,
            lifetimes: lifetimes.iter().map(|own| self.range(own)).collect(),
            generics: generics.iter().map(|own| self.range(own)).collect(),
            arguments: Vec::new(),
            parentheses: 0..0,
            dot: 0,
            position,
            surroundings: self.surroundings.clone(),
        })
    }

    /// Reads the expressions between commas or semicolons, or else statements.
    fn macro_input(&mut self, tokens: TokenStream, position: Position) {
        use syn::parse::Parser;
        let parser = Punctuated::<Expr, syn::Token![,]>::parse_terminated;
        if let Ok(inputs) = parser.parse2(tokens.clone()) {
            return inputs.iter().for_each(|input| self.expression(input, position));
        }
        // The semicolon of `vec![value; count]` ends no statement.
        let is_vec = self.surroundings.macros.last().is_some_and(|(name, _)| name == "vec");
        if !is_vec && let Ok(statements) = syn::Block::parse_within.parse2(tokens.clone()) {
            return statements.iter().for_each(|statement| self.visit_stmt(statement));
        }
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let is_separator = |token: &TokenTree| matches!(token, TokenTree::Punct(own) if ",;".contains(own.as_char()));
        for input in tokens.split(is_separator) {
            if let Ok(input) = syn::parse2::<Expr>(input.iter().cloned().collect()) {
                self.expression(&input, position);
            }
        }
    }
}

impl<'ast> Visit<'ast> for Finder<'_> {
    fn visit_expr(&mut self, expression: &'ast Expr) {
        self.expression(expression, Position::FREE);
    }

    fn visit_signature(&mut self, signature: &'ast syn::Signature) {
        visit::visit_signature(self, signature);
        // The body comes next.
        self.surroundings.is_unsafe = matches!(signature.safety, syn::Safety::Unsafe(_));
    }

    fn visit_item(&mut self, item: &'ast syn::Item) {
        self.maybe_unsafe(false, |own| visit::visit_item(own, item));
    }

    fn visit_stmt(&mut self, statement: &'ast Stmt) {
        match statement {
            Stmt::Expr(expression, Some(_)) => {
                let position =
                    Position { ends_statement: true, is_statement: true, ..Position::BORROWED };
                self.maybe_in_let(false, |own| own.expression(expression, position));
            }
            Stmt::Local(syn::Local { pat, init: Some(value), .. }) if value.diverge.is_none() => {
                let bound = if let syn::Pat::Type(typed) = pat { &*typed.pat } else { pat };
                let is_read = matches!(bound, syn::Pat::Ident(own) if own.by_ref.is_none());
                self.visit_pat(pat);
                let position = Position { is_read, ends_statement: true, ..Position::FREE };
                self.maybe_in_let(true, |own| own.expression(&value.expr, position));
            }
            Stmt::Local(syn::Local { pat, init: Some(value), .. }) => {
                self.visit_pat(pat);
                self.maybe_in_let(true, |own| own.expression(&value.expr, Position::BASE));
                value.diverge.iter().for_each(|(_, other)| self.visit_expr(other));
            }
            _ => visit::visit_stmt(self, statement),
        }
    }

    fn visit_expr_path(&mut self, pattern: &'ast syn::ExprPath) {
        self.value_path(pattern.qself.as_ref(), &pattern.path, Position::FREE);
    }

    fn visit_pat_ident(&mut self, pattern: &'ast syn::PatIdent) {
        self.value_path(None, &pattern.ident.clone().into(), Position::FREE);
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_type_path(&mut self, ty: &'ast syn::TypePath) {
        self.path(ty.qself.as_ref(), &ty.path, Shape::Type, Position::FREE);
    }

    /// The paths that are left are those of struct literals and of patterns, and names of traits.
    fn visit_path(&mut self, path: &'ast syn::Path) {
        self.value_path(None, path, Position::FREE);
    }

    fn visit_attribute(&mut self, _: &'ast syn::Attribute) {}

    fn visit_macro(&mut self, call: &'ast syn::Macro) {
        let input = self.range(&call.delimiter.span().join());
        if self.wanted.range(input.clone()).next().is_some() {
            let name = call.path.segments.last().map(|last| unraw(&last.ident));
            self.surroundings.macros.push((name.unwrap_or_default(), input));
            self.macro_input(call.tokens.clone(), Position::FREE);
            self.surroundings.macros.pop();
        }
    }
}

//! Where parameters and local variables hide the items of their name.

use std::collections::HashMap;
use std::ops::Range;

use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};

use crate::source::identifiers::unraw;
use crate::source::lexer;

/// The variables of one file.
#[derive(Default)]
pub(super) struct Variables {
    by_name: HashMap<String, Vec<Variable>>,
    /// While a file is read: the end of each block or other scope that is open.
    scope_ends: Vec<usize>,
}

struct Variable {
    declared_at: usize,
    scope: Range<usize>,
}

impl Variables {
    /// A file that syn cannot parse has none.
    pub(super) fn of(text: &str) -> Self {
        let mut variables = Self::default();
        if let Some(file) = lexer::tokenize(text).ok().and_then(|tokens| syn::parse2(tokens).ok()) {
            variables.visit_file(&file);
        }
        variables
    }

    /// Whether `name` at `offset` is a variable, or declares one.
    pub(super) fn has(&self, name: &str, offset: usize) -> bool {
        let mut variables = self.by_name.get(name).into_iter().flatten();
        variables.any(|variable| variable.declared_at == offset || variable.scope.contains(&offset))
    }

    /// Declares the names in `pattern`, from the offset `start` to the end of the open scope.
    fn declare(&mut self, pattern: &syn::Pat, start: usize) {
        let mut names = BoundNames(Vec::new());
        names.visit_pat(pattern);
        let scope = start..self.scope_ends.last().copied().unwrap_or(start);
        for name in names.0 {
            let variable =
                Variable { declared_at: name.span().byte_range().start, scope: scope.clone() };
            self.by_name.entry(unraw(&name)).or_default().push(variable);
        }
    }

    fn within(&mut self, scope_end: usize, visit: impl FnOnce(&mut Self)) {
        self.scope_ends.push(scope_end);
        visit(self);
        self.scope_ends.pop();
    }
}

fn end_of(node: &impl Spanned) -> usize {
    node.span().byte_range().end
}

fn block_range(block: &syn::Block) -> Range<usize> {
    block.brace_token.span.join().byte_range()
}

impl<'ast> Visit<'ast> for Variables {
    fn visit_item_fn(&mut self, function: &'ast syn::ItemFn) {
        self.within(block_range(&function.block).end, |this| visit::visit_item_fn(this, function));
    }

    fn visit_impl_item_fn(&mut self, function: &'ast syn::ImplItemFn) {
        self.within(block_range(&function.block).end, |this| {
            visit::visit_impl_item_fn(this, function)
        });
    }

    fn visit_trait_item_fn(&mut self, function: &'ast syn::TraitItemFn) {
        self.within(end_of(function), |this| visit::visit_trait_item_fn(this, function));
    }

    fn visit_signature(&mut self, signature: &'ast syn::Signature) {
        for input in &signature.inputs {
            if let syn::FnArg::Typed(parameter) = input {
                self.declare(&parameter.pat, signature.paren_token.span.close().byte_range().end);
            }
        }
    }

    fn visit_block(&mut self, block: &'ast syn::Block) {
        self.within(block_range(block).end, |this| visit::visit_block(this, block));
    }

    fn visit_local(&mut self, local: &'ast syn::Local) {
        self.declare(&local.pat, end_of(&local.semi_token));
        visit::visit_local(self, local);
    }

    fn visit_expr_let(&mut self, condition: &'ast syn::ExprLet) {
        self.declare(&condition.pat, end_of(condition));
        visit::visit_expr_let(self, condition);
    }

    fn visit_expr_if(&mut self, choice: &'ast syn::ExprIf) {
        self.within(block_range(&choice.then_branch).end, |this| {
            visit::visit_expr_if(this, choice)
        });
    }

    fn visit_expr_while(&mut self, repeat: &'ast syn::ExprWhile) {
        self.within(block_range(&repeat.body).end, |this| visit::visit_expr_while(this, repeat));
    }

    fn visit_expr_for_loop(&mut self, repeat: &'ast syn::ExprForLoop) {
        let body = block_range(&repeat.body);
        self.within(body.end, |this| this.declare(&repeat.pat, body.start));
        visit::visit_expr_for_loop(self, repeat);
    }

    fn visit_expr_closure(&mut self, closure: &'ast syn::ExprClosure) {
        self.within(end_of(&closure.body), |this| {
            closure.inputs.iter().for_each(|input| this.declare(input, end_of(input)));
            visit::visit_expr_closure(this, closure);
        });
    }

    fn visit_arm(&mut self, arm: &'ast syn::Arm) {
        self.within(end_of(&arm.body), |this| {
            this.declare(&arm.pat, arm.pat.span().byte_range().start);
            visit::visit_arm(this, arm);
        });
    }

    fn visit_macro(&mut self, call: &'ast syn::Macro) {
        let arguments =
            call.parse_body_with(Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated);
        for argument in arguments.iter().flatten() {
            self.visit_expr(argument);
        }
    }
}

struct BoundNames(Vec<syn::Ident>);

impl<'ast> Visit<'ast> for BoundNames {
    fn visit_pat_ident(&mut self, pattern: &'ast syn::PatIdent) {
        self.0.push(pattern.ident.clone());
        visit::visit_pat_ident(self, pattern);
    }

    /// A guard binds nothing for the pattern that it follows.
    fn visit_expr(&mut self, _: &'ast syn::Expr) {}
}

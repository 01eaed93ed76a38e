use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Declared;
use super::features::{FEATURES, Features, require_declared};
use crate::engine::mark::arguments::{Arguments, Key};
use crate::engine::mark::is_identifier;
use crate::engine::tokens::{self, Tokens};
use crate::engine::{Context, Error};

const KEYS: &[Key] = &[
    ("require_opt_in", "require_opt_in = \"my_cfg\""),
    ("waiver", "waiver = \"i-accept-breakage\""),
    ("track", "track = \"dev\""),
    FEATURES,
];
/// One flag for every crate, so that an application opts in once and no dependency can do it.
const SHARED_FLAG: &str = "allow_crate_unstable";

pub(super) struct Policy {
    flag: Option<Ident>,
    waiver: Option<String>,
    tracks: Vec<String>,
    features: Features,
}

/// Expands `policy! { .. }`.
pub fn policy(input: TokenStream, declared: &Declared, context: &Context) -> TokenStream {
    let policy = match Policy::parse(input, declared) {
        Ok(policy) => policy,
        Err(errors) => return Error::all_to_tokens(&errors),
    };
    let mut checks = Tokens::new();
    let mut fail_if = |condition: TokenStream, message: String| {
        // Documenting needs no flag, and rustdoc reads no `RUSTFLAGS` when it collects doctests.
        // docs.rs also compiles the crate that it documents, to scrape its examples.
        if !context.docs_rs {
            let check = quote! {
                #[cfg(all(not(doc), not(docsrs), #condition))]
                ::core::compile_error!(#message);
            };
            tokens::append(&mut checks, check);
        }
    };
    for feature in &policy.features.unstable {
        let feature = &feature.value;
        if let Some(flag) = policy.flag.as_ref().filter(|_| policy.waiver.as_ref() != Some(feature))
        {
            let mut condition = quote!(feature = #feature, not(#flag));
            if let Some(waiver) = &policy.waiver {
                condition = quote!(#condition, not(feature = #waiver));
            }
            fail_if(condition, policy.opt_in_message(feature, flag, context));
        }
        if let Some(message) = policy.track_message(feature, context) {
            fail_if(quote!(feature = #feature), message);
        }
    }
    for feature in &policy.features.requestable {
        let request = format!("requires-{feature}");
        let message = format!(
            "a crate in this build needs unstable API of {name}: `{request}` is on, but \
             `{feature}` is not\nLibraries only ask. To accept, the application adds \
             `features = [\"{feature}\"]` to its own dependency on {name}.",
            name = context.crate_label()
        );
        fail_if(quote!(feature = #request, not(feature = #feature)), message);
    }
    if context.docs_rs {
        // Reading the variable makes Cargo build again, with the rules, once it is gone.
        tokens::append(&mut checks, quote!(let _ = ::core::env!("DOCS_RS");));
    }
    let checks = tokens::stream(checks);
    quote! {
        #[allow(unexpected_cfgs)]
        const _: () = { #checks };
    }
}

impl Policy {
    pub(super) fn parse(input: TokenStream, declared: &Declared) -> Result<Self, Vec<Error>> {
        let mut given = Arguments::parse("policy!", input, KEYS);
        let flag = match given.word("require_opt_in") {
            Some(_) => Some(Ident::new(SHARED_FLAG, Span::call_site())),
            None => given.text("require_opt_in").and_then(|name| {
                let flag = cfg_name(&name.value).ok_or_else(|| {
                    let fix = "write an identifier, such as \"my_crate_unstable\"";
                    Error::new(
                        name.span,
                        format!("{:?} cannot be a `--cfg` flag; {fix}", name.value),
                    )
                });
                given.check(flag)
            }),
        };
        let waiver = given.text("waiver").map(|waiver| {
            if given.has("require_opt_in") {
                require_declared(&mut given, &waiver, declared);
            } else if given.is_valid() {
                let message = "`waiver` stands in for the flag of `require_opt_in`; add that too";
                given.refuse(waiver.span, message.to_owned());
            }
            waiver.value
        });
        let listed = given.texts("track");
        if listed.as_ref().is_some_and(Vec::is_empty) {
            let message = "`track` lists no track; write `track = \"dev\"`, or remove it";
            given.refuse(Span::call_site(), message.to_owned());
        }
        let mut tracks = Vec::new();
        for track in listed.unwrap_or_default() {
            if let Some(track) = given.check(track.into_track()) {
                tracks.push(track);
            }
        }
        let features = Features::read(&mut given, declared);
        given.finish(Self { flag, waiver, tracks, features })
    }

    fn opt_in_message(&self, feature: &str, flag: &Ident, context: &Context) -> String {
        let name = context.crate_label();
        let mut message = format!(
            "the unstable feature `{feature}` of {name} is on, but this build has not opted in to \
             unstable API\n\
             To opt in, build with\n    \
             RUSTFLAGS=\"--cfg {flag}\"\n\
             or put this in .cargo/config.toml (it does not go in Cargo.toml):\n    \
             [build]\n    \
             rustflags = [\"--cfg\", \"{flag}\"]"
        );
        if let Some(waiver) = &self.waiver {
            message.push_str(&format!("\nor turn on the `{waiver}` feature of {name}."));
        }
        if let Some(package) = &context.package {
            message.push_str(&format!(
                "\nTo see who turned it on: cargo tree -e features -i {package}"
            ));
        }
        message
    }

    /// `None` where the crate's version allows unstable features, or is unknown.
    fn track_message(&self, feature: &str, context: &Context) -> Option<String> {
        let first = self.tracks.first()?;
        let version = context.version().filter(|version| !version.is_on_track(&self.tracks))?;
        Some(format!(
            "the unstable feature `{feature}` of {} is on, but version {version} is not on the \
             `{}` track\nTurn the feature off, or use a pre-release such as {}-{first}.",
            context.crate_label(),
            self.tracks.join("` or `"),
            version.release(),
        ))
    }
}

fn cfg_name(name: &str) -> Option<Ident> {
    // The lexer is asked only about plain words; it reports other text to the user by itself.
    if is_identifier(name) { syn::parse_str(name).ok() } else { None }
}

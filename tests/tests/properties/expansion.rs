use fastrand::Rng;
use proc_macro2::TokenStream;
use stability_core::engine::mark::Name;
use stability_core::engine::{Context, expand, policy};

use crate::for_each_seed;
use crate::generate::{pick, soup, source};

fn context(rng: &mut Rng) -> Context {
    let mut context = Context::default();
    context.version = rng.bool().then(|| pick(rng, &["0.1.0", "3.0.0-dev", "junk"]).to_owned());
    context.enforce_deadlines = rng.bool();
    context.clippy = rng.bool();
    context.compiled_features = rng.bool().then_some(&[]);
    context
}

fn name(rng: &mut Rng) -> Name {
    let names = "unstable experimental stable deprecated const_unstable const_stable upstream if_track members renamed";
    Name::parse(pick(rng, &names.split(' ').collect::<Vec<_>>())).unwrap()
}

fn tokens(source: &str) -> TokenStream {
    source.parse().unwrap()
}

#[test]
fn any_tokens_give_output_or_an_error() {
    for_each_seed(|rng| {
        let (arguments, junk) = (soup(rng, 2), soup(rng, 3));
        let item =
            format!("{} marker {junk}", source(rng, "%head%", 1).replace("if_track", "other"));
        let context = context(rng);
        let name = name(rng);
        let output =
            expand::attribute(name, tokens(&arguments), tokens(&item), &context).to_string();
        assert!(output.contains("marker") || name == Name::IfTrack, "{item}\n{output}");
        expand::items(tokens(&junk), &context);
        let declared =
            if rng.bool() { Ok(vec!["unstable-x".to_owned()]) } else { Err("no".to_owned()) };
        assert!(!policy::policy(tokens(&arguments), &declared, &context).is_empty());
        assert!(!policy::feature(tokens(&format!("facade {arguments}"))).is_empty());
        assert!(
            !policy::unstable_features(tokens(&format!("facade {arguments}")), &declared)
                .is_empty()
        );
    });
}

#[test]
fn valid_items_expand_to_valid_items() {
    for_each_seed(|rng| {
        let items = source(rng, "%item% %item%", 5);
        if syn::parse_file(&items).is_ok() {
            let output = expand::items(tokens(&items), &context(rng));
            assert!(syn::parse2::<syn::File>(output.clone()).is_ok(), "{items}\n{output}");
        }
    });
}

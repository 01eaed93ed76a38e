//! The shape of the output, without a compiler. The scenarios show that rustc accepts it.

use super::items;
use crate::engine::Context;

fn features(names: &[&str]) -> &'static [String] {
    Vec::leak(names.iter().map(|name| (*name).to_owned()).collect())
}

/// rustc, with these features on.
fn compiler(on: &[&str]) -> Context {
    Context {
        compiled_features: Some(features(on)),
        declared_features: features(&["unstable", "internals"]),
        omit_docs: true,
        ..Context::default()
    }
}

fn editor() -> Context {
    Context { editor: true, ..Context::default() }
}

fn expand(source: &str, context: &Context) -> String {
    items(source.parse().unwrap(), context).to_string().replace(' ', "")
}

#[test]
fn a_compiler_gets_the_one_copy_that_its_features_keep() {
    let source = "#[unstable] pub struct S { pub a: u8, b: u8 }";
    assert_eq!(expand(source, &compiler(&["unstable"])), "pubstructS{puba:u8,b:u8}");
    assert_eq!(
        expand(source, &compiler(&[])),
        "#[allow(dead_code)]pub(crate)structS{pub(crate)a:u8,b:u8,}"
    );
    let source = r#"#[unstable(cfg(feature = "internals"))] pub fn f() {}"#;
    assert_eq!(expand(source, &compiler(&["internals"])), "pubfnf(){}");
}

#[test]
fn a_flag_is_left_for_the_compiler_to_judge() {
    assert_eq!(
        expand("#[unstable(cfg(k))] pub fn f() {}", &compiler(&[])),
        "#[cfg(k)]pubfnf(){}#[cfg(not(k))]#[allow(dead_code)]pub(crate)fnf(){}"
    );
}

#[test]
fn without_the_source_of_the_call_any_unstable_is_ours() {
    let source = "pub trait T { #[api::unstable] fn f() {} }";
    assert_eq!(expand(source, &compiler(&[])), r#"pubtraitT{#[cfg(feature="unstable")]fnf(){}}"#);
}

#[test]
fn doc_only_emits_the_item_as_it_is() {
    assert_eq!(expand("#[unstable(doc_only)] pub fn f() {}", &compiler(&[])), "pubfnf(){}");
}

#[test]
fn a_gate_inside_the_same_gate_adds_no_copies() {
    let source = "#[unstable] pub mod m { #[unstable] pub fn f() { body } }";
    assert_eq!(expand(source, &Context::default()).matches("body").count(), 2);
}

#[test]
fn an_editor_gets_each_body_once() {
    for source in [
        r#"#[unstable] #[const_unstable(cfg(k))] #[renamed(from = "g")] pub const fn f() { body }"#,
        "#[unstable(recursive)] pub mod m { pub mod n { pub fn f() { body } } }",
        "#[unstable] impl T for S { fn f() { body } }",
        "pub trait T { #[unstable] fn f() { body } }",
        "#[unstable] pub use a::{body, b};",
        "#[unstable] #[macro_export] macro_rules! m { () => { body } }",
        "#[unstable] #[cfg_attr(a, stability::deprecated)] pub fn f() { body }",
        "#[cfg_attr(a, unstable)] #[cfg_attr(b, unstable(cfg(k)))] pub fn f() { body }",
    ] {
        let output = expand(source, &editor());
        assert_eq!(output.matches("body").count(), 1, "{output}");
        assert!(output.contains("doc(hidden)"), "{output}");
    }
}

#[test]
fn an_error_comes_first_and_the_item_still_follows() {
    let output = expand("#[unstable(isue = 1)] pub fn f() {}", &compiler(&[]));
    assert!(output.starts_with("compile_error!") && output.ends_with("pubfnf(){}"), "{output}");
}

#[test]
fn an_old_name_passes_on_each_argument() {
    let source = r#"trait T<'a, U: A<B = C>> {
        #[renamed(from = "g")] unsafe fn f<V>(mut self: Box<Self>, (a, b): M<V, U>, gen: u8) {}
    }"#;
    let output = expand(source, &compiler(&[]));
    let forwarder = "unsafefng<V>(self:Box<Self>,argument_2:M<V,U>,r#gen:u8)\
                     {unsafe{<SelfasT<'a,U>>::f::<V>(self,argument_2,r#gen)}}";
    assert!(output.contains(forwarder), "{output}");
}

#[test]
fn too_many_conditional_parameters_are_an_error() {
    let parameters: String = (0..7).map(|n| format!("#[cfg(c{n})] T{n},")).collect();
    let source = format!("#[renamed(from = \"Old\")] struct New<{parameters}>;");
    assert!(expand(&source, &compiler(&[])).contains("atmost6different"));
}

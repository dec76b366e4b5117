use wasmp_smdl::catalogue::{Component, Container, EventSource};
use wasmp_smdl::types::{Field, Type, TypeKind};
use wasmp_smdl::{Arguments, Document, Named, Xlink};

use crate::support::{assert_says, document, parse};

#[test]
fn a_new_element_has_the_schemas_defaults() {
    let members = ["EventSource", "Field", "Container"]
        .map(|it| format!(r##"<{it} Id="a" Name="a"><Type xlink:href="#t"/></{it}>"##));
    let body = format!(
        r#"<Namespace Id="n" Name="n">
          <Type xsi:type="Catalogue:Model" Id="a" Name="a" Uuid="{}">{}</Type>
        </Namespace>"#,
        wasmp_smdl::Uuid::nil(),
        members.concat()
    );
    let file = parse(&document("Catalogue", &body)).unwrap();
    let Document::Catalogue(catalogue) = &file.document else { panic!("{file:?}") };

    let (named, ty) = (|| Named::new("a", "a"), || Xlink::new("#t"));
    let model = Component::default()
        .with_event_sources([EventSource::default().with_named(named()).with_ty(ty())])
        .with_fields([Field::default().with_named(named()).with_ty(ty())])
        .with_containers([Container::default().with_named(named()).with_ty(ty())]);
    assert!(model.fields[0].state && model.event_sources[0].multicast);
    let built = Type::default().with_named(named()).with_kind(TypeKind::Model(model));
    assert_eq!(catalogue.namespaces[0].types, [built]);
}

#[test]
fn a_template_is_instantiated_or_says_which_argument_it_lacks() {
    let body = r#"<Model Name="Bus{n}" Implementation="p::Bus"/>"#;
    let file = parse(&document("Assembly", body)).unwrap();
    let arguments = Arguments([("n".into(), "2".into())].into());
    let Ok(Document::Assembly(assembly)) = file.instantiate(&arguments) else { panic!("{file:?}") };
    assert_eq!(assembly.model.label.name, "Bus2");
    assert_says(&file.instantiate(&Arguments::default()).unwrap_err(), "no template parameter `n`");
}

//! Exceptions as values (5.1.5).

use wasmp_types::ExceptionKind;

#[test]
fn an_exception_has_a_name_a_description_a_message_and_its_first_sender() {
    let thrown = ExceptionKind::named("Overheated").with("at 90 °C").described("Too hot to work");
    let thrown = thrown.sent_by("/Battery").sent_by("/Satellite");
    assert!(matches!(thrown.kind(), ExceptionKind::Custom { 0: name, .. } if name == "Overheated"));
    assert_eq!(thrown.description(), "Too hot to work");
    assert_eq!(thrown.to_string(), "Overheated in /Battery: at 90 °C");
}

#[test]
fn every_exception_of_2020_and_2025_is_known_by_name() {
    let names = "CannotDelete CannotRemove CannotRestore CannotStore ContainerFull \
        DuplicateLiteral DuplicateName DuplicateUuid EntryPointAlreadySubscribed \
        EntryPointNotSubscribed EventSinkAlreadySubscribed EventSinkNotSubscribed \
        FieldAlreadyConnected InvalidAnyType InvalidArrayIndex InvalidArraySize InvalidArrayValue \
        InvalidComponentState InvalidCycleTime InvalidEventId InvalidEventName InvalidEventSink \
        InvalidEventTime InvalidFieldName InvalidFieldValue InvalidObjectName InvalidObjectType \
        InvalidOperationName InvalidParameterCount InvalidParameterIndex InvalidParameterValue \
        InvalidPrimitiveType InvalidSimulationTime InvalidSimulatorState InvalidTarget \
        NotContained NotReferenced ReferenceFull TypeAlreadyRegistered TypeNotRegistered \
        VoidOperation InvalidFieldType InvalidLibrary InvalidParameterType InvalidReturnValue \
        LibraryNotFound FieldNotConnected FileNotFound InvalidAccess InvalidArrayItemType \
        InvalidFile InvalidParameterDirection InvalidParent InvalidPropertyValue \
        InvalidSmpVersion InvalidType NoDynamicInvocation";
    for name in names.split(' ') {
        let kind = ExceptionKind::named(name);
        assert!(
            !matches!(kind, ExceptionKind::Custom { .. }) && kind.to_string() == name,
            "{name}"
        );
    }
}

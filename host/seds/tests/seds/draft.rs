//! The 2015 draft and the published schema.

use crate::support::{Wire, load};

/// A sheet in which `{draft|published}` marks each difference.
const SHEET: &str = "
<{DataSheet|PackageFile} xmlns='http://www.ccsds.org/schema/sois/seds'><{Namespace|Package} name='a/b'>
<DataTypeSet>
  <IntegerDataType name='Metres'{><Semantics unit='metre'/| unit='metre'}>
    <IntegerDataEncoding encoding='unsigned' sizeInBits='16'/></IntegerDataType>
  <StringDataType name='Line' length='8'><StringDataEncoding {terminationCharacter|terminationByte}='10'/></StringDataType>
  <FloatDataType name='Real'><Range><PrecisionRange>{SINGLE|single}</PrecisionRange></Range></FloatDataType>
</DataTypeSet>
<DeclaredInterfaceSet>
  <Interface name='Base' level='{Access|access}'><ParameterSet><Parameter name='range' type='Metres'/>
    <Parameter name='news' type='Metres' mode='async' readOnly='true'/></ParameterSet></Interface>
  <Interface name='Lidar'>{<BaseTypeSet><BaseType|<BaseInterfaceSet><Interface} type='Base'/></{BaseTypeSet|BaseInterfaceSet}></Interface>
</DeclaredInterfaceSet>
<ComponentSet><Component name='C'>
  <ProvidedInterfaceSet><Interface name='up' type='Lidar'/></ProvidedInterfaceSet>
  <RequiredInterfaceSet><Interface name='down' type='Lidar'/></RequiredInterfaceSet>
  <Implementation>
    <VariableSet><Variable name='v' type='Metres'/></VariableSet>
    <ParameterMapSet><ParameterMap {parameterRef='up.range'|interface='up' parameter='range'} variableRef='v'/></ParameterMapSet>
    <ActivitySet><Activity name='A'><{Implementation|Body}>
      <Assignment outputVariableRef='v'><Value value='1'/></Assignment></{Implementation|Body}></Activity></ActivitySet>
    <StateMachineSet><StateMachine name='M'><EntryState name='In'/><State name='On'/>
      <Transition name='t' fromState='In' toState='On'><OnParameterPrimitive interface='down' parameter='news' operation='get'>
        {<ArgumentValue><VariableRef variableRef='v'/></ArgumentValue>|<VariableRef>v</VariableRef>}
      </OnParameterPrimitive></Transition></StateMachine></StateMachineSet>
  </Implementation>
</Component></ComponentSet>
</{Namespace|Package}></{DataSheet|PackageFile}>";

#[test]
fn both_dialects_load_and_give_the_same_result() {
    let [draft, published] = [0, 1].map(|side| {
        let parts = SHEET.split(['{', '}']).map(|part| part.split('|').nth(side).unwrap_or(part));
        load(&parts.collect::<String>()).unwrap()
    });
    assert!(draft.warnings().is_empty() && published.warnings().is_empty());
    assert!(draft.types().eq(published.types()));
    assert!(draft.interfaces().eq(published.interfaces()));
    assert!(draft.components().eq(published.components()));
    assert_eq!(draft.unit(draft.find_type("Metres").unwrap()), Some("metre"));
    assert_eq!(draft.components().next().unwrap().1.parameter_maps.len(), 1);
}

#[test]
fn the_drafts_error_control_entry_has_the_size_of_its_algorithm() {
    let wire = Wire::new(
        "<ContainerDataType name='T'><Semantics prefix='urn:terms:'><SemanticTerm uri='frame'/></Semantics><EntryList>\
         <Entry name='text' type='Text'/><ErrorControlEntry name='crc' type='CRC16_CCITT'/></EntryList></ContainerDataType>",
    );
    wire.is(serde_json::json!({"text": "123456789", "crc": 0x29b1}), "31323334353637383929b1");
    assert_eq!(wire.sheets[wire.ty].about.semantic("term"), Some("urn:terms:frame"));
}

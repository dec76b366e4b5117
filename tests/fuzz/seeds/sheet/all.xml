<?xml version="1.0" encoding="UTF-8"?>
<PackageFile><Package name="All"><Define name="SIZE" value="2 + 1"/><DataTypeSet>
<IntegerDataType name="Byte"><IntegerDataEncoding encoding="unsigned" sizeInBits="8"/></IntegerDataType>
<IntegerDataType name="Word"><IntegerDataEncoding encoding="unsigned" sizeInBits="16" byteOrder="littleEndian"/></IntegerDataType>
<IntegerDataType name="Odd"><IntegerDataEncoding encoding="twosComplement" sizeInBits="13" byteOrder="littleEndian"/></IntegerDataType>
<IntegerDataType name="Ones"><IntegerDataEncoding encoding="onesComplement" sizeInBits="7"/></IntegerDataType>
<IntegerDataType name="Wide"><IntegerDataEncoding encoding="signMagnitude" sizeInBits="100"/></IntegerDataType>
<IntegerDataType name="Long"><IntegerDataEncoding encoding="unsigned" sizeInBits="64"/></IntegerDataType>
<IntegerDataType name="Digits"><IntegerDataEncoding encoding="packedBCD" sizeInBits="16"/></IntegerDataType>
<FloatDataType name="Single"><FloatDataEncoding encodingAndPrecision="IEEE754_2008_single"/></FloatDataType>
<FloatDataType name="Quad"><FloatDataEncoding encodingAndPrecision="IEEE754_2008_quad"/></FloatDataType>
<FloatDataType name="Mil"><FloatDataEncoding encodingAndPrecision="MILSTD_1750A_extended"/></FloatDataType>
<BooleanDataType name="Flag"><BooleanDataEncoding sizeInBits="3" falseValue="nonZeroIsFalse"/></BooleanDataType>
<EnumeratedDataType name="Mode"><IntegerDataEncoding encoding="unsigned" sizeInBits="2"/>
  <EnumerationList><Enumeration label="Off"/><Enumeration label="On" value="2"/></EnumerationList></EnumeratedDataType>
<StringDataType name="Line" length="5"><StringDataEncoding encoding="UTF-8" terminationByte="10"/></StringDataType>
<BinaryDataType name="Data" sizeInBits="64"/>
<ArrayDataType name="Lines" dataTypeRef="Line"><DimensionList><Dimension size="${SIZE}"/></DimensionList></ArrayDataType>
<ContainerDataType name="Mixed"><EntryList>
  <Entry name="flag" type="Flag"/><Entry name="mode" type="Mode"/><Entry name="odd" type="Odd"/>
  <Entry name="long" type="Long"><PresentWhen><ValueConstraint entry="mode" value="On"/></PresentWhen></Entry>
  <PaddingEntry sizeInBits="5"/><Entry name="count" type="Byte"/>
  <ListEntry name="list" type="Ones" listLengthField="count"/><Entry name="line" type="Line"/>
  <ErrorControlEntry name="sum" type="Byte" errorControlType="CHECKSUM_LONGITUDINAL"/>
</EntryList></ContainerDataType>
<ContainerDataType name="Frame" abstract="true">
  <EntryList><Entry name="code" type="Byte"/><LengthEntry name="length" type="Byte">
    <PolynomialCalibrator><Term coefficient="1" exponent="1"/><Term coefficient="2" exponent="0"/></PolynomialCalibrator>
  </LengthEntry></EntryList>
  <TrailerEntryList><ErrorControlEntry name="crc" type="Byte" errorControlType="CRC8"/></TrailerEntryList>
</ContainerDataType>
<ContainerDataType name="Blob" baseType="Frame"><ConstraintSet><ValueConstraint entry="code" value="1"/></ConstraintSet>
  <EntryList><Entry name="data" type="Data"/></EntryList></ContainerDataType>
<ContainerDataType name="Wrapper" baseType="Frame">
  <ConstraintSet><RangeConstraint entry="code"><MinMaxRange min="2" rangeType="atLeast"/></RangeConstraint></ConstraintSet>
  <EntryList><Entry name="inner" type="Frame"/></EntryList></ContainerDataType>
<ContainerDataType name="Any"><EntryList><Entry name="tag" type="Byte"/></EntryList></ContainerDataType>
<ContainerDataType name="Member" baseType="Any"><ConstraintSet><ValueConstraint entry="tag" value="1"/></ConstraintSet>
  <EntryList><Entry name="word" type="Word"/></EntryList></ContainerDataType>
<ContainerDataType name="Holder"><EntryList><Entry name="any" type="Any"/><FixedValueEntry name="end" type="Byte" fixedValue="0"/></EntryList></ContainerDataType>
</DataTypeSet>
<DeclaredInterfaceSet><Interface name="Link"><GenericTypeSet><GenericType name="Unit"/></GenericTypeSet>
  <CommandSet><Command name="send" mode="async"><Argument name="data" type="Unit" dataUnit="true"/></Command></CommandSet>
</Interface></DeclaredInterfaceSet>
<ComponentSet><Component name="Device">
  <ProvidedInterfaceSet><Interface name="link" type="Link">
    <GenericTypeMapSet><GenericTypeMap name="Unit" type="Mixed"/></GenericTypeMapSet></Interface></ProvidedInterfaceSet>
  <Implementation><VariableSet><Variable name="mixed" type="Mixed"/><Variable name="n" type="Byte" initialValue="1"/></VariableSet>
    <ActivitySet><Activity name="Count"><Body><MathOperation outputVariableRef="n">
      <VariableRef variableRef="mixed.list[n]"/><Value value="1"/><Operator operator="add"/></MathOperation></Body></Activity></ActivitySet>
    <StateMachineSet><StateMachine name="Main"><EntryState name="Off"/><State name="On"/>
      <Transition name="wake" fromState="Off" toState="On"><OnCommandPrimitive interface="link" command="send">
        <ArgumentValue name="data" outputVariableRef="mixed"/></OnCommandPrimitive><Do activity="Count"/></Transition>
    </StateMachine></StateMachineSet></Implementation>
</Component></ComponentSet></Package></PackageFile>

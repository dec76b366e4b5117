<?xml version="1.0" encoding="UTF-8"?>
<DataSheet xmlns="http://www.ccsds.org/schema/sois/seds" xmlns:xi="http://www.w3.org/2001/XInclude">
  <Device name="Wheel"/>
  <xi:include href="space-packet.xml" xpointer="element(/1/1)"/>
  <Package name="Wheel">
    <DataTypeSet>
      <IntegerDataType name="Byte"><IntegerDataEncoding encoding="unsigned" sizeInBits="8"/></IntegerDataType>
      <IntegerDataType name="Speed" unit="radianPerSecond">
        <PolynomialCalibrator><Term coefficient="0.125" exponent="1"/></PolynomialCalibrator>
        <IntegerDataEncoding encoding="twosComplement" sizeInBits="16"/>
        <Range><MinMaxRange min="-6000" max="6000" rangeType="inclusiveMinInclusiveMax"/></Range>
      </IntegerDataType>
      <BinaryDataType name="Code" sizeInBits="8 * 1024"/>
      <ContainerDataType name="Command" baseType="Space/Packet" abstract="true">
        <EntryList><Entry name="Function" type="Byte"/></EntryList>
      </ContainerDataType>
      <ContainerDataType name="SetSpeed" baseType="Command">
        <ConstraintSet>
          <ValueConstraint entry="Type" value="Telecommand"/>
          <ValueConstraint entry="Apid" value="${APID}"/>
          <ValueConstraint entry="Function" value="1"/>
        </ConstraintSet>
        <EntryList>
          <Entry name="Speed" type="Speed">
            <SafeRangeSet><MinMaxRange min="-700" max="700" rangeType="inclusiveMinInclusiveMax"/></SafeRangeSet>
          </Entry>
        </EntryList>
      </ContainerDataType>
      <ContainerDataType name="Patch" baseType="Command">
        <ConstraintSet><ValueConstraint entry="Function" value="2"/></ConstraintSet>
        <EntryList><Entry name="Code" type="Code"/></EntryList>
      </ContainerDataType>
    </DataTypeSet>
  </Package>
</DataSheet>

<?xml version="1.0" encoding="UTF-8"?>
<PackageFile xmlns="http://www.ccsds.org/schema/sois/seds">
  <Package name="Space" shortDescription="The primary header of a space packet, with a CRC.">
    <DataTypeSet>
      <IntegerDataType name="Number">
        <IntegerDataEncoding encoding="unsigned" sizeInBits="16"/>
      </IntegerDataType>
      <EnumeratedDataType name="Direction">
        <IntegerDataEncoding encoding="unsigned" sizeInBits="1"/>
        <EnumerationList>
          <Enumeration label="Telemetry" value="0"/>
          <Enumeration label="Telecommand" value="1"/>
        </EnumerationList>
      </EnumeratedDataType>
      <BooleanDataType name="Flag"><BooleanDataEncoding sizeInBits="1"/></BooleanDataType>
      <ContainerDataType name="Packet" abstract="true">
        <EntryList>
          <FixedValueEntry name="Version" type="Number" fixedValue="0">
            <IntegerDataEncoding encoding="unsigned" sizeInBits="3"/>
          </FixedValueEntry>
          <Entry name="Type" type="Direction"/>
          <Entry name="HasSecondaryHeader" type="Flag"/>
          <Entry name="Apid" type="Number"><IntegerDataEncoding encoding="unsigned" sizeInBits="11"/></Entry>
          <Entry name="Flags" type="Number"><IntegerDataEncoding encoding="unsigned" sizeInBits="2"/></Entry>
          <Entry name="Count" type="Number"><IntegerDataEncoding encoding="unsigned" sizeInBits="14"/></Entry>
          <LengthEntry name="Length" type="Number">
            <PolynomialCalibrator>
              <Term coefficient="1" exponent="1"/>
              <Term coefficient="7" exponent="0"/>
            </PolynomialCalibrator>
          </LengthEntry>
        </EntryList>
        <TrailerEntryList>
          <ErrorControlEntry name="Crc" type="Number" errorControlType="CRC16_CCITT"/>
        </TrailerEntryList>
      </ContainerDataType>
    </DataTypeSet>
  </Package>
</PackageFile>

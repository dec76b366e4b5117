<?xml version="1.0" encoding="UTF-8"?>
<!-- A reaction wheel. This sheet is the whole model: wasmp runs it, and no code goes with it. -->
<DataSheet xmlns="http://www.ccsds.org/schema/sois/seds">
  <Device name="ReactionWheel" shortDescription="A small reaction wheel with a packet interface"/>
  <Package name="Attitude">
    <DataTypeSet>
      <IntegerDataType name="Bits1">
        <IntegerDataEncoding sizeInBits="1" encoding="unsigned"/>
        <Range><MinMaxRange min="0" max="1" rangeType="inclusiveMinInclusiveMax"/></Range>
      </IntegerDataType>
      <IntegerDataType name="Bits2">
        <IntegerDataEncoding sizeInBits="2" encoding="unsigned"/>
        <Range><MinMaxRange min="0" max="3" rangeType="inclusiveMinInclusiveMax"/></Range>
      </IntegerDataType>
      <IntegerDataType name="Bits3">
        <IntegerDataEncoding sizeInBits="3" encoding="unsigned"/>
        <Range><MinMaxRange min="0" max="7" rangeType="inclusiveMinInclusiveMax"/></Range>
      </IntegerDataType>
      <IntegerDataType name="Bits8">
        <IntegerDataEncoding sizeInBits="8" encoding="unsigned"/>
        <Range><MinMaxRange min="0" max="255" rangeType="inclusiveMinInclusiveMax"/></Range>
      </IntegerDataType>
      <IntegerDataType name="Bits11">
        <IntegerDataEncoding sizeInBits="11" encoding="unsigned"/>
        <Range><MinMaxRange min="0" max="2047" rangeType="inclusiveMinInclusiveMax"/></Range>
      </IntegerDataType>
      <IntegerDataType name="Bits14">
        <IntegerDataEncoding sizeInBits="14" encoding="unsigned"/>
        <Range><MinMaxRange min="0" max="16383" rangeType="inclusiveMinInclusiveMax"/></Range>
      </IntegerDataType>
      <IntegerDataType name="Bits16">
        <IntegerDataEncoding sizeInBits="16" encoding="unsigned"/>
        <Range><MinMaxRange min="0" max="65535" rangeType="inclusiveMinInclusiveMax"/></Range>
      </IntegerDataType>
      <IntegerDataType name="Speed" shortDescription="In revolutions a minute.">
        <IntegerDataEncoding sizeInBits="16" encoding="twosComplement"/>
        <Range><MinMaxRange min="-6000" max="6000" rangeType="inclusiveMinInclusiveMax"/></Range>
      </IntegerDataType>
      <EnumeratedDataType name="PacketType">
        <IntegerDataEncoding sizeInBits="1" encoding="unsigned"/>
        <EnumerationList>
          <Enumeration label="Telemetry" value="0"/>
          <Enumeration label="Telecommand" value="1"/>
        </EnumerationList>
      </EnumeratedDataType>

      <ContainerDataType name="SpacePacket" abstract="true"
          shortDescription="A CCSDS space packet of the wheel's application process, with a CRC">
        <EntryList>
          <FixedValueEntry name="version" type="Bits3" fixedValue="0"/>
          <Entry name="type" type="PacketType"/>
          <FixedValueEntry name="secondaryHeader" type="Bits1" fixedValue="0"/>
          <FixedValueEntry name="apid" type="Bits11" fixedValue="66"/>
          <FixedValueEntry name="sequenceFlags" type="Bits2" fixedValue="3"/>
          <Entry name="sequenceCount" type="Bits14"/>
          <LengthEntry name="dataLength" type="Bits16">
            <PolynomialCalibrator>
              <Term coefficient="7" exponent="0"/>
              <Term coefficient="1" exponent="1"/>
            </PolynomialCalibrator>
          </LengthEntry>
        </EntryList>
        <TrailerEntryList>
          <ErrorControlEntry name="crc" type="Bits16" errorControlType="CRC16_CCITT"/>
        </TrailerEntryList>
      </ContainerDataType>
      <ContainerDataType name="Telecommand" baseType="SpacePacket" abstract="true">
        <ConstraintSet><ValueConstraint entry="type" value="Telecommand"/></ConstraintSet>
        <EntryList><Entry name="function" type="Bits8"/></EntryList>
      </ContainerDataType>
      <ContainerDataType name="SetSpeed" baseType="Telecommand" shortDescription="Slews to a speed, and holds it">
        <ConstraintSet><ValueConstraint entry="function" value="1"/></ConstraintSet>
        <EntryList>
          <Entry name="speed" type="Speed" unit="radianPerSecond">
            <PolynomialCalibrator><Term coefficient="0.10471975511966" exponent="1"/></PolynomialCalibrator>
          </Entry>
        </EntryList>
      </ContainerDataType>
      <ContainerDataType name="Poll" baseType="Telecommand" shortDescription="Asks for a status packet">
        <ConstraintSet><ValueConstraint entry="function" value="2"/></ConstraintSet>
      </ContainerDataType>
      <ContainerDataType name="Status" baseType="SpacePacket"
          shortDescription="Sent after each telecommand, and each second of a slew">
        <ConstraintSet><ValueConstraint entry="type" value="Telemetry"/></ConstraintSet>
        <EntryList>
          <Entry name="speed" type="Speed" unit="radianPerSecond">
            <PolynomialCalibrator><Term coefficient="0.10471975511966" exponent="1"/></PolynomialCalibrator>
          </Entry>
          <Entry name="target" type="Speed" unit="radianPerSecond">
            <PolynomialCalibrator><Term coefficient="0.10471975511966" exponent="1"/></PolynomialCalibrator>
          </Entry>
          <Entry name="accepted" type="Bits8" shortDescription="The telecommands so far, modulo 256"/>
        </EntryList>
      </ContainerDataType>
    </DataTypeSet>

    <DeclaredInterfaceSet>
      <Interface name="WheelLink" level="subnetwork" shortDescription="The wheel's packets, both ways.">
        <CommandSet>
          <Command name="telecommand" mode="async" shortDescription="A packet for the wheel.">
            <Argument name="packet" type="Telecommand" mode="in" dataUnit="true"/>
          </Command>
          <Command name="telemetry" mode="async" shortDescription="A packet from the wheel.">
            <Argument name="packet" type="Status" mode="out" dataUnit="true"/>
          </Command>
        </CommandSet>
      </Interface>
    </DeclaredInterfaceSet>

    <ComponentSet>
      <Component name="Wheel" shortDescription="A reaction wheel that slews to a commanded speed.">
        <ProvidedInterfaceSet>
          <Interface name="link" type="WheelLink" shortDescription="Those who get its telemetry."/>
        </ProvidedInterfaceSet>
        <Implementation>
          <VariableSet>
            <Variable name="acceleration" type="Speed" readOnly="true" initialValue="250"
                shortDescription="The most that the speed changes in a second, in rpm."/>
            <Variable name="speed" type="Speed" shortDescription="The present speed, in rpm."/>
            <Variable name="order" type="SetSpeed" shortDescription="The last order of a speed."/>
            <Variable name="poll" type="Poll" shortDescription="The last request for a status."/>
            <Variable name="status" type="Status" shortDescription="The next packet."/>
          </VariableSet>

          <ActivitySet>
            <Activity name="Accept">
              <Body>
                <MathOperation outputVariableRef="status.accepted">
                  <VariableRef variableRef="status.accepted"/><Value value="1"/><Operator operator="add"/>
                  <Value value="256"/><Operator operator="modulus"/>
                </MathOperation>
                <Call activity="Report"/>
              </Body>
            </Activity>
            <Activity name="Accelerate" shortDescription="Goes as near to the ordered speed as a second allows">
              <Body>
                <MathOperation outputVariableRef="speed">
                  <VariableRef variableRef="order.speed"/>
                  <VariableRef variableRef="speed"/><VariableRef variableRef="acceleration"/><Operator operator="add"/>
                  <Operator operator="min"/>
                  <VariableRef variableRef="speed"/><VariableRef variableRef="acceleration"/><Operator operator="subtract"/>
                  <Operator operator="max"/>
                </MathOperation>
                <Call activity="Report"/>
              </Body>
            </Activity>
            <Activity name="Report">
              <Body>
                <Assignment outputVariableRef="status.speed"><VariableRef variableRef="speed"/></Assignment>
                <Assignment outputVariableRef="status.target"><VariableRef variableRef="order.speed"/></Assignment>
                <SendCommandPrimitive interface="link" command="telemetry">
                  <ArgumentValue name="packet"><VariableRef variableRef="status"/></ArgumentValue>
                </SendCommandPrimitive>
                <MathOperation outputVariableRef="status.sequenceCount">
                  <VariableRef variableRef="status.sequenceCount"/><Value value="1"/><Operator operator="add"/>
                  <Value value="16384"/><Operator operator="modulus"/>
                </MathOperation>
              </Body>
            </Activity>
          </ActivitySet>

          <StateMachineSet>
            <StateMachine name="mode">
              <EntryState name="Off"/>
              <State name="Holding"/>
              <State name="Slewing"/>
              <State name="Comparing" shortDescription="Lasts no time, and starts the next second of a slew"/>
              <Transition name="SwitchOn" fromState="Off" toState="Comparing">
                <OnCommandPrimitive interface="link" command="telecommand">
                  <ArgumentValue name="packet" outputVariableRef="order"/>
                </OnCommandPrimitive>
                <Do activity="Accept"/>
              </Transition>
              <Transition name="Start" fromState="Holding" toState="Comparing">
                <OnCommandPrimitive interface="link" command="telecommand">
                  <ArgumentValue name="packet" outputVariableRef="order"/>
                </OnCommandPrimitive>
                <Do activity="Accept"/>
              </Transition>
              <Transition name="Redirect" fromState="Slewing" toState="Slewing">
                <OnCommandPrimitive interface="link" command="telecommand">
                  <ArgumentValue name="packet" outputVariableRef="order"/>
                </OnCommandPrimitive>
                <Do activity="Accept"/>
              </Transition>
              <Transition name="Replace" fromState="Comparing" toState="Comparing">
                <OnCommandPrimitive interface="link" command="telecommand">
                  <ArgumentValue name="packet" outputVariableRef="order"/>
                </OnCommandPrimitive>
                <Do activity="Accept"/>
              </Transition>
              <Transition name="Step" fromState="Slewing" toState="Comparing">
                <OnTimer nanosecondsAfterEntry="1000000000"/>
                <Do activity="Accelerate"/>
              </Transition>
              <Transition name="Arrive" fromState="Comparing" toState="Holding">
                <OnTimer nanosecondsAfterEntry="0"/>
                <Guard>
                  <Condition>
                    <FirstOperand variableRef="speed"/>
                    <ComparisonOperator>equals</ComparisonOperator>
                    <SecondOperand variableRef="order.speed"/>
                  </Condition>
                </Guard>
              </Transition>
              <Transition name="GoOn" fromState="Comparing" toState="Slewing">
                <OnTimer nanosecondsAfterEntry="0"/>
              </Transition>
            </StateMachine>
            <StateMachine name="responder">
              <EntryState name="Unasked"/>
              <State name="Listening"/>
              <Transition name="AnswerFirst" fromState="Unasked" toState="Listening">
                <OnCommandPrimitive interface="link" command="telecommand">
                  <ArgumentValue name="packet" outputVariableRef="poll"/>
                </OnCommandPrimitive>
                <Do activity="Accept"/>
              </Transition>
              <Transition name="Answer" fromState="Listening" toState="Listening">
                <OnCommandPrimitive interface="link" command="telecommand">
                  <ArgumentValue name="packet" outputVariableRef="poll"/>
                </OnCommandPrimitive>
                <Do activity="Accept"/>
              </Transition>
            </StateMachine>
          </StateMachineSet>
        </Implementation>
      </Component>
    </ComponentSet>
  </Package>
</DataSheet>

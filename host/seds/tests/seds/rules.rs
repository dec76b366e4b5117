//! The rules on packages, types and interfaces (3.3 to 3.13, 4.3).

use wasmp_seds::Severity::{self, Error, Warning};
use wasmp_seds::{Dialect, Loader, Value};

use crate::support::{container, fails, load, package, problems};

/// Checks that the sheet has this one problem.
#[track_caller]
pub fn has(xml: &str, severity: Severity, words: &str) {
    let problems = problems(load(xml));
    assert!(
        problems.len() == 1
            && problems[0].severity == severity
            && problems.to_string().contains(words),
        "{words}:\n{problems}"
    );
    assert!(problems[0].at.line_and_column().is_some());
}

fn entries(entries: &str) -> String {
    container("T", "", entries)
}

#[test]
fn wrong_types_are_errors() {
    let square =
        "<PolynomialCalibrator><Term coefficient='1' exponent='2'/></PolynomialCalibrator>";
    for (types, words) in [
        ("<StringDataType name='U8' length='1'/>".into(), "`P/U8` is declared twice"),
        ("<StringDataType name='T'/>".into(), "needs the attribute `length`"),
        ("<StringDataType name='T' length='0'/>".into(), "must be at least 1"),
        ("<AliasDataType name='T' type='U61'/>".into(), "did you mean `U16`?"),
        ("<AliasDataType name='T' type='Q/U99'/>".into(), "declares the package `Q`"),
        ("<AliasDataType name='T' type='T'/>".into(), "in terms of itself"),
        ("<IntegerDataType name='T'><IntegerDataEncoding encoding='signed' sizeInBits='8'/></IntegerDataType>".into(), "not a supported `encoding`"),
        ("<IntegerDataType name='T'><IntegerDataEncoding encoding='BCD' sizeInBits='12'/></IntegerDataType>".into(), "not a multiple"),
        ("<IntegerDataType name='T'><Range><MinMaxRange min='2' max='1' rangeType='inclusiveMinInclusiveMax'/></Range></IntegerDataType>".into(), "is above `max`"),
        ("<SubRangeDataType name='T' baseType='Mode'><Range><EnumeratedRange><Label>Of</Label></EnumeratedRange></Range></SubRangeDataType>".into(), "did you mean `Off`?"),
        ("<SubRangeDataType name='T' baseType='U8'><Range><PrecisionRange>single</PrecisionRange></Range></SubRangeDataType>".into(), "does not suit an integer"),
        ("<EnumeratedDataType name='T'><EnumerationList><Enumeration label='A'/><Enumeration label='A'/></EnumerationList></EnumeratedDataType>".into(), "the label `A` is declared twice"),
        ("<ArrayDataType name='T' dataTypeRef='U8'><DimensionList><Dimension indexTypeRef='Text'/></DimensionList></ArrayDataType>".into(), "cannot index an array"),
        (container("T", "baseType='U8'", ""), "cannot extend an integer"),
        (entries("<Entry name='a' type='U8'/>") + &container("V", "baseType='T'", "<Entry name='a' type='U8'/>"), "the entry `a` is declared twice"),
        (entries("<Entry name='a' type='U8'/>") + "<ContainerDataType name='V' baseType='T'><ConstraintSet><ValueConstraint entry='b' value='1'/></ConstraintSet></ContainerDataType>", "no entry `b`"),
        (entries("<Entyr name='a' type='U8'/>"), "did you mean `Entry`?"),
        (entries("<FixedValueEntry name='a' type='U8' fixedValue='256'/>"), "not a valid value of `P/U8`"),
        (entries("<ListEntry name='a' type='U8' listLengthField='n'/><Entry name='n' type='U8'/>"), "no entry `n`"),
        (entries("<Entry name='n' type='Text'/><ListEntry name='a' type='U8' listLengthField='n'/>"), "must be an integer"),
        (entries(&format!("<LengthEntry name='a' type='U8'>{square}</LengthEntry>")), "must be linear"),
        (entries("<ErrorControlEntry name='a' type='U8' errorControlType='MD5'/>"), "not a supported"),
        (entries("<Entry name='a' type='U8'><BooleanDataEncoding sizeInBits='1'/></Entry>"), "cannot encode an integer"),
        (entries("<Entry name='a' type='U8'><SplineCalibrator><SplinePoint raw='0' calibrated='0'/></SplineCalibrator></Entry>"), "needs 2 points"),
    ] {
        has(&package(&types, ""), Error, words);
    }
}

#[test]
fn what_edslib_accepts_is_only_a_warning() {
    for (types, words) in [
        (
            "<StringDataType name='T' length='1' shortDescripton='x'/>",
            "did you mean `shortDescription`?",
        ),
        ("<StringDataType name='T' Length='1'/>", "should be spelt `length`"),
        ("<StringDataType name='T@1' length='1'/>", "is not a letter and then"),
        ("<StringDataType name='T' length='1'>--></StringDataType>", "stray text"),
        ("<StringDataType name='T' length='1'><Note/></StringDataType>", "cannot hold `Note`"),
        (
            "<IntegerDataType name='T'><IntegerDataEncoding sizeInBits='8'/></IntegerDataType>",
            "so it is `unsigned`",
        ),
        (
            "<ContainerDataType name='T'><TrailerEntryList/></ContainerDataType>",
            "only an abstract container",
        ),
        (
            "<SubRangeDataType name='T' baseType='U8'><Range><MinMaxRange min='-1' rangeType='atLeast'/></Range></SubRangeDataType>",
            "cannot hold -1",
        ),
    ] {
        has(&package(types, ""), Warning, words);
    }
}

#[test]
fn all_problems_come_at_once_with_their_lines() {
    let xml = package(
        &entries(
            "\n<Entry name='a' type='X'/>\n<Entry name='b'/>\n<Entry name='a' type='U8' units='m'/>",
        ),
        "",
    );
    let found: Vec<_> =
        problems(load(&xml)).iter().map(|it| (it.at.to_string(), it.severity)).collect();
    let expected = [("10:17", Error), ("11:1", Error), ("12:1", Error), ("12:27", Warning)];
    assert_eq!(found, expected.map(|(place, severity)| (format!("sheet.xml:{place}"), severity)));
}

#[test]
fn names_resolve_across_packages_but_not_into_components() {
    let private = "<ComponentSet><Component name='C'><DataTypeSet><AliasDataType name='Own' type='U8'/></DataTypeSet></Component></ComponentSet>";
    let load = |name| {
        let user = format!(
            "<PackageFile><Package name='a/b'><DataTypeSet><AliasDataType name='T' type='{name}'/></DataTypeSet></Package></PackageFile>"
        );
        Loader::new().text("user.xml", user).text("p.xml", package("", private)).load()
    };
    let sheets = load("P/U16").unwrap();
    assert_eq!(sheets[sheets.find_type("a/b/T").unwrap()].base, sheets.find_type("U16").ok());
    fails(load("U16"), "did you mean `P/U16`?");
    fails(load("P/Own"), "private to a component");
}

const LINK: &str = "<Interface name='Link'><GenericTypeSet><GenericType name='G' baseType='U8'/></GenericTypeSet><CommandSet>\
    <Command name='send' mode='async'><Argument name='data' type='G' dataUnit='true'/></Command></CommandSet></Interface>";

fn using(interfaces: &str, port: &str) -> String {
    package(
        "<IntegerDataType name='Bare'/>",
        &format!(
            "<DeclaredInterfaceSet>{LINK}{interfaces}</DeclaredInterfaceSet>\
         <ComponentSet><Component name='C'><RequiredInterfaceSet>{port}</RequiredInterfaceSet></Component></ComponentSet>"
        ),
    )
}

fn mapping(map: &str) -> String {
    using(
        "",
        &format!(
            "<Interface name='link' type='Link'><GenericTypeMapSet>{map}</GenericTypeMapSet></Interface>"
        ),
    )
}

#[test]
fn wrong_interfaces_are_reported() {
    let base = "<BaseInterfaceSet><Interface type='Link'/></BaseInterfaceSet>";
    let both_ways =
        "<Command name='c' mode='async'><Argument name='a' type='U8' mode='inout'/></Command>";
    for (xml, words) in [
        (
            using(
                &format!(
                    "<Interface name='I'>{base}<CommandSet><Command name='send'/></CommandSet></Interface>"
                ),
                "",
            ),
            "the command `send` is declared twice",
        ),
        (
            using(
                &format!("<Interface name='I'><CommandSet>{both_ways}</CommandSet></Interface>"),
                "",
            ),
            "both in and out",
        ),
        (
            using("<Interface name='I' abstract='true'/>", "<Interface name='i' type='I'/>"),
            "is abstract",
        ),
        (using("<Interface name='I' level='top'/>", ""), "not a supported `level`"),
        (using("", "<Interface name='i' type='U8'/>"), "cannot stand for each other"),
        (
            using("", &"<Interface name='i' type='Link'/>".repeat(2)),
            "the interface `i` is declared twice",
        ),
        (mapping("<GenericTypeMap name='H' type='U8'/>"), "has no generic type `H`"),
    ] {
        has(&xml, Error, words);
    }
    has(&mapping("<GenericTypeMap name='G' type='U16'/>"), Warning, "does not descend from `P/U8`");
    let sheets = load(&mapping("<GenericTypeMap name='G' type='Bare'/>")).unwrap();
    assert!(
        sheets.check_data_units(Dialect::Standard).to_string().contains("`P/Bare` has no encoding")
    );
}

#[test]
fn generic_types_are_mapped_or_left_to_alternates() {
    let sheets = load(&mapping("<GenericTypeMap name='G' type='U8' fixedValue='5'/>")).unwrap();
    let ty = sheets.components().next().unwrap().1.ports[0].commands[0].arguments[0].field.ty;
    assert!(sheets.admits(ty, &5.into()) && !sheets.admits(ty, &6.into()));

    let alternate =
        |value| format!("<Alternate><GenericTypeMap name='G' fixedValue='{value}'/></Alternate>");
    let sheets =
        load(&mapping(&format!("<AlternateSet>{}{}</AlternateSet>", alternate(1), alternate(2))))
            .unwrap();
    let alternates = &sheets.components().next().unwrap().1.ports[0].alternates;
    assert!(alternates.iter().map(|set| sheets.initial(set[0].ty)).eq([1, 2].map(Value::from)));
}

#[test]
fn metadata_is_read_and_calculated() {
    let device = |values: &str| {
        format!(
            "<DataSheet><Device name='D'><Metadata><Category name='c'><MetadataValueSet>{values}</MetadataValueSet></Category></Metadata></Device></DataSheet>"
        )
    };
    let sheets = load(&device(
        "<DateValue name='made' value='2015-12-31'/><IntegerValue name='n' value='9'/>
         <FloatValue name='root'><MathOperation><VariableRef variableRef='n'/><Operator operator='sqrt'/></MathOperation></FloatValue>
         <IntegerValue name='big'><Conditional><Condition><Condition><FirstOperand variableRef='n'/>
           <ComparisonOperator>greaterThan</ComparisonOperator><Value value='5'/></Condition></Condition>
           <OnConditionTrue><Assignment><Value value='1'/></Assignment></OnConditionTrue></Conditional></IntegerValue>",
    )).unwrap();
    let values: Vec<_> =
        sheets.devices()[0].metadata[0].members.iter().map(|it| it.value.clone()).collect();
    assert_eq!(values, ["2015-12-31".into(), 9.into(), 3.0.into(), Value::Integer(1)]);
    has(&device("<DateValue name='made' value='2015-02-30'/>"), Error, "is not a date");
    has(&device("<FloatValue name='mass'/>"), Error, "needs a value or a calculation");
}

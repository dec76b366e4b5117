//! Short ways to write the XML of a sheet.

/// The types that every test's package has.
const TYPES: &str = r#"
  <IntegerDataType name="U8"><IntegerDataEncoding sizeInBits="8" encoding="unsigned"/>
    <Range><MinMaxRange min="0" max="255" rangeType="inclusiveMinInclusiveMax"/></Range></IntegerDataType>
  <IntegerDataType name="I64"><IntegerDataEncoding sizeInBits="64" encoding="twosComplement"/></IntegerDataType>
  <FloatDataType name="F32"><FloatDataEncoding encodingAndPrecision="IEEE754_2008_single" sizeInBits="32"/></FloatDataType>
  <FloatDataType name="F64"><FloatDataEncoding encodingAndPrecision="IEEE754_2008_double" sizeInBits="64"/></FloatDataType>
  <ArrayDataType name="Three" dataTypeRef="U8"><DimensionList><Dimension size="3"/></DimensionList></ArrayDataType>"#;

/// A sheet with the one package `t`.
pub fn package(types: &str, interfaces: &str, components: &str) -> String {
    let (interfaces, components) =
        (tag("DeclaredInterfaceSet", interfaces), tag("ComponentSet", components));
    format!(
        r#"<PackageFile xmlns="http://www.ccsds.org/schema/sois/seds"><Package name="t">
        <DataTypeSet>{TYPES}{types}</DataTypeSet>{interfaces}{components}</Package></PackageFile>"#
    )
}

/// An element, or nothing if it would be empty.
pub fn tag(name: &str, content: &str) -> String {
    if content.is_empty() { String::new() } else { format!("<{name}>{content}</{name}>") }
}

/// Elements from a list such as `a:U8 b:I64:mode='out'`.
pub fn typed(element: &str, list: &str) -> String {
    let one = |item: &str| {
        let parts: Vec<_> = item.split(':').collect();
        format!("<{element} name='{}' type='{}' {}/>", parts[0], parts[1], parts[2..].join(" "))
    };
    list.split_whitespace().map(one).collect()
}

pub fn interface(name: &str, parameters: &str, commands: &[String]) -> String {
    let members = tag("ParameterSet", &typed("Parameter", parameters))
        + &tag("CommandSet", &commands.concat());
    format!("<Interface name='{name}' level='access'>{members}</Interface>")
}

pub fn command(name: &str, mode: &str, arguments: &str) -> String {
    format!("<Command name='{name}' mode='{mode}'>{}</Command>", typed("Argument", arguments))
}

#[derive(Default)]
pub struct Component {
    /// As for [`typed`], or else XML.
    pub provides: &'static str,
    pub requires: &'static str,
    pub variables: &'static str,
    pub maps: &'static str,
    pub activities: Vec<String>,
    pub machines: Vec<String>,
}

impl Component {
    pub fn named(&self, name: &str) -> String {
        let ports =
            |list: &str| if list.contains('<') { list.into() } else { typed("Interface", list) };
        let implementation = [
            tag("VariableSet", &typed("Variable", self.variables)),
            self.maps.into(),
            tag("ActivitySet", &self.activities.concat()),
            tag("StateMachineSet", &self.machines.concat()),
        ];
        let parts = [
            tag("ProvidedInterfaceSet", &ports(self.provides)),
            tag("RequiredInterfaceSet", &ports(self.requires)),
            tag("Implementation", &implementation.concat()),
        ];
        format!("<Component name='{name}'>{}</Component>", parts.concat())
    }
}

pub fn activity(name: &str, body: &[String]) -> String {
    format!("<Activity name='{name}'><Body>{}</Body></Activity>", body.concat())
}

/// A machine that starts in the first of its plain `states`. `more` is transitions and other states.
pub fn machine(name: &str, states: &str, more: &[String]) -> String {
    let first = states.split(' ').next().unwrap();
    let states: String = states.split(' ').map(|it| format!("<State name='{it}'/>")).collect();
    format!(
        "<StateMachine name='{name}' defaultEntryState='{first}'>{states}{}</StateMachine>",
        more.concat()
    )
}

/// A transition such as `go: A>B`, with a trigger and perhaps a guard, and an activity or none.
pub fn transition(route: &str, trigger: &str, activity: &str) -> String {
    let (name, states) = route.split_once(": ").unwrap();
    let (from, to) = states.split_once('>').unwrap();
    let action =
        if activity.is_empty() { String::new() } else { format!("<Do activity='{activity}'/>") };
    format!(
        "<Transition name='{name}' fromState='{from}' toState='{to}'>{trigger}{action}</Transition>"
    )
}

/// `Port.command`, and then any attributes.
fn primitive(element: &str, target: &str, content: &str) -> String {
    let (port, rest) = target.split_once('.').unwrap();
    let (command, attributes) = rest.split_once(' ').unwrap_or((rest, ""));
    format!("<{element} interface='{port}' command='{command}' {attributes}>{content}</{element}>")
}

fn pairs(list: &str) -> impl Iterator<Item = (&str, &str)> {
    list.split_whitespace().map(|pair| pair.split_once('=').unwrap())
}

/// A trigger that stores arguments as in `argument=variable`.
pub fn on(target: &str, arguments: &str) -> String {
    let sink = |(name, to)| format!("<ArgumentValue name='{name}' outputVariableRef='{to}'/>");
    primitive("OnCommandPrimitive", target, &pairs(arguments).map(sink).collect::<String>())
}

pub fn send(target: &str, arguments: &str) -> String {
    let given =
        |(name, it)| format!("<ArgumentValue name='{name}'>{}</ArgumentValue>", operand(it));
    primitive("SendCommandPrimitive", target, &pairs(arguments).map(given).collect::<String>())
}

pub fn after(milliseconds: u64) -> String {
    format!("<OnTimer nanosecondsAfterEntry='{}'/>", milliseconds * 1_000_000)
}

/// A variable if it starts with a small letter, and otherwise a literal.
pub fn operand(text: &str) -> String {
    match text.starts_with(char::is_lowercase) {
        true => format!("<VariableRef variableRef='{text}'/>"),
        false => format!("<Value value='{text}'/>"),
    }
}

pub fn assign(to: &str, from: &str) -> String {
    format!("<Assignment outputVariableRef='{to}'>{}</Assignment>", operand(from))
}

/// Postfix terms, with `@` before each operator.
pub fn calculate(to: &str, terms: &str) -> String {
    let term = |it: &str| {
        it.strip_prefix('@')
            .map_or_else(|| operand(it), |it| format!("<Operator operator='{it}'/>"))
    };
    format!(
        "<MathOperation outputVariableRef='{to}'>{}</MathOperation>",
        terms.split(' ').map(term).collect::<String>()
    )
}

/// Appends a decimal digit to the variable `trail`, to show the order in which things happen.
pub fn mark(digit: &str) -> String {
    calculate("trail", &format!("trail 10 @multiply {digit} @add"))
}

/// A comparison such as `x lessThan 3`.
pub fn compare(text: &str) -> String {
    let [first, comparison, second] = text.split(' ').collect::<Vec<_>>()[..] else {
        panic!("{text}")
    };
    let second = operand(second).replace("<VariableRef", "<SecondOperand");
    format!(
        "<Condition><FirstOperand variableRef='{first}'/><ComparisonOperator>{comparison}</ComparisonOperator>{second}</Condition>"
    )
}

pub fn guard(comparison: &str) -> String {
    tag("Guard", &compare(comparison))
}

pub fn call(activity: &str) -> String {
    format!("<Call activity='{activity}'/>")
}

pub fn count(iterator: &str, [start, step, end]: [&str; 3], body: &str) -> String {
    let ends = [("StartAt", start), ("Step", step), ("EndAt", end)];
    let ends: String = ends
        .iter()
        .filter(|it| !it.1.is_empty())
        .map(|(name, it)| tag(name, &operand(it)))
        .collect();
    format!("<Iteration iteratorVariableRef='{iterator}'>{ends}<Do>{body}</Do></Iteration>")
}

/// A sheet whose component `Device` runs the activity `Main` as it starts.
pub fn program(types: &str, variables: &'static str, activities: Vec<String>) -> String {
    let machines = vec![
        "<StateMachine name='m' defaultEntryState='A'><State name='A'><OnEntry activity='Main'/></State></StateMachine>".into(),
    ];
    package(
        types,
        "",
        &Component { variables, activities, machines, ..Component::default() }.named("Device"),
    )
}

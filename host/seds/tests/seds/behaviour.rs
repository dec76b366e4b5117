//! The rules on implementations, activities and state machines (3.14 to 3.16, 4.3, 4.5, 4.6).

use wasmp_seds::Severity::{Error, Warning};
use wasmp_seds::model::{Action, Operand, Root, Step, Term};

use crate::rules::has;
use crate::support::{container, load, package};

/// A component that provides `up` and requires `down`, with the variables `n`, `text`, `pair` and
/// the constant `k`.
pub fn component(implementation: &str) -> String {
    let pair = container(
        "Pair",
        "",
        "<Entry name='items' type='U8'><ArrayDimensions><Dimension size='2'/></ArrayDimensions></Entry>",
    );
    package(&pair, &format!(
        "<DeclaredInterfaceSet><Interface name='I'><GenericTypeSet><GenericType name='G'/></GenericTypeSet>
           <ParameterSet><Parameter name='rate' type='U8'/><Parameter name='news' type='U8' mode='async' readOnly='true'/></ParameterSet>
           <CommandSet><Command name='go' mode='async'><Argument name='a' type='U8'/></Command><Command name='ask'/>
             <Command name='any' mode='async'><Argument name='a' type='G'/></Command></CommandSet></Interface></DeclaredInterfaceSet>
         <ComponentSet><Component name='C'>
           <ProvidedInterfaceSet><Interface name='up' type='I'/></ProvidedInterfaceSet>
           <RequiredInterfaceSet><Interface name='down' type='I'/></RequiredInterfaceSet>
           <Implementation><VariableSet><Variable name='n' type='U8'/><Variable name='text' type='Text'/>
             <Variable name='pair' type='Pair'/><Variable name='k' type='U8' readOnly='true' initialValue='3'/></VariableSet>
           {implementation}</Implementation></Component></ComponentSet>"
    ))
}

fn activity(body: &str) -> String {
    component(&format!(
        "<ActivitySet><Activity name='A'><Body>{body}</Body></Activity></ActivitySet>"
    ))
}

fn assign(to: &str, from: &str) -> String {
    activity(&format!("<Assignment outputVariableRef='{to}'>{from}</Assignment>"))
}

fn math(terms: &str) -> String {
    let term = |word: &str| match word.parse::<u8>() {
        Ok(_) => format!("<Value value='{word}'/>"),
        Err(_) => format!("<Operator operator='{word}'/>"),
    };
    activity(&format!(
        "<MathOperation outputVariableRef='n'>{}</MathOperation>",
        terms.split(' ').map(term).collect::<String>()
    ))
}

fn action(xml: &str) -> Action {
    load(xml).unwrap().components().next().unwrap().1.activities[0].body[0].action.clone()
}

#[test]
fn wrong_statements_are_errors() {
    let one = "<Value value='1'/>";
    for (xml, words) in [
        (assign("m", one), "no variable or argument `m`"),
        (assign("k", one), "`k` is read-only"),
        (assign("n", ""), "needs either a `Value` or a `VariableRef`"),
        (assign("n", "<Value value='300'/>"), "not a valid value"),
        (assign("n", "<VariableRef variableRef='text'/>"), "`P/Text` does not match `P/U8`"),
        (assign("pair.items[2]", one), "not an index from 0 to 1"),
        (assign("pair.items[text]", one), "is not an integer"),
        (assign("n.items", one), "an integer has no entry"),
        (math("1 add"), "`add` has too few operands"),
        (math("1 2"), "leaves 2 values"),
        (activity("<Call activity='B'/>"), "no activity `B`"),
        (
            activity(
                "<Iteration iteratorVariableRef='n'><OverArray>text</OverArray><Do/></Iteration>",
            ),
            "a string has no elements",
        ),
        (
            activity("<Calibration inputVariableRef='k' outputVariableRef='n'/>"),
            "needs a calibrator",
        ),
    ] {
        has(&xml, Error, words);
    }
}

#[test]
fn places_resolve_to_indices() {
    let Action::Assign { to, .. } = action(&assign("pair.items[k]", "<Value value='1'/>")) else {
        panic!()
    };
    assert_eq!(to.root, Root::Variable(2));
    assert!(
        matches!(&to.steps[..], [Step::Part(0), Step::Index(index)] if index.root == Root::Variable(3))
    );
}

#[test]
fn the_habits_of_demo_sat_2_are_understood_with_a_warning() {
    let prefix = math("subtract divide 8 2 abs 1");
    has(&prefix, Warning, "prefix order");
    assert_eq!(action(&prefix), action(&math("8 2 divide 1 abs subtract")));
    assert!(
        matches!(action(&prefix), Action::Calculate { terms, .. } if terms[0] == Term::Operand(Operand::Literal(8.into())))
    );
    let named = assign("n", "<Value value='k'/>");
    has(&named, Warning, "is a variable, not a literal");
    assert_eq!(action(&named), action(&assign("n", "<VariableRef variableRef='k'/>")));
    has(&assign("Pair.Items[0]", "<Value value='1'/>"), Warning, "did you mean `pair`?");
}

#[test]
fn primitives_follow_the_modes_of_their_interface() {
    let value = |name| format!("<ArgumentValue {name}><Value value='1'/></ArgumentValue>");
    let command = |rest: &str, inside: &str| {
        activity(&format!(
            "<SendCommandPrimitive interface='down' {rest}>{inside}</SendCommandPrimitive>"
        ))
    };
    let parameter = |rest: &str, inside: &str| {
        activity(&format!("<SendParameterPrimitive {rest}>{inside}</SendParameterPrimitive>"))
    };
    has(&command("command='go'", ""), Error, "the argument `a` needs a value");
    has(&command("command='stop'", ""), Error, "`down` has no command `stop`");
    has(&command("command='any'", &value("name='a'")), Error, "does not map the generic type `G`");
    has(&command("command='ask'", ""), Warning, "needs a `transaction`");
    has(&command("command='ask' transaction='t'", ""), Warning, "is never received");
    has(
        &parameter("interface='down' parameter='news' operation='get'", ""),
        Error,
        "only the indication of a `get`",
    );
    has(
        &parameter("interface='up' parameter='news' operation='get'", ""),
        Error,
        "value, which is missing",
    );
    assert!(
        load(&parameter("interface='up' parameter='news' operation='get'", &value("")))
            .unwrap()
            .warnings()
            .is_empty()
    );
}

#[test]
fn parameter_maps_follow_table_3_6() {
    let map = |interface, variable| {
        format!("<ParameterMap interface='{interface}' parameter='rate' variableRef='{variable}'/>")
    };
    let maps = |maps: String| component(&format!("<ParameterMapSet>{maps}</ParameterMapSet>"));
    has(&maps(map("up", "k")), Warning, "table 3-6 has no such mapping");
    has(&maps(map("up", "text")), Error, "does not match");
    has(&maps(map("up", "n").repeat(2)), Error, "is mapped twice");
    let computed = |parameter, body| {
        component(&format!(
            "<ParameterActivityMapSet><ParameterActivityMap><Provided name='p' interface='up' parameter='news'/>\
         <Required name='r' interface='down' parameter='{parameter}'/>{body}</ParameterActivityMap></ParameterActivityMapSet>"
        ))
    };
    has(&computed("rate", "<GetActivity/>"), Error, "the same `mode`");
    has(&computed("news", "<SetActivityOnly/>"), Error, "there can be no `SetActivity`");
}

#[test]
fn wrong_state_machines_are_errors() {
    let machine = |attributes, rest: &str| {
        component(&format!(
            "<StateMachineSet><StateMachine name='M' {attributes}><EntryState name='In'/><State name='On'/><ExitState name='Out'/>{rest}</StateMachine></StateMachineSet>"
        ))
    };
    let timer = |name, from, to| {
        format!(
            "<Transition name='{name}' fromState='{from}' toState='{to}'><OnTimer nanosecondsAfterEntry='5'/></Transition>"
        )
    };
    for (xml, words) in [
        (machine("defaultEntryState='On'", ""), "there can be no default"),
        (machine("", "<EntryState name='Other'/>"), "only one `EntryState`"),
        (machine("", "<State name='On'/>"), "the state `On` is declared twice"),
        (machine("", &timer("t", "Out", "On")), "cannot start from an exit state"),
        (machine("", &timer("t", "On", "In")), "cannot end at an entry state"),
        (machine("", &timer("t", "On", "Nowhere")), "no state `Nowhere`"),
        (
            machine("", &(timer("t", "In", "On") + &timer("u", "In", "Out"))),
            "`t` triggers whenever",
        ),
        (
            machine("", "<Transition name='t' fromState='In' toState='On'/>"),
            "a transition needs one",
        ),
    ] {
        has(&xml, Error, words);
    }
}

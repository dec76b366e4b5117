//! The statements of 3.15.

use crate::rig::Rig;
use crate::sheet::*;

const TYPES: &str = "
  <ContainerDataType name='Bag'><EntryList>
    <Entry name='count' type='U8'/><ListEntry name='items' type='U8' listLengthField='count'/>
  </EntryList></ContainerDataType>
  <SubRangeDataType name='Digit' baseType='U8'>
    <Range><MinMaxRange min='0' max='9' rangeType='inclusiveMinInclusiveMax'/></Range>
  </SubRangeDataType>";

fn run(main: &[String], others: &str) -> Rig {
    let variables = "trail:I64 i:I64 x:F64 tenth:F32:initialValue='0.1' n:U8:initialValue='2' a:Three b:Three bag:Bag";
    Rig::alone(&program(TYPES, variables, vec![activity("Main", main), others.into()]))
}

fn branch(condition: &str) -> String {
    let branches = tag("OnConditionTrue", &mark("1")) + &tag("OnConditionFalse", &mark("2"));
    tag("Conditional", &(tag("Condition", condition) + &branches))
}

fn over(array: &str) -> String {
    format!(
        "<Iteration iteratorVariableRef='n'><OverArray variableRef='{array}'/><Do>{}</Do></Iteration>",
        mark("n")
    )
}

#[test]
fn an_assignment_copies_literals_elements_and_whole_arrays() {
    let rig =
        run(&[assign("a[0]", "7"), assign("a[n]", "n"), assign("b", "a"), assign("a[0]", "1")], "");
    assert_eq!([rig.show("a"), rig.show("b")], ["[1, 0, 2]", "[7, 0, 2]"]);
}

#[test]
fn an_index_out_of_bounds_ends_the_activity_and_names_the_statement() {
    let rig = run(&[mark("1"), assign("i", "3"), assign("a[i]", "1"), mark("2")], "");
    rig.assert_off_nominal("there is nothing at `a[i]`");
    assert!(rig.show("off_nominal_reason").starts_with("sheet.xml:"));
    assert_eq!(rig.show("trail"), "1");
}

#[test]
fn a_calibration_applies_its_polynomial_or_spline() {
    let calibrate = |raw, calibrator: &str| {
        run(
            &[format!(
                "<Calibration outputVariableRef='x'>{}{calibrator}</Calibration>",
                operand(raw)
            )],
            "",
        )
    };
    let polynomial = tag(
        "PolynomialCalibrator",
        "<Term coefficient='1.5' exponent='0'/><Term coefficient='3' exponent='2'/>",
    );
    assert_eq!(calibrate("n", &polynomial).show("x"), "13.5");
    let spline = tag(
        "SplineCalibrator",
        "<SplinePoint raw='0' calibrated='10'/><SplinePoint raw='8' calibrated='12'/>",
    );
    assert_eq!(calibrate("n", &spline).show("x"), "10.5");
    calibrate("9", &spline).assert_off_nominal("9 is outside the calibration");
}

#[test]
fn each_comparison_takes_its_branch() {
    for (comparison, trail) in [
        ("equals", "212"),
        ("notEquals", "121"),
        ("lessThan", "221"),
        ("lessThanEquals", "211"),
        ("greaterThan", "122"),
        ("greaterThanEquals", "112"),
    ] {
        let rig =
            run(&[1, 2, 3].map(|other| branch(&compare(&format!("n {comparison} {other}")))), "");
        assert_eq!(rig.show("trail"), trail, "{comparison}");
    }
}

#[test]
fn a_single_equals_the_literal_that_it_was_given() {
    assert_eq!(run(&[branch(&compare("tenth equals 0.1"))], "").show("trail"), "1");
}

#[test]
fn conditions_combine_and_stop_at_the_first_that_decides() {
    let [yes, no, broken] = ["n equals 2", "n equals i", "a[trail] equals 0"].map(compare);
    let [all, any] = ["ANDedConditions", "ORedConditions"];
    let cases = [
        (all, &yes, &yes),
        (all, &yes, &no),
        (any, &no, &yes),
        (any, &no, &no),
        (all, &no, &broken),
        (any, &yes, &broken),
    ];
    let rig = run(&cases.map(|(kind, a, b)| branch(&tag(kind, &format!("{a}{b}")))), "");
    assert_eq!(rig.show("trail"), "121221");
    rig.assert_nominal();
}

#[test]
fn a_type_condition_holds_of_a_value_in_the_range() {
    let is_digit = branch(
        "<TypeCondition><FirstOperand variableRef='n'/><TypeOperand>Digit</TypeOperand></TypeCondition>",
    );
    assert_eq!(run(&[is_digit.clone(), assign("n", "10"), is_digit], "").show("trail"), "12");
}

#[test]
fn an_iteration_includes_its_end_and_counts_either_way() {
    let trail = |ends| run(&[count("i", ends, &mark("i"))], "").show("trail");
    assert_eq!(
        [["1", "", "4"], ["9", "-3", "3"], ["1", "n", "6"], ["5", "", "4"]].map(trail),
        ["1234", "963", "135", "0"]
    );
    assert_eq!(run(&[count("x", ["0", "0.25", "1"], &mark("1"))], "").show("trail"), "11111");
    run(&[count("i", ["1", "trail", "2"], &mark("1"))], "")
        .assert_off_nominal("a step of 0 never reaches the end");
}

#[test]
fn an_iteration_visits_each_element_of_an_array_or_a_list() {
    let fill = [
        assign("a[0]", "4"),
        assign("a[2]", "6"),
        assign("bag.count", "2"),
        assign("bag.items[1]", "8"),
    ];
    assert_eq!(run(&[fill.concat(), over("a"), over("bag.items")], "").show("trail"), "40608");
}

#[test]
fn an_activity_has_its_own_arguments_and_may_recurse() {
    let down = |from| {
        format!(
            "<Call activity='Down'><ArgumentValue name='n'>{}</ArgumentValue></Call>",
            operand(from)
        )
    };
    let again = tag("Condition", &compare("n greaterThan 0")) + &tag("OnConditionTrue", &down("n"));
    let body = [mark("n"), calculate("n", "n 1 @subtract"), tag("Conditional", &again), mark("n")]
        .concat();
    let rig = run(
        &[down("3")],
        &format!(
            "<Activity name='Down'><Argument name='n' type='U8'/><Body>{body}</Body></Activity>"
        ),
    );
    assert_eq!([rig.show("trail"), rig.show("n")], ["321012", "2"]);
}

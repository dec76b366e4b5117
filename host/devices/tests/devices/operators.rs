//! Table 3-8. The expected values are closed forms.

use std::f64::consts::{E, FRAC_PI_3, FRAC_PI_4, FRAC_PI_6, LN_2, SQRT_2};

use crate::rig::Rig;
use crate::sheet::{activity, calculate, program};

fn run(to: &str, terms: &str) -> Rig {
    Rig::alone(&program(
        "",
        "real:F64 single:F32 whole:I64 small:U8",
        vec![activity("Main", &[calculate(to, terms)])],
    ))
}

fn real(terms: &str) -> f64 {
    let rig = run("real", terms);
    rig.assert_nominal();
    rig.get(rig.field("/Device.real").unwrap()).unwrap().to().unwrap()
}

fn whole(terms: &str) -> String {
    let rig = run("whole", terms);
    rig.assert_nominal();
    rig.show("whole")
}

macro_rules! operators {
    ($($name:ident: $([$($operand:expr),+] => $expected:expr),+;)+) => {$(
        #[test]
        fn $name() {$(
            let operands = [$(format!("{:?}", $operand as f64)),+].join(" ");
            let (found, expected) = (real(&format!("{operands} @{}", stringify!($name))), $expected as f64);
            assert!((found - expected).abs() <= 4.0 * f64::EPSILON * expected.abs(), "{operands}: {found}");
        )+}
    )+};
}

operators! {
    add: [1.5, 2.25] => 3.75;
    subtract: [1.5, 2.25] => -0.75;
    multiply: [1.5, -3] => -4.5;
    divide: [7, 2] => 3.5;
    modulus: [7.5, 2] => 1.5, [-7.5, 2] => -1.5;
    pow: [2, 10] => 1024, [9, -0.5] => 1.0 / 3.0;
    ln: [2] => LN_2;
    log: [1000] => 3;
    exp: [1] => E;
    inverse: [8] => 0.125;
    tan: [FRAC_PI_4] => 1;
    cos: [FRAC_PI_3] => 0.5;
    sin: [FRAC_PI_6] => 0.5;
    atan: [1] => FRAC_PI_4;
    atan2: [1, -1] => 3.0 * FRAC_PI_4;
    acos: [0.5] => FRAC_PI_3;
    asin: [0.5] => FRAC_PI_6;
    tanh: [LN_2] => 0.6;
    cosh: [LN_2] => 1.25;
    sinh: [LN_2] => 0.75;
    atanh: [0.6] => LN_2;
    acosh: [1.25] => LN_2;
    asinh: [0.75] => LN_2;
    abs: [-2.5] => 2.5, [2.5] => 2.5;
    ceil: [2.1] => 3, [-2.9] => -2;
    floor: [2.9] => 2, [-2.1] => -3;
    round: [2.4] => 2, [2.5] => 3, [-2.5] => -2, [-2.6] => -3;
    min: [2, -3] => -3, [-3, 2] => -3;
    max: [2, -3] => 2, [-3, 2] => 2;
    sqrt: [2] => SQRT_2;
}

#[test]
fn swap() {
    assert_eq!(real("1 8 @swap @divide"), 8.0);
    assert_eq!(whole("1 8 @swap @subtract"), "7");
}

#[test]
fn integers_are_exact_beyond_the_precision_of_a_float() {
    assert_eq!(whole("9007199254740992 1 @add"), "9007199254740993");
    assert_eq!(whole("3 39 @pow"), "4052555153018976267");
    assert_eq!(whole("-4 @abs 9 @min 2 @max 3 @multiply"), "12");
}

#[test]
fn integers_divide_toward_zero() {
    let found =
        ["7 2 @divide 2 @multiply", "-7 2 @divide", "-7 2 @modulus", "2 -1 @pow", "-1 -3 @pow"]
            .map(whole);
    assert_eq!(found, ["6", "-3", "-1", "0", "-1"]);
}

#[test]
fn a_float_or_a_rounding_operator_makes_the_whole_calculation_real() {
    assert_eq!(real("7 2 @divide"), 3.5);
    assert_eq!(
        ["7 2.0 @divide 2 @multiply", "7 2 @divide @ceil", "-7.9 1 @multiply"].map(whole),
        ["7", "4", "-7"]
    );
}

#[test]
fn a_single_has_only_its_own_precision() {
    let rig = run("single", "16777216 1 @add");
    assert_eq!(
        rig.get(rig.field("/Device.single").unwrap()).unwrap().to::<f32>().unwrap(),
        16_777_216.0
    );
}

#[test]
fn every_nan_has_the_same_bits() {
    assert_eq!(
        ["-1 @sqrt", "0 0 @divide", "2 @acos"].map(|it| real(it).to_bits()),
        [0x7ff8 << 48; 3]
    );
}

#[test]
fn a_result_that_the_variable_cannot_hold_is_off_nominal() {
    run("whole", "1 0 @divide").assert_off_nominal("`divide` divides by zero or overflows");
    run("whole", "2 200 @pow").assert_off_nominal("`pow` divides by zero or overflows");
    run("whole", "-1 @sqrt").assert_off_nominal("NaN is not a valid `t/I64`");
    run("small", "255 1 @add").assert_off_nominal("`small`: 256 is not a valid `t/U8` (0 to 255)");
}

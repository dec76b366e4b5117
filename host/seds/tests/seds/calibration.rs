//! Calibrators, and the limits on calibrated values (3.11, 3.15).

use serde_json::json;
use wasmp_seds::json::Json;

use crate::support::{Wire, container, fails};

fn spline(attributes: &str, points: &[(i32, i32, u8)]) -> String {
    let point = |(raw, calibrated, order): &(i32, i32, u8)| {
        format!("<SplinePoint raw='{raw}' calibrated='{calibrated}' order='{order}'/>")
    };
    format!(
        "<SplineCalibrator {attributes}>{}</SplineCalibrator>",
        points.iter().map(point).collect::<String>()
    )
}

fn calibrated(rest: &str) -> Wire {
    Wire::new(&container("T", "", &format!("<Entry name='a' type='U8'>{rest}</Entry>")))
}

/// Checks that each raw value gives its calibrated one, and back.
#[track_caller]
fn check(wire: &Wire, pairs: &[(u8, f64)]) {
    let json = Json::new(&wire.sheets).calibrated(true);
    for &(raw, value) in pairs {
        let raw = wire.codec.decode(&[raw]).unwrap();
        assert_eq!(json.write(wire.ty, &raw), json!({"a": value}));
        assert_eq!(json.read(wire.ty, &json!({"a": value})).unwrap(), raw);
    }
}

#[test]
fn a_polynomial_is_applied_and_reversed() {
    let wire = calibrated(
        "<PolynomialCalibrator><Term coefficient='-40' exponent='0'/><Term coefficient='0.5' exponent='2'/></PolynomialCalibrator>",
    );
    check(&wire, &[(0, -40.0), (3, -35.5), (255, 32_472.5)]);
    fails(
        Json::new(&wire.sheets).calibrated(true).read(wire.ty, &json!({"a": -41})),
        "no raw value",
    );
    wire.is(json!({"a": 3}), "03");
}

#[test]
fn a_spline_interpolates_and_extrapolates_only_if_asked() {
    let points = [(10, 0, 1), (20, 100, 1), (40, 150, 1)];
    check(
        &calibrated(&spline("extrapolate='true'", &points)),
        &[(5, -50.0), (15, 50.0), (30, 125.0), (50, 175.0)],
    );
    let wire = calibrated(&spline("", &points));
    check(&wire, &[(10, 0.0), (40, 150.0)]);
    let outside = wire.codec.decode(&[41]).unwrap();
    assert_eq!(
        Json::new(&wire.sheets).calibrated(true).write(wire.ty, &outside),
        json!({"a": "NaN"})
    );
}

#[test]
fn splines_of_higher_order_are_parabolas_and_cubics() {
    check(
        &calibrated(&spline("", &[(0, 0, 2), (2, 4, 2), (6, 36, 1), (8, 40, 1)])),
        &[(1, 1.0), (5, 25.0), (7, 38.0)],
    );
    check(
        &calibrated(&spline("", &[(0, 0, 3), (2, 8, 3), (4, 64, 3), (6, 216, 3)])),
        &[(1, 1.0), (5, 125.0)],
    );
}

/// MIL-STD-1553 counts its words so: 0 stands for the most.
#[test]
fn a_length_may_be_a_spline_that_turns_back() {
    let length = format!(
        "<LengthEntry name='length' type='U8'>{}</LengthEntry>",
        spline("", &[(0, 5, 1), (1, 2, 1), (3, 4, 1)])
    );
    let wire = Wire::new(
        &("<BinaryDataType name='Data' sizeInBits='32'/>".to_owned()
            + &container("T", "", &(length + "<Entry name='data' type='Data'/>"))),
    );
    wire.is(json!({"length": 0, "data": "01020304"}), "0001020304");
    wire.is(json!({"length": 2, "data": "0102"}), "020102");
    fails(
        wire.encode(json!({"data": ""})),
        "`length` at bit 0: none of its values stands for 1 bytes",
    );
}

#[test]
fn nominal_and_safe_limits_are_reported_and_not_enforced() {
    let wire = calibrated(
        "<PolynomialCalibrator><Term coefficient='0.5' exponent='1'/></PolynomialCalibrator>
         <NominalRangeSet><MinMaxRange max='10' rangeType='atMost'/></NominalRangeSet>
         <SafeRangeSet><MinMaxRange max='20' rangeType='lessThan'/></SafeRangeSet>",
    );
    let excursion =
        |raw| wire.codec.locate(&wire.codec.decode(&[raw]).unwrap())[0].excursion(&wire.sheets);
    assert_eq!(excursion(20), None);
    assert_eq!(excursion(21).unwrap(), "10.5 is outside its nominal range, at most 10");
    assert_eq!(excursion(40).unwrap(), "20.0 is outside its safe range, below 20");
}

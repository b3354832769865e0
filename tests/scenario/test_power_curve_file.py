"""A power curve from a file is the same as one typed into the scenario."""

import pytest

from mcmcs import InputError, load


def curve(tmp_path, text, **more):
    (tmp_path / "curve.csv").write_text(text, encoding="utf-8")
    overrides = {"turbine.power_curve": tmp_path / "curve.csv"}
    overrides |= {f"turbine.power_curve.{key}": value for key, value in more.items()}
    return load("north-sea", overrides=overrides).turbine.power_curve


@pytest.mark.parametrize(
    "text",
    [
        "windspeed_ms,power_kw\n3,0\n10.5,1500\n25,9000\n",
        "Wind Speed,Power (k W)\n3,0\n10.5,1500\n25,9000\n",
        "Wind Speed [m/s],Power Coefficient,Power [MW],Cp\n25,.1,9,.1\n3,0,0,0\n10.5,.4,1.5,.4\n",
        "Leistungskurve\n\nWind;Leistung\nkm/h;W\n10,8;0\n37,8;1500000\n90;9000000\n",
    ],
)
def test_units_order_and_other_columns_make_no_difference(tmp_path, text):
    found = curve(tmp_path, text)
    assert found.wind_m_per_s == pytest.approx([3, 10.5, 25])
    assert (found.power_kw, found.file) == (pytest.approx([0, 1500, 9000]), None)


def test_one_of_several_curves_must_be_chosen(tmp_path):
    text = "wind,power 1.1,power 1.225\n3,0,0\n12,800,900\n"
    with pytest.raises(InputError, match=r"several columns.*power_curve\.power_column"):
        curve(tmp_path, text)
    assert curve(tmp_path, text, power_column="power 1.225").power_kw == [0, 900]


@pytest.mark.parametrize(
    ("rows", "message"),
    [("12,", "row 4 lacks"), ("12,-1", "row 4 has a value below"), ("9,0", "row 4 repeats")],
)
def test_a_broken_point_is_refused_by_its_row(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        curve(tmp_path, f"wind,power\n3,0\n9,500\n{rows}\n")

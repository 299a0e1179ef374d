import pytest

from riverstow.book import read_gauges
from tests.shared.loadlists.files import lines, xlsx


@pytest.mark.parametrize(
    "content",
    [
        lines("gauge,reading_m", "Kaub,2.15", "Ruhrort,-0.12"),
        lines(
            "Wasserstände 1. März",
            "Pegel;Rhein-km;Wasserstand [cm];Vorhersage",
            "Kaub;546,2;215;220",
            "Ruhrort;780,8;-12;0",
        ),
        lines("Station,Date,Level,Unit", "Kaub,2027-03-01,215,cm", "Ruhrort,2027-03-01,-0.12,m"),
        lines("Waterstanden in cm", "Meetpunt,Waterstand", "Kaub,215", "Ruhrort,-12"),
        lines("站名,水位(米)", "Kaub,2.15", "Ruhrort,-0.12"),
        lines("Gauge,Reading (m)", "Kaub,2.15E+00", "Ruhrort,-1.2E-01", "Total,2.03"),
        lines("Kaub,215 cm", "Ruhrort,-12 cm"),
        lines("Mätare;Nivå", "Kaub;2,15", "Ruhrort;-0,12"),
        lines("Gauge,Kaub,Ruhrort", "Reading (cm),215,-12"),
        lines("Kaub,Ruhrort", "2.15,-0.12"),
        lines("Date,Kaub,Ruhrort", "2027-03-01,2.15,-0.12"),
        xlsx(
            {
                "Notes": [["See next"]],
                "Levels": [["Gauge", "Level"], ["", "cm"], ["Kaub", 215], ["Ruhrort", -12]],
            }
        ),
    ],
)
def test_readings_are_in_metres_however_the_table_has_them(files, content):
    assert read_gauges(files.write(content), warn=pytest.fail) == {"Kaub": 2.15, "Ruhrort": -0.12}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lines("Gauge,Reading", "Kaub,215"), "metres or in centimetres"),
        (lines("Gauge,Reading", "Kaub,19"), "metres or in centimetres"),
        (lines("Gauge,Reading (m)", "Kaub,215"), "look like centimetres"),
        (lines("Gauge,Reading (cm)", "Kaub,2.15"), "look like metres"),
        (
            lines("Gauge,Reading (cm)", "Kaub,215", "KAUB,220"),
            'cell B3, "220" under "Reading (cm)", is a second',
        ),
        (lines("Gauge,Reading (cm)", "Kaub,215", "Mainz,2l5"), "cell B3"),
        (lines("Gauge,Monday,Tuesday", "Kaub,2.15,2.20"), '"Monday" or "Tuesday"'),
        ("", "no table of gauges"),
    ],
)
def test_a_reading_in_doubt_is_refused(files, content, words):
    assert words in files.refusal(read_gauges, files.write(content))[0]


def test_a_gauge_without_a_reading_is_left_out_aloud(files):
    warnings = []
    path = files.write(lines("Gauge,Reading (cm)", "Kaub,215", "Mainz,-"))
    assert read_gauges(path, warn=warnings.append) == {"Kaub": 2.15}
    assert ["row 3" in warning for warning in warnings] == [True]

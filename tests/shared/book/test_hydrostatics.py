import pytest

from riverstow import InputError, Voyage, read_vessel, read_voyage
from riverstow.documents.folders import voyage_files
from riverstow.validation import validated
from tests.shared.loadlists.files import PORTS, VESSEL, lines, xlsx

HEADER = ["displacement_t", "draught_m", "km_m", "lcb_m", "lcf_m", "mct_tm_per_cm"]
FIGURES = [[500, 0.625, 12.5, -0.4, -1.25, 40], [2500, 2.311, 5.889, -0.9, -2, 61.5]]
CSV = lines(*(",".join(map(str, cells)) for cells in (HEADER, *FIGURES)))


def vessel(table):
    stability = {
        "lightship_t": 600,
        "lightship_kg_m": 2,
        "floor_height_m": 0.5,
        "permissible_kg": [[500, 5], [2500, 4]],
    }
    hull = {
        "length_m": 80,
        "row_pitch_m": 2.5,
        "lightship_lcg_m": -1,
        "bay_centres_m": [7, -7],
        "hydrostatics": table,
    }
    return VESSEL | {"stability": stability, "hull": hull}


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        xlsx({"Notes": [["Illustrative"]], "Table": [["Hydrostatics"], [], HEADER, *FIGURES]}),
        lines(
            "Tiefgang;Verdrängung;TPC;KMt;LCB;LCF;MCT",
            "(cm);(t);t/cm;m;m;m;tm/cm",
            "62,5;500;8;12,5;-0,4;-1,25;40",
            "231,1;2.500;9;5,889;-0,9;-2;61,5",
        ).encode("cp1252"),
    ],
    ids=["csv", "xlsx", "continental"],
)
def test_a_table_is_found_from_the_file_that_names_it(files, content):
    files.write(content, "ships/table")
    expected = read_vessel(
        files.json(vessel([dict(zip(HEADER, row, strict=True)) for row in FIGURES]), "own.json")
    )
    files.json(vessel("table"), "ships/ship.json")
    assert read_voyage(files.voyage(vessel="ships/ship.json")).vessel == expected
    assert read_voyage(files.voyage(vessel=vessel("ships/table"))).vessel == expected


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("2500", "400", 'cell B2, "0.625" under "draught_m", does not rise'),
        ("5.889", "5..889", 'row 3: cell C3, "5..889" under "km_m"'),
        ("61.5", "#REF!", "spreadsheet error"),
        ("lcb_m", "LCB from AP", "does not measure from midships"),
        (CSV, CSV.replace("\n", ",1\n").replace("cm,1", "cm,Draft"), "two columns give draught_m"),
        (CSV, "", "no column"),
    ],
)
def test_a_bad_table_is_refused_by_file_and_row(files, old, new, words):
    files.write(CSV.replace(old, new), "table.csv")
    [problem] = files.refusal(read_vessel, files.json(vessel("table.csv"), "ship.json"))
    assert problem.startswith("ship.json: hull.hydrostatics: table.csv: ") and words in problem


def test_a_voyage_that_comes_as_data_opens_no_path(files):
    with pytest.raises(InputError, match="should be a list"):
        validated(Voyage, {"vessel": vessel(str(files.write(CSV))), "ports": PORTS, "cargo": []})


def test_a_folder_does_not_take_the_table_for_a_load_list(files):
    files.write(CSV, "table.csv")
    voyage = files.voyage(vessel=vessel("table.csv"))
    assert voyage_files([files.folder], with_lists=True, in_use=[]) == ([voyage], [])

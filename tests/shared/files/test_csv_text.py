import csv
import io
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from riverstow.files.csv_text import csv_bytes


def read_back(content, delimiter=","):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter=delimiter))


def test_chinese_is_utf8_with_the_mark_that_excel_needs():
    assert csv_bytes([["港口"], ["重庆"]]) == b"\xef\xbb\xbf" + "港口\r\n重庆\r\n".encode()


def test_numbers_stay_plain_numbers():
    row = [-5, -0.25, 1e-06, 2000.0, Fraction(1, 4), float("nan"), None, True, False]
    assert read_back(csv_bytes([row])) == [["-5", "-0.25", "0.000001", "2000", "0.25", "", "", "yes", "no"]]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "  =1", "\t1", "\r1", "＝1"])
def test_text_that_would_run_as_a_formula_is_led_by_an_apostrophe(text):
    assert read_back(csv_bytes([[text]])) == [["'" + text]]


def test_no_formula_appears_where_excel_splits_at_semicolons():
    assert read_back(csv_bytes([["a", "b;=1+1"]]), delimiter=";") == [["a,b", "'=1+1"]]


def test_an_undecodable_file_name_does_not_stop_the_file():
    assert read_back(csv_bytes([["v\udcff.json"]])) == [["v?.json"]]


@settings(derandomize=True, deadline=None)
@given(st.lists(st.text(alphabet='ab 重,;"\n\r\t=+-@'), min_size=2, max_size=4))
def test_text_reads_back_with_nothing_but_apostrophes_added(row):
    (cells,) = read_back(csv_bytes([row]))
    assert [cell.replace("'", "") for cell in cells] == row
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)

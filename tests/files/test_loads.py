"""Every row of every sheet of a load table is used, or is accounted for."""

import pickle
import zipfile

import openpyxl
import pytest

from jointcalc import InputError
from jointcalc.files import example_case, read_loads
from jointcalc.files.tables import Column, read_table

SEAT = example_case("pull_through/chen-test-6")
TABLE = [["case", "force"], ["gust", 2400]]


@pytest.fixture
def book(tmp_path):
    """Writes a workbook, with some of its XML replaced as other programs would have written it."""

    def book(tabs, hidden=(), xml=()):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for title, rows in tabs.items():
            sheet = workbook.create_sheet(title)
            sheet.sheet_state = "hidden" if title in hidden else "visible"
            for row in rows:
                sheet.append(row)
        workbook.save(tmp_path / "draft.xlsx")
        with zipfile.ZipFile(tmp_path / "draft.xlsx") as old, zipfile.ZipFile(tmp_path / "a.xlsx", "w") as new:
            for part in old.namelist():
                text = old.read(part).decode().replace("<v></v>", "<v/>").replace(" />", "/>")
                for pair in xml:
                    text = text.replace(*pair)
                new.writestr(part, text)
        return tmp_path / "a.xlsx"

    return book


@pytest.fixture
def text(tmp_path):
    def text(content, name="a.csv"):
        (tmp_path / name).write_text(content, encoding="utf-8")
        return tmp_path / name

    return text


def codes(loads):
    return [notice.code for notice in loads.source.warnings if notice.unsafe]


def test_the_source_lists_all_that_was_left_out(book):
    rows = [["Issue B"], ["LC", "force", "note"], [101, 1], ["# ground"], ["LC", "force", "note"], [102, 2, "new"]]
    path = book({"cover": [["Name", "Wing"], ["By", "A"], ["Issue", 3]], "limit": rows, "blank": []})
    loads = pickle.loads(pickle.dumps(read_loads(path, SEAT)))
    assert (loads.names, codes(loads)) == (("101", "102"), [])
    assert str(loads.source) == (
        f"Read 2 load cases from {path}, sheet 'limit'. Left out: row 1, above the header: 'Issue B'; "
        "row 4, a comment: '# ground'; row 5, the header again: 'LC, force, note'; the column 'note'; "
        "the sheet 'cover'."
    )


def test_a_whole_number_is_a_name_without_decimals(book):
    path = book({"a": [["Subcase", "force"], [101, 5]]}, xml=[("<v>101</v>", "<v>101.0</v>")])
    assert read_loads(path, SEAT).names == ("101",)


def test_a_hidden_sheet_is_read_only_by_name(book):
    path = book({"new": [["case", "pull"], ["gust", 9000]], "old": TABLE}, hidden=["old"])
    with pytest.raises(InputError, match=r"sheet 'new', row 1: .* it has 'case', 'pull'. The hidden sheet 'old'"):
        read_loads(path, SEAT)
    assert read_loads(path, SEAT, sheet="old").columns["force"] == [2400]
    loads = read_loads(book({"new": [TABLE[0], ["gust", 9000]], "old": TABLE}, hidden=["old"]), SEAT)
    assert loads.columns["force"] == [9000] and codes(loads) == ["sheet_not_read"]


@pytest.mark.parametrize("header", [["case", "forces"], ["cas", "force"]])
def test_a_second_sheet_with_a_misspelt_heading_is_refused(book, header):
    path = book({"flight": TABLE, "ground": [header, ["landing", 9000]]})
    with pytest.raises(InputError, match="sheet 'ground', row 1"):
        read_loads(path, SEAT)
    chosen = read_loads(path, SEAT, sheet="flight")
    assert chosen.source.left_out == ("the sheet 'ground'",) and not codes(chosen)


@pytest.mark.parametrize("rows", [[["landing", 9000]], [["Fall", "Kraft"], ["Landung", "=9*1000"]]])
def test_any_other_table_of_numbers_is_an_unsafe_notice(book, rows):
    assert codes(read_loads(book({"flight": TABLE, "ground": rows}), SEAT)) == ["sheet_not_read"]


def test_a_first_table_with_a_misspelt_heading_is_an_unsafe_notice(text):
    assert codes(read_loads(text("case,forces\nlanding,9000\n\ncase,force\ngust,1\n"), SEAT)) == ["rows_not_read"]
    assert codes(read_loads(text("Issue:,3\n\ncase,force\ngust,1\n"), SEAT)) == []


CALCULATED = (' fullCalcOnLoad="1"', "")


@pytest.mark.parametrize("xml", [[], [CALCULATED], [("<v/>", "<v>0</v>")]])
@pytest.mark.parametrize("name", ["landing", "=A2"])
def test_a_formula_that_was_never_calculated_is_refused(book, xml, name):
    with pytest.raises(InputError, match="row 3, column force: the formula '=B2\\*2' has not been calculated"):
        read_loads(book({"a": [*TABLE, [name, "=B2*2"]]}, xml=xml), SEAT)


def test_a_calculated_formula_gives_its_value_and_an_empty_result_a_blank_row(book):
    empty = ('<c r="B4"><f>""</f><v/>', '<c r="B4" t="str"><f>""</f><v/>')
    xml = [CALCULATED, ("B2*2</f><v/>", "B2*2</f><v>4800</v>"), empty]
    loads = read_loads(book({"a": [*TABLE, ["landing", "=B2*2"], [None, '=""']]}, xml=xml), SEAT)
    assert loads.columns["force"].tolist() == [2400, 4800]


@pytest.mark.parametrize("tabs", [{"Loads (kN)": TABLE}, {"loads_kN": TABLE}, {"a": [["All loads in kN"]], "b": TABLE}])
def test_a_unit_in_a_sheets_name_or_on_a_cover(book, tabs):
    with pytest.raises(InputError, match="mentions kN"):
        read_loads(book(tabs), SEAT)


def test_a_unit_in_the_files_name(text):
    with pytest.raises(InputError, match="the file's name: mentions kN"):
        read_loads(text("case,force\na,1\n", "wing-kN.csv"), SEAT)
    assert len(read_loads(text("case,force [N]\na,1\n", "wing-kN.csv"), SEAT)) == 1


@pytest.mark.parametrize(
    ("title", "unit", "warned"),
    [("", "[degF]", True), ("In °F", "", True), ("", "[°C]", False), ("", "[K]", False), ("In °F", "[deg]", False)],
)
def test_fahrenheit_in_a_metric_case(text, title, unit, warned):
    loads = read_loads(text(f"{title}\ncase,temperature_change {unit}\na,-126\n"), example_case("design/panel"))
    assert codes(loads) == (["unusual_degree"] if warned else [])


@pytest.mark.parametrize(
    "rows",
    [
        [["Wing"], ["Issue B"], ["case", "forse"], ["crash", 9000]],
        [["case", "note", "forse"], ["crash", "new", 9000], ["End"], ["Signed"]],
    ],
)
def test_a_short_second_table_with_a_wrong_heading_is_refused(book, rows):
    with pytest.raises(InputError, match="another such table"):
        read_loads(book({"flight": [["case", "force"], ["gust", 1]], "ground": rows}), SEAT)


def test_a_unit_in_a_cells_comment_is_checked(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["case", "force"])
    book.active.append(["gust", 1])
    book.active["B1"].comment = openpyxl.comments.Comment("in kN", "Loads office")
    book.save(tmp_path / "loads.xlsx")
    with pytest.raises(InputError, match="comment: mentions kN"):
        read_loads(tmp_path / "loads.xlsx", SEAT)


def test_a_long_comment_is_cut_between_words(tmp_path):
    (tmp_path / "loads.csv").write_text("case,force\ngust,1\n# " + "landing " * 30)
    (line,) = read_loads(tmp_path / "loads.csv", SEAT).source.left_out
    assert line.endswith(" landing ...'")


SCALED = [
    *("Loads x 1000", "Loads ×1,000", "LOADS X1000", "Wing (x 10^3)", "x1e3", "Forces * 1000", "Loads / 10"),
    *("Loads [N] x 10", "Loads in N/1000", "Loads x 0.001", "Loads 2024 x 1000", "Wing × 10³", "Loads in thousands"),
    *("Thousands of newtons", "Loads in 1000 N", "Loads [10^3 N]", "Loads in 1000s", "Loads ('000)", "Unit: 1000 N"),
    *("Multiply all values by 1000", "Divided by 100", "Scale factor: 1000", "Scale factor,1000", ",x 1 000"),
    *("Loads (1000 N)", "Wing (10³ N)"),
]
IN_OTHER_UNITS = [
    *("tonnes", "Loads in tonnes", "Wing loads (tons)", "Loads [t]", "Forces in kg", "LOADS IN KG", "Loads in kp"),
    *("Wing, tf", "Units: t, m", "Loads in metric tons at full fuel", "Loads in tonnes; moments in N mm", "Loads, kg"),
    *("Loads in klb", "Pound-force", "Meganewtons", "Loads in decanewtons", "loads.kN"),
]
NAMES = [
    *("LoadsKN", "LOADSKN", "loadskn", "ForceskN", "LoadsInKN", "kNLoads", "WingKNRev2", "WingkN", "LoadsKN2"),
    *("LoadsLb", "WingLbf", "FlapKips", "LoadsDaN", "LoadsMN", "LoadsTonnes", "loads_tonnes", "loads_kg"),
    *("Loadsx1000", "WingX1000", "loads_v2_x1000"),
]
ORDINARY = [
    *("Panel 500 x 1000", "Panel 500x1000 mm", "Panel 2000 x 1000", "Frame at x 1000", "Cut at x = 1000"),
    *("A350-1000", "Report 12/1000", "Load case 1000", "Max 1000", "Box 1000", "Bolts M6 x 100", "Rivets x 10"),
    *("Loads x 1.5", "Multiply by 1.5 for ultimate", "Scatter factor 10", "Scale 1:10", "Life 2 x 10^5 flights"),
    *("Cycles per 1000 flights", "Thousands of flights", "Loads in 100 N steps", "Loads 10/2024", "Preload 1000 N"),
    *("MTOW 78 tonnes", "Jacking at 5700 kg", "Masses in kg", "Fuel in tonnes", "Units: N, mm, tonne, s"),
    *("Units: tonne, mm, N", "10-ton jack", "t = 2 mm", "Loads in T-joint", "Loads: T and V", "By KP and TF"),
    *("Loads in tension", "Flugzeugbau GmbH & Co. KG", "Tension in tab", "Checked by Ton", "Case num 4"),
    *("Pilot effort (1000 N)", "Unit loads: 1000 N each", "Gust (10s)", "Load factor 1.0E+00", "Loads, t=2"),
]
ORDINARY_NAMES = [
    *("LoadsN", "LoadsInN", "LoadsNmm", "LimitLoads", "LOADSNOSE", "LoadsKnee", "UnknownLoads", "BoltLB1", "KN12"),
    *("Workbook1", "SkipList", "PistonLoads", "loads_1000", "Loads2024", "Loads_x", "TrackNo3", "Momentum", "LoadSet"),
]


@pytest.mark.parametrize("title", SCALED)
@pytest.mark.parametrize("heading", ["force", "force [N]"])
def test_a_scale_in_a_title_is_refused_whatever_the_heading(text, title, heading):
    with pytest.raises(InputError, match=r"row 1: mentions .* may be scaled") as refusal:
        read_loads(text(f"{title}\n\ncase,{heading}\na,1\n"), SEAT)
    assert refusal.value.code == "unit"


@pytest.mark.parametrize("title", IN_OTHER_UNITS)
def test_a_rare_unit_in_a_title_is_refused_until_the_heading_has_its_own(text, title):
    with pytest.raises(InputError, match=r"row 1: mentions .* if force is in N"):
        read_loads(text(f"{title}\ncase,force\na,1\n"), SEAT)
    assert len(read_loads(text(f"{title}\ncase,force [N]\na,1\n"), SEAT)) == 1


@pytest.mark.parametrize("name", NAMES)
def test_a_unit_or_a_scale_that_is_joined_to_a_name(book, text, name):
    with pytest.raises(InputError, match="the sheet's name: mentions"):
        read_loads(book({name: TABLE}), SEAT)
    with pytest.raises(InputError, match="the file's name: mentions"):
        read_loads(text("case,force\na,1\n", f"{name}.csv"), SEAT)


@pytest.mark.parametrize("words", ["Loads x 1000", "Loads (tonnes)", "Loads: kN"])
@pytest.mark.parametrize(
    "tabs",
    [
        lambda words: {"cover": [[words]], "limit": TABLE},
        lambda words: {"limit": [[f"case [{words}]", "force"], TABLE[1]]},
        lambda words: {"limit": [["case", f"force [{words}]"], TABLE[1]]},
        lambda words: {"limit": [["case", "force", "note"], ["gust", 1, words]]},
        lambda words: {"limit": [*TABLE, [f"# {words}"]]},
    ],
    ids=["cover", "heading of the names", "heading of the loads", "note", "comment"],
)
def test_a_unit_or_a_scale_is_found_wherever_it_stands(book, tabs, words):
    with pytest.raises(InputError) as refusal:
        read_loads(book(tabs(words)), SEAT)
    assert refusal.value.code == "unit"


@pytest.mark.parametrize("title", ORDINARY + ORDINARY_NAMES)
def test_an_ordinary_title_is_no_unit_and_no_scale(text, title):
    table = f"{title}\n\ncase,force,moment_x\na,1,2\n"
    columns = [Column("case", text=True), Column("force", "force"), Column("moment_x", "moment")]
    assert read_table(text(table), columns, "N-mm").columns["force"] == [1]


def test_a_scale_beside_the_row_of_units(text):
    with pytest.raises(InputError, match="row 2: mentions 'x 1000'"):
        read_loads(text("case,force\nx 1000,N\na,1\n"), SEAT)

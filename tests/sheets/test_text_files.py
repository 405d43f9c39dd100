import pytest

from lotsched.plan import PlanError
from lotsched.plan.limits import MAX_FILE_BYTES, MAX_ROWS
from lotsched.sheets.files.book import read_file
from tests.sheets.support import errors_of, order, outcome_of, plant, rows_of, said

CLEAN = "Product,Due,Quantity\nÖl 5,2027-03-04,1250.5\n00123,2027-03-15,40\n"
ORDERS = [order("Öl 5", "2027-03-04", 1250.5), order("00123", "2027-03-15", 40)]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"]
)
def test_the_encoding_makes_no_difference(encoding):
    assert rows_of(CLEAN.encode(encoding)) == ORDERS


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Öl"]),
        ("cp1252", ["Crème brûlée", "Größe 3", "Piña 20°"]),
        ("cp1250", ["Żółta farba", "Śruba długa", "Łożysko małe", "Pokrętło główne"]),
        ("cp1251", ["Масло моторное", "Краска белая", "Грунтовка"]),
        ("cp1253", ["Ελαιόλαδο παρθένο", "Χρώμα λευκό", "Σαπούνι"]),
        ("cp932", ["エンジンオイル", "白いペンキ", "ねじ"]),
    ],
)
def test_new_names_in_a_code_page_are_read_and_the_guess_is_told(encoding, names):
    outcome = outcome_of("\n".join(["Product", *names]).encode(encoding), "products")
    assert [row["name"] for row in outcome.changes["products"]] == names
    assert "names no encoding" in said(outcome, "info")


def test_a_new_name_is_kept_as_a_keyboard_types_it():
    assert rows_of("Product\nSu\u0308d\xa01", "products") == [{"name": "Süd 1"}]


def test_the_plans_names_settle_a_code_page():
    draft = plant(products=[{"name": "Kč"}, {"name": "B"}])
    assert rows_of("Product,Due,Qty\nKč,4,5".encode("cp1250"), draft=draft) == [order("Kč", 4, 5)]


def test_a_chosen_encoding_wins_and_must_fit():
    assert rows_of("Product\nč".encode("cp1250"), "products", encoding="cp1250") == [{"name": "č"}]
    with pytest.raises(PlanError, match="Row 2"):
        outcome_of(CLEAN.encode("cp1252"), encoding="utf-8")
    with pytest.raises(PlanError, match="not an encoding"):
        outcome_of(CLEAN, encoding="klingon")


def test_a_file_in_two_encodings_is_refused():
    with pytest.raises(PlanError, match="Row 4"):
        outcome_of("Product\nGrün\nWeiß\n".encode() + "Rosé".encode("cp1252"), "products")


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\r\n"),
        CLEAN.replace("\n", ",,\n") + ",,,,\n" * 5 + "\x1a",
        CLEAN.replace("00123", '="00123"'),
        CLEAN.replace("00123", "'00123"),
        CLEAN.replace("00123", "123"),
        CLEAN.replace("Öl 5", '"o\u0308L\xa0 5" '),
        CLEAN.replace("1250.5", '"1,250.50"'),
        "sep=~\n" + CLEAN.replace(",", "~"),
        "\ufeffsep=;\r\n" + CLEAN.replace(",", ";").replace(".", ","),
        "Orders, open, by date\n\n" + CLEAN.replace(",", ";").replace(".", ",") + "Printed on 1 March, 8:00, by ERP",
        "Period:,2027-03-01,2027-03-31\n" + CLEAN,
        CLEAN.replace("00123", "Product,Due,Quantity\n00123"),
        CLEAN.replace("00123", "Öl 5 Total,,1250.5\nCustomer: North\n00123") + "Grand Total,,1290.5\n",
        CLEAN + "\nConfidential\n",
        CLEAN + ",,1290.5\n",
        CLEAN + "-----,-----,-----\n(2 rows affected)\n",
        CLEAN + "TOTAL:,2027-03-15,1290.5\nPage 1 of 1\n",
        'Note,QTY (pcs),Item No.,due_date\n"a;b\nc",1250.5,Öl 5,4 Mar 2027\nTotal,40,00123,15 Mar 2027',
        "Artikel;Liefertermin;Menge\nÖl 5;04.03.27;1.250,5\n00123;15.03.27;40",
        "|Product|Due|Quantity|\n|---|---|---|\n|Öl 5|3/4/2027|1250.5|\n|00123|3/15/2027|40|",
        "Product,Due,Quantity\nÖl 5,46450,1250.5\n00123,20270315,40",
        "Product,Order date,Due date,Quantity\nÖl 5,2027-01-01,27-03-04,1250.5\n00123,2027-01-01,27-03-15,40",
        "<html><table><tr><th>Product<th>Due<th>Quantity<tr><td>&Ouml;l&nbsp;5<td>2027-03-04<td>1250.5</tr>"
        "<tr><td><b>00123</b></td><td>2027-03-15</td><td>40</td></tr></table></html>",
    ],
)
def test_a_file_as_people_save_it_gives_what_a_clean_one_gives(text):
    assert rows_of(text) == ORDERS


def test_rows_that_are_left_out_are_named():
    assert 'row 4 ("Total")' in said(outcome_of(CLEAN + "Total,,1290.5"), "info")


def test_a_product_may_be_called_total():
    draft = plant(products=[{"name": "Total"}, {"name": "Total Care"}])
    assert len(rows_of("Product,Due,Qty\nTotal,1,1\nTotal Care,2,2", draft=draft)) == 2
    assert rows_of("Product\nTotal Care\nOil, 5 l", "products") == [{"name": "Total Care"}, {"name": "Oil, 5 l"}]


def test_row_numbers_are_those_that_excel_shows():
    text = 'sep=,\nTitle\n\nProduct,Due,Quantity,Note\nA-7,4,5,"two\nlines"\nA-7,4,many\n'
    assert errors_of(text).startswith('Row 5, column C "Quantity": "many" is not a number')


def test_a_separator_inside_a_number_is_refused():
    assert 'Row 2, column D: "200" lies beyond the last header' in errors_of("Product,Due,Quantity\nA-7,4,1,200")


def test_an_open_quote_does_not_swallow_rows():
    with pytest.raises(PlanError, match="Row 2 has a quotation mark"):
        outcome_of('Product,Due,Quantity,Note\nA-7,4,5,"big\nA-7,5,6,x\n')


def test_a_stray_cell_in_the_last_column_is_left_out():
    outcome = outcome_of(CLEAN + "," * 16_383 + "x")
    assert outcome.changes["orders"] == ORDERS
    assert "XFD4" in said(outcome, "info")


def test_too_many_rows_or_bytes_are_refused(tmp_path):
    with pytest.raises(PlanError, match="250,000 rows"):
        outcome_of("Product,Due,Quantity\n" + "A,1,1\n" * 2 * MAX_ROWS)
    with pytest.raises(PlanError, match="larger than any sheet"):
        outcome_of("\n" * 5_000_000)
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(PlanError, match="100 MB"):
        read_file(tmp_path / "huge.csv")


@pytest.mark.parametrize("content", [b"%PDF-1.7", b"\x00\x01\x02\x00\x00\x00\x07" * 9, b'{"format": 1}'])
def test_a_file_of_another_kind_is_refused(content):
    with pytest.raises(PlanError, match="not a table"):
        outcome_of(content)


def test_an_empty_file_is_refused():
    assert "nothing to import" in errors_of("\n,,\n")

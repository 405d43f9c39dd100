"""Order lists and planning sheets as ERP systems and planners write them."""

from datetime import date

import pytest

from tests.sheets.support import cells_of, errors_of, outcome_of, said, small_plant, workbook

ALPHA = ("Alpha", "2027-03-15", 40)


def orders(content, **choices):
    return cells_of(content, "orders", "product due quantity", **choices)


def refusal_of(content, **choices):
    return errors_of(content, "orders", small_plant(), **choices)


def remarks(content, severity, **choices):
    return said(outcome_of(content, "orders", small_plant(), **choices), severity)


@pytest.mark.parametrize(
    "text",
    [
        "Auftrag;Pos;Artikelnr.;Auftragsdatum;Liefertermin;Menge;Preis;Betrag\n"
        "1;10;Alpha;01.02.2027;15.03.2027;40;2,50;100,00",
        "Datum;Artikel;Bestellt;Geliefert;Lieferdatum\n01.02.2027;Alpha;50;10;15.03.2027",
        "Artikel;Auftragsmenge;Offene Menge;Wunschtermin\nAlpha;50;40;15.03.2027",
        "N° commande;Réf. article;Date;Date de livraison;Qté commandée;Qté livrée;Montant\n"
        "C1;Alpha;01/02/2027;15/03/2027;50;10;125",
        "Commande;Article;Commandé;Livré;Livraison\n7;Alpha;50;10;15/03/2027",
        "Article;Quantité;Reste à livrer;Échéance\nAlpha;50;40;15/03/2027",
        "Pedido;Artículo;Fecha;Fecha de entrega;Cantidad;Cantidad pendiente;Importe\n"
        "P1;Alpha;01/02/2027;15/03/2027;50;40;125",
        "Producto;Cant. pedida;Cant. servida;Fecha entrega\nAlpha;50;10;15/03/2027",
        "Produto;Data de emissão;Data de entrega;Qtde;Qtde entregue;Valor total\nAlpha;01/02/2027;15/03/2027;50;10;125",
        "Item,Due,Qty ordered,Qty shipped,Qty outstanding\nAlpha,2027-03-15,50,10,40\nBeta,2027-03-15,5,5,",
        "Item,Due,Ordered,Delivered\nAlpha,2027-03-15,40,\nBeta,2027-03-15,5,6",
        "Item,Due,Qty,Delivered\nAlpha,2027-03-15,40,no\nBeta,2027-03-15,5,yes",
        "Item,Due,Qty,Cancelled\nAlpha,2027-03-15,40,\nBeta,2027-03-15,5,X",
        "Item,Due,Units,Price,Amount\nAlpha,2027-03-15,40,2.5,100",
        "Item,Due,Qty,Status\nAlpha,2027-03-15,40,Partially delivered\nGone,never,-5,Fully delivered",
        "Artikel;Termin;Menge;Status\nAlpha;15.03.2027;40;Teilgeliefert\nBeta;15.03.2027;5;Storniert\n"
        "Beta;15.03.2027;5;erledigt",
        "Article;Livraison;Qté;État\nAlpha;15/03/2027;40;À livrer\nBeta;15/03/2027;5;Annulée\nBeta;15/03/2027;5;Livrée",
        "Artículo;Entrega;Cantidad;Estado\nAlpha;15/03/2027;40;No entregado\nBeta;15/03/2027;5;Cerrado",
        "Produto;Entrega;Quantidade;Situação\nAlpha;15/03/2027;40;Em aberto\nBeta;15/03/2027;5;Cancelado",
        "Item,Due,Qty,Stage,Invoice status\nAlpha,2027-03-15,40,Open,Invoiced\nBeta,2027-03-15,5,Cancelled,Open",
        "Item,Due,Qty,SO status\nAlpha,2027-03-15,40,To be delivered\nBeta,2027-03-15,5,Not confirmed - cancelled",
        "Item,Due,Qty,Stat.\nAlpha,2027-03-15,40,Order received\nBeta,2027-03-15,5,CNCL",
        "Item,Due,Qty,Delivered on\nAlpha,2027-03-15,40,\nBeta,2027-03-15,5,2027-02-26",
        "Thing,Due,Qty\nAlpha,2027-03-15,40",
        "Item,Due,Qty\nAlpha: Plain mix,2027-03-15,40",
        "Alpha;15.03.2027;40",
        "SO-1,2027-03-15,Alpha,40",
        "Item,Order,,Delivery,\n,Date,Qty,Date,Qty\nAlpha,2027-02-01,50,2027-03-15,10",
        "|Material|Order Quantity|Deliv. Date|\n|--------------------|\n|Alpha   |  40,0 |15.03.2027|",
    ],
)  # fmt: skip
def test_what_is_open_and_when_it_is_due_are_found(text):
    assert orders(text) == [ALPHA]


@pytest.mark.parametrize(
    "text",
    [
        # Odoo: the order's own cells stand only in its first line.
        "Order Reference,Customer,Order Date,Delivery Date,Status,Order Lines/Product,Order Lines/Quantity,"
        "Order Lines/Delivery Quantity,Order Lines/Unit Price\n"
        "S1,North,2027-02-01,2027-03-15,Sales Order,[Beta] Base,5,5,1\n,,,,,[Alpha] Plain mix,50,10,2\n"
        "S2,South,2027-02-01,2027-03-16,Cancelled,[Beta] Base,7,0,1\n,,,,,[Gamma] Syrup,8,0,2\n"
        "S3,South,2027-02-01,2027-03-16,Quotation,[Beta] Base,7,0,1",
        # ERPNext
        "Date,Sales Order,Status,Customer,Item Code,Description,Qty,Delivered Qty,Qty to Deliver,Billed Qty,"
        "Qty to Bill,"
        "Amount,Pending Amount,Delivery Date,Delay (in Days),Warehouse\n"
        "2027-02-01,S1,To Deliver and Bill,North,Alpha,Mix,50,10,40,0,50,125,125,2027-03-15,0,Stores\n"
        "2027-02-01,S2,To Bill,North,Beta,Base,5,5,0,0,5,5,5,2027-03-15,0,Stores",
        # SAP
        "Sales Document;Item;Sold-To Party;Material;Document Date;Delivery Date;Order Quantity;Open Quantity;SU;"
        "Net Value;"
        "Reason for Rejection;Overall Status\n"
        "S1;10;North;Alpha;01.02.2027;15.03.2027;50;40;ST;125,00;;B\n"
        "S1;20;North;Beta;01.02.2027;15.03.2027;5;5;KG;5,00;02;A\n"
        "S2;10;North;Beta;01.02.2027;15.03.2027;5;5;KG;5,00;;C",
        "Sales Document,Sales Document Item,Sold-To Party,Material Number,Document Creation Date,"
        "Requested Delivery Date,Order Quantity,Confirmed Quantity,Delivered Quantity,"
        "Open Confirmed Delivery Quantity,Sales Unit,Net Order Price,Net Order Value\n"
        "S1,10,North,Alpha,2027-02-01,2027-03-15,50,50,10,40,PC,2.5,125\n"
        "S2,10,North,Beta,2027-02-01,2027-03-15,5,5,5,0,KG,1,5",
        # Business Central
        "Document Type,Document No.,Sell-to Customer No.,Sell-to Customer Name,Type,No.,Description,Quantity,"
        "Unit of Measure Code,Line Amount Excl. VAT,Shipment Date,Planned Delivery Date,Qty. to Ship,"
        "Outstanding Quantity\n"
        "Order,S1,10000,North,Item,Alpha,Mix,50,PCS,125,2027-03-15,2027-03-17,0,40\n"
        "Quote,Q1,10000,North,Item,Beta,Base,5,KG,5,2027-03-15,2027-03-17,5,5",
    ],
    ids=["Odoo", "ERPNext", "SAP", "SAP schedule lines", "Business Central"],
)  # fmt: skip
def test_the_exports_of_erp_systems(text):
    assert cells_of(text, "orders", "product due quantity reference customer") == [(*ALPHA, "S1", "North")]


def test_the_lines_that_are_left_out_are_counted():
    text = "Item,Due,Qty,Delivered,Status\nAlpha,4,5,5,Open\nAlpha,4,5,0,Closed\nBeta,4,5,0,Closed\nBeta,4,5,1,Open"
    assert '2 lines left out as not open: 2 with "Closed"' in remarks(text, "info")
    assert "1 line with nothing open was left out" in remarks(text, "info")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Item,Requested date,Confirmed date,Qty\nAlpha,2027-03-15,2027-03-22,5", 'could both be "Due"'),
        ("Item,Date,Leverdag,Qty\nAlpha,2027-03-01,2027-03-22,5", 'could both be "Due"'),
        ("Item,Due,Amount,Stuks\nAlpha,4,100,5", 'could both be "Quantity"'),
        ("Item,Due,Price,Amount\nAlpha,4,20,100", 'No column was found for "Quantity"'),
        ('Item,Due,Amount\nAlpha,4,"$1,000.00"', 'No column was found for "Quantity"'),
        ("Item,Order date,Qty\nAlpha,2027-03-01,5", 'No column was found for "Due"'),
        ("Item,Due,Qty,Balance\nAlpha,4,5,125", "may be no open quantity"),
        ("Item,Due,Qty,Status\nAlpha,4,5,20\nBeta,4,5,90", "Choose the rows to take"),
        ("Item,Due,Qty,Cancelled\nAlpha,4,5,2", "Choose the rows to take"),
        ("Item,Due,Qty,Status\nAlpha,4,5,#N/A", "formula's error"),
        ("Item,Due,Qty,Open\nAlpha,4,5,1\nBeta,4,5,0", "Choose the rows to take"),
        ("Item,Due,Qty,% Delivered\nAlpha,4,5,20", "change what is still open"),
        ("Item,Due,Qty,Cancelled qty\nAlpha,4,5,2", "change what is still open"),
        ("Item,Due,Open qty\nAlpha,4,\nBeta,4,5", "The cell is empty"),
        ("Item,Due,Qty,Delivered\nAlpha,4,5,partly\nBeta,4,5,yes", '"partly" means that a line is closed'),
        ("Date,Item,Delivery date,Qty\n2027-03-02,Alpha,,5", "The cell is empty"),
        ("101,Alpha,50,2027-03-05", 'No column was found for "Quantity"'),
        ("Item,Due,Qty,Unit\nAlpha,4,5,Box", 'is in Box, but "Alpha" is counted in pcs'),
        ("Item,Type,2027-03-05\nAlpha,Firm,5\nAlpha,Production,9\nAlpha,Stock,4", '"Production"'),
        ("Item,Type,2027-03-05\nAlpha,Demand,5\nAlpha,Customer orders,4\nAlpha,Stock,4", "Choose the rows to take"),
        ("Item,10,11,12\nAlpha,1,2,3", "weeks, months or working hours"),
        ("Item,Week 1,Week 2\nAlpha,1,2", "from the plan's start or from New Year"),
        ("Item,Due week,Qty\nAlpha,60,5", "is not a date"),
    ],
)
def test_what_has_two_readings_is_asked_about(text, message):
    assert message in refusal_of(text)


def test_the_planner_may_choose_the_rows_and_the_quantity():
    assert orders("Item,Due,Qty,Status\nAlpha,4,5,20\nBeta,4,5,90", only={"status": ["20"]}) == [("Alpha", 4, 5)]
    assert 'No row has "30"' in refusal_of("Item,Due,Qty,Status\nAlpha,4,5,20", only={"Status": ["30"]})
    text = "Item,Due,Qty,Delivered,Open qty\nAlpha,4,50,10,40"
    assert orders(text, columns={"Qty": "quantity"}) == [("Alpha", 4, 50)]
    assert orders(text, columns={"Open qty": "quantity"}) == [("Alpha", 4, 40)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Item,Due,Qty,Status\nAlpha,4,5,Rush\nBeta,4,5,Closed", '"Rush" were taken as open'),
        ("Date,Item,Qty\n2027-01-05,Alpha,50\n2027-01-06,Beta,5", "Every order is due before the plan starts"),
        ("Item,2027-03-05\nAlpha,50\nAlpha,100", "the same product as row 2"),
        ("Item,Periode,Qty\nAlpha,10,5\nBeta,11,5", "read as working hours"),
        ("Item,2027-03-01,2027-04-01\nAlpha,10,5", "the first of a month"),
    ],
)
def test_what_is_likely_but_not_sure_gets_a_warning(text, message):
    assert message in remarks(text, "warning")


def test_a_quantity_is_converted_into_the_products_unit():
    assert orders("Item,Due,Qty,UoM\nBeta,4,1.5,t\nGamma,4,750,ml\nAlpha,4,2,Dozens\nAlpha,4,3,Stk.") == [
        ("Beta", 4, 1500),
        ("Gamma", 4, 0.75),
        ("Alpha", 4, 24),
        ("Alpha", 4, 3),
    ]
    assert orders("Item,Due,Qty (t)\nBeta,4,2") == [("Beta", 4, 2000)]


@pytest.mark.parametrize(
    "text",
    [
        "Artikel;Kunde;05.03.2027\nAlpha;Nord;50\nAlpha;Süd;10\nAlpha;Summe;60",
        "Item,Customer,2027-03-05\nAlpha,All regions total,60\nAlpha,North,50\nAlpha,South,10",
        "Item,Customer,2027-03-05\nAlpha,North,50\nAlpha,South,10\nAlpha,,60",
        "Item,Customer,2027-03-05\nAlpha,North,50\n,South,10\n,Subtotal,60",
        "Item,Customer,2027-03-05\nAlpha,North,50\n,South,10\n,,60",
        "Produit;Client;05/03/2027;15/03/2027\nAlpha;Nord;50;\nAlpha;Sud;10;\nAlpha;Sous-total;60;",
        "Item,Customer,Due,Qty\nAlpha,North,2027-03-05,50\nAlpha,South,2027-03-05,10\nAlpha,Total,2027-03-05,60",
        "Item,Due,Qty\nAlpha,2027-03-05,50\nAlpha,2027-03-05,10\nAlpha,,60",
        "Item,Due,Qty\nAlpha,2027-03-05,50\nAlpha,2027-03-05,10\nAlpha Total,,60",
    ],
)
def test_subtotals_are_no_orders(text):
    assert orders(text) == [("Alpha", "2027-03-05", 50), ("Alpha", "2027-03-05", 10)]


def test_a_customer_may_be_called_total():
    assert len(orders("Item,Customer,Due,Qty\nAlpha,North,4,50\nAlpha,Total,8,50\nAlpha,Total,8,7")) == 3


@pytest.mark.parametrize(
    "text",
    [
        "Artikel;Kennzahl;15.03.2027\nAlpha;Bedarf;40\n;Produktion;100\n;Bestand;60",
        "Article;Ligne;15/03/2027\nAlpha;Prévision;45\nAlpha;Commandes;40\nAlpha;Stock final;60",
        "Producto;;15/03/2027\nAlpha;Demanda;40\nAlpha;Producción;100\nAlpha;Inventario;60",
        "Produto;Linha;15/03/2027\nAlpha;Previsão;40\nAlpha;Produção;100\nAlpha;Estoque;60",
        "Item,Measure,Date,Qty\nAlpha,Demand,2027-03-15,40\nAlpha,Production,2027-03-15,100",
        "Item,Type,Due,Qty\nAlpha,Sales order,2027-03-15,40\nAlpha,Forecast,2027-03-15,100",
    ],
)
def test_other_key_figures_are_no_orders(text):
    assert orders(text) == [ALPHA]
    assert "left out" in remarks(text, "warning")


def test_an_order_with_no_reference_does_not_take_on_the_status_above():
    assert orders("Order,Item,Due,Qty,Status\nS1,Beta,4,5,Closed\n,Alpha,2027-03-15,40,") == [ALPHA]


def test_an_order_may_be_made_to_stock():
    assert len(orders("Item,Route,Due,Qty\nAlpha,Make to stock,4,40\nBeta,Make to order,4,9")) == 2


@pytest.mark.parametrize(
    ("text", "dues"),
    [
        ("Artikel;KW;Menge\nAlpha;10;1\nAlpha;12;1", ["2027-03-14", "2027-03-28"]),
        ("Artikel;Lieferwoche;Menge\nAlpha;10.2027;1\nAlpha;202712;1", ["2027-03-14", "2027-03-28"]),
        ("Article;Semaine de livraison;Qté\nAlpha;S10;1\nAlpha;S12;1", ["2027-03-14", "2027-03-28"]),
        ("Item,Year,Week no.,Qty\nAlpha,2027,10,1\nAlpha,2028,10,1", ["2027-03-14", "2028-03-12"]),
        ("Item,Due,Qty\nAlpha,KW 52,1\nAlpha,wk 10,1", ["2026-12-27", "2027-03-14"]),
        ("Item,KW 10,KW 12\nAlpha,1,1", ["2027-03-14", "2027-03-28"]),
        ("Item / Week,10,12\nAlpha,1,1", ["2027-03-14", "2027-03-28"]),
        (",Semana\nProducto,10,12\nAlpha,1,1", ["2027-03-14", "2027-03-28"]),
        ("Producto;Mes;Cantidad\nAlpha;3;1\nAlpha;abril;1", ["2027-03-31", "2027-04-30"]),
        ("Item,Month,Qty\nAlpha,2027-03-01,1\nAlpha,2027-04-01,1", ["2027-03-31", "2027-04-30"]),
        ("Item,Due,Qty\nAlpha,03/2027,1\nAlpha,April 2027,1", ["2027-03-31", "2027-04-30"]),
        ("Artikel;03.2027;04.2027\nAlpha;1;1", ["2027-03-31", "2027-04-30"]),
        ("Item,Mar-27,Apr-27\nAlpha,1,1", ["2027-03-31", "2027-04-30"]),
        ("Artikel;März;April\nAlpha;1;1", ["2027-03-31", "2027-04-30"]),
        (",2027,2028\nItem,Mar,Mar\nAlpha,1,1", ["2027-03-31", "2028-03-31"]),
    ],
)
def test_a_week_or_a_month_is_due_at_its_end(text, dues):
    assert [due for _, due, _ in orders(text)] == dues


def test_a_cell_that_shows_a_month_is_that_month():
    rows = [
        ["Item", "Due", "Qty"],
        ["Alpha", (date(2027, 3, 1), "mmmm yyyy"), 5],
        ["Alpha", (date(2027, 3, 1), "d mmm"), 5],
    ]
    assert [due for _, due, _ in orders(workbook({"A": rows}))] == ["2027-03-31", "2027-03-01"]


def test_the_planner_may_say_what_numbers_count():
    assert orders("Item,10,11\nAlpha,1,", periods="weeks") == [("Alpha", "2027-03-14", 1)]
    assert orders("Item,10,11\nAlpha,1,", periods="hours") == [("Alpha", 10, 1)]
    assert orders("Item,Due week,Qty\nAlpha,2,1", draft=small_plant(calendar=None)) == [("Alpha", 336, 1)]


def test_bad_rows_are_left_out_on_request_and_listed():
    text = "Item,Due,Qty\nAlpha,2027-03-15,40\nBeta,2027-03-15,-5\nBeta,soon,5"
    assert "is negative" in refusal_of(text)
    assert orders(text, skip_bad_rows=True) == [ALPHA]
    warnings = remarks(text, "warning", skip_bad_rows=True)
    assert all(part in warnings for part in ("2 rows left out: 3 and 4.", '"-5" is negative', '"soon" is not a date'))


def test_leaving_out_bad_rows_settles_no_doubt_and_never_empties_a_table():
    assert "month" in refusal_of("Item,Due,Qty\nAlpha,03/04/2027,1\nAlpha,4,1", skip_bad_rows=True)
    assert "Every row" in refusal_of("Item,Due,Qty\nAlpha,4,x", skip_bad_rows=True)


def test_an_unknown_product_is_added_or_left_out_on_request():
    text = "Item,Due,Qty\nAlpha,2027-03-15,40\n[Delta] New mix,4,5"
    assert orders(text, unknown="skip") == [ALPHA]
    assert "1 row left out: 3." in remarks(text, "warning", unknown="skip")
    changes = outcome_of(text, "orders", small_plant(), unknown="add").changes
    assert (changes["products"][-1], changes["orders"][-1]["product"]) == ({"name": "Delta"}, "Delta")

"""Stock, bills of materials, routings and capacity as ERP systems and planners write them."""

import pytest

from tests.sheets.support import cells_of, errors_of, outcome_of, rows_of, said, small_plant, whole_outcome, workbook
from tests.support import case_draft


def refusal_of(content, table, **choices):
    return errors_of(content, table, small_plant(), **choices)


@pytest.mark.parametrize(
    "text",
    [
        "Item Code,Item Name,Item Group,Warehouse,UOM,Actual Qty,Ordered Qty,Reserved Qty,Projected Qty\n"
        "Beta,Base,White,North,Kg,12,5,1,16\nBeta,Base,White,South,Kg,5,0,0,5",
        "Internal Reference,Name,Cost,Sales Price,Quantity On Hand,Forecasted Quantity\nBeta,Base,1,2,17,30",
        "Material;Plant;Storage Location;Base Unit of Measure;Unrestricted;Value Unrestricted;Blocked\n"
        "Beta;1000;0001;KG;12,5;30,00;1\nBeta;1000;0002;KG;4,5;9,00;0",
        "No.,Description,Type,Inventory,Base Unit of Measure,Unit Cost,Unit Price\nBeta,Base,Inventory,17,KG,1,2",
        "Artikel;Bestand am 28.02.2027;Mindestbestand\nBeta;17;5",
        "Article;Stock au 28/02/2027\nBeta;17",
        "Item,On hand as of 1 Mar 2027\nBeta,17",
        "Item,Stock (Feb 2027)\nBeta,17",
        "Item,Stock week 9\nBeta,17",
        "Artículo;Almacén;Existencias\nBeta;A;20\nBeta;B;-3",
        "Produto;Depósito;Saldo em estoque\nBeta;A;12\n;B;5\n;Total;17",
        "Item,Location,Quantity\nBeta,A,12\nBeta,B,5\nBeta,,17",
        "Item,Shed,On hand\nBeta,North,12\nBeta,South,5",
        "Item,Location,On hand,Unit\nBeta,A,12,kg\nBeta,B,5000,g",
        "Item,Stock,,\n,North,South,Value\nBeta,12,5,99",
        "Item,Stock,,\n,North,South,Total\nBeta,12,5,17",
        ",North,,South,\nItem,On hand,Reserved,On hand,Reserved\nBeta,12,1,5,1",
        "Item,Stock,,\n,Min,On hand,Max\nBeta,5,17,30",
        "Item,Stock,,\n,31/01/2027,28/02/2027,31/03/2027\nBeta,5,17,30",
        "Item,Stock 31.01.2027,Stock 28.02.2027,Stock 31.03.2027\nBeta,5,17,30",
        "Inventory by month\nItem,Jan 2027,Mar 2027,Apr 2027\nBeta,5,17,30",
        "Item,Date,Stock\nBeta,2027-01-31,5\nBeta,2027-02-28,17\nBeta,2027-03-31,30",
        "Item,Month,Stock\nBeta,Jan 2027,5\nBeta,Feb 2027,17",
        "Product,On hand\n[Beta] Base,17",
        "Beta,17",
    ],
)
def test_stock_is_found(text):
    assert cells_of(text, "products", "name opening_stock") == [("Beta", 17)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Item,On hand,Counted\nBeta,5,6", "could both be"),
        ("Item,Stock north,Stock south\nBeta,5,6", "may be the stock on hand"),
        ("Item,02/2027\nBeta,5", "may be the stock on hand"),
        ("Item,Opening stock,In,Out,Closing stock\nBeta,5,3,1,7", "stock movements"),
        ("Item,On hand\nBeta,5\nBeta,6", "already in row 2"),
        ("Item,Week,On hand\nBeta,9,5\nBeta,10,6", "several dates"),
        ("Item,On hand\nBeta,-5", "is negative"),
        ("Item,Location,On hand,Holding cost\nBeta,A,5,1\nBeta,B,5,2", "differs from 1 in row 2"),
    ],
)
def test_doubtful_stock_is_asked_about(text, message):
    assert message in refusal_of(text, "products")


def test_the_planner_may_add_up_columns_of_stock_or_choose_places():
    columns = {"B": "opening_stock", "C": "more_stock"}
    assert cells_of("Item,Stock north,Stock south\nBeta,5,6", "products", "opening_stock", columns=columns) == [(11,)]
    text = "Item,Location,On hand\nBeta,Main,5\nBeta,Scrap,6"
    assert '"Scrap" counts too' in said(outcome_of(text, "products", small_plant()), "warning")
    assert cells_of(text, "products", "opening_stock", only={"Location": ["main"]}) == [(5,)]


def test_numbers_that_are_left_out_and_values_that_are_lost_get_a_warning():
    warnings = said(outcome_of("Item,Voorraad,Holding cost\nBeta,5,", "products", small_plant()), "warning")
    assert 'Columns of numbers that were not used: "Voorraad"' in warnings
    assert 'nothing for "Holding cost"' in warnings


def test_an_item_list_gives_description_unit_and_value():
    text = "Material;Materialkurztext;BME;Standardpreis;Preiseinheit\nDelta;Neu;ST;250,00;100"
    assert rows_of(text, "products", small_plant()) == [
        {"name": "Delta", "unit_value": 2.5, "description": "Neu", "unit": "ST"}
    ]
    assert cells_of("Name,Internal Reference\nNew mix,Delta", "products", "name description") == [("Delta", "New mix")]
    assert cells_of("Product\n[Delta] New mix", "products", "name description") == [("Delta", "New mix")]


@pytest.mark.parametrize(
    "text",
    [
        "Material;Basismenge;Komponente;Menge;ME\nAlpha;1000;Beta;250;KG\n;;Gamma;500000;ML",
        "Product,Quantity,Unit of Measure,BoM Lines/Component,BoM Lines/Quantity,BoM Lines/Product Unit of Measure\n"
        "[Alpha] Mix,1,Dozens,[Beta] Base,3,kg\n,,,[Gamma] Syrup,6,L",
        "ID,Item,Quantity,Item Code (Items),Qty (Items),UOM (Items)\nBOM-1,Alpha,4,Beta,1,Kg\n,,,Gamma,2,Litre",
        "Production BOM No.,Type,No.,Quantity per,Unit of Measure Code\nAlpha,Item,Beta,0.25,KG\n"
        "Alpha,Item,Gamma,0.5,L",
        "Parent,Component,Qty per 100\nAlpha,Beta,25\nAlpha,Gamma,50",
        "Produit;Composant;Quantité (pour 1 000)\nAlpha;Beta;250\nAlpha;Gamma;500",
        "Produit;Composant;Quantité pour 100\nAlpha;Beta;25\nAlpha;Gamma;50",
        "Artikel;Komponente;Menge für 10\nAlpha;Beta;2,5\nAlpha;Gamma;5",
        "Recipes per 100 pcs\nParent,Component,Qty\nAlpha,Beta,25\nAlpha,Gamma,50",
        "Producto;Cantidad base;Componente;Cantidad;Unidad\nAlpha;10;Beta;2500;g\nAlpha;;Gamma;5;l",
        "Produto;Componente;Quantidade\nAlpha;;\n;Beta;0,25\n;Gamma;0,5",
        "Parent,Item,Qty\nAlpha,Beta,0.2\nAlpha,Gamma,0.5\nAlpha,Beta,0.05",
        "Product,Batch size,Ingredient,Qty\nAlpha,200,Beta,50\nAlpha,200,Gamma,100",
        "Alpha,Beta,0.25\nAlpha,Gamma,0.5",
    ],
)
def test_a_bill_of_materials_is_for_one_unit_in_the_components_own_unit(text):
    assert cells_of(text, "components", "product component quantity") == [
        ("Alpha", "Beta", 0.25),
        ("Alpha", "Gamma", 0.5),
    ]


@pytest.mark.parametrize("header", ["Qty (g per 100)", "g per 100 pcs"])
def test_a_unit_in_the_header_is_converted(header):
    assert cells_of(f"Parent,Component,{header}\nAlpha,Beta,500", "components", "quantity") == [(0.005,)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Parent,Component,Qty,Unit\nAlpha,Beta,5,l", '"Beta" is counted in kg, and that cannot be converted'),
        ("Parent,Version,Component,Qty\nAlpha,1,Beta,5\nAlpha,2,Beta,6", "several bills of materials"),
        ("Parent,Component,Qty,Voor\nAlpha,Beta,25,100", "Base quantity"),
        ("Parent,Base qty,Component,Qty\nAlpha,0,Beta,5", "too small"),
    ],
)
def test_a_doubtful_bill_of_materials_is_refused(text, message):
    assert message in refusal_of(text, "components")


def test_grams_need_the_products_unit():
    draft = small_plant(products=[{"name": "Alpha"}, {"name": "Beta"}])
    assert "Enter its Unit" in errors_of("Parent,Component,Qty,Unit\nAlpha,Beta,250,g", "components", draft)


@pytest.mark.parametrize(
    "text",
    [
        "Material;Vorgang;Arbeitsplatz;Basismenge;Rüstzeit;Einheit;Maschinenzeit;Einheit\n"
        "Alpha;0010;Mixer;100;30;MIN;1;H\nAlpha;0020;Filler;100;0,25;H;120;MIN",
        "Routing No.,Operation No.,Type,No.,Setup Time,Setup Time Unit of Meas. Code,Run Time,"
        "Run Time Unit of Meas. Code,Lot Size\n"
        "Alpha,10,Work Center,Mixer,30,MINUTES,0.6,MINUTES,1\nAlpha,20,Work Center,Filler,15,MINUTES,0.02,HOURS,1",
        "Bill of Material,Operation,Sequence,Work Center,Setup (min),Manual Duration\n"
        "Alpha,Mixing,100,Mixer,30,0.6\nAlpha,Filling,100,Filler,15,1.2",
        "Article;Opération;Poste de charge;Temps de réglage (min);Cadence\nAlpha;OP10;Mixer;30;100\n;OP20;Filler;15;50",
        "Tiempos en minutos\nProducto;Fase;Máquina;Preparación;Tiempo de ciclo\nAlpha;10;Mixer;30;0,6\n"
        "Alpha;20;Filler;15;1,2",
        "Item,Op,Machine,Setup (min),Qty,Time (min)\nAlpha,10,Mixer,30,200,120\nAlpha,20,Filler,15,50,60",
        "Item,Op,Machine,Setup (min),Hours per 1000\nAlpha,10,Mixer,30,10\nAlpha,20,Filler,15,20",
        "Item,Op,Machine,Setup (min),Lot size,Run time (min/pc)\nAlpha,10,Mixer,30,500,0.6\nAlpha,20,Filler,15,500,1.2",
    ],
)  # fmt: skip
def test_operations_are_steps_with_their_rates(text):
    assert cells_of(text, "routings", "step machine rate setup_hours batch_size") == [
        (10, "Mixer", 100, 0.5, None),
        (20, "Filler", 50, 0.25, None),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Artikel;Maschine;Chargengröße;Bearbeitungszeit (min)\nBeta;Mixer;500;120",
        "Article;Machine;Taille de lot;Temps par lot (h)\nBeta;Mixer;500;2",
        "Producto;Máquina;Tamaño de lote;Tiempo de proceso (h)\nBeta;Mixer;500;2",
        "Item,Machine,Batch size (t),Minutes per batch\nBeta,Mixer,0.5,120",
        "Item,Machine,Base quantity,Run time (h/batch)\nBeta,Mixer,500,2",
        "Item,Machine,Batch size,Duration\nBeta,Mixer,500,2:00",
    ],
)
def test_a_time_per_batch_fills_the_batch_columns(text):
    assert cells_of(text, "routings", "batch_size batch_hours rate") == [(500, 2, None)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Item,Machine,Run time\nBeta,Mixer,2", "names no unit of time"),
        ("Item,Machine,Batch size,Cycle time (s)\nBeta,Mixer,500,20", "one piece or of a batch"),
        ("Item,Machine,Hours per batch\nBeta,Mixer,2", "no batch size"),
        ("Item,Bewerking,Machine,Rate\nBeta,10,Mixer,2\nBeta,20,Filler,3", "numbers of operations"),
    ],
)
def test_a_doubtful_routing_is_asked_about(text, message):
    assert message in refusal_of(text, "routings")


@pytest.mark.parametrize(
    "text",
    [
        "Item,Mixer,,Filler,\n,Rate,Setup (min),Rate,Setup (min)\nAlpha,120,30,60,15\nBeta,,,30,45",
        ",Rate (units/min),,Setup (min),\nItem,Mixer,Filler,Mixer,Filler\nAlpha,2,1,30,15\nBeta,,0.5,,45",
    ],
)
def test_a_rate_matrix_may_have_setups_under_a_second_row_of_headers(text):
    assert cells_of(text, "routings", "product machine rate setup_hours") == [
        ("Alpha", "Mixer", 120, 0.5),
        ("Alpha", "Filler", 60, 0.25),
        ("Beta", "Filler", 30, 0.75),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Product,Units per minute,\n,Mixer,Filler\nAlpha,2,1",
        ",Hall 1,Hall 2\nProduct,Mixer,Filler\nAlpha,120,60",
        "Product,Mixer,Filler\n,pcs/min,pcs/min\nAlpha,2,1",
        "Product,Cycle time (s),\n,Mixer,Filler\nAlpha,30,60",
        "Leistung in Stück pro Minute (Stand März)\nArtikel;Mixer;Filler\nAlpha;2;1",
    ],
)
def test_a_rate_matrix_may_have_its_unit_in_another_row(text):
    assert cells_of(text, "routings", "machine rate") == [("Mixer", 120), ("Filler", 60)]


@pytest.mark.parametrize(
    "title",
    [
        "Rüstzeiten in Minuten (von Zeile nach Spalte)",
        "Temps de nettoyage (min)",
        "Tiempos de cambio, en minutos, por familia",
    ],
)
def test_a_title_gives_the_unit_of_changeovers(title):
    assert cells_of(f"{title};;\n;Clear;White\nClear;;30", "changeovers", "hours") == [(0.5,)]
    assert cells_of(f"{title};;\nFrom;To;Time\nClear;White;30", "changeovers", "hours") == [(0.5,)]


def test_capacity_may_be_given_period_by_period():
    draft = small_plant(resources=[{"name": "Crew"}])
    found = cells_of("Resource,KW 9,KW 10\nCrew,4,0", "resource_steps", "resource start capacity", draft)
    assert found == [("Crew", "2027-03-01", 4), ("Crew", "2027-03-08", 0)]
    juice = case_draft("parallel-juice-24000")
    assert cells_of("From,0,80\nCapacity,4,4.5", "resource_steps", "start capacity", juice) == [(0, 4), (80, 4.5)]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Holidays": [["Name", "From", "To"], ["Easter", "2027-03-26", "2027-03-28"]]},
        {"Feiertage ": [["Betriebsferien 2027"], ["26.03.2027 - 27.03.2027"], ["28.03.2027"]]},
        {"Holidays": [["Date"], ["26 Mar 2027 to 28 Mar 2027"]]},
    ],
)
def test_holidays_may_be_a_range(sheets):
    calendar = whole_outcome(small_plant(), workbook(sheets)).changes["calendar"]
    assert calendar["holidays"] == ["2027-03-26", "2027-03-27", "2027-03-28"]

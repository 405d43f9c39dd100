"""What cells say: the status of an order, the figure in a row of a planning sheet, and units of measure.

Words are in lower case and without accents. Those of a status or a figure may be cut short: "annul" is "Annulée" too.
"""

# One of these makes a status open, unless it was cancelled: "Partly delivered", "Not shipped", "To be delivered".
PARTLY = "part teil parcial"
STILL_OPEN = "not= nicht= non= no= nao= sin= pas= be= await wait pend offen open reopen ouvert abiert abert"
CANCELLED = "canc cncl cxl storn annul anulad"
# A purchase that is received has arrived. An order that is received is new.
ARRIVED = "received recu recibid recebid erhalten eingegangen"
CLOSED = (
    "clos clsd complet delivered shipped dispatched despatched fulfilled finished done invoiced rejected void deleted "
    "lost returned quot draft geschlossen abgeschlossen erledigt geliefert ausgeliefert beliefert versendet versandt "
    "abgesagt fakturiert angebot entwurf clotur solde termine livre= livree= expedie facture ferme devis brouillon "
    "cerrad entregad servid enviad facturad finalizad terminad rechazad presupuesto borrador fechad encerrad entregue "
    "faturad concluid atendid expedid orcamento cotacao rascunho"
)
OPEN = (
    "new confirm releas active approved accepted firm plan schedul progress process production backorder hold booked "
    "order sale locked overdue late submitted deliver= receive= neu bestatigt freigegeben aktiv bearbeitung arbeit "
    "auftrag erfasst cours attente valide commande livrer nouve nuev curso proceso liberad lanzad aprobad pedido "
    "novo andamento aprovad ativo activo ready incomplet pick"
)
# Whole cells that the words above would get wrong. In ERPNext, an order that is only still to be billed has shipped.
CLOSED_PHRASES = "to bill, return order, credit memo, invoice, blanket order"
OPEN_PHRASES = "ferme, commande ferme"
# SAP's letters for not, partly and completely processed.
STATUS_LETTERS = {"a": False, "b": False, "c": True}
# A status with one of these in its header is not about delivery.
OTHER_STATUS = (
    "invoic bill pay credit production manufactur qual print approval rechnung faktur zahlung fertigung factur "
    "paiement pago pagamento fatur produc"
)

DEMAND = (
    "demand order sales requirement shipment bedarf auftra kundenauftra nachfrage absatz besoin commande vente pedido "
    "venta venda encomenda necesidad necessidade procura"
)
FORECAST = "forecast fcst budget prognose vorschau planbedarf prevision pronostico previsao"
OTHER_FIGURES = (
    "produc produk produz fertigung fabrica make mps plan= planned stock inventory balance hand bestand lagerbestand "
    "endbestand anfangsbestand existencia inventario estoque saldo supply receipt purchas zugang reception entrada "
    "capacit capacid kapazit cover reichweite couverture cobertura available atp"
)

# Each unit in its kind's usual one: pieces, kilograms, litres or metres.
UNITS: dict[str, dict[str, float]] = {
    "count": {
        "pc pcs pce piece pieces ea each unit units no nos st stk stck stuck u un und unid unite unites ud uds unidad "
        "unidades unidade pz pza pzas pieza piezas peca pecas einheit einheiten": 1,
        "dozen dozens doz dz dutzend douzaine docena duzia": 12,
    },
    "mass": {
        "kg kgs kilo kilos kilogram kilograms kilogramm kilogramme kilogramo quilo quilograma": 1,
        "g gr gram grams gramm gramme grammes gramo gramos grama gramas": 1e-3,
        "mg milligram": 1e-6,
        "t to tonne tonnes tonnen tonelada toneladas": 1e3,
        "lb lbs pound pounds": 0.45359237,
        "oz ounce ounces": 0.028349523125,
    },
    "volume": {
        "l lt ltr litre litres liter liters litro litros": 1,
        "ml millilitre milliliter": 1e-3,
        "cl": 1e-2,
        "dl": 0.1,
        "hl": 100,
        "m3 cbm": 1e3,
    },
    "length": {"m metre metres meter meters metro metros": 1, "cm": 1e-2, "mm": 1e-3, "km": 1e3, "ft feet": 0.3048},
}
BATCH_WORDS = "batch lot load charge ansatz los lote batelada cuvee"
TOTALS = (
    "total totals totale totales totais totaux totaal sum summe somme suma soma gesamt gesamtsumme gesamtergebnis "
    "zwischensumme ergebnis result average"
)
PIECE_TIME_WORDS = "piece takt stuckzeit taktzeit te unitaire unitario"
# Places whose stock is not there to be used.
NOT_USABLE = (
    "scrap quarant blocked reject damaged virtual vendors customers transit sperr gesperrt schrott ausschuss rebut "
    "bloque cuarentena quarentena sucata"
)
# A header that tells one bill of materials of a product from another.
BOM_VERSION = "version revision rev= alternativ altbom variant versao"

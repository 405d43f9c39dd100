"""What columns are called, in five languages and in the exports of Odoo, ERPNext, SAP and Business Central.

Commas part headers that are equally sure. After ">" come less sure ones, and after "?" those so vague that they count
only where nothing else could be meant. A column's own label and its name in plan files are always understood.

Case, accents, punctuation, `FILLERS` and the order of the words do not matter, and each of `SAME_WORDS` stands for its
key. So "open quantity" also covers "Qty outstanding", "Offene Menge" and "Cantidad pendiente".
"""

FILLERS = "of the de del da do du des d la le l el der"
SAME_WORDS = {
    "quantity": "qty qnty quant quantities menge anzahl quantite qte cantidad cant quantidade qtd qtde quantita aantal",
    "date": "datum fecha data dt",
    "number": "no nr num nummer numero n nro",
    "code": "id codigo cod",
    "name": "nom nombre nome",
    "open": "outstanding remaining pending undelivered unshipped offen offene offener ouvert ouverte restant restante "
    "pendiente pendientes abierta pendente aberta",
    "delivered": "shipped dispatched despatched geliefert gelieferte ausgeliefert livre livree livres expediee "
    "entregado entregada servida servido enviada entregue expedida",
    "ordered": "bestellt bestellte commandee pedida encomendada",
    "received": "erhalten erhaltene recu recue recibido recibida recebido recebida",
    "cost": "costs kosten cout couts coste costo custo",
    "time": "zeit temps tiempo tempo",
    "centre": "center ctr",
    "minimum": "min mini minimal minimale minimo minima",
    "maximum": "max maxi maximal maximale maximo maxima",
    "status": "state statut etat estado estatus situacao situacion zustand stat",
}
# Where only the accent tells two words apart: a "commande" is an order, and "commandé" how much was ordered.
ACCENTED = {"commandé": "commandée"}
# Odoo puts these before the fields of a record's lines: "Order Lines/Quantity".
LINE_PREFIXES = "order lines, order line, bom lines, bom line, components, operations, product, bill of material"
# ERPNext puts these after them: "Qty (Items)".
LINE_SUFFIXES = "items, operations, sales order item, purchase order item, bom item, bom operation"
WEEK = "week wk cw kw woche kalenderwoche semaine sem semana"
MONTH = "month monat mois mes"

HEADERS: dict[str, dict[str, str]] = {
    "product": {
        "en": "product, sku, stock code > item, article, part > material, code > grade, model ? name",
        "de": "produkt, artikelnummer, artikelnr, artnr, materialnummer, materialnr, teilenummer, sachnummer "
        "> artikel, teil, erzeugnis",
        "fr": "produit, référence article, réf article, référence produit, référence interne > article",
        "es": "producto, referencia interna > artículo",
        "pt": "produto, referência interna > artigo",
        "it": "prodotto > articolo",
        "odoo": "internal reference, default code > product variant, product template ? display name",
        "sap": "matnr",
        "business central": "? number",
    },
    # In a list of products, unlike one of orders, a reference is the product's.
    "product name": {"en": "> > > reference, ref", "es": "> > > referencia"},
    "timed quantity": {"en": "? quantity"},
    "routing": {"odoo": "> > bill of material", "business central": "> > routing"},
    "machine": {
        "en": "machine, work centre, workstation > line, production line, resource, equipment, asset ? name",
        "de": "maschine, arbeitsplatz > linie, anlage, ressource",
        "fr": "poste de charge, poste de travail, centre de charge > ligne, poste, équipement",
        "es": "máquina, centro de trabajo, puesto de trabajo > línea, recurso, equipo",
        "pt": "centro de trabalho, posto de trabalho > linha, equipamento",
        "it": "macchina",
        "sap": "arbpl",
        "business central": "machine centre ? number",
    },
    "description": {
        "en": "description, product description, item description, material description, desc",
        "de": "bezeichnung, artikelbezeichnung, beschreibung, materialkurztext, kurztext",
        "fr": "désignation, libellé",
        "es": "descripción, denominación",
        "pt": "descrição, designação",
        "sap": "maktx",
    },
    "family": {
        "en": "family, product family > group, product group, item group > category",
        "de": "familie, produktfamilie > warengruppe, artikelgruppe, produktgruppe",
        "fr": "famille > groupe > catégorie, catégorie de produits",
        "es": "familia > grupo > categoría",
        "odoo": "> > product category",
        "sap": "> material group",
        "business central": "> > item category",
    },
    "unit": {
        "en": "unit, base unit, base unit of measure, stock unit > uom, unit of measure, um",
        "de": "basismengeneinheit, basiseinheit, bme > einheit, mengeneinheit, maßeinheit, me",
        "fr": "> unité, unité de mesure, udm",
        "es": "> unidad, unidad de medida, ud",
        "pt": "> unidade, unidade de medida, un, unid",
        "odoo": "> product unit of measure, product uom",
        "erpnext": "stock uom, default unit of measure",
        "sap": "bun, meins",
    },
    # The unit of one row's quantity. An ERP's line has the unit that was ordered beside the unit of its stock.
    "row unit": {
        "en": "unit, uom, unit of measure, um, order unit > base unit, base unit of measure",
        "de": "einheit, mengeneinheit, maßeinheit, me > basismengeneinheit, bme",
        "fr": "unité, unité de mesure, udm",
        "es": "unidad, unidad de medida, ud",
        "pt": "unidade, unidade de medida, un, unid",
        "odoo": "product unit of measure, product uom",
        "erpnext": "> stock uom",
        "sap": "sales unit, su, vrkme, component unit, component uom > bun, meins",
        "business central": "unit of measure code",
    },
    "opening_stock": {
        "en": "opening stock, initial stock, starting stock, opening inventory, initial inventory > on hand, "
        "stock on hand, quantity on hand, inventory on hand, soh, qoh, current stock, "
        "physical stock, physical inventory, actual stock, "
        "closing balance, "
        "counted, counted quantity, stock count, physical count "
        "> stock, in stock, inventory, stock quantity, "
        "quantity in stock, inventory quantity, stock level, stock balance, total stock, stock total "
        "> available, available quantity, available stock, free stock ? quantity, balance, count",
        "de": "anfangsbestand > istbestand, aktueller bestand, zählmenge, gezählt, gezählte menge, vorrätige menge "
        "> bestand, lagerbestand, bestandsmenge, gesamtbestand, lagermenge, bestand gesamt, bestand menge "
        "> verfügbar, verfügbarer bestand, verfügbare menge",
        "fr": "stock initial > stock physique, stock actuel, stock réel, quantité comptée "
        "> en stock, quantité en stock, inventaire > disponible, stock disponible, quantité disponible",
        "es": "inventario inicial, stock inicial, existencias iniciales > stock actual, stock físico, cantidad a mano, "
        "cantidad contada, existencia actual, existencias actuales > existencias, existencia, inventario, "
        "cantidad en stock",
        "pt": "estoque inicial > estoque atual, estoque físico, quantidade em mãos, saldo atual "
        "> estoque, em estoque, quantidade em estoque, saldo em estoque, saldo de estoque "
        "> disponível, estoque disponível ? saldo",
        "odoo": "> > > free to use quantity",
        "erpnext": "> actual quantity, balance quantity",
        "sap": "> unrestricted, unrestricted use, unrestricted stock, unrestricted use stock, labst, frei verwendbar, "
        "utilisation libre, libre utilización, utilização livre",
    },
    "closing_stock": {
        "en": "ending stock, final stock, target stock",
        "de": "endbestand, zielbestand",
        "fr": "stock final, stock cible",
        "es": "inventario final, stock objetivo",
        "pt": "estoque final",
    },
    "safety_stock": {
        "en": "safety stock, safety stock quantity > buffer stock, minimum stock",
        "de": "sicherheitsbestand > mindestbestand",
        "fr": "stock de sécurité",
        "es": "stock de seguridad, inventario de seguridad",
        "pt": "estoque de segurança, stock de segurança > estoque mínimo",
        "sap": "eisbe",
    },
    # These are less sure than the same words for a store, which count once a plan has stores.
    "location": {
        "en": "> > location, warehouse, storage location, bin, site, plant, lot, batch, depot, wh, whse",
        "de": "> > lager, lagerort, lagerplatz, werk, standort, charge",
        "fr": "> > emplacement, entrepôt, magasin, dépôt",
        "es": "> > ubicación, almacén, bodega, lote, centro",
        "pt": "> > local, localização, armazém, depósito",
        "odoo": "> > lot/serial number",
        "sap": "> > sloc, lgort, werks, plnt",
    },
    "counted_on": {
        "en": "date, as of, count date, stock date, period",
        "de": "stichtag, periode",
        "fr": "période",
        "es": "período",
    },
    "unit_value": {
        "en": "unit value, standard cost, std cost > unit cost, cost per unit, cost price, cost, "
        "average cost, avg cost "
        ""
        "> price, unit price, sales price ? value",
        "de": "standardpreis, standardkosten > stückkosten, herstellkosten, einstandspreis > preis, stückpreis",
        "fr": "coût standard > coût unitaire, prix de revient > prix, prix unitaire",
        "es": "coste estándar > coste unitario > precio, precio unitario",
        "pt": "custo padrão > custo médio > preço, preço unitário",
        "erpnext": "> valuation rate",
        "sap": "standard price, stprs > moving price, moving average price",
    },
    "price_unit": {"en": "price unit", "de": "preiseinheit", "fr": "base de prix", "sap": "peinh"},
    "holding_cost": {
        "en": "carrying cost, storage cost, inventory cost, holding",
        "de": "lagerkosten, lagerhaltungskosten",
        "fr": "coût de stockage, coût de possession",
        "es": "coste de almacenamiento, coste de almacenaje, coste de posesión",
        "pt": "custo de armazenagem, custo de estocagem",
    },
    "late_cost": {
        "en": "backlog cost, backorder cost, shortage cost, penalty",
        "de": "fehlmengenkosten, verzugskosten",
        "fr": "coût de retard, pénalité",
        "es": "coste de retraso, penalización",
        "pt": "custo de atraso, multa",
    },
    "buy_hours": {
        "en": "purchase lead time, supplier lead time, purchasing lead time, procurement time",
        "de": "lieferzeit, wiederbeschaffungszeit, planlieferzeit",
        "fr": "délai d'approvisionnement, délai fournisseur",
        "es": "plazo de aprovisionamiento, plazo del proveedor",
        "pt": "prazo de compra, prazo do fornecedor",
    },
    "max_wait_hours": {
        "en": "max wait, max hold time, hold time, use within",
        "de": "haltbarkeit",
        "fr": "durée de vie, durée de conservation",
        "es": "vida útil",
        "pt": "prazo de validade",
    },
    "store": {
        "en": "store, tank, silo > warehouse, storage, storage location",
        "de": "> lager, lagerort",
        "fr": "cuve > entrepôt",
        "es": "tanque > almacén",
        "pt": "> armazém",
    },
    "space": {"en": "space per unit, unit volume, pallets per unit", "de": "platzbedarf", "fr": "encombrement"},
    "transport_hours": {
        "en": "transit time, travel time",
        "de": "transportzeit",
        "es": "tiempo de transporte",
    },
    "due": {
        "en": "due, due date, due by, due on, due at, due hour, due day, deadline > ship date, ship by, shipping date, "
        "dispatch date > delivery date, required date, required by, need date, need by, need by date, needed by, "
        "requested date, request date, requested delivery date, promised date, promise date, promised delivery date, "
        "confirmed date, confirmed delivery date, req date, delivery > expected date, scheduled date, planned date, "
        "due time, "
        "delivery time ? date, time, period",
        "de": "fällig, fällig am, fälligkeit, fälligkeitsdatum > versanddatum, versandtermin, warenausgangsdatum "
        "> liefertermin, lieferdatum, wunschtermin, wunschlieferdatum, "
        "bedarfstermin, bedarfsdatum, "
        "bestätigter termin, liefertag > termin ? periode",
        "fr": "échéance, date d'échéance > date d'expédition > date de livraison, date de livraison prévue, "
        "date de livraison souhaitée, date demandée, date de besoin, date promise, livraison > date prévue, délai",
        "es": "vencimiento, fecha de vencimiento, fecha límite > fecha de envío, fecha de expedición "
        "> fecha de entrega, fecha requerida, fecha solicitada, fecha prometida, entrega > fecha prevista",
        "pt": "vencimento, data de vencimento > data de expedição, data de embarque > prazo de entrega, "
        "data de remessa, previsão de entrega > prazo",
        "it": "scadenza",
        "odoo": "> > commitment date",
        "erpnext": "> > item delivery date",
        "sap": "> goods issue date > deliv date, req dlv dt, schedule line date, edatu, vdatu",
        "business central": "> shipment date > planned shipment date > planned delivery date",
    },
    "arrival": {
        "en": "arrival, arrival date, eta, expected, expected date, receipt date, expected arrival "
        "> due date, delivery date, promised date > required by, scheduled date ? date",
        "de": "wareneingang, wareneingangsdatum > liefertermin, lieferdatum > termin",
        "fr": "date de réception, arrivée prévue > date de livraison > date prévue",
        "es": "fecha de llegada, fecha de recepción > fecha de entrega > fecha prevista",
        "pt": "data de chegada, data de recebimento > previsão de entrega",
        "erpnext": "expected delivery date",
        "business central": "expected receipt date > planned receipt date",
    },
    "year": {"en": "year", "de": "jahr", "fr": "année", "es": "año"},
    "order quantity": {
        "en": "quantity, order quantity, ordered quantity, ordered, required quantity, requested quantity "
        "> demand, forecast, pieces, pcs ? units, volume, amount",
        "de": "auftragsmenge, bestellmenge, bedarfsmenge > bedarf, stück, stückzahl, prognose",
        "fr": "quantité demandée > besoin, demande, prévision ? unités",
        "es": "cantidad solicitada, cantidad de pedido > demanda, piezas ? unidades",
        "pt": "quantidade do pedido > peças",
        "odoo": "product uom quantity",
        "sap": "kwmeng > confirmed quantity",
    },
    "open_quantity": {
        "en": "open quantity, quantity due, balance quantity, open order quantity, left to ship, still to deliver "
        "> open, to deliver, to ship, backlog, backorder quantity ? balance",
        "de": "restmenge, offenmenge, noch zu liefern, offene auftragsmenge, offene bestellmenge > rückstand ? rest",
        "fr": "reste à livrer, quantité à livrer, reliquat, ral > à livrer ? reste, solde",
        "es": "pendiente de entrega, pendiente de servir, cantidad por entregar, cantidad a entregar > por entregar",
        "pt": "saldo a entregar, quantidade em aberto, saldo pendente > em aberto, a entregar ? saldo",
        "erpnext": "quantity to deliver",
        "sap": "still to be delivered, open delivery quantity, open confirmed delivery quantity",
        "business central": "> quantity to ship, quantity to receive",
    },
    "delivered": {
        "en": "delivered, delivered quantity, already delivered, received, received quantity, fulfilled quantity",
        "de": "liefermenge, bereits geliefert",
        "fr": "déjà livré",
        "pt": "quantidade atendida, atendido",
        "odoo": "delivery quantity",
    },
    "status": {
        "en": "status, order status, line status, delivery status, shipment status, shipping status",
        "de": "auftragsstatus, positionsstatus, lieferstatus, gesamtstatus",
        "fr": "statut de la commande, statut de livraison, statut de la ligne",
        "es": "estado del pedido, estado de entrega",
        "odoo": "receipt status",
        "sap": "overall status, overall delivery status, gbsta, lfsta",
        "business central": "document type",
    },
    "closed": {
        "en": "closed, cancelled, canceled, completed, complete, deleted",
        "de": "erledigt, storniert, abgeschlossen, absagegrund, löschkennzeichen, endgeliefert",
        "fr": "annulé, annulée, soldé, soldée, clôturé, motif de refus",
        "es": "cancelado, anulado, cerrado, motivo de rechazo",
        "pt": "encerrado, fechado, motivo de recusa",
        "sap": "reason for rejection, rejection reason, abgru, delivery completed, deletion indicator",
        "business central": "completely shipped, completely received",
    },
    "key_figure": {
        "en": "key figure, measure, figure",
        "de": "kennzahl",
        "fr": "indicateur",
        "es": "concepto, indicador",
        "sap": "mrp element",
    },
    "reference": {
        "en": "reference, sales order, order reference, order ref > order, so, ref > po, document",
        "de": "auftragsnummer, auftragsnr, kundenauftrag, verkaufsbeleg > auftrag, referenz > belegnummer, belegnr",
        "fr": "référence commande, référence de la commande, commande client > commande",
        "es": "pedido de venta > pedido, referencia > documento",
        "pt": "pedido de venda, ordem de venda > encomenda",
        "erpnext": "? id",
        "sap": "sales document, sd document, vbeln",
    },
    "purchase order": {
        "en": "reference, purchase order, po, order reference > order, ref > document",
        "de": "bestellung, bestellnummer, einkaufsbeleg",
        "fr": "commande fournisseur, bon de commande > commande",
        "es": "orden de compra, pedido de compra > pedido",
        "pt": "ordem de compra",
        "sap": "purchasing document, ebeln",
    },
    "customer": {
        "en": "customer name > customer, client > sold to, ship to",
        "de": "kundenname > kunde > auftraggeber",
        "es": "> cliente",
        "nl": "> klant",
        "sap": "sold-to party name > > sold-to party, kunnr",
        "business central": "sell-to customer name > > sell-to customer",
    },
    "parent": {
        "en": "parent, parent item, parent product, parent part, parent material, assembly, finished good, "
        "finished product > product, item, sku, article > bom, recipe",
        "de": "baugruppe, kopfmaterial, oberteil, erzeugnis, endprodukt, fertigartikel > produkt, artikel "
        "> stückliste, rezeptur",
        "fr": "composé, article parent, produit fini > produit > nomenclature",
        "es": "padre, artículo padre, producto padre, producto terminado > producto, artículo",
        "pt": "pai, item pai, produto pai, produto acabado > produto, artigo",
        "sap": "header material",
        "business central": "> > production bom",
    },
    "component": {
        "en": "component, child, child item, component item, ingredient, raw material > material, input",
        "de": "komponente, bestandteil, rohstoff, zutat",
        "fr": "composant, matière première > matière",
        "es": "componente, ingrediente, materia prima, insumo, hijo",
        "pt": "filho, item filho",
        "erpnext": "item code (items), item code (bom item)",
        "sap": "bom component, idnrk",
        "business central": "? number",
    },
    "usage": {
        "en": "quantity, quantity per, usage, component quantity, required quantity ? amount",
        "de": "einsatzmenge, komponentenmenge, verbrauch",
        "fr": "coefficient, dosage",
        "es": "consumo",
        "sap": "comp quantity",
    },
    "base_quantity": {
        "en": "base quantity, basis quantity, reference quantity, parent quantity, bom quantity, output quantity, "
        "per quantity, per, basis, base",
        "de": "basismenge, bezugsmenge",
        "fr": "quantité de référence, pour",
        "sap": "bmeng, bmsch",
    },
    "recipe size": {
        "en": "batch size, batch quantity, lot size, yield quantity",
        "de": "ansatzgröße, ansatzmenge, chargengröße, losgröße",
        "fr": "taille de lot",
        "es": "tamaño de lote",
        "pt": "tamanho do lote",
    },
    "base_unit": {"en": "base quantity unit, base uom, parent unit, parent uom", "erpnext": "item uom"},
    "lead_hours": {"en": "lead, offset", "de": "vorlaufzeit", "fr": "décalage", "es": "desfase"},
    "step": {
        "en": "step, operation, op, op seq, operation sequence > sequence, seq",
        "de": "vorgang, arbeitsgang, vorgangsnummer, arbeitsschritt, schritt, ag, avo > arbeitsfolge, folge",
        "fr": "phase, étape > séquence",
        "es": "operación, paso, fase, etapa > secuencia",
        "pt": "operação, passo > sequência",
        "sap": "activity, operation/activity, vornr",
    },
    "rate": {
        "en": "rate, production rate, run rate > speed, line speed, output, throughput > capacity",
        "de": "> leistung, ausbringung, geschwindigkeit, durchsatz",
        "fr": "> cadence, débit, vitesse",
        "es": "tasa de producción > velocidad, cadencia, ritmo, producción",
        "pt": "taxa de produção > velocidade, produção",
    },
    "run_time": {
        "en": "run time, cycle time, piece time, takt time, processing time, process time, machine time, "
        "operation time ? time, duration",
        "de": "bearbeitungszeit, stückzeit, taktzeit, zykluszeit, laufzeit, maschinenzeit, prozesszeit, te ? dauer",
        "fr": "temps de cycle, temps opératoire, temps unitaire, temps de fabrication, temps d'exécution, "
        "temps de traitement ? durée",
        "es": "tiempo de ciclo, tiempo de proceso, tiempo de ejecución, tiempo de operación ? duración",
        "pt": "tempo de processo, tempo de processamento, tempo de execução, tempo de operação ? duração",
        "odoo": "manual duration, default duration",
    },
    "batch_size": {
        "en": "batch size, batch quantity, load size ? lot size",
        "de": "chargengröße, ansatzgröße, chargenmenge ? losgröße",
        "fr": "taille de batch, taille de cuvée ? taille de lot",
        "es": "tamaño de batch ? tamaño de lote",
        "pt": "tamanho da batelada ? tamanho do lote",
    },
    "batch_hours": {
        "en": "time per batch, batch duration, time per lot",
        "de": "chargenzeit, chargendauer, zeit pro charge",
        "fr": "temps par lot, durée du lot, durée par lot",
        "es": "tiempo por lote, duración del lote",
        "pt": "tempo por batelada",
    },
    "setup_hours": {
        "en": "setup time, setup duration > changeover, changeover time",
        "de": "rüstzeit, rüsten, tr > umrüstzeit",
        "fr": "réglage, temps de réglage, temps de préparation > temps de changement",
        "es": "preparación, tiempo de preparación > tiempo de cambio",
        "pt": "preparação, tempo de preparação > tempo de troca",
    },
    "setup_cost": {
        "en": "changeover cost, cost per setup",
        "de": "rüstkosten",
        "fr": "coût de réglage, coût de lancement",
        "es": "coste de preparación",
        "pt": "custo de preparação",
    },
    "running_cost": {
        "en": "operating cost, machine cost, hourly rate",
        "de": "stundensatz, maschinenstundensatz",
        "fr": "coût horaire, taux horaire",
        "es": "coste horario",
        "odoo": "cost per hour",
        "erpnext": "hour rate, net hour rate",
    },
    "min_lot": {
        "en": "least lot, min lot size, min batch, min batch size, moq",
        "de": "mindestlosgröße, mindestlos, mindestmenge",
        "fr": "taille de lot minimum",
        "es": "lote mínimo",
        "business central": "minimum order quantity",
    },
    "max_lot": {
        "en": "max lot, max lot size, max batch, max batch size",
        "de": "maximale losgröße, höchstmenge",
        "fr": "taille de lot maximum",
        "es": "lote máximo",
        "business central": "maximum order quantity",
    },
    "lot_multiple": {
        "en": "multiple, pack size",
        "de": "rundungswert, vielfaches",
        "es": "múltiplo",
        "sap": "rounding value",
        "business central": "order multiple",
    },
    "can_pause": {"en": "interruptible, may pause", "de": "unterbrechbar", "es": "interrumpible"},
    "set_up_for": {"en": "current product", "de": "gerüstet für", "fr": "produit en cours", "es": "producto actual"},
    "set_up_for_step": {"en": "current step"},
    "group": {"en": "machine group, department", "de": "maschinengruppe, abteilung"},
    "shift_pattern": {"en": "shifts, pattern, shift model", "de": "schichtmodell"},
    "from": {
        "en": "from product, from item, from sku, from family, previous, previous product",
        "de": "von, von artikel, von produkt, vorgänger",
        "fr": "de, depuis, précédent",
        "es": "desde, anterior, origen",
        "pt": "origem",
    },
    "to": {
        "en": "to product, to item, to sku, to family, next, next product",
        "de": "nach, auf, nach artikel, nach produkt, nachfolger",
        "fr": "à, vers, suivant",
        "es": "hacia, hasta, siguiente, destino",
        "pt": "para, seguinte",
    },
    "hours": {
        "en": "changeover, changeover time, setup, setup time, cleaning time, duration",
        "de": "rüstzeit, umrüstzeit, reinigungszeit, dauer",
        "fr": "temps de changement, temps de nettoyage, temps de réglage, durée",
        "es": "tiempo de cambio, tiempo de limpieza, duración",
        "pt": "tempo de troca, tempo de limpeza, duração",
    },
    "cost": {"en": "changeover cost, setup cost", "de": "rüstkosten"},
    "start": {
        "en": "start date, valid from, begin, start time ? date, hour, period",
        "de": "von, ab, beginn, gültig ab",
        "fr": "début, date de début, du",
        "es": "desde, inicio, fecha de inicio",
        "pt": "de",
    },
    "end": {
        "en": "to, end date, finish, end time",
        "de": "bis, ende",
        "fr": "fin, date de fin, au",
        "es": "hasta, fecha de fin",
        "pt": "até, fim, data de fim",
    },
    "use_by": {
        "en": "best before, expiry, expiry date, expiration date",
        "de": "mhd, verfallsdatum",
        "fr": "dlc, date de péremption",
        "es": "caducidad, fecha de caducidad",
        "pt": "validade, data de validade",
    },
    "pauses": {"en": "pause, break", "es": "pausa"},
    "resource": {
        "en": "resource, tool, crew, mould, mold, die, skill",
        "de": "ressource, werkzeug, form",
        "fr": "outil, outillage, moule",
        "es": "recurso, herramienta, molde",
        "pt": "ferramenta",
    },
    "capacity": {
        "en": "available, limit, headcount, how many, operators, volume, size, pallet places",
        "de": "kapazität, anzahl, verfügbar, volumen",
        "fr": "capacité, effectif, disponible",
        "es": "capacidad",
        "pt": "capacidade",
    },
    "product or family": {"en": "product or family > family"},
    "needs": {"en": "quantity, needed, required", "de": "bedarf", "fr": "besoin"},
    "during": {"en": "when, phase", "de": "während", "fr": "pendant", "es": "durante"},
    "resource_use": {"en": "operators, power", "de": "bediener", "fr": "opérateurs", "es": "operarios"},
    "demand_rate": {
        "en": "demand rate, usage, consumption, sales",
        "de": "bedarf, nachfrage, verbrauch, absatz",
        "fr": "demande, consommation, ventes",
        "es": "demanda, consumo, ventas",
        "pt": "procura, vendas",
    },
    "idle_hours": {"en": "idle time, slack", "de": "leerzeit"},
    "runs_per_cycle": {"en": "frequency", "de": "häufigkeit", "fr": "fréquence", "es": "frecuencia"},
    "horizon_hours": {"en": "horizon", "de": "horizont", "es": "horizonte"},
}

# The entries of `HEADERS` for a field, where they do not simply go by its name.
ENTRIES = {
    "products.name": ("product", "product name"),
    "machines.name": ("machine",),
    "resources.name": ("resource",),
    "stores.name": ("store",),
    "orders.quantity": ("order quantity",),
    "orders.unit": ("row unit",),
    "receipts.quantity": ("order quantity",),
    "receipts.unit": ("row unit",),
    "receipts.due": ("arrival",),
    "receipts.reference": ("purchase order",),
    "components.product": ("parent",),
    "components.quantity": ("usage",),
    "components.unit": ("row unit",),
    "components.base_quantity": ("base_quantity", "recipe size"),
    "stock_ages.quantity": ("order quantity",),
    "routings.base_quantity": ("base_quantity", "timed quantity"),
    "routings.product": ("product", "routing"),
    "resource_needs.product": ("product", "product or family"),
    "resource_needs.quantity": ("needs",),
}

# Columns that are known to mean nothing that a plan holds. They raise no doubt about the column that was taken.
OTHERS = {
    "en": "line, line number, position, pos, item, priority, order date, entry date, created, created on, "
    "creation date, document date, posting date, invoice date, transaction date, price, unit price, amount, "
    "net amount, line amount, value, net value, total, subtotal, discount, tax, weight, id, number, year, level",
    "sap": "posnr, audat, erdat, netwr, sales document item",
    "de": "auftragsdatum, bestelldatum, belegdatum, erfasst am, angelegt am, preis, einzelpreis, betrag, wert, "
    "nettowert, priorität, gewicht",
    "fr": "ligne, date de commande, date de création, prix, prix unitaire, montant, valeur, priorité",
    "es": "línea, posición, fecha de pedido, fecha de creación, precio, precio unitario, importe, valor, prioridad",
    "pt": "linha, data de emissão, preço, preço unitário, valor total, prioridade",
}
# Any date under one of these closes its line, unless a column says how much was delivered.
DELIVERED_ON = {
    "en": "delivered on, delivered date, actual ship date, actual delivery date",
    "de": "geliefert am",
    "fr": "date de livraison réelle",
    "es": "fecha real de entrega",
    "pt": "entregue em, data real de entrega",
}
# Under a header with one of these, numbers bear on what is still open.
OPEN_WORDS = "open delivered cancelled canceled storniert stornierte annulee cancelada anulada"
MONEY_WORDS = "amount value money betrag wert montant valeur importe valor"
# Beside a column of codes, one under such a header describes the product.
NAME_WORDS = "product item article produkt artikel produit producto articulo produto"
PRICE_WORDS = "price rate preis einzelpreis stuckpreis prix precio preco"
STOCK_WORDS = "stock stocks inventory hand bestand lagerbestand bestande existencias existencia inventario estoque"
# With one of these beside it, a word for stock means something else than what is on hand.
NOT_ON_HAND = (
    "value cost price days weeks cover coverage turns turnover code unit uom date minimum maximum safety target "
    "reserved allocated blocked quality transit projected forecast forecasted order ordered incoming outgoing "
    "wert preis tage reichweite reserviert gesperrt soll valeur jours reserve bloque valor dias reservado bloqueado"
)
MOVEMENTS = "in quantity, out quantity, in, out, receipts, issues, zugang, abgang, entrées, sorties, entradas, salidas"
COST_WORDS = "cost costs kosten rustkosten cout couts coste costes costo costos custo custos"

# What a sheet or a file for a table is called.
TABLES = {
    "products": {
        "en": "items, articles, skus, parts, materials, item master, material master, raw materials, finished goods, "
        "stock, inventory, stock count",
        "de": "artikel, artikelstamm, materialstamm, produkte, bestand, bestände, lagerbestand, inventur",
        "fr": "produits, inventaire",
        "es": "productos, artículos, materiales, existencias, inventario",
        "pt": "produtos, artigos, itens, materiais, estoque",
    },
    "machines": {
        "en": "lines, work centres, work centers, workstations",
        "de": "maschinen, arbeitsplätze, anlagen, linien",
        "fr": "postes de charge, postes de travail, lignes",
        "es": "máquinas, centros de trabajo, líneas",
        "pt": "centros de trabalho, linhas",
    },
    "orders": {
        "en": "order book, open orders, sales orders, sales lines, forecast",
        "de": "aufträge, kundenaufträge, auftragsbestand, bedarf",
        "fr": "commandes, carnet de commandes",
        "es": "pedidos, demanda",
        "pt": "encomendas, carteira de pedidos",
    },
    "routings": {
        "en": "routes, rates, operations",
        "de": "arbeitsplan, arbeitspläne",
        "fr": "gammes, cadences",
        "es": "rutas, hojas de ruta",
        "pt": "roteiros",
    },
    "components": {
        "en": "bom, bill of materials, bills of materials, recipes",
        "de": "stückliste, stücklisten, rezepturen",
        "fr": "nomenclatures, recettes",
        "es": "lista de materiales, escandallos, recetas",
        "pt": "lista de materiais, estrutura, receitas",
    },
    "changeovers": {
        "en": "changeover matrix, setups, setup matrix, cleaning",
        "de": "rüstmatrix, rüstzeiten, reinigung",
        "fr": "changements, nettoyage",
        "es": "cambios, limpieza",
        "pt": "trocas, limpeza",
    },
    "downtime": {
        "en": "maintenance",
        "de": "wartung, stillstände",
        "fr": "arrêts",
        "es": "mantenimiento, paradas",
        "pt": "manutenção",
    },
    "receipts": {
        "en": "purchase orders, open purchase orders, purchases, deliveries in, work in progress, wip",
        "de": "bestellungen, einkauf, wareneingänge",
        "fr": "achats, commandes fournisseurs, réceptions",
        "es": "compras, pedidos de compra, órdenes de compra",
        "pt": "ordens de compra",
    },
    "resources": {
        "en": "operators, tools, moulds, molds",
        "de": "ressourcen, werkzeuge",
        "fr": "ressources, outillages",
        "es": "recursos, herramientas",
        "pt": "ferramentas",
    },
    "resource_steps": {"en": "capacity", "de": "kapazität", "fr": "capacité", "es": "capacidad", "pt": "capacidade"},
    "stores": {"en": "tanks, warehouses, silos", "fr": "cuves", "es": "tanques, almacenes", "pt": "armazéns"},
}
HOLIDAYS = "holidays, public holidays, shutdowns, feiertage, betriebsferien, jours fériés, congés, festivos, feriados"

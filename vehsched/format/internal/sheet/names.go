package sheet

import (
	"slices"
	"strings"
	"sync"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// sureNames lists, as keys, what else people call each field and nothing else.
var sureNames = map[field]string{
	lineField:        "lineid lineno linenumber route routeid routeno routenumber linie lijn",
	directionField:   "dir directionid richtung richting",
	repetitionField:  "trip",
	orderField:       "sequence seq stopsequence stoporder",
	stopField:        "stopid station stationid haltestelle halte",
	stopNameField:    "stationname",
	runField:         "minrun runtime runningtime minrunningtime traveltime journeytime triptime duration minutes fahrzeit rijtijd",
	runMaxField:      "maxrun maxruntime runtimemax maxrunningtime runningtimemax maxtraveltime traveltimemax",
	runBackField:     "runningtimeback returntime",
	dwellField:       "mindwell dwelltime haltezeit",
	dwellMaxField:    "maxdwell maxdwelltime dwelltimemax",
	trackField:       "trackid",
	passField:        "nonstop",
	arrivalField:     "arr arrivaltime arrives ankunft aankomst",
	departureField:   "dep departuretime departs abfahrt vertrek",
	departsBackField: "returndeparture",
	frequencyField:   "freq tripsperperiod frequenz frequentie",
	perHourField:     "perhour tripshour tripsh trainsperhour busesperhour departuresperhour frequencyperhour tph",
	intervalField:    "every takt",
	nameField:        "linename routename",
	fleetField:       "vehicletype",
	turnaroundField:  "turnaroundtime minturnaround turntime layover layovertime wendezeit keertijd",
	fromField:        "origin fromstop fromstation start leftstopid von van",
	toField:          "destination tostop tostation end rightstopid nach naar",
	headwayField:     "minheadway",
	singleField:      "singletrack",
	latField:         "latitude",
	lonField:         "longitude lng",
	passengersField:  "customers demand pax",
	transferField:    "transfer mintransfertime",
	unitField:        "unitseconds",
	settingField:     "settings",
	blockField:       "blockid",
	kmField:          "distancekm lengthkm",
	metresField:      "meters distancem distancemeters distancemetres",
	emptyRunField:    "deadheadtime deadheadminutes",
	sinceField:       "timefrom fromtime validfrom",
	untilField:       "timeto totime validuntil validto",
	noteField:        "notes comment comments remark remarks",

	spacingField: "", oneWayField: "", emptyField: "", overtakingField: "", xField: "", yField: "", penaltyField: "",
	periodField: "", descriptionField: "", valueField: "", circulationField: "", vehiclesField: "",
	turnaroundBackField: "", afterForwardField: "", afterBackwardField: "", maxTurnField: "", platformsField: "", clearanceField: "", symmetryField: "", tripsField: "", waitField: "", waitMaxField: "",
	fromDirectionField: "", toDirectionField: "", atLeastField: "", onlyField: "", neverField: "", activityField: "",
	fromCallField: "", fromEventField: "", toCallField: "", toEventField: "",
}

// likelyNames give way to a column with a sure name. They are in English, German, Dutch and French.
var likelyNames = map[field]string{
	lineField:       "service busline busroute liniennummer liniennr lijnnummer lijnnr serie treinserie ligne",
	directionField:  "fahrtrichtung rijrichting sens",
	repetitionField: "tripid train journey fahrt fahrtnummer zug zugnummer rit ritnummer trein treinnummer course",
	orderField:      "reihenfolge lfdnr volgorde volgnummer ordre rang",
	stopField:       "busstop location timingpoint timepoint halt bahnhof betriebsstelle knoten umsteigeknoten knooppunt arret gare",
	stopNameField:   "haltestellenname haltenaam nomarret",
	runField: "running travel runtimes runningtimes traveltimes drivetime drivingtime fahrtzeit fahrzeiten fahrtdauer fahrdauer reisezeit dauer hinfahrt " +
		"reistijd ritduur rittijd duur rijtijden tempsparcours tempstrajet duree dureetrajet dureeparcours",
	runBackField: "ruckfahrzeit rueckfahrzeit ruckfahrt rueckfahrt",
	dwellField:   "stoptime aufenthalt aufenthaltszeit halteertijd haltetijd halteringstijd stoptijd tempsarret stationnement",
	arrivalField: "arrive endtime an ank ankunftszeit aank aankomsttijd eindtijd arrivee heurearrivee",
	departureField: "departures minutespastthehour abfahrten abfahrtszeiten abfahrtsminuten vertrektijden " +
		"depart leaves starttime firstdeparture cumulative cumulativetime cumulativeminutes minutesfromstart timefromstart " +
		"ab abf abfahrtszeit abfahrtsminute vertrektijd begintijd heuredepart",
	frequencyField: "servicefrequency haufigkeit frequence", //nolint:misspell // French
	intervalField:  "serviceinterval taktzeit taktfolge intervall zugfolge wagenfolge opvolgtijd intervalle cadence cadencement",
	headwayField:   "zugfolgezeit mindestzugfolgezeit espacement",
	nameField:      "linienname bezeichnung lijnnaam naam nom nomligne",
	fleetField:     "bustype traintype rollingstock fahrzeugtyp fahrzeugart flotte materieel materieeltype voertuigtype vloot materiel materielroulant typevehicule",
	turnaroundField: "turn turnround turnback recovery terminaltime reversal wende mindestwendezeit mindestwende keren keer " +
		"battement tempsbattement retournement tempsretournement",
	maxTurnField: "hochstwendezeit maximalwendezeit",
	oneWayField:  "einrichtung eenrichting sensunique",
	emptyField:   "deadhead leerfahrt leegrit hautlepied",
	fromField: "startstop startstation startpoint firststop originstop originstation startterminal terminala terminusa terminal1 terminus1 fromline feeder " +
		"starthaltestelle startbahnhof anfang anfangshaltestelle ausgangspunkt vonlinie zubringer " +
		"beginpunt beginhalte beginstation herkomst vanlijn de origine garedepart arretdepart terminusdepart deligne",
	toField: "endstop endstation endpoint laststop destinationstop destinationstation endterminal terminalb terminusb terminal2 terminus2 toline " +
		"ziel bis ende endhaltestelle zielhaltestelle zielbahnhof endpunkt nachlinie auflinie abbringer " +
		"eindpunt eindhalte eindstation bestemming tot naarlijn vers garearrivee arretarrivee terminusarrivee versligne",
	passengersField: "fahrgaste reisende reizigers passagiers voyageurs",
	singleField:     "eingleisig enkelspoor voieunique",
	periodField:     "periode taktperiode",
	settingField:    "parameter einstellung instelling parametre", //nolint:misspell // Dutch
	valueField:      "wert waarde valeur",
	noteField:       "bemerkung bemerkungen anmerkung hinweis kommentar opmerking opmerkingen toelichting remarque remarques commentaire",
	blockField:      "umlauf omloop omloopnummer roulement",
	daysField:       "days day date daytype runson verkehrstage tage tagesart dagen dagsoort jours",
	platformsField:  "berths bays stands gleise bahnsteige perronkanten sporen perrons quais",
	symmetryField:   "symmetryminute symmetrie symmetrieminute symetrie",
	tripsField:      "lines trains buses linien fahrten zuge lijnen ritten treinen bussen lignes courses passages",
	waitField:       "waiting connection change umsteigezeit wartezeit ubergangszeit overstaptijd wachttijd attente correspondance",
	atLeastField:    "gap separation apart mindestabstand abstand minstens aumoins",
	onlyField:       "nur alleen seulement",
	neverField:      "nie nooit jamais",
	timeField:       "time times clock clocktime zeit uhrzeit tijd heure horaire temps",
	minField:        "min mins minimum minuten",
	maxField:        "max maximum",
	terminalField:   "terminal terminus",
	stopListField: "stops stations stoplist via callsat callingat haltestellen linienweg linienverlauf laufweg verlauf uber " +
		"haltes traject arrets gares parcours itineraire",
}

var (
	sureFields   = sync.OnceValue(func() map[string]field { return byKey(sureNames, true) })
	likelyFields = sync.OnceValue(func() map[string]field { return byKey(likelyNames, false) })
)

func byKey(lists map[field]string, sure bool) map[string]field {
	fields := map[string]field{}
	for f, list := range lists {
		keys := strings.Fields(list)
		if sure {
			keys = append(keys, table.Key(string(f)))
		}
		for _, key := range keys {
			if fields[key] = f; sure && slices.Contains(amountFields, f) && f != frequencyField {
				fields[key+"min"] = f // the least, or in minutes
			}
		}
	}
	return fields
}

// keyOf is table.Key without accents.
func keyOf(text string) string { return table.Key(table.PlainLetters(text)) }

// among returns a test for the given words.
func among(words string) func(string) bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return func(word string) bool { return set[word] }
}

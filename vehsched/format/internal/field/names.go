package field

import (
	"slices"
	"strings"
	"sync"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// SureNames lists, as keys, what else people call each field and nothing else.
var SureNames = map[Role]string{
	Line:        "lineid lineno linenumber route routeid routeno routenumber linie lijn",
	Direction:   "dir directionid richtung richting",
	Repetition:  "trip",
	Order:       "sequence seq stopsequence stoporder",
	Stop:        "stopid station stationid haltestelle halte",
	StopName:    "stationname",
	Run:         "minrun runtime runningtime minrunningtime traveltime journeytime triptime duration minutes fahrzeit rijtijd",
	RunMax:      "maxrun maxruntime runtimemax maxrunningtime runningtimemax maxtraveltime traveltimemax",
	RunBack:     "runningtimeback returntime",
	Dwell:       "mindwell dwelltime haltezeit",
	DwellMax:    "maxdwell maxdwelltime dwelltimemax",
	Track:       "trackid",
	Pass:        "nonstop",
	Arrival:     "arr arrivaltime arrives ankunft aankomst",
	Departure:   "dep departuretime departs abfahrt vertrek",
	DepartsBack: "returndeparture",
	Frequency:   "freq tripsperperiod frequenz frequentie",
	PerHour:     "perhour tripshour tripsh trainsperhour busesperhour departuresperhour frequencyperhour tph",
	Interval:    "every takt",
	Name:        "linename routename",
	Fleet:       "vehicletype",
	Turnaround:  "turnaroundtime minturnaround turntime layover layovertime wendezeit keertijd",
	From:        "origin fromstop fromstation start leftstopid von van",
	To:          "destination tostop tostation end rightstopid nach naar",
	Headway:     "minheadway",
	Single:      "singletrack",
	Lat:         "latitude",
	Lon:         "longitude lng",
	Passengers:  "customers demand pax",
	Transfer:    "transfer mintransfertime",
	Unit:        "unitseconds",
	Setting:     "settings",
	Block:       "blockid",
	Km:          "distancekm lengthkm",
	Metres:      "meters distancem distancemeters distancemetres",
	EmptyRun:    "deadheadtime deadheadminutes",
	Since:       "timefrom fromtime validfrom",
	Until:       "timeto totime validuntil validto",
	Note:        "notes comment comments remark remarks",

	Spacing: "", OneWay: "", Empty: "", Overtaking: "", X: "", Y: "", Penalty: "",
	Period: "", Description: "", Value: "", Circulation: "", Vehicles: "",
	TurnaroundBack: "", AfterForward: "", AfterBackward: "", MaxTurn: "", Platforms: "", Clearance: "", Symmetry: "", Trips: "", Wait: "", WaitMax: "",
	FromDirection: "", ToDirection: "", AtLeast: "", Only: "", Never: "", Activity: "",
	FromCall: "", FromEvent: "", ToCall: "", ToEvent: "",
}

// likelyNames give way to a column with a sure name. They are in English, German, Dutch and French.
var likelyNames = map[Role]string{
	Line:       "service busline busroute liniennummer liniennr lijnnummer lijnnr serie treinserie ligne",
	Direction:  "fahrtrichtung rijrichting sens",
	Repetition: "tripid train journey fahrt fahrtnummer zug zugnummer rit ritnummer trein treinnummer course",
	Order:      "reihenfolge lfdnr volgorde volgnummer ordre rang",
	Stop:       "busstop location timingpoint timepoint halt bahnhof betriebsstelle knoten umsteigeknoten knooppunt arret gare",
	StopName:   "haltestellenname haltenaam nomarret",
	Run: "running travel runtimes runningtimes traveltimes drivetime drivingtime fahrtzeit fahrzeiten fahrtdauer fahrdauer reisezeit dauer hinfahrt " +
		"reistijd ritduur rittijd duur rijtijden tempsparcours tempstrajet duree dureetrajet dureeparcours",
	RunBack: "ruckfahrzeit rueckfahrzeit ruckfahrt rueckfahrt",
	Dwell:   "stoptime aufenthalt aufenthaltszeit halteertijd haltetijd halteringstijd stoptijd tempsarret stationnement",
	Arrival: "arrive endtime an ank ankunftszeit aank aankomsttijd eindtijd arrivee heurearrivee",
	Departure: "departures minutespastthehour abfahrten abfahrtszeiten abfahrtsminuten vertrektijden " +
		"depart leaves starttime firstdeparture cumulative cumulativetime cumulativeminutes minutesfromstart timefromstart " +
		"ab abf abfahrtszeit abfahrtsminute vertrektijd begintijd heuredepart",
	Frequency: "servicefrequency haufigkeit frequence", //nolint:misspell // French
	Interval:  "serviceinterval taktzeit taktfolge intervall zugfolge wagenfolge opvolgtijd intervalle cadence cadencement",
	Headway:   "zugfolgezeit mindestzugfolgezeit espacement",
	Name:      "linienname bezeichnung lijnnaam naam nom nomligne",
	Fleet:     "bustype traintype rollingstock fahrzeugtyp fahrzeugart flotte materieel materieeltype voertuigtype vloot materiel materielroulant typevehicule",
	Turnaround: "turn turnround turnback recovery terminaltime reversal wende mindestwendezeit mindestwende keren keer " +
		"battement tempsbattement retournement tempsretournement",
	MaxTurn: "hochstwendezeit maximalwendezeit",
	OneWay:  "einrichtung eenrichting sensunique",
	Empty:   "deadhead leerfahrt leegrit hautlepied",
	From: "startstop startstation startpoint firststop originstop originstation startterminal terminala terminusa terminal1 terminus1 fromline feeder " +
		"starthaltestelle startbahnhof anfang anfangshaltestelle ausgangspunkt vonlinie zubringer " +
		"beginpunt beginhalte beginstation herkomst vanlijn de origine garedepart arretdepart terminusdepart deligne",
	To: "endstop endstation endpoint laststop destinationstop destinationstation endterminal terminalb terminusb terminal2 terminus2 toline " +
		"ziel bis ende endhaltestelle zielhaltestelle zielbahnhof endpunkt nachlinie auflinie abbringer " +
		"eindpunt eindhalte eindstation bestemming tot naarlijn vers garearrivee arretarrivee terminusarrivee versligne",
	Passengers: "fahrgaste reisende reizigers passagiers voyageurs",
	Single:     "eingleisig enkelspoor voieunique",
	Period:     "periode taktperiode",
	Setting:    "parameter einstellung instelling parametre", //nolint:misspell // Dutch
	Value:      "wert waarde valeur",
	Note:       "bemerkung bemerkungen anmerkung hinweis kommentar opmerking opmerkingen toelichting remarque remarques commentaire",
	Block:      "umlauf omloop omloopnummer roulement",
	Days:       "days day date daytype runson verkehrstage tage tagesart dagen dagsoort jours",
	Platforms:  "berths bays stands gleise bahnsteige perronkanten sporen perrons quais",
	Symmetry:   "symmetryminute symmetrie symmetrieminute symetrie",
	Trips:      "lines trains buses linien fahrten zuge lijnen ritten treinen bussen lignes courses passages",
	Wait:       "waiting connection change umsteigezeit wartezeit ubergangszeit overstaptijd wachttijd attente correspondance",
	AtLeast:    "gap separation apart mindestabstand abstand minstens aumoins",
	Only:       "nur alleen seulement",
	Never:      "nie nooit jamais",
	Time:       "time times clock clocktime zeit uhrzeit tijd heure horaire temps",
	Min:        "min mins minimum minuten",
	Max:        "max maximum",
	Terminal:   "terminal terminus",
	StopList: "stops stations stoplist via callsat callingat haltestellen linienweg linienverlauf laufweg verlauf uber " +
		"haltes traject arrets gares parcours itineraire",
}

// The roles, by the keys of their titles.
var (
	BySureName   = sync.OnceValue(func() map[string]Role { return byKey(SureNames, true) })
	likelyFields = sync.OnceValue(func() map[string]Role { return byKey(likelyNames, false) })
)

func byKey(lists map[Role]string, sure bool) map[string]Role {
	fields := map[string]Role{}
	for f, list := range lists {
		keys := strings.Fields(list)
		if sure {
			keys = append(keys, table.Key(string(f)))
		}
		for _, key := range keys {
			if fields[key] = f; sure && slices.Contains(Amounts, f) && f != Frequency {
				fields[key+"min"] = f // the least, or in minutes
			}
		}
	}
	return fields
}

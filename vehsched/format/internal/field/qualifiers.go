package field

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// The words that may stand beside a column's name.
var (
	isFiller = table.Among("in of the at de d du le la l en van der no nr number numero n aantal anzahl nombre id code " +
		"minimum minimal minimale mindest least avg average scheduled planned required peak hvz spits pointe")
	isLongest = table.Among("max maximum maximal maximale longest")
	IsOut     = table.Among("out outbound outward forward hin heen aller")
	IsBack    = table.Among("back return inbound backward ruck rueck zuruck retour terug")
	isAtStart = table.Among("start origin from a 1 anfang begin beginpunt origine")
	isAtEnd   = table.Among("end destination to b 2 ende ziel eind eindpunt terminal terminus")

	WordPattern  = table.LazyPattern(`[\p{L}\d]+|%`)
	PerHourWords = table.LazyPattern(`(?:/|\b(?:per|pro|je|par|an)\b)\s*(?:hour|hr|h|stunde|std|uur|u|heure)\b`)
	oneWayWords  = table.LazyPattern(`\bone.?way\b|\b(?:each|per) (?:way|direction)\b|\b(?:je|pro) richtung\b|\bper richting\b|\bpar sens\b|\b[hm]+:[ms]+\b`)
)

// Qualifiers are what a title says beside the name of its field.
type Qualifiers struct {
	longest, back, hourly, percent bool
	unit                           time.Duration
}

// likelyColumn reads titles such as "Max. layover", "Rijtijd terug" and "Fahrten pro Stunde".
func likelyColumn(title string, index int) Column {
	const longestTitle = 80
	c := Column{Title: title, Index: index}
	if len(title) > longestTitle {
		return c
	}
	if c.Role = likelyFields()[table.PlainKey(title)]; c.Role != "" && !strings.Contains(title, "%") {
		return c
	}
	text := oneWayWords().ReplaceAllString(table.PlainLetters(title), " ")
	q := Qualifiers{hourly: PerHourWords().MatchString(text)}
	words := q.TakeFrom(WordPattern().FindAllString(PerHourWords().ReplaceAllString(text, " "), -1))
	f := RoleOfWords(words)
	if last := len(words) - 1; f == "" && last > 0 && RoleOfWords(words[:last]) == Turnaround && (isAtStart(words[last]) || isAtEnd(words[last])) {
		f, q.back = Turnaround, isAtStart(words[last])
	}
	c.Role, c.Style.Bare, c.Percent = q.applyTo(f), q.unit, q.percent
	return c
}

// TakeFrom returns the words that are no qualifiers.
func (q *Qualifiers) TakeFrom(words []string) (rest []string) {
	for i, word := range words {
		switch unit, isUnit := table.UnitNamed(word); {
		case word == "%":
			q.percent = true
		case word == "min" && i == 0, IsOut(word):
		case isUnit:
			q.unit = unit
		case isLongest(word):
			q.longest = true
		case IsBack(word), word == "in" && i > 0 && i == len(words)-1:
			q.back = true
		case !isFiller(word):
			rest = append(rest, word)
		}
	}
	return rest
}

// RoleOfWords returns the role that some words in lower case name, or "".
func RoleOfWords(words []string) Role {
	key := strings.Join(words, "")
	f := cmp.Or(BySureName()[key], likelyFields()[key])
	if shorter, cut := strings.CutSuffix(key, "time"); f == "" && cut {
		if f = cmp.Or(BySureName()[shorter], likelyFields()[shorter]); !slices.Contains(Amounts, f) {
			return ""
		}
	}
	return f
}

// applyTo returns no field where a qualifier makes no sense.
func (q Qualifiers) applyTo(f Role) Role {
	if f == Time && (q.longest || q.back) {
		f = Run
	}
	if q.hourly {
		f = map[Role]Role{Frequency: PerHour, Trips: PerHour, Departure: PerHour, Vehicles: PerHour, Passengers: Passengers}[f]
	}
	if q.longest {
		f = map[Role]Role{Run: RunMax, Dwell: DwellMax, Turnaround: MaxTurn, Wait: WaitMax, Transfer: WaitMax}[f]
	}
	if q.back {
		f = map[Role]Role{Run: RunBack, Departure: DepartsBack, Turnaround: TurnaroundBack}[f]
	}
	switch {
	case q.percent && f != Turnaround:
		return ""
	case f == Frequency && q.unit == time.Minute:
		return Interval
	}
	return f
}

package sheet

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// The words that may stand beside a column's name.
var (
	isFiller = among("in of the at de d du le la l en van der no nr number numero n aantal anzahl nombre id code " +
		"minimum minimal minimale mindest least avg average scheduled planned required peak hvz spits pointe")
	isLongest = among("max maximum maximal maximale longest")
	isOut     = among("out outbound outward forward hin heen aller")
	isBack    = among("back return inbound backward ruck rueck zuruck retour terug")
	isAtStart = among("start origin from a 1 anfang begin beginpunt origine")
	isAtEnd   = among("end destination to b 2 ende ziel eind eindpunt terminal terminus")

	wordPattern  = lazyPattern(`[\p{L}\d]+|%`)
	perHourWords = lazyPattern(`(?:/|\b(?:per|pro|je|par|an)\b)\s*(?:hour|hr|h|stunde|std|uur|u|heure)\b`)
	oneWayWords  = lazyPattern(`\bone.?way\b|\b(?:each|per) (?:way|direction)\b|\b(?:je|pro) richtung\b|\bper richting\b|\bpar sens\b|\b[hm]+:[ms]+\b`)
)

// qualifiers are what a title says beside the name of its field.
type qualifiers struct {
	longest, back, hourly, percent bool
	unit                           time.Duration
}

// likelyColumn reads titles such as "Max. layover", "Rijtijd terug" and "Fahrten pro Stunde".
func likelyColumn(title string, index int) column {
	const longestTitle = 80
	c := column{title: title, index: index}
	if len(title) > longestTitle {
		return c
	}
	if c.field = likelyFields()[keyOf(title)]; c.field != "" && !strings.Contains(title, "%") {
		return c
	}
	text := oneWayWords().ReplaceAllString(table.PlainLetters(title), " ")
	q := qualifiers{hourly: perHourWords().MatchString(text)}
	words := q.takeFrom(wordPattern().FindAllString(perHourWords().ReplaceAllString(text, " "), -1))
	f := fieldOf(words)
	if last := len(words) - 1; f == "" && last > 0 && fieldOf(words[:last]) == turnaroundField && (isAtStart(words[last]) || isAtEnd(words[last])) {
		f, q.back = turnaroundField, isAtStart(words[last])
	}
	c.field, c.style.Bare, c.percent = q.applyTo(f), q.unit, q.percent
	return c
}

// takeFrom returns the words that are no qualifiers.
func (q *qualifiers) takeFrom(words []string) (rest []string) {
	for i, word := range words {
		switch unit, isUnit := table.UnitNamed(word); {
		case word == "%":
			q.percent = true
		case word == "min" && i == 0, isOut(word):
		case isUnit:
			q.unit = unit
		case isLongest(word):
			q.longest = true
		case isBack(word), word == "in" && i > 0 && i == len(words)-1:
			q.back = true
		case !isFiller(word):
			rest = append(rest, word)
		}
	}
	return rest
}

func fieldOf(words []string) field {
	key := strings.Join(words, "")
	f := cmp.Or(sureFields()[key], likelyFields()[key])
	if shorter, cut := strings.CutSuffix(key, "time"); f == "" && cut {
		if f = cmp.Or(sureFields()[shorter], likelyFields()[shorter]); !slices.Contains(amountFields, f) {
			return ""
		}
	}
	return f
}

// applyTo returns no field where a qualifier makes no sense.
func (q qualifiers) applyTo(f field) field {
	if f == timeField && (q.longest || q.back) {
		f = runField
	}
	if q.hourly {
		f = map[field]field{frequencyField: perHourField, tripsField: perHourField, departureField: perHourField, vehiclesField: perHourField, passengersField: passengersField}[f]
	}
	if q.longest {
		f = map[field]field{runField: runMaxField, dwellField: dwellMaxField, turnaroundField: maxTurnField, waitField: waitMaxField, transferField: waitMaxField}[f]
	}
	if q.back {
		f = map[field]field{runField: runBackField, departureField: departsBackField, turnaroundField: turnaroundBackField}[f]
	}
	switch {
	case q.percent && f != turnaroundField:
		return ""
	case f == frequencyField && q.unit == time.Minute:
		return intervalField
	}
	return f
}

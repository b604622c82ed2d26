package columns

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
)

// Week is a set of the days of the week, with a bit for each from Monday.
type Week uint8

// EveryDay is the whole week.
const EveryDay Week = 1<<7 - 1

// dayWords are in English, German, Dutch and French.
var dayWords = func() map[string]Week {
	words := map[string]Week{}
	for week, list := range map[Week]string{
		1 << 0:   "monday mondays mon mo montag montags maandag ma lundi lun lu",
		1 << 1:   "tuesday tuesdays tues tue tu dienstag dienstags dinsdag di mardi mar",
		1 << 2:   "wednesday wednesdays wed we mittwoch mittwochs mi woensdag wo mercredi mer me",
		1 << 3:   "thursday thursdays thurs thur thu th donnerstag donnerstags donderdag do jeudi jeu je",
		1 << 4:   "friday fridays fri fr freitag freitags vrijdag vr vendredi ven ve",
		1 << 5:   "saturday saturdays sat sa samstag samstags zaterdag za samedi sam",
		1 << 6:   "sunday sundays sun su sonntag sonntags so zondag zo dimanche dim",
		1<<5 - 1: "weekday weekdays workday workdays wkdy mf werktag werktage werktags wochentag werkdag werkdagen semaine",
		3 << 5:   "weekend weekends wochenende",
		EveryDay: "daily everyday taglich tgl dagelijks quotidien",
	} {
		for word := range strings.FieldsSeq(list) {
			words[word] = week
		}
	}
	return words
}()

var (
	shorthands = strings.NewReplacer("m-f", "mf", "t/m", "-")
	dayToken   = regexp.MustCompile(`\pL+|\d+|[-–]`)
	dayFlags   = regexp.MustCompile(`^[01]{7}$`)
	dayDigits  = regexp.MustCompile(`^1?2?3?4?5?6?7?$`)
)

// WeekOf reads days such as "Saturday", "Mo-Fr" or "Sat, Sun". It returns 0 for any other text.
func WeekOf(text string) (week Week) {
	var last Week
	inRange := false
	for _, token := range dayToken.FindAllString(shorthands.Replace(table.PlainLetters(text)), -1) {
		switch days := dayWords[token]; {
		case slices.Contains([]string{"-", "–", "to", "bis", "tot", "au"}, token):
			inRange = last != 0
		case slices.Contains([]string{"and", "und", "en", "et", "only"}, token):
		case days == 0:
			return 0
		default:
			for step := 0; inRange && last&days == 0 && step < 7; step++ {
				last = (last<<1 | last>>6) & EveryDay
				week |= last
			}
			week |= days
			last = days
			inRange = false
		}
	}
	return week
}

// WeekOfCode also reads what only a column of days can mean: "1111100" and "12345".
func WeekOfCode(text string) (week Week) {
	switch code := strings.NewReplacer(".", "", "-", "", " ", "", ",", "").Replace(text); {
	case dayFlags.MatchString(text):
		for day, flag := range text {
			week |= Week(flag-'0') << day
		}
	case len(text) == len("1-5") && text[1] == '-' && dayDigits.MatchString(code) && len(code) == 2:
		week = 1<<(code[1]-'0') - 1<<(code[0]-'1')
	case dayDigits.MatchString(code):
		for _, digit := range code {
			week |= 1 << (digit - '1')
		}
	default:
		week = WeekOf(text)
	}
	return week
}

// Weekday returns the day with a number from 0, for Monday.
func Weekday(number int) time.Weekday { return time.Weekday((number + 1) % 7) }

var dateText = regexp.MustCompile(`^(?:date )?(\d{4}-\d\d-\d\d|\d{1,2}[./-]\d{1,2}[./-](?:\d\d){1,2})(?:$|[ T]+)`)

// CutDate splits "2030-05-06 7:05" into its date and its time. Either may be empty.
func CutDate(text string) (date, rest string) {
	if len(text) < len("1/1/30") || text[0] > '9' && text[0] != 'd' {
		return "", text
	}
	match := dateText.FindStringSubmatch(text)
	if match == nil {
		return "", text
	}
	return match[1], text[len(match[0]):]
}

package words

import "strings"

// YesOrNo reads a cell in English, German, Dutch or French.
func YesOrNo(text string) (yes, known bool) {
	switch strings.ToLower(text) {
	case "yes", "y", "true", "1", "x", "ja", "wahr", "waar", "oui", "vrai":
		return true, true
	case "no", "n", "false", "0", "-", "nein", "falsch", "nee", "onwaar", "non", "faux":
		return false, true
	}
	return false, false
}

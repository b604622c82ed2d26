package report

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/keep"
)

// Grounds is what a result rests on.
type Grounds struct {
	// Remarks stand with the answer, such as the few assumptions that matter most.
	Remarks []string
	// Assumptions are listed at the end.
	Assumptions *assume.Set
}

func (g *Grounds) remarks() []string {
	if g == nil {
		return nil
	}
	return asSentences(g.Remarks)
}

// assumptionList is one table of assumptions.
type assumptionList struct {
	Title string
	Rows  []assume.Statement
}

func (g *Grounds) assumptions() []assumptionList {
	if g == nil || g.Assumptions == nil {
		return nil
	}
	var lists []assumptionList
	for _, row := range g.Assumptions.Words() {
		if len(lists) == 0 || lists[len(lists)-1].Title != row.Table {
			lists = append(lists, assumptionList{Title: row.Table})
		}
		list := &lists[len(lists)-1]
		list.Rows = append(list.Rows, row)
	}
	return lists
}

// asSentences gives phrases a capital and a full stop.
func asSentences(phrases []string) []string {
	var sentences []string
	for _, phrase := range phrases {
		first, size := utf8.DecodeRuneInString(phrase)
		if size > 0 {
			sentences = append(sentences, string(unicode.ToUpper(first))+strings.TrimSuffix(phrase[size:], ".")+".")
		}
	}
	return sentences
}

// lossLists groups what is given up by its quality.
func lossLists(losses keep.Losses) []lossList {
	const mostListed = 200 // of each quality, for each step
	var lists []lossList
	for _, quality := range keep.All() {
		lost := losses.Of(quality)
		if len(lost) == 0 {
			continue
		}
		list := lossList{Title: quality.Lost(len(lost)), Omitted: max(len(lost)-mostListed, 0)}
		for _, loss := range lost[:len(lost)-list.Omitted] {
			list.Lost = append(list.Lost, loss.Text)
		}
		lists = append(lists, list)
	}
	return lists
}

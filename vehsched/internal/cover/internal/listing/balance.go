package listing

// shift moves vehicles along a link.
func (l *Lister) shift(link *link, vehicles int) {
	if vehicles != 0 {
		l.addSurplus(link.From, -vehicles)
		l.addSurplus(link.To, vehicles)
	}
}

func (l *Lister) addSurplus(terminal, vehicles int) {
	before := l.surplus[terminal]
	after := before + vehicles
	l.surplus[terminal] = after
	l.imbalance += max(after, -after) - max(before, -before)
	if before == 0 {
		l.open++
	} else if after == 0 {
		l.open--
	}
}

// openTerminal returns the terminal out of balance that was reached last.
func (l *Lister) openTerminal() int {
	for i := len(l.set) - 1; ; i-- {
		link := &l.Links[l.set[i].link]
		if l.surplus[link.To] != 0 {
			return link.To
		}
		if l.surplus[link.From] != 0 {
			return link.From
		}
	}
}

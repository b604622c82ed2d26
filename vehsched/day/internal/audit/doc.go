// Package audit checks a day's blocks and the proof of their bound. It is written from
// the definitions, and imports nothing but the standard library, so that it shares no
// mistake with the engines.
//
// [Day.Blocks] follows each block through the day. [Day.Proof] searches, for each kind of
// vehicle, the block that collects the most weight.
package audit

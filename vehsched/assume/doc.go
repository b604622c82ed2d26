// Package assume holds what an input does not say: how long a turn needs, which
// lines share vehicles, where the track is single. A [Set] of such rows lies over
// any input, and never changes it.
//
// [Read] and [Write] handle the JSON format; package format also reads and writes
// workbooks and CSV. [Tables] describes the tables for any of these and for an
// editor, which sees rows as text through [Set.Cells] and [FromCells].
//
// [Set.Apply] and [Set.ApplyDay] lay the rows over a period and over a whole day. For an input
// that package format has read, use its Assume, which knows the input's other names.
// The result is an ordinary line plan or service, so the rows add no step to any proof.
//
// The result can also list all that it assumes, as rows. Those rows give the same
// result again, because a row that only says what holds anyway is passed over. So it
// neither switches off what is learnt from today, nor makes a learnt value hold more widely.
package assume

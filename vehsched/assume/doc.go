// Package assume holds what an input does not say: how long a turn needs, which
// lines share vehicles, where the track is single. A [Set] of such rows lies over
// any input, and never changes it.
//
// [Read] and [Write] handle the JSON format; package format also reads and writes
// workbooks and CSV. [Tables] describes the tables for any of these and for an
// editor, which sees rows as text through [Set.Cells] and [FromCells].
package assume

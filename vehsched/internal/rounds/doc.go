// Package rounds shares threads among resumable tasks, so that the result
// depends on the seed and the number of threads, and not on the machine's speed.
//
// In each round every task gets a turn of counted work, by its share. It works
// on its own fork of what is known. Forks are made and merged in a fixed order:
// just before a task's next turn, its last one is waited for and merged.
//
// There is no barrier at the end of a round. The turns wait in one queue, and a
// thread that is free takes the next, which may be of the following round. So a
// thread stands idle only if one turn outlasts all the others of its round, and
// the shares are capped to make that rare. The price is that a task learns what
// another found up to a round later.
package rounds

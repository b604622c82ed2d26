// Package study keeps a planner's study in a folder of the format taktfleet-study/1:
//
//	study.json                   the input's name, and each variant's name, question and settings
//	input/                       the input as it was given
//	variants/N/assumptions.json  what --assume takes
//	variants/N/results/          what --out writes
//	variants/N/answer.json       the answer as the workbench shows it, and what it was worked out from
//	earlier/N/                   a study that was put aside, in this same format
//
// The package stores settings, assumptions and answers, and does not look into them.
//
// Every change is made whole or not at all, whenever the process ends and however full the disk is.
// Its files are first written under .saving. A journal there then lists the renames that put them
// in place. Once the journal exists the change counts as made, and Open finishes what is left of it.
//
// All files are reached through an [os.Root], so no name and no link leads out of the folder.
package study

// Package cover solves the paper's LinToVeh: serve every trip once with
// circulations that keep a rule, on the fewest vehicles, before any timetable
// is known.
//
// Any connected set of trips that is balanced at every terminal has a tour, and
// all its tours take the same time. So a circulation is a multiset of routes
// here, and Tours orders it last.
//
// Master gives turns to the packages below. It finds covers with heuristic, and
// proves them with the prices and columns of colgen: by treelike where the trip
// graph is close to a tree, and else by partition. It also takes cuts from a timetabler.
package cover

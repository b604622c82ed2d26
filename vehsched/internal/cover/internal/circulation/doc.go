// Package circulation has the values that the solvers of LinToVeh share: circulations
// as multisets of routes, their ratings, and cuts on them.
package circulation

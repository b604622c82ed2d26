// Package tripgraph is the graph whose nodes are terminals and whose arcs are
// trips: its balance, its components, its cycles and the Euler bound.
package tripgraph

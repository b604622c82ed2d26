// Package modulo is the modulo network simplex of Nachtigall and Opitz, with the
// cut moves of Goerigk and Schöbel to leave its local optima.
//
// It keeps a spanning tree of links that sit at a corner of their cost, such as
// a bound. A pivot shifts one side of a tree link by the best amount in the whole
// period, until another link of that cut reaches a corner and takes its place.
// After a pivot only the cuts that it touched are priced again.
package modulo

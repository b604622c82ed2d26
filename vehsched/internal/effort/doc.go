// Package effort counts the work of a search, so that limits do not depend on
// the machine.
package effort

// Package colgen solves the linear relaxation of LinToVeh by column generation,
// and lists the columns that its prices do not rule out.
package colgen

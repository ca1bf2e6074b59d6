// Package pipeline runs netpipe's stages in order. It is the one entry for the
// commands and for Go programs, with a function for each command.
//
// Every function takes [Options] and returns a summary of the run, which is
// never nil and holds whatever was learnt before a failure. Nothing here prints.
package pipeline

//go:build !amd64 || purego

package sortcmd

func settledSpan(text []byte, at int) int { return settled().span(text, at) }

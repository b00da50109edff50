//go:build !purego

#include "textflag.h"

// PLAIN clears the bytes of X0 where the 16 at offset are not plain. As signed
// numbers, plain bytes are positive.
#define PLAIN(offset) \
	MOVOU   offset(SI)(AX*1), X1 \
	MOVO    X1, X2               \
	PCMPGTB X6, X1               \
	PCMPEQB X7, X2               \
	PANDN   X1, X2               \
	PAND    X2, X0

// func plainByVectors(text []byte) int
TEXT ·plainByVectors(SB), NOSPLIT, $0-32
	MOVQ       text_base+0(FP), SI
	MOVQ       text_len+8(FP), CX
	ANDQ       $-64, CX
	XORQ       AX, AX
	PXOR       X6, X6
	MOVQ       $0x1B1B1B1B1B1B1B1B, DX
	MOVQ       DX, X7
	PUNPCKLQDQ X7, X7

loop:
	CMPQ     AX, CX
	JAE      done
	PREFETCHT0 4096(SI)(AX*1) // a mapped file comes straight from memory
	PCMPEQB  X0, X0
	PLAIN(0)
	PLAIN(16)
	PLAIN(32)
	PLAIN(48)
	PMOVMSKB X0, DX
	CMPL     DX, $0xFFFF
	JNE      done
	ADDQ     $64, AX
	JMP      loop

done:
	MOVQ AX, ret+24(FP)
	RET

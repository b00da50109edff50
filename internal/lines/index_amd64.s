//go:build !purego

#include "textflag.h"

// ENDS puts in mask a bit for each CR or LF among the 16 bytes at address.
#define ENDS(address, mask) \
	MOVOU address, X2 \
	MOVO X2, X3 \
	PCMPEQB X0, X2 \
	PCMPEQB X1, X3 \
	POR X3, X2 \
	PMOVMSKB X2, mask

// func indexVectors(text []byte) int
TEXT ·indexVectors(SB), NOSPLIT, $0-32
	MOVQ text_base+0(FP), SI
	MOVQ text_len+8(FP), DX
	MOVQ $0x0A0A0A0A0A0A0A0A, AX
	MOVQ AX, X0
	PUNPCKLQDQ X0, X0
	MOVQ $0x0D0D0D0D0D0D0D0D, AX
	MOVQ AX, X1
	PUNPCKLQDQ X1, X1
	XORL CX, CX
loop:
	CMPQ CX, DX
	JGE none
	ENDS((SI)(CX*1), AX)
	ENDS(16(SI)(CX*1), BX)
	ADDQ $32, CX
	SHLL $16, BX
	ORL BX, AX
	JZ loop
	BSFL AX, AX
	LEAQ -32(CX)(AX*1), AX
	MOVQ AX, ret+24(FP)
	RET
none:
	MOVQ $-1, ret+24(FP)
	RET

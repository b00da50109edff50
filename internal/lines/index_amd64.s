//go:build !purego

#include "textflag.h"

// ENDS puts in mask a bit for each CR or LF among the 32 bytes at address.
#define ENDS(address, mask) \
	VPCMPEQB address, Y0, Y2 \
	VPCMPEQB address, Y1, Y3 \
	VPOR Y3, Y2, Y2 \
	VPMOVMSKB Y2, mask

// func indexVectors(text []byte) int
TEXT ·indexVectors(SB), NOSPLIT, $0-32
	MOVQ text_base+0(FP), SI
	MOVQ text_len+8(FP), DX
	MOVL $0x0A, AX
	VMOVD AX, X0
	VPBROADCASTB X0, Y0
	MOVL $0x0D, AX
	VMOVD AX, X1
	VPBROADCASTB X1, Y1
	XORL CX, CX
loop:
	MOVQ $-1, AX
	CMPQ CX, DX
	JGE end
	ENDS((SI)(CX*1), AX)
	ENDS(32(SI)(CX*1), BX)
	ADDQ $64, CX
	SHLQ $32, BX
	ORQ BX, AX
	JZ loop
	BSFQ AX, AX
	LEAQ -64(CX)(AX*1), AX
end:
	VZEROUPPER
	MOVQ AX, ret+24(FP)
	RET

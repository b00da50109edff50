//go:build !purego

#include "textflag.h"

// As signed numbers, plain bytes are positive. An ESC is made negative by
// comparing, and the least of 64 bytes then tells for them all.

// func plainByAVX2(text []byte) int
TEXT ·plainByAVX2(SB), NOSPLIT, $0-32
	MOVQ         text_base+0(FP), SI
	MOVQ         text_len+8(FP), CX
	ANDQ         $-64, CX
	XORQ         AX, AX
	VPXOR        Y6, Y6, Y6
	MOVL         $0x1B, DX
	VMOVD        DX, X7
	VPBROADCASTB X7, Y7

loop:
	CMPQ       AX, CX
	JAE        done
	PREFETCHT0 4096(SI)(AX*1)    // a mapped file comes straight from memory
	VMOVDQU    (SI)(AX*1), Y0
	VMOVDQU    32(SI)(AX*1), Y1
	VPCMPEQB   Y7, Y0, Y2
	VPCMPEQB   Y7, Y1, Y3
	VPMINSB    Y1, Y0, Y0
	VPOR       Y3, Y2, Y2
	VPOR       Y2, Y0, Y0
	VPCMPGTB   Y6, Y0, Y0
	VPMOVMSKB  Y0, DX
	INCL       DX
	JNZ        done
	ADDQ       $64, AX
	JMP        loop

done:
	VZEROUPPER
	MOVQ AX, ret+24(FP)
	RET

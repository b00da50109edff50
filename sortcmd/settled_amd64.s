//go:build !purego

#include "textflag.h"

#define EACH(value, x, y) \
	MOVL $value, AX \
	VMOVD AX, x \
	VPBROADCASTB x, y

// Signed comparisons order the bytes from 80 to FF as unsigned ones would.

// func commonVectors(text []byte) int
TEXT ·commonVectors(SB), NOSPLIT, $0-32
	MOVQ text_base+0(FP), SI
	MOVQ text_len+8(FP), DX
	SUBQ $34, DX
	EACH(0x0D, X0, Y0)
	EACH(0xC2, X1, Y1)
	EACH(0xCB, X2, Y2)
	EACH(0xE3, X3, Y3)
	EACH(0xE9, X4, Y4)
	EACH(0xEF, X5, Y5)
	EACH(0xBB, X6, Y6)
	EACH(0x80, X7, Y7)
	EACH(0x9B, X8, Y8)
	EACH(0x82, X9, Y9)
	EACH(0x98, X10, Y10)
	XORL CX, CX
loop:
	// After E3: 80 9C and above, or 82 99 and 82 9A.
	VMOVDQU 2(SI)(CX*1), Y11
	VPCMPGTB Y8, Y11, Y12
	VPCMPEQB 1(SI)(CX*1), Y7, Y13
	VPAND Y13, Y12, Y12
	VPCMPGTB Y10, Y11, Y13
	VPCMPGTB Y11, Y8, Y11
	VPAND Y11, Y13, Y13
	VPCMPEQB 1(SI)(CX*1), Y9, Y11
	VPAND Y11, Y13, Y13
	VPOR Y13, Y12, Y12
	VMOVDQU (SI)(CX*1), Y11
	VPCMPEQB Y11, Y3, Y13
	VPAND Y13, Y12, Y12

	// Lead bytes from EA on, but for EF BC and above: the full-width forms.
	VMOVDQU 1(SI)(CX*1), Y13
	VPCMPGTB Y6, Y13, Y13
	VPCMPEQB Y11, Y5, Y14
	VPAND Y14, Y13, Y13
	VPCMPGTB Y4, Y11, Y14
	VPANDN Y14, Y13, Y13
	VPOR Y13, Y12, Y12

	// Lead bytes CC to E2, and C2.
	VPCMPGTB Y2, Y11, Y13
	VPCMPGTB Y11, Y3, Y14
	VPAND Y14, Y13, Y13
	VPOR Y13, Y12, Y12
	VPCMPEQB Y11, Y1, Y13
	VPOR Y13, Y12, Y12

	// None of those is ASCII, of which only CR is unsettled.
	VPAND Y11, Y12, Y12
	VPCMPEQB Y11, Y0, Y13
	VPOR Y13, Y12, Y12
	VPMOVMSKB Y12, AX
	BSFL AX, AX
	JNZ found
	ADDQ $32, CX
	CMPQ CX, DX
	JLE loop
	XORL AX, AX
found:
	ADDQ CX, AX
	MOVQ AX, ret+24(FP)
	VZEROUPPER
	RET

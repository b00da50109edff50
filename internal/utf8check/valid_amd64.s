//go:build !purego

#include "textflag.h"

#define EACH(value, x, y) \
	MOVL $value, AX \
	VMOVD AX, x \
	VPBROADCASTB x, y

// func validVectors(text []byte, faults *[3][16]byte) bool
TEXT ·validVectors(SB), NOSPLIT, $0-33
	MOVQ text_base+0(FP), SI
	MOVQ text_len+8(FP), DX
	MOVQ faults+24(FP), AX
	VBROADCASTI128 0(AX), Y0
	VBROADCASTI128 16(AX), Y1
	VBROADCASTI128 32(AX), Y2
	EACH(0x0F, X3, Y3)
	EACH(0x60, X4, Y4) // taking this off leaves the top bit of E0 and above
	EACH(0x70, X5, Y5) // and this, of F0 and above
	EACH(0x80, X6, Y6)
	VPXOR Y7, Y7, Y7
	LEAQ -32(SI)(DX*1), DX // the last vector, which may overlap the one before
	ADDQ $3, SI
loop:
	VMOVDQU -1(SI), Y8
	VPSRLW $4, Y8, Y9
	VPAND Y3, Y8, Y8
	VPAND Y3, Y9, Y9
	VPSHUFB Y9, Y0, Y9
	VPSHUFB Y8, Y1, Y8
	VPAND Y9, Y8, Y8
	VMOVDQU (SI), Y9
	VPSRLW $4, Y9, Y9
	VPAND Y3, Y9, Y9
	VPSHUFB Y9, Y2, Y9
	VPAND Y9, Y8, Y8
	VMOVDQU -2(SI), Y9
	VMOVDQU -3(SI), Y10
	VPSUBUSB Y4, Y9, Y9
	VPSUBUSB Y5, Y10, Y10
	VPOR Y10, Y9, Y9
	VPAND Y6, Y9, Y9
	VPXOR Y9, Y8, Y8
	VPOR Y8, Y7, Y7
	CMPQ SI, DX
	JEQ end
	ADDQ $32, SI
	CMPQ SI, DX
	CMOVQHI DX, SI
	JMP loop
end:
	VPTEST Y7, Y7
	SETEQ ret+32(FP)
	VZEROUPPER
	RET

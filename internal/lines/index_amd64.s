//go:build !purego

#include "textflag.h"

// ENDS puts in mask a bit for each CR or LF among the 32 bytes at address.
#define ENDS(address, mask) \
	VPCMPEQB address, Y0, Y2 \
	VPCMPEQB address, Y1, Y3 \
	VPOR Y3, Y2, Y2 \
	VPMOVMSKB Y2, mask

#define WRITE(offset) \
	TZCNTQ AX, BX \
	ADDL CX, BX \
	MOVL BX, offset(R8) \
	BLSRQ AX, AX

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

// func allVectors(ends *int32, text []byte, base int) int
TEXT ·allVectors(SB), NOSPLIT, $0-48
	MOVQ ends+0(FP), DI
	MOVQ text_base+8(FP), SI
	MOVQ text_len+16(FP), DX
	MOVQ base+32(FP), CX
	ADDQ CX, DX
	MOVL $0x0A, AX
	VMOVD AX, X0
	VPBROADCASTB X0, Y0
	MOVL $0x0D, AX
	VMOVD AX, X1
	VPBROADCASTB X1, Y1
loop:
	PREFETCHT0 4096(SI)
	ENDS((SI), AX)
	ENDS(32(SI), BX)
	SHLQ $32, BX
	ORQ BX, AX
	MOVQ DI, R8
	POPCNTQ AX, BX
	LEAQ (DI)(BX*4), DI
	// Four are written whether there are so many or not, to spare a branch.
more:
	WRITE(0)
	WRITE(4)
	WRITE(8)
	WRITE(12)
	LEAQ 16(R8), R8
	JNZ more
	ADDQ $64, SI
	ADDQ $64, CX
	CMPQ CX, DX
	JLT loop
	SUBQ ends+0(FP), DI
	SHRQ $2, DI
	MOVQ DI, ret+40(FP)
	VZEROUPPER
	RET

//go:build !purego

#include "textflag.h"

// STEP saves a lane's state and moves it over one byte. The halves are added to
// the table's address first, which leaves only the two loads on the chain from
// one state to the next.
#define STEP(text, state, saved) \
	MOVL state, saved(DI) \
	MOVBLZX (text)(CX*1), AX \
	MOVL AX, BX \
	SHRL $4, AX \
	ANDL $15, BX \
	LEAQ (SI)(AX*4), AX \
	LEAQ (SI)(BX*4), BX \
	MOVL -4(AX)(state*4), state \
	MOVL (BX)(state*4), state

// func walkFour(words []uint32, texts *[4][]byte, states *[4]uint32) int
TEXT ·walkFour(SB), NOSPLIT, $8-48
	MOVQ words_base+0(FP), SI
	MOVQ texts+24(FP), AX
	MOVQ states+32(FP), DI
	MOVQ 0(AX), R8
	MOVQ 24(AX), R9
	MOVQ 48(AX), R10
	MOVQ 72(AX), R11
	MOVQ 8(AX), AX
	MOVQ AX, length-8(SP)
	MOVL 0(DI), R12
	MOVL 4(DI), R13
	MOVL 8(DI), R14
	MOVL 12(DI), DX
	XORL CX, CX
loop:
	CMPQ CX, length-8(SP)
	JGE end
	STEP(R8, R12, 0)
	STEP(R9, R13, 4)
	STEP(R10, R14, 8)
	STEP(R11, DX, 12)
	INCQ CX
	MOVL R12, AX
	ANDL R13, AX
	ANDL R14, AX
	ANDL DX, AX
	TESTB $1, AX
	JNZ loop
	DECQ CX
	MOVQ CX, ret+40(FP)
	RET
end:
	MOVL R12, 0(DI)
	MOVL R13, 4(DI)
	MOVL R14, 8(DI)
	MOVL DX, 12(DI)
	MOVQ CX, ret+40(FP)
	RET

//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// The first stage of the prefilter with AVX2, 64 places at a time.
//
// R8-R11  the text, moved on by each probe's offset
// SI, DX  the place, and the place to stop at
// DI      where the next passing place is written
// Y0-Y7   the probes' tables or bytes; Y8 is 0x0F in each byte, Y9 zero

#define BEGIN \
	MOVQ t+0(FP), AX \
	MOVQ places+8(FP), DI \
	MOVQ text+16(FP), BX \
	MOVQ from+24(FP), SI \
	MOVQ to+32(FP), DX \
	MOVQ (teddy_offsets+0)(AX), R8 \
	MOVQ (teddy_offsets+8)(AX), R9 \
	MOVQ (teddy_offsets+16)(AX), R10 \
	MOVQ (teddy_offsets+24)(AX), R11 \
	ADDQ BX, R8 \
	ADDQ BX, R9 \
	ADDQ BX, R10 \
	ADDQ BX, R11

#define LOAD_BYTES \
	VPBROADCASTB (teddy_bytes+0)(AX), Y0 \
	VPBROADCASTB (teddy_bytes+1)(AX), Y1 \
	VPBROADCASTB (teddy_bytes+2)(AX), Y2 \
	VPBROADCASTB (teddy_bytes+3)(AX), Y3

#define LOAD_TABLES \
	VBROADCASTI128 (teddy_tables+0)(AX), Y0 \
	VBROADCASTI128 (teddy_tables+16)(AX), Y1 \
	VBROADCASTI128 (teddy_tables+32)(AX), Y2 \
	VBROADCASTI128 (teddy_tables+48)(AX), Y3 \
	VBROADCASTI128 (teddy_tables+64)(AX), Y4 \
	VBROADCASTI128 (teddy_tables+80)(AX), Y5 \
	VBROADCASTI128 (teddy_tables+96)(AX), Y6 \
	VBROADCASTI128 (teddy_tables+112)(AX), Y7 \
	MOVL $0x0F, BX \
	VMOVD BX, X8 \
	VPBROADCASTB X8, Y8 \
	VPXOR Y9, Y9, Y9

// LOOK puts in result the buckets that allow each of the 32 bytes at address.
#define LOOK(address, low, high, result) \
	VMOVDQU address, result \
	VPSRLW $4, result, Y13 \
	VPAND Y8, result, result \
	VPAND Y8, Y13, Y13 \
	VPSHUFB result, low, result \
	VPSHUFB Y13, high, Y13 \
	VPAND Y13, result, result

#define FIRST_PROBE \
	LOOK((R8)(SI*1), Y0, Y1, Y10) \
	LOOK(32(R8)(SI*1), Y0, Y1, Y11)

// PROBE joins by VPAND where the same bucket must pass every probe, and by
// VPMINUB where any bucket will do.
#define PROBE(base, low, high, JOIN) \
	LOOK((base)(SI*1), low, high, Y12) \
	JOIN Y12, Y10, Y10 \
	LOOK(32(base)(SI*1), low, high, Y12) \
	JOIN Y12, Y11, Y11

#define FIRST_COMPARE \
	VPCMPEQB (R8)(SI*1), Y0, Y10 \
	VPCMPEQB 32(R8)(SI*1), Y0, Y11

#define COMPARE(base, want) \
	VPCMPEQB (base)(SI*1), want, Y12 \
	VPAND Y12, Y10, Y10 \
	VPCMPEQB 32(base)(SI*1), want, Y12 \
	VPAND Y12, Y11, Y11

// MASK gathers the top bits of Y10 and Y11 in AX.
#define MASK \
	VPMOVMSKB Y10, AX \
	VPMOVMSKB Y11, BX \
	SHLQ $32, BX \
	ORQ BX, AX

#define NONZERO_MASK \
	VPCMPEQB Y9, Y10, Y10 \
	VPCMPEQB Y9, Y11, Y11 \
	MASK \
	XORQ $-1, AX

#define WRITE_ONE(offset) \
	TZCNTQ AX, BX \
	ADDL SI, BX \
	MOVL BX, offset(CX) \
	BLSRQ AX, AX

// FINISH writes the places of the bits in AX and goes round again. It writes
// them six at a time, whether there are so many or not, because a branch for
// each would be mispredicted. The prefetch is for mapped files, which come
// straight from memory; it cannot fault.
#define FINISH \
	JZ skip \
	MOVQ DI, CX \
	POPCNTQ AX, BX \
	LEAQ (DI)(BX*4), DI \
more: \
	WRITE_ONE(0) \
	WRITE_ONE(4) \
	WRITE_ONE(8) \
	WRITE_ONE(12) \
	WRITE_ONE(16) \
	WRITE_ONE(20) \
	LEAQ 24(CX), CX \
	JNZ more \
skip: \
	PREFETCHT0 4096(R8)(SI*1) \
	ADDQ $64, SI \
	CMPQ SI, DX \
	JLT loop \
	SUBQ places+8(FP), DI \
	SHRQ $2, DI \
	VZEROUPPER

// func equal2(t *teddy, places *int32, text *byte, from, to int) int
TEXT ·equal2(SB), NOSPLIT, $0-48
	BEGIN
	LOAD_BYTES
loop:
	FIRST_COMPARE
	COMPARE(R9, Y1)
	MASK
	FINISH
	MOVQ DI, ret+40(FP)
	RET

// func equal3(t *teddy, places *int32, text *byte, from, to int) int
TEXT ·equal3(SB), NOSPLIT, $0-48
	BEGIN
	LOAD_BYTES
loop:
	FIRST_COMPARE
	COMPARE(R9, Y1)
	COMPARE(R10, Y2)
	MASK
	FINISH
	MOVQ DI, ret+40(FP)
	RET

// func equal4(t *teddy, places *int32, text *byte, from, to int) int
TEXT ·equal4(SB), NOSPLIT, $0-48
	BEGIN
	LOAD_BYTES
loop:
	FIRST_COMPARE
	COMPARE(R9, Y1)
	COMPARE(R10, Y2)
	COMPARE(R11, Y3)
	MASK
	FINISH
	MOVQ DI, ret+40(FP)
	RET

// func teddy2(t *teddy, places *int32, text *byte, from, to int) int
TEXT ·teddy2(SB), NOSPLIT, $0-48
	BEGIN
	LOAD_TABLES
loop:
	FIRST_PROBE
	PROBE(R9, Y2, Y3, VPAND)
	NONZERO_MASK
	FINISH
	MOVQ DI, ret+40(FP)
	RET

// func teddy3(t *teddy, places *int32, text *byte, from, to int) int
TEXT ·teddy3(SB), NOSPLIT, $0-48
	BEGIN
	LOAD_TABLES
loop:
	FIRST_PROBE
	PROBE(R9, Y2, Y3, VPAND)
	PROBE(R10, Y4, Y5, VPAND)
	NONZERO_MASK
	FINISH
	MOVQ DI, ret+40(FP)
	RET

// func teddy4(t *teddy, places *int32, text *byte, from, to int) int
TEXT ·teddy4(SB), NOSPLIT, $0-48
	BEGIN
	LOAD_TABLES
loop:
	FIRST_PROBE
	PROBE(R9, Y2, Y3, VPAND)
	PROBE(R10, Y4, Y5, VPAND)
	PROBE(R11, Y6, Y7, VPAND)
	NONZERO_MASK
	FINISH
	MOVQ DI, ret+40(FP)
	RET

// func sets2(t *teddy, places *int32, text *byte, from, to int) int
TEXT ·sets2(SB), NOSPLIT, $0-48
	BEGIN
	LOAD_TABLES
loop:
	FIRST_PROBE
	PROBE(R9, Y2, Y3, VPMINUB)
	NONZERO_MASK
	FINISH
	MOVQ DI, ret+40(FP)
	RET

// func sets3(t *teddy, places *int32, text *byte, from, to int) int
TEXT ·sets3(SB), NOSPLIT, $0-48
	BEGIN
	LOAD_TABLES
loop:
	FIRST_PROBE
	PROBE(R9, Y2, Y3, VPMINUB)
	PROBE(R10, Y4, Y5, VPMINUB)
	NONZERO_MASK
	FINISH
	MOVQ DI, ret+40(FP)
	RET

// func sets4(t *teddy, places *int32, text *byte, from, to int) int
TEXT ·sets4(SB), NOSPLIT, $0-48
	BEGIN
	LOAD_TABLES
loop:
	FIRST_PROBE
	PROBE(R9, Y2, Y3, VPMINUB)
	PROBE(R10, Y4, Y5, VPMINUB)
	PROBE(R11, Y6, Y7, VPMINUB)
	NONZERO_MASK
	FINISH
	MOVQ DI, ret+40(FP)
	RET

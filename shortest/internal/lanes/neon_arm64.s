#include "go_asm.h"
#include "textflag.h"

// The assembler lacks these instructions on pairs of float64s. They take the
// numbers of vector registers, and set d = n op m.
#define OP(code, n, m, d) WORD $(code | (m)<<16 | (n)<<5 | (d))
#define ADD2(n, m, d) OP(0x4E60D400, n, m, d) // FADD
#define DIV2(n, m, d) OP(0x6E60FC00, n, m, d) // FDIV
#define MIN2(n, m, d) OP(0x4EE0F400, n, m, d) // FMIN
#define GE2(n, m, d)  OP(0x6E60E400, n, m, d) // FCMGE
#define GT2(n, m, d)  OP(0x6EE0E400, n, m, d) // FCMGT
#define LE2(n, m, d)  GE2(m, n, d)
#define AND2(n, m, d) OP(0x4E201C00, n, m, d) // AND
#define OR2(n, m, d)  OP(0x4EA01C00, n, m, d) // ORR
#define BIT2(n, m, d) OP(0x6EA01C00, n, m, d) // BIT: d takes n where m is set

// Eight lanes are four registers, named by the first. EACH applies an
// instruction to all four, and EACH_WITH does so with one register as m.
#define EACH(op, n, m, d) op(n, m, d); op(n+1, m+1, d+1); op(n+2, m+2, d+2); op(n+3, m+3, d+3)
#define EACH_WITH(op, n, m, d) op(n, m, d); op(n+1, m, d+1); op(n+2, m, d+2); op(n+3, m, d+3)

#define LANES0  [V0.D2, V1.D2, V2.D2, V3.D2]
#define LANES4  [V4.D2, V5.D2, V6.D2, V7.D2]
#define LANES8  [V8.D2, V9.D2, V10.D2, V11.D2]
#define LANES12 [V12.D2, V13.D2, V14.D2, V15.D2]
#define LANES16 [V16.D2, V17.D2, V18.D2, V19.D2]
#define LANES20 [V20.D2, V21.D2, V22.D2, V23.D2]

#define LABELS R0
#define STEP   R1
#define LAST   R2  // the end of the steps
#define FROM   R3
#define WEIGHT R4  // the first arc's
#define ARC    R5
#define STOP   R6  // the end of the step's arcs
#define TO     R7  // the slot being set
#define SRC    R8  // the slot being read
#define SIZE   R9  // of a slot, in bytes
#define COUNT  R10 // of measures
#define OWN    R11 // this arc's weights
#define M      R12 // a measure
#define AT     R13 // an address

// BEGIN takes the number of steps in LAST and the arcs in AT. V31 gathers what changed.
#define BEGIN \
	ADD  LAST<<4, STEP, LAST; \
	MOVD Arcs_From(AT), FROM; \
	MOVD Arcs_Weight(AT), WEIGHT; \
	MOVD Arcs_Measures(AT), COUNT; \
	LSL  $7, COUNT, SIZE; \
	VEOR V31.B16, V31.B16, V31.B16

// SLOT sets a register to the address of the slot whose number is in memory.
#define SLOT(number, register) \
	MOVWU number, register; \
	MADD  SIZE, LABELS, register, register

// NEXT loads a step, with its seed as SRC.
#define NEXT \
	SLOT(Step_To(STEP), TO); \
	SLOT(Step_Seed(STEP), SRC); \
	MOVWU Step_Begin(STEP), ARC; \
	MOVWU Step_End(STEP), STOP; \
	ADD   $Step__size, STEP

// ANY sets R0 to whether V31 has a bit set.
#define ANY \
	VMOV V31.D[0], R0; \
	VMOV V31.D[1], R1; \
	ORR  R1, R0; \
	CMP  $0, R0; \
	CSET NE, R0

// func costNEON(labels []float64, steps []Step, arcs *Arcs) bool
TEXT ·costNEON(SB), NOSPLIT, $0-57
	MOVD labels_base+0(FP), LABELS
	MOVD steps_base+24(FP), STEP
	MOVD steps_len+32(FP), LAST
	MOVD arcs+48(FP), AT
	BEGIN
	B    steps

step:
	NEXT
	VLD1.P 64(SRC), LANES16
	VLD1   (SRC), LANES20
	EACH(OR2, 16, 16, 0)
	EACH(OR2, 20, 20, 4)
	B      arcs

arc:
	SLOT((FROM)(ARC<<2), SRC)
	ADD    ARC<<3, WEIGHT, OWN
	VLD1R  (OWN), [V30.D2]
	VLD1.P 64(SRC), LANES8
	VLD1   (SRC), LANES12
	EACH_WITH(ADD2, 8, 30, 8)
	EACH_WITH(ADD2, 12, 30, 12)
	EACH(MIN2, 0, 8, 0)
	EACH(MIN2, 4, 12, 4)
	ADD    $1, ARC

arcs:
	CMP    STOP, ARC
	BLT    arc
	VST1.P LANES0, 64(TO)
	VST1   LANES4, (TO)
	EACH(GT2, 16, 0, 16)
	EACH(GT2, 20, 4, 20)
	EACH(OR2, 16, 20, 16)
	OR2(16, 17, 16)
	OR2(18, 19, 18)
	OR2(16, 18, 16)
	OR2(16, 31, 31)

steps:
	CMP  LAST, STEP
	BNE  step
	ANY
	MOVB R0, ret+56(FP)
	RET

// The first two measures are kept in registers, and any further ones in memory.
// FURTHER and MORE enclose a loop over those, from the last back. It leaves M at 1.
#define FURTHER(loop, done) \
	SUB $1, COUNT, M; \
	CMP $1, M; \
	BEQ done; \
loop:

#define MORE(loop, done) \
	SUB $1, M; \
	CMP $1, M; \
	BNE loop; \
done:

// LOAD reads measure M of a slot, and leaves its address in AT.
#define LOAD(slot, lanes) \
	ADD  M<<7, slot, AT; \
	VLD1 (AT), lanes

// SUM sets lanes, whose first register is n, to measure M through the arc.
#define SUM(lanes, n) \
	ADD   M<<3, OWN, AT; \
	VLD1R (AT), [V30.D2]; \
	LOAD(SRC, lanes); \
	EACH_WITH(ADD2, n, 30, n)

// COMPARE takes a mask, from V16, of the lanes that win on the later measures,
// and makes it that of the lanes that win from this measure on.
#define COMPARE(sum, best) \
	EACH(GE2, best, sum, 20); \
	EACH(GT2, best, sum, 24); \
	EACH(AND2, 16, 20, 16); \
	EACH(OR2, 16, 24, 16)

// func skimsNEON(labels []float64, steps []Step, arcs *Arcs) bool
TEXT ·skimsNEON(SB), NOSPLIT, $0-57
	MOVD labels_base+0(FP), LABELS
	MOVD steps_base+24(FP), STEP
	MOVD steps_len+32(FP), LAST
	MOVD arcs+48(FP), AT
	BEGIN
	VEOR V29.B16, V29.B16, V29.B16
	B    steps

step:
	NEXT
	FURTHER(seed, seeded)
	LOAD(SRC, LANES8)
	ADD  M<<7, TO, AT
	VST1 LANES8, (AT)
	MORE(seed, seeded)
	LOAD(SRC, LANES4)
	VLD1 (SRC), LANES0
	B    arcs

arc:
	SLOT((FROM)(ARC<<2), SRC)
	MUL  ARC, COUNT, OWN
	ADD  OWN<<3, WEIGHT, OWN
	EACH_WITH(AND2, 16, 29, 16)
	FURTHER(compare, compared)
	SUM(LANES8, 8)
	LOAD(TO, LANES12)
	COMPARE(8, 12)
	MORE(compare, compared)
	SUM(LANES12, 12)
	COMPARE(12, 4)
	MOVD $0, M
	SUM(LANES8, 8)
	COMPARE(8, 0)

	EACH(MIN2, 0, 8, 0)
	EACH(BIT2, 12, 16, 4)
	FURTHER(take, taken)
	SUM(LANES8, 8)
	LOAD(TO, LANES12)
	EACH(BIT2, 8, 16, 12)
	VST1 LANES12, (AT)
	MORE(take, taken)
	OR2(16, 17, 20)
	OR2(18, 19, 21)
	OR2(20, 21, 20)
	OR2(20, 31, 31)
	ADD  $1, ARC

arcs:
	CMP  STOP, ARC
	BLT  arc
	VST1 LANES0, (TO)
	ADD  $128, TO
	VST1 LANES4, (TO)

steps:
	CMP  LAST, STEP
	BNE  step
	ANY
	MOVB R0, ret+56(FP)
	RET

// func withinNEON(masks []uint16, labels []float64, stride int, limit float64)
TEXT ·withinNEON(SB), NOSPLIT, $0-64
	MOVD masks_base+0(FP), R0
	MOVD masks_len+8(FP), R1
	MOVD labels_base+24(FP), R2
	MOVD stride+48(FP), R3
	MOVD limit+56(FP), R4
	VDUP R4, V30.D2
	MOVD $0x8040201008040201, R4 // a byte for each lane, holding its bit
	VDUP R4, V31.D2
	MOVD $0x0101010101010101, R7 // multiplying by it sums the bytes into the top one
	B    slots

slot:
	ADD   $64, R2, R4
	VLD1  (R2), LANES0
	VLD1  (R4), LANES4
	EACH_WITH(LE2, 0, 30, 0)
	EACH_WITH(LE2, 4, 30, 4)
	VUZP1 V1.S4, V0.S4, V0.S4
	VUZP1 V3.S4, V2.S4, V2.S4
	VUZP1 V5.S4, V4.S4, V4.S4
	VUZP1 V7.S4, V6.S4, V6.S4
	VUZP1 V2.H8, V0.H8, V0.H8
	VUZP1 V6.H8, V4.H8, V4.H8
	VUZP1 V4.B16, V0.B16, V0.B16
	AND2(0, 31, 0)
	VMOV  V0.D[0], R4
	VMOV  V0.D[1], R5
	MUL   R7, R4
	MUL   R7, R5
	LSR   $56, R4
	LSR   $56, R5
	ORR   R5<<8, R4
	MOVH  R4, (R0)
	ADD   $2, R0
	ADD   R3<<3, R2

slots:
	SUBS $1, R1
	BGE  slot
	RET

// func transposeNEON(dst []float64, dstStride int, src []float64, srcStride, slots int, divisor float64)
TEXT ·transposeNEON(SB), NOSPLIT, $0-80
	MOVD dst_base+0(FP), R0
	MOVD dstStride+24(FP), R4
	MOVD src_base+32(FP), R5
	MOVD srcStride+56(FP), R6
	MOVD slots+64(FP), R7
	MOVD divisor+72(FP), R8
	VDUP R8, V30.D2
	ADD  R4<<3, R0, R1
	ADD  R4<<3, R1, R2
	ADD  R4<<3, R2, R3

pair:
	VLD1   (R5), [V0.D2, V1.D2]
	ADD    R6<<3, R5
	VLD1   (R5), [V2.D2, V3.D2]
	ADD    R6<<3, R5
	VZIP1  V2.D2, V0.D2, V4.D2
	VZIP2  V2.D2, V0.D2, V5.D2
	VZIP1  V3.D2, V1.D2, V6.D2
	VZIP2  V3.D2, V1.D2, V7.D2
	EACH_WITH(DIV2, 4, 30, 4)
	VST1.P [V4.D2], 16(R0)
	VST1.P [V5.D2], 16(R1)
	VST1.P [V6.D2], 16(R2)
	VST1.P [V7.D2], 16(R3)
	SUBS   $2, R7
	BGT    pair
	RET

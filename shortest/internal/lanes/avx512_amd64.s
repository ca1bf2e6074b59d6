#include "go_asm.h"
#include "textflag.h"
#include "steps_amd64.h"

// func costAVX512(labels []float64, steps []Step, arcs *Arcs) bool
TEXT ·costAVX512(SB), NOSPLIT, $0-57
	MOVQ  labels_base+0(FP), LABELS
	MOVQ  steps_base+24(FP), STEP
	MOVQ  steps_len+32(FP), LAST
	MOVQ  arcs+48(FP), AX
	BEGIN
	VPXOR X8, X8, X8 // the bits that changed
	JMP   steps

step:
	NEXT
	VMOVUPD (SRC), Z2
	VMOVUPD 64(SRC), Z3
	VMOVAPD Z2, Z0
	VMOVAPD Z3, Z1
	JMP     arcs

arc:
	SLOT((FROM)(ARC*4), SRC)
	VBROADCASTSD (WEIGHT)(ARC*8), Z4
	VADDPD       (SRC), Z4, Z5
	VADDPD       64(SRC), Z4, Z6
	VMINPD       Z5, Z0, Z0
	VMINPD       Z6, Z1, Z1
	INCQ         ARC

arcs:
	CMPQ       ARC, STOP
	JLT        arc
	VMOVUPD    Z0, (TO)
	VMOVUPD    Z1, 64(TO)
	VPTERNLOGQ $0xF6, Z0, Z2, Z8 // Z8 |= Z0 ^ Z2
	VPTERNLOGQ $0xF6, Z1, Z3, Z8

steps:
	CMPQ     STEP, LAST
	JNE      step
	VPTESTMQ Z8, Z8, K1
	KORTESTW K1, K1
	SETNE    ret+56(FP)
	VZEROUPPER
	RET

// With skims, each measure's best labels stay in two registers. MEASURES applies
// a macro to each skim, and jumps to done after the last. The macro takes the
// skim's number and its registers.
#define MEASURES(do, between, done) \
	do(1, Z18, Z19); CMPQ COUNT, $2; JEQ done; between; \
	do(2, Z20, Z21); CMPQ COUNT, $3; JEQ done; between; \
	do(3, Z22, Z23); CMPQ COUNT, $4; JEQ done; between; \
	do(4, Z24, Z25); CMPQ COUNT, $5; JEQ done; between; \
	do(5, Z26, Z27); CMPQ COUNT, $6; JEQ done; between; \
	do(6, Z28, Z29); CMPQ COUNT, $7; JEQ done; between; \
	do(7, Z30, Z31)

#define SEED R15

#define LOAD(m, low, high) \
	VMOVUPD (m*128)(SEED), low; \
	VMOVUPD (m*128+64)(SEED), high

#define STORE(m, low, high) \
	VPTERNLOGQ $0xF6, (m*128)(SEED), low, Z8; \
	VPTERNLOGQ $0xF6, (m*128+64)(SEED), high, Z8; \
	VMOVUPD    low, (m*128)(TO); \
	VMOVUPD    high, (m*128+64)(TO)

// SUM sets Z0 and Z1 to a measure through the arc.
#define SUM(m) \
	VBROADCASTSD (m*8)(OWN), Z4; \
	VADDPD       (m*128)(SRC), Z4, Z0; \
	VADDPD       (m*128+64)(SRC), Z4, Z1

// K1 and K2 hold the lanes in which the arc has not lost on an earlier measure,
// and K3 and K4 those in which it has won. TAKE updates a skim accordingly, and
// leaves its old values in Z2 and Z3.
#define TAKE(m, low, high) \
	SUM(m); \
	VMOVAPD low, Z2; \
	VMOVAPD high, Z3; \
	VMINPD  Z0, low, K1, low; \
	VMINPD  Z1, high, K2, high; \
	VMOVAPD Z0, K3, low; \
	VMOVAPD Z1, K4, high

#define JUDGE(sum, old, alive, won) \
	VCMPPD LT, old, sum, alive, K5; \
	VCMPPD LE, old, sum, alive, alive; \
	KORW   K5, won, won; \
	KORW   won, alive, alive

#define JUDGE_BOTH JUDGE(Z0, Z2, K1, K3); JUDGE(Z1, Z3, K2, K4)
#define NOTHING

// func skimsAVX512(labels []float64, steps []Step, arcs *Arcs) bool
TEXT ·skimsAVX512(SB), NOSPLIT, $0-57
	MOVQ  labels_base+0(FP), LABELS
	MOVQ  steps_base+24(FP), STEP
	MOVQ  steps_len+32(FP), LAST
	MOVQ  arcs+48(FP), AX
	BEGIN
	VPXOR X8, X8, X8 // the bits that changed
	JMP   steps

step:
	NEXT
	MOVQ SRC, SEED
	LOAD(0, Z16, Z17)
	MEASURES(LOAD, NOTHING, arcs)
	JMP  arcs

arc:
	SLOT((FROM)(ARC*4), SRC)
	OWN_WEIGHTS
	INCQ   ARC
	SUM(0)
	VCMPPD LE, Z16, Z0, K1
	VCMPPD LE, Z17, Z1, K2
	VCMPPD LT, Z16, Z0, K3
	VCMPPD LT, Z17, Z1, K4
	VMINPD Z0, Z16, Z16
	VMINPD Z1, Z17, Z17
	MEASURES(TAKE, JUDGE_BOTH, arcs)

arcs:
	CMPQ ARC, STOP
	JLT  arc
	STORE(0, Z16, Z17)
	MEASURES(STORE, NOTHING, steps)

steps:
	CMPQ     STEP, LAST
	JNE      step
	VPTESTMQ Z8, Z8, K1
	KORTESTW K1, K1
	SETNE    ret+56(FP)
	VZEROUPPER
	RET

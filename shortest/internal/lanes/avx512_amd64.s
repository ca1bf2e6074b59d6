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

#define SUM(weight, low, high, sumLow, sumHigh) \
	VBROADCASTSD weight, Z8; \
	VADDPD       low, Z8, sumLow; \
	VADDPD       high, Z8, sumHigh

// BETTER keeps the better of two labels of two measures. No comparison waits
// for the skim, which is what makes one skim worth a kernel of its own.
#define BETTER(cost, skim, bestCost, bestSkim) \
	VCMPPD  LE, bestCost, cost, K1; \
	VCMPPD  LT, bestCost, cost, K2; \
	VMINPD  cost, bestCost, bestCost; \
	VMINPD  skim, bestSkim, K1, bestSkim; \
	VMOVAPD skim, K2, bestSkim

#define STORE(offset, best) \
	VPTERNLOGQ $0xF6, offset(SEED), best, Z9; \
	VMOVUPD    best, offset(TO)

#define SEED R15

// func skimAVX512(labels []float64, steps []Step, arcs *Arcs) bool
TEXT ·skimAVX512(SB), NOSPLIT, $0-57
	MOVQ  labels_base+0(FP), LABELS
	MOVQ  steps_base+24(FP), STEP
	MOVQ  steps_len+32(FP), LAST
	MOVQ  arcs+48(FP), AX
	BEGIN
	VPXOR X9, X9, X9 // the bits that changed
	JMP   steps

step:
	NEXT
	MOVQ    SRC, SEED
	VMOVUPD (SEED), Z0
	VMOVUPD 64(SEED), Z1
	VMOVUPD 128(SEED), Z2
	VMOVUPD 192(SEED), Z3
	JMP     arcs

arc:
	SLOT((FROM)(ARC*4), SRC)
	LEAQ (ARC)(ARC*1), OWN
	SUM((WEIGHT)(OWN*8), (SRC), 64(SRC), Z4, Z5)
	SUM(8(WEIGHT)(OWN*8), 128(SRC), 192(SRC), Z6, Z7)
	BETTER(Z4, Z6, Z0, Z2)
	BETTER(Z5, Z7, Z1, Z3)
	INCQ ARC

arcs:
	CMPQ ARC, STOP
	JLT  arc
	STORE(0, Z0)
	STORE(64, Z1)
	STORE(128, Z2)
	STORE(192, Z3)

steps:
	CMPQ     STEP, LAST
	JNE      step
	VPTESTMQ Z9, Z9, K1
	KORTESTW K1, K1
	SETNE    ret+56(FP)
	VZEROUPPER
	RET

// COMPARE takes a mask of the lanes that win on the later measures, and makes
// it that of the lanes that win from this measure on.
#define COMPARE(sum, best, wins) \
	VCMPPD LE, best, sum, wins, wins; \
	VCMPPD LT, best, sum, K3; \
	KORW   K3, wins, wins

// func skimsAVX512(labels []float64, steps []Step, arcs *Arcs) bool
TEXT ·skimsAVX512(SB), NOSPLIT, $0-57
	MOVQ  labels_base+0(FP), LABELS
	MOVQ  steps_base+24(FP), STEP
	MOVQ  steps_len+32(FP), LAST
	MOVQ  arcs+48(FP), AX
	BEGIN
	KXORW K7, K7, K7 // the lanes that changed
	JMP   steps

step:
	NEXT
	VMOVUPD (SRC), Z0
	VMOVUPD 64(SRC), Z1
	VMOVUPD 128(SRC), Z2
	VMOVUPD 192(SRC), Z3
	FURTHER(seed, seeded)
	VMOVUPD (SRC)(AT*1), Z4
	VMOVUPD 64(SRC)(AT*1), Z5
	VMOVUPD Z4, (TO)(AT*1)
	VMOVUPD Z5, 64(TO)(AT*1)
	MORE(seed, seeded)
	JMP     arcs

arc:
	SLOT((FROM)(ARC*4), SRC)
	OWN_WEIGHTS
	KXORW K1, K1, K1
	KXORW K2, K2, K2
	FURTHER(compare, compared)
	SUM((OWN)(M*8), (SRC)(AT*1), 64(SRC)(AT*1), Z4, Z5)
	COMPARE(Z4, (TO)(AT*1), K1)
	COMPARE(Z5, 64(TO)(AT*1), K2)
	MORE(compare, compared)
	SUM(8(OWN), 128(SRC), 192(SRC), Z6, Z7)
	COMPARE(Z6, Z2, K1)
	COMPARE(Z7, Z3, K2)
	SUM((OWN), (SRC), 64(SRC), Z4, Z5)
	COMPARE(Z4, Z0, K1)
	COMPARE(Z5, Z1, K2)

	VMINPD  Z4, Z0, Z0
	VMINPD  Z5, Z1, Z1
	VMOVAPD Z6, K1, Z2
	VMOVAPD Z7, K2, Z3
	FURTHER(take, taken)
	SUM((OWN)(M*8), (SRC)(AT*1), 64(SRC)(AT*1), Z4, Z5)
	VMOVUPD (TO)(AT*1), Z6
	VMOVUPD 64(TO)(AT*1), Z7
	VMOVAPD Z4, K1, Z6
	VMOVAPD Z5, K2, Z7
	VMOVUPD Z6, (TO)(AT*1)
	VMOVUPD Z7, 64(TO)(AT*1)
	MORE(take, taken)
	KORW    K1, K2, K3
	KORW    K3, K7, K7
	INCQ    ARC

arcs:
	CMPQ    ARC, STOP
	JLT     arc
	VMOVUPD Z0, (TO)
	VMOVUPD Z1, 64(TO)
	VMOVUPD Z2, 128(TO)
	VMOVUPD Z3, 192(TO)

steps:
	CMPQ     STEP, LAST
	JNE      step
	KORTESTW K7, K7
	SETNE    ret+56(FP)
	VZEROUPPER
	RET

// What the relaxing kernels share: their registers, and the walk over the steps.

#define LABELS DI
#define STEP   SI
#define LAST   R8  // the end of the steps
#define FROM   R9
#define WEIGHT R10 // the first arc's
#define ARC    CX
#define STOP   DX  // the end of the step's arcs
#define TO     BX  // the slot being set
#define SRC    AX  // the slot being read
#define SIZE   R11 // of a slot, in bytes
#define COUNT  R12 // of measures
#define OWN    R13 // this arc's weights, where there are skims

#define LT $1
#define LE $2
#define GE $13

// BEGIN takes the number of steps in LAST and the arcs in AX.
#define BEGIN \
	SHLQ $4, LAST; \
	ADDQ STEP, LAST; \
	MOVQ Arcs_From(AX), FROM; \
	MOVQ Arcs_Weight(AX), WEIGHT; \
	MOVQ Arcs_Measures(AX), COUNT; \
	MOVQ COUNT, SIZE; \
	SHLQ $7, SIZE

// SLOT sets a register to the address of the slot whose number is in memory.
#define SLOT(number, register) \
	MOVL  number, register; \
	IMULQ SIZE, register; \
	ADDQ  LABELS, register

// NEXT loads a step, with its seed as SRC.
#define NEXT \
	SLOT(Step_To(STEP), TO); \
	SLOT(Step_Seed(STEP), SRC); \
	MOVL Step_Begin(STEP), ARC; \
	MOVL Step_End(STEP), STOP; \
	ADDQ $Step__size, STEP

#define OWN_WEIGHTS \
	MOVQ  ARC, OWN; \
	IMULQ COUNT, OWN; \
	LEAQ  (WEIGHT)(OWN*8), OWN

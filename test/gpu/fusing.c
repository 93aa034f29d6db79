// Makes lavapipe fuse every product into each sum that uses it, as WGSL allows and the compilers of GPUs may do.
// Preloaded, it stands between lavapipe and the LLVM that LLVM_LIBRARY names. .ci/run shows how to use it.

#include <dlfcn.h>
#include <stdlib.h>

typedef void *Ref;

// LLVM's number for a product of floats.
enum { FMUL = 13 };

static void *symbol(const char *name) {
  static void *library;
  if (!library) library = dlopen(getenv("LLVM_LIBRARY"), RTLD_NOW);
  return dlsym(library, name);
}

#define CALL(Result, name, ...) ((Result(*)())symbol(#name))(__VA_ARGS__)

// The product that a value is, or nothing. Lavapipe keeps values as integers between operations.
static Ref productOf(Ref value) {
  Ref type = CALL(Ref, LLVMTypeOf, value);
  while (CALL(Ref, LLVMIsABitCastInst, value)) value = CALL(Ref, LLVMGetOperand, value, 0);
  int isProduct = CALL(int, LLVMGetInstructionOpcode, value) == FMUL && CALL(Ref, LLVMTypeOf, value) == type;
  return isProduct ? value : NULL;
}

static Ref factor(Ref product, int place) {
  return CALL(Ref, LLVMGetOperand, product, place);
}

static Ref fused(Ref builder, Ref product, Ref addend) {
  Ref type = CALL(Ref, LLVMTypeOf, addend);
  Ref function = CALL(Ref, LLVMGetBasicBlockParent, CALL(Ref, LLVMGetInsertBlock, builder));
  unsigned id = CALL(unsigned, LLVMLookupIntrinsicID, "llvm.fma", sizeof "llvm.fma" - 1);
  Ref fma = CALL(Ref, LLVMGetIntrinsicDeclaration, CALL(Ref, LLVMGetGlobalParent, function), id, &type, (size_t)1);
  Ref operands[] = {factor(product, 0), factor(product, 1), addend};
  return CALL(Ref, LLVMBuildCall2, builder, CALL(Ref, LLVMGlobalGetValueType, fma), fma, operands, 3, "");
}

Ref LLVMBuildFAdd(Ref builder, Ref a, Ref b, const char *name) {
  if (productOf(a)) return fused(builder, productOf(a), b);
  if (productOf(b)) return fused(builder, productOf(b), a);
  return CALL(Ref, LLVMBuildFAdd, builder, a, b, name);
}

// The negative of a product stays a product, so that a difference is fused too.
Ref LLVMBuildFNeg(Ref builder, Ref value, const char *name) {
  Ref product = productOf(value);
  Ref negative = CALL(Ref, LLVMBuildFNeg, builder, product ? factor(product, 0) : value, name);
  return product ? CALL(Ref, LLVMBuildFMul, builder, negative, factor(product, 1), name) : negative;
}

Ref LLVMBuildFSub(Ref builder, Ref a, Ref b, const char *name) {
  return LLVMBuildFAdd(builder, a, LLVMBuildFNeg(builder, b, name), name);
}

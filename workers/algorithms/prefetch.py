"""A hint to the processor that numba does not offer."""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

FOR_READING, KEEP_IN_CACHE, AS_DATA = 0, 3, 1


def _prefetch(typing_context: Any, matrix_type: Any, row_type: Any, column_type: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        matrix = context.make_array(matrix_type)(context, builder, arguments[0])
        indices = [context.cast(builder, arguments[n], signature.args[n], types.intp) for n in (1, 2)]
        address = cgutils.get_item_pointer(context, builder, matrix_type, matrix, indices)
        flags = [cgutils.int32_t(flag) for flag in (FOR_READING, KEEP_IN_CACHE, AS_DATA)]
        kind = cgutils.ir.FunctionType(cgutils.ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * len(flags)])
        hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(hint, [builder.bitcast(address, cgutils.voidptr_t), *flags])
        return context.get_dummy_value()

    return types.void(matrix_type, row_type, column_type), generate


prefetch = intrinsic(_prefetch)
"""Within a kernel, `prefetch(matrix, row, column)` starts to load that value without waiting for it."""

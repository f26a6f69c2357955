"""Sixteen 32-bit floats that a kernel treats as one value, held in the processor's vector registers.

Numba leaves loops this short scalar. Every operation here rounds as IEEE 754 says, in a fixed order, so the
width of the registers does not change the result. A plain number beside `Lanes` stands for sixteen of itself.
"""

import operator
from collections.abc import Callable
from typing import Any, Protocol, cast

import numpy as np
from llvmlite import ir  # type: ignore[import-untyped]
from numba import extending, types
from numpy.typing import NDArray

LANES = 16
FLOATS, INTEGERS = ir.VectorType(ir.FloatType(), LANES), ir.VectorType(ir.IntType(32), LANES)
EXPONENT_BIAS, MANTISSA_BITS = 127, 23


class Lanes(Protocol):
    def __add__(self, other: "Lanes | float") -> "Lanes": ...
    def __sub__(self, other: "Lanes | float") -> "Lanes": ...
    def __mul__(self, other: "Lanes | float") -> "Lanes": ...
    def __truediv__(self, other: "Lanes | float") -> "Lanes": ...


class LanesType(types.Type):  # type: ignore[misc]
    pass


LANES_TYPE = LanesType("Lanes")
extending.register_model(LanesType)(lambda manager, kind: extending.models.PrimitiveModel(manager, kind, FLOATS))


def _spread(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if kind == LANES_TYPE:
        return value
    number = context.cast(builder, value, kind, types.float32)
    first = builder.insert_element(FLOATS(None), number, INTEGERS.element(0))
    return builder.shuffle_vector(first, first, INTEGERS(None))


def _lanewise(emit: Callable[..., Any], result: Any = LANES_TYPE) -> Callable[..., Any]:
    """Type an operation on lanes and numbers, whose instructions `emit` writes."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        operands = [_spread(context, builder, *each) for each in zip(values, signature.args, strict=True)]
        return emit(builder, *operands)

    return lambda *kinds: (result(*kinds), generate)


def _unary(emit: Callable[..., Any], result: Any = LANES_TYPE) -> Any:
    return extending.intrinsic(lambda _, lanes: _lanewise(emit, result)(lanes))


def _binary(emit: Callable[..., Any]) -> Callable[[Lanes, Lanes | float], Lanes]:
    return cast("Callable[..., Lanes]", extending.intrinsic(lambda _, one, other: _lanewise(emit)(one, other)))


def _define_operator(function: Callable[..., Any], emit: Callable[..., Any]) -> None:
    extending.type_callable(function)(lambda _: lambda one, other: LANES_TYPE if one == LANES_TYPE else None)
    extending.lower_builtin(function, LanesType, types.Any)(_lanewise(emit)(LANES_TYPE, LANES_TYPE)[1])


def _emit_total(builder: Any, lanes: Any) -> Any:
    for distance in (8, 4, 2, 1):
        partners = INTEGERS([lane ^ distance for lane in range(LANES)])
        lanes = builder.fadd(lanes, builder.shuffle_vector(lanes, lanes, partners))
    return builder.extract_element(lanes, INTEGERS.element(0))


def _emit_power_of_two(builder: Any, exponents: Any) -> Any:
    biased = builder.add(builder.fptosi(exponents, INTEGERS), INTEGERS([EXPONENT_BIAS] * LANES))
    return builder.bitcast(builder.shl(biased, INTEGERS([MANTISSA_BITS] * LANES)), FLOATS)


def _emit_at_least(builder: Any, one: Any, other: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">=", one, other), FLOATS([1.0] * LANES), FLOATS(None))


def _emit_choice(comparison: str) -> Callable[..., Any]:
    return lambda builder, one, other: builder.select(builder.fcmp_ordered(comparison, one, other), one, other)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    start = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.gep(builder.bitcast(start, FLOATS.as_pointer()), [values[1]])


def _is_packed(array: Any) -> bool:
    return isinstance(array, types.Array) and array.dtype == types.float32 and array.layout == "C"


def _load(_: Any, array: Any, run: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return (LANES_TYPE(array, types.intp), generate) if _is_packed(array) else None


def _store(_: Any, array: Any, run: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=4)

    return (types.void(array, types.intp, LANES_TYPE), generate) if _is_packed(array) else None


load: Callable[[NDArray[np.float32], int], Lanes] = extending.intrinsic(_load)
"""Read an array's nth run of sixteen, whatever its shape. No bounds are checked."""
store: Callable[[NDArray[np.float32], int, Lanes], None] = extending.intrinsic(_store)
spread: Callable[[float], Lanes] = _unary(lambda _, lanes: lanes)
total: Callable[[Lanes], float] = _unary(_emit_total, types.float32)
power_of_two: Callable[[Lanes], Lanes] = _unary(_emit_power_of_two)
"""For whole exponents from -126 to 127."""
minimum = _binary(_emit_choice("<"))
maximum = _binary(_emit_choice(">"))
at_least = _binary(_emit_at_least)
"""One where the first is at least the second, and zero elsewhere."""

_define_operator(operator.add, ir.IRBuilder.fadd)
_define_operator(operator.sub, ir.IRBuilder.fsub)
_define_operator(operator.mul, ir.IRBuilder.fmul)
_define_operator(operator.truediv, ir.IRBuilder.fdiv)

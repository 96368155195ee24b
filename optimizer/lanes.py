"""Explicit vector arithmetic for kernels.

A value of this type is WIDTH doubles in the processor's vector registers. Operators and the functions here take such
values and plain numbers alike, so one formula serves a single speed and a block of speeds. LLVM's own vectoriser
cannot be relied on for loops as short as a climate's two dozen speeds.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 8
Real = Any  # in compiled code: a float, or WIDTH of them

_DOUBLE, _INT32, _INT64 = ir.DoubleType(), ir.IntType(32), ir.IntType(64)
_VECTOR = ir.VectorType(_DOUBLE, WIDTH)
_FUSE = ("contract",)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="lanes")


_LANES = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def padded(count: int) -> int:
    """The least whole number of blocks' worth of lanes that holds `count`."""
    return max(1, -(-count // WIDTH)) * WIDTH


def _widest(*operands: Any) -> Any:
    return _LANES if _LANES in operands else types.float64


def _operands(context: Any, builder: Any, signature: Any, values: Sequence[Any]) -> list[Any]:
    def widened(value: Any, numba_type: Any) -> Any:
        if numba_type == _LANES:
            return value
        value = context.cast(builder, value, numba_type, types.float64)
        if signature.return_type != _LANES:
            return value
        first = builder.insert_element(_VECTOR(ir.Undefined), value, _INT32(0))
        return builder.shuffle_vector(first, first, ir.VectorType(_INT32, WIDTH)([0] * WIDTH))

    return [widened(value, numba_type) for value, numba_type in zip(values, signature.args, strict=True)]


def _define_operator(function: Callable[..., Any], instruction: str) -> None:
    @type_callable(function)
    def typing(context: Any) -> Any:
        return lambda left, right: _LANES if _LANES in (left, right) else None

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return getattr(builder, instruction)(*_operands(context, builder, signature, values), flags=_FUSE)

    for pair in ((_LanesType, _LanesType), (_LanesType, types.Number), (types.Number, _LanesType)):
        lower_builtin(function, *pair)(lowering)


_define_operator(operator.add, "fadd")
_define_operator(operator.sub, "fsub")
_define_operator(operator.mul, "fmul")
_define_operator(operator.truediv, "fdiv")


def _elementwise(emit: Callable[..., Any], *operands: Any) -> Any:
    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_operands(context, builder, signature, values))

    return _widest(*operands)(*operands), lowering


def _call(builder: Any, name: str, value: Any) -> Any:
    suffix = f"v{WIDTH}f64" if value.type == _VECTOR else "f64"
    declared = ir.FunctionType(value.type, [value.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, declared, f"llvm.{name}.{suffix}"), [value])


def _choose(builder: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", left, right), then, otherwise)


@intrinsic
def sqrt(typing: Any, value: Real) -> Real:
    return _elementwise(lambda builder, value: _call(builder, "sqrt", value), value)


@intrinsic
def log(typing: Any, value: Real) -> Real:
    return _elementwise(lambda builder, value: _call(builder, "log", value), value)


@intrinsic
def minimum(typing: Any, left: Real, right: Real) -> Real:
    return _elementwise(lambda builder, a, b: _choose(builder, a, b, a, b), left, right)


@intrinsic
def maximum(typing: Any, left: Real, right: Real) -> Real:
    return _elementwise(lambda builder, a, b: _choose(builder, b, a, a, b), left, right)


@intrinsic
def if_below(typing: Any, left: Real, right: Real, then: Real, otherwise: Real) -> Real:
    return _elementwise(_choose, left, right, then, otherwise)


# 2^f on [-1/2, 1/2], highest power first: the Chebyshev interpolant, within 2e-12.
_POWER_OF_TWO = (
    1.325497460306718e-06,
    1.5310078272506085e-05,
    0.00015403457039410448,
    0.0013333450572386462,
    0.009618129157656703,
    0.055504109412013614,
    0.24022650695821093,
    0.6931471805459344,
    1.0,
)
_ROUNDER = 1.5 * 2.0**52 + 1023  # adding it leaves the nearest integer's biased exponent in the lowest bits


def _emit_exp2(builder: Any, exponent: Any) -> Any:
    real = exponent.type
    whole = ir.VectorType(_INT64, WIDTH) if real == _VECTOR else _INT64
    exponent = _choose(builder, real(-1020.0), exponent, exponent, real(-1020.0))
    shifted = builder.fadd(exponent, real(_ROUNDER))
    fraction = builder.fsub(exponent, builder.fsub(shifted, real(_ROUNDER)))
    series = real(_POWER_OF_TWO[0])
    for coefficient in _POWER_OF_TWO[1:]:
        series = builder.fadd(builder.fmul(series, fraction, flags=_FUSE), real(coefficient), flags=_FUSE)
    return builder.fmul(series, builder.bitcast(builder.shl(builder.bitcast(shifted, whole), whole(52)), real))


@intrinsic
def exp2(typing: Any, exponent: Real) -> Real:
    """2 to a power below 1,023. Powers below −1,020 count as −1,020."""
    return _elementwise(_emit_exp2, exponent)


def _address(context: Any, builder: Any, signature: Any, values: Sequence[Any]) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.bitcast(builder.gep(data, [values[1]]), _VECTOR.as_pointer())


def _holds_doubles(array: Any) -> bool:
    return array.dtype == types.float64 and array.layout == "C"


@intrinsic
def load(typing: Any, array: Any, start: Any) -> Real:
    """The block that begins at a flat index of a contiguous array."""

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=8)

    return (_LANES(array, types.int64), lowering) if _holds_doubles(array) else None


@intrinsic
def store(typing: Any, array: Any, start: Any, block: Real) -> Any:
    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=8)

    return (types.none(array, types.int64, _LANES), lowering) if _holds_doubles(array) else None


def _folded(combine: Callable[..., Any]) -> Any:
    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        parts = [builder.extract_element(values[0], _INT32(lane)) for lane in range(WIDTH)]
        while (half := len(parts) // 2) > 0:
            parts = [combine(builder, a, b) for a, b in zip(parts[:half], parts[half:], strict=True)]
        return parts[0]

    return types.float64(_LANES), lowering


@intrinsic
def total(typing: Any, block: Real) -> Real:
    return _folded(lambda builder, a, b: builder.fadd(a, b))


@intrinsic
def greatest(typing: Any, block: Real) -> Real:
    return _folded(lambda builder, a, b: _choose(builder, b, a, a, b))

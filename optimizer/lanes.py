"""Explicit vector arithmetic for kernels.

A value of this type is WIDTH doubles in the processor's vector registers. Operators and the functions here take such
values and plain numbers alike, so one formula serves a single speed and a block of speeds. LLVM's own vectoriser
cannot be relied on for loops as short as a climate's two dozen speeds.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.cpython.unsafe import numbers
from numba.extending import lower_builtin, models, register_model, type_callable

WIDTH = 8
Real = Any  # in compiled code: a float, or WIDTH of them

# Untyped, because callers leave out the typing context that an intrinsic is declared with.
intrinsic: Any = extending.intrinsic
trailing_zeros: Any = numbers.trailing_zeros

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
        return _shuffled(builder, first, first, [0] * WIDTH)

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
def floor(typing: Any, value: Real) -> Real:
    return _elementwise(lambda builder, value: _call(builder, "floor", value), value)


@intrinsic
def minimum(typing: Any, left: Real, right: Real) -> Real:
    return _elementwise(lambda builder, a, b: _choose(builder, a, b, a, b), left, right)


@intrinsic
def maximum(typing: Any, left: Real, right: Real) -> Real:
    return _elementwise(lambda builder, a, b: _choose(builder, b, a, a, b), left, right)


@intrinsic
def if_below(typing: Any, left: Real, right: Real, then: Real, otherwise: Real) -> Real:
    return _elementwise(_choose, left, right, then, otherwise)


# 2^f on [-1/2, 1/2], lowest power first: the Chebyshev interpolant, within 6e-11.
_POWER_OF_TWO = (
    0.9999999999595622,
    0.6931471805568341,
    0.24022651213495422,
    0.055504109063177154,
    0.009618025613598036,
    0.0013333478480888061,
    0.00015469729140704658,
    1.5303699001378845e-05,
)
_ROUNDER = 1.5 * 2.0**52 + 1023  # adding it leaves the nearest integer's biased exponent in the lowest bits


def _emit_polynomial(builder: Any, power: Any, coefficients: Sequence[float]) -> Any:
    """Estrin's scheme: the chain of dependent steps is what limits the speed, and this halves it."""
    terms = [power.type(coefficient) for coefficient in coefficients]
    while len(terms) > 1:
        raised = (builder.fmul(odd, power, flags=_FUSE) for odd in terms[1::2])
        paired = [builder.fadd(even, odd, flags=_FUSE) for even, odd in zip(terms[::2], raised, strict=False)]
        terms, power = paired + terms[2 * len(paired) :], builder.fmul(power, power)
    return terms[0]


def polynomial(coefficients: Sequence[float]) -> Any:
    """A compiled function with these coefficients, lowest power first."""

    @intrinsic
    def evaluate(typing: Any, value: Real) -> Real:
        return _elementwise(lambda builder, value: _emit_polynomial(builder, value, coefficients), value)

    return evaluate


def _emit_exp2(builder: Any, exponent: Any) -> Any:
    real = exponent.type
    whole = ir.VectorType(_INT64, WIDTH) if real == _VECTOR else _INT64
    exponent = _choose(builder, real(-1020.0), exponent, exponent, real(-1020.0))
    shifted = builder.fadd(exponent, real(_ROUNDER))
    fraction = builder.fsub(exponent, builder.fsub(shifted, real(_ROUNDER)))
    series = _emit_polynomial(builder, fraction, _POWER_OF_TWO)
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


def _gathered(context: Any, builder: Any, signature: Any, values: Any, count: int) -> list[Any]:
    """For each lane, the `count` values that begin at its flat index."""
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    starts, run = builder.fptosi(values[1], ir.VectorType(_INT32, WIDTH)), ir.VectorType(_DOUBLE, count).as_pointer()
    indices = (builder.zext(builder.extract_element(starts, _INT32(lane)), _INT64) for lane in range(WIDTH))
    return [builder.load(builder.bitcast(builder.gep(data, [index]), run), align=8) for index in indices]


def _joined(builder: Any, parts: Sequence[Any]) -> Any:
    while len(parts) > 1:
        both = range(2 * parts[0].type.count)
        parts = [_shuffled(builder, *pair, both) for pair in zip(parts[::2], parts[1::2], strict=True)]
    return parts[0]


@intrinsic
def gather_pair(typing: Any, array: Any, starts: Real) -> Any:
    """The value at each lane's flat index, and the one after it."""

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        runs = _gathered(context, builder, signature, values, 2)
        even, odd = _joined(builder, runs[::2]), _joined(builder, runs[1::2])
        columns = [_shuffled(builder, even, odd, _interleaved(first)) for first in range(2)]
        return context.make_tuple(builder, signature.return_type, columns)

    return (types.UniTuple(_LANES, 2)(array, _LANES), lowering) if _holds_doubles(array) else None


@intrinsic
def gather_four(typing: Any, array: Any, starts: Real) -> Any:
    """The value at each lane's flat index, and the three after it."""

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        runs = _gathered(context, builder, signature, values, 4)
        halves = [[_joined(builder, runs[lane : lane + 3 : 2]) for lane in (low, low + 1)] for low in (0, 4)]
        paired = [[_shuffled(builder, one, two, _interleaved(first)) for one, two in halves] for first in range(2)]
        picks = [[lane for lane in range(2 * WIDTH) if lane // 2 % 2 == later] for later in range(2)]
        columns = [_shuffled(builder, low, high, pick) for pick in picks for low, high in paired]
        return context.make_tuple(builder, signature.return_type, columns)

    return (types.UniTuple(_LANES, 4)(array, _LANES), lowering) if _holds_doubles(array) else None


def _interleaved(first: int) -> list[int]:
    return [lane + side for lane in range(first, WIDTH, 2) for side in (0, WIDTH)]


def _shuffled(builder: Any, left: Any, right: Any, lanes: Sequence[int]) -> Any:
    return builder.shuffle_vector(left, right, ir.VectorType(_INT32, len(lanes))(list(lanes)))


@intrinsic
def bits_below(typing: Any, left: Real, right: Real) -> Any:
    """An integer whose nth bit says whether `left` is below `right` in the nth lane."""

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        below = builder.fcmp_ordered("<", *_operands(context, builder, _LANES(*signature.args), values))
        return builder.zext(builder.bitcast(below, ir.IntType(WIDTH)), _INT64)

    return types.int64(left, right), lowering


@intrinsic
def count_bits(typing: Any, bits: Any) -> Any:
    return types.int64(types.int64), lambda context, builder, signature, values: builder.ctpop(values[0])


@intrinsic
def total(typing: Any, block: Real) -> Real:
    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        rest = values[0]
        while (half := rest.type.count // 2) > 0:
            rest = builder.fadd(*(_shuffled(builder, rest, rest, range(start, start + half)) for start in (0, half)))
        return builder.extract_element(rest, _INT32(0))

    return types.float64(_LANES), lowering


@intrinsic
def take_next(typing: Any, counter: Any) -> Any:
    """Add one to `counter[0]` and give its value before, as one step that threads cannot interleave."""

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, values[0]).data
        return builder.atomic_rmw("add", data, _INT64(1), "monotonic")

    return (types.int64(counter), lowering) if counter.dtype == types.int64 else None


@intrinsic
def peek(typing: Any, counter: Any) -> Any:
    """`counter[0]`, read afresh each time, for another thread may change it."""

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load_atomic(
            context.make_array(signature.args[0])(context, builder, values[0]).data, "monotonic", 8
        )

    return (types.int64(counter), lowering) if counter.dtype == types.int64 else None

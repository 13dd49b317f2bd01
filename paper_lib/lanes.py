"""A Numba type that holds eight numbers, so that one vector instruction advances eight problems.

Compiled code uses `Lanes` like floats, with + - * / and the functions below. Lanes never mix, so a
problem's result does not depend on its neighbours. Numba would not vectorise such code by itself:
its loops are short, and call `exp`. LLVM splits the vectors on processors with narrower ones.
"""

import math
import operator
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import extending, njit, types
from numba.core import cgutils
from numba.core.imputils import lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import lower_builtin, lower_cast, models, register_model
from numba.extending import type_callable as typed

WIDTH = 8

# Numba's cache does not notice edits to this file. A cached kernel takes this as a default
# argument, which makes it part of the cache's key.
STAMP = zlib.crc32(Path(__file__).read_bytes())

# For annotations: a value in every lane, an array of those, and a record of such arrays.
Lanes: TypeAlias = Any
Grid: TypeAlias = Any
Block: TypeAlias = Any

# Helpers of a kernel. They need no cache, and no wrappers for Python to call.
_NO_WRAPPERS: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
helper = njit(error_model="numpy", **_NO_WRAPPERS)
inlined = njit(error_model="numpy", forceinline=True, **_NO_WRAPPERS)

_intrinsic: Any = extending.intrinsic  # Its hints count an argument that callers do not pass.

_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(64), WIDTH)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")

    def can_convert_from(self, _: Any, other: types.Type) -> Any:
        return types.Conversion.safe if isinstance(other, types.Float | types.Integer) else None


_LANES = _LanesType()


@register_model(_LanesType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: types.Type) -> None:
        super().__init__(manager, numba_type, _VECTOR)


@lower_cast(types.Number, _LanesType)
def _repeat(context: Any, builder: Any, number_type: types.Type, _: types.Type, number: Any) -> Any:
    double = context.cast(builder, number, number_type, types.float64)
    first = builder.insert_element(_VECTOR(None), double, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _define(function: Callable[..., Any], instruction: str) -> None:
    def result(a: types.Type, b: types.Type) -> Any:
        return _LANES(_LANES, _LANES) if _LANES in (a, b) else None

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return getattr(builder, instruction)(*values, flags=["contract"])

    typed(function)(lambda _: result)
    lower_builtin(function, _LanesType, _LanesType)(emit)


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _define(getattr(operator, _name), _instruction)
    _define(getattr(operator, "i" + _name), _instruction)


@_intrinsic
def every(_: Any, number: Any) -> Any:
    """The same number in every lane."""
    return _LANES(_LANES), lambda context, builder, signature, values: values[0]


@_intrinsic
def if_less(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    """In each lane, `then if a < b else otherwise`."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", *values[:2]), *values[2:])

    return _LANES(*[_LANES] * 4), emit


@_intrinsic
def sqrt(_: Any, x: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        kind, name = ir.FunctionType(_VECTOR, [_VECTOR]), f"llvm.sqrt.v{WIDTH}f64"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)

    return _LANES(_LANES), emit


@_intrinsic
def _low_bits_as_exponent(_: Any, x: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        bits = builder.shl(builder.bitcast(values[0], _INTEGERS), _INTEGERS([52] * WIDTH))
        return builder.bitcast(bits, _VECTOR)

    return _LANES(_LANES), emit


def block(**shapes: tuple[int, ...]) -> np.ndarray:
    """One record of zeros, with a field of each shape plus a last axis of `WIDTH`.

    In compiled code `block[0].y[i, lane]` is a float, and `packed(block[0]).y[i]` is `Lanes`. The
    shapes are part of the type, so loops over them have fixed lengths and need no index checks.
    """
    dtype = np.dtype([(name, float, (*shape, WIDTH)) for name, shape in shapes.items()])
    spare = np.zeros(dtype.itemsize + 8 * WIDTH, np.uint8)
    first = -spare.ctypes.data % (8 * WIDTH)  # Vector instructions need an aligned address.
    return spare[first : first + dtype.itemsize].view(dtype)


class _GridType(types.Type):
    def __init__(self, shape: tuple[int, ...]) -> None:
        self.shape = shape
        super().__init__(f"Grid{shape}")


class _BlockType(types.Type):
    def __init__(self, record: Any) -> None:
        self.record = record
        super().__init__(f"Block({record})")


@register_model(_GridType)
@register_model(_BlockType)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: types.Type) -> None:
        super().__init__(manager, numba_type, _VECTOR.as_pointer())


@_intrinsic
def packed(_: Any, record: Any) -> Any:
    """The same memory as a `block`'s record, with `Lanes` in place of its last axes."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        return builder.bitcast(values[0], _VECTOR.as_pointer())

    return _BlockType(record)(record), emit


@infer_getattr
class _Fields(AttributeTemplate):
    key = _BlockType

    def generic_resolve(self, block: _BlockType, name: str) -> Any:  # type: ignore[override]
        return _GridType(block.record.typeof(name).shape[:-1])


@lower_getattr_generic(_BlockType)
def _field(context: Any, builder: Any, block: _BlockType, address: Any, name: str) -> Any:
    offset = context.get_constant(types.intp, block.record.offset(name) // (8 * WIDTH))
    return builder.gep(address, [offset], inbounds=True)


def _element(builder: Any, grid: _GridType, address: Any, index: Any) -> Any:
    offset, *rest = cgutils.unpack_tuple(builder, index) if len(grid.shape) > 1 else [index]
    for length, place in zip(grid.shape[1:], rest, strict=True):
        offset = builder.add(builder.mul(offset, offset.type(length)), place)
    return builder.gep(address, [offset], inbounds=True)


@typed(len)
def _type_len(_: Any) -> Any:
    return lambda grid: types.intp if isinstance(grid, _GridType) else None


@typed(operator.getitem)
def _type_get(_: Any) -> Any:
    return lambda grid, index: _LANES if isinstance(grid, _GridType) else None


@typed(operator.setitem)
def _type_set(_: Any) -> Any:
    return lambda grid, index, value: (
        types.none(grid, index, _LANES) if isinstance(grid, _GridType) else None
    )


@lower_builtin(len, _GridType)
def _len(context: Any, _: Any, signature: Any, __: Any) -> Any:
    return context.get_constant(types.intp, signature.args[0].shape[0])


@lower_builtin(operator.getitem, _GridType, types.Any)
def _get(_: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_element(builder, signature.args[0], *values))


@lower_builtin(operator.setitem, _GridType, types.Any, _LanesType)
def _set(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(values[2], _element(builder, signature.args[0], *values[:2]))
    return context.get_dummy_value()


@inlined
def smaller(a: Lanes, b: Lanes) -> Lanes:
    """The minimum, or `b` where either is NaN."""
    return if_less(a, b, a, b)


@inlined
def larger(a: Lanes, b: Lanes) -> Lanes:
    """The maximum, or `b` where either is NaN."""
    return if_less(b, a, a, b)


@inlined
def magnitude(x: Lanes) -> Lanes:
    return larger(0.0 - x, x)


_ROUNDER = 1.5 * 2**52 + 1023  # Adding it leaves round(x) + 1023, a float's exponent, in low bits.
_TAYLOR = tuple(1 / math.factorial(k) for k in range(8, -1, -1))


@inlined
def exp(x: Lanes) -> Lanes:
    """e^x to a relative 1e-9, with x held to ±200."""
    x = smaller(every(200.0), larger(every(-200.0), x))
    rounded = x * math.log2(math.e) + _ROUNDER
    rest, series = x - (rounded - _ROUNDER) * math.log(2), every(_TAYLOR[0])
    for coefficient in _TAYLOR[1:]:
        series = series * rest + coefficient
    return series * _low_bits_as_exponent(rounded)

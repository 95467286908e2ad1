"""Integers of 128 and 256 bits for numba, so that the same kernels compile at every width.

LLVM has integers of any width, and turns them into adds with carry. This module gives numba a type
for them, with only the operations that the kernels use. Any other fails to compile.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.typeconv import Conversion
from numba.extending import intrinsic, lower_cast, models, overload, register_model


class Wide(types.Type):
    """A signed integer of `bits` bits. A machine integer converts to it, and never the reverse."""

    def __init__(self, bits: int) -> None:
        self.bits = bits
        super().__init__(f"wide{bits}")

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Integer) else None


def array_type(bits: int) -> Any:
    """Numba's type for a numpy array of opaque items, each holding such an integer."""
    return types.Array(Wide(bits), 1, "C", aligned=False)


@register_model(Wide)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, wide: Wide) -> None:
        super().__init__(manager, wide, ir.IntType(wide.bits))


@lower_cast(types.Integer, Wide)
def _widen(context: Any, builder: Any, narrow: Any, wide: Wide, value: Any) -> Any:
    extend = builder.sext if narrow.signed else builder.zext
    return extend(value, ir.IntType(wide.bits))


def _define(function: Any, emit: Callable[[Any, Any, Any], Any], result: Any = None) -> None:
    """Compile `function` of a wide integer and a second integer to the instructions of `emit`."""

    @intrinsic
    def instructions(context: Any, a: Any, b: Any) -> Any:
        return (result or a)(a, a), lambda context, builder, signature, pair: emit(builder, *pair)

    @overload(function, strict=False)
    def typed(a: Any, b: Any) -> Any:
        if isinstance(a, Wide) and isinstance(b, Wide | types.Integer):
            return lambda a, b: instructions(a, b)
        return None


_define(operator.add, ir.IRBuilder.add)
_define(operator.iadd, ir.IRBuilder.add)
_define(operator.sub, ir.IRBuilder.sub)
_define(operator.lt, lambda builder, a, b: builder.icmp_signed("<", a, b), types.boolean)
_define(operator.le, lambda builder, a, b: builder.icmp_signed("<=", a, b), types.boolean)
_define(operator.gt, lambda builder, a, b: builder.icmp_signed(">", a, b), types.boolean)
_define(min, lambda builder, a, b: builder.select(builder.icmp_signed("<", a, b), a, b))
_define(max, lambda builder, a, b: builder.select(builder.icmp_signed(">", a, b), a, b))


@overload(operator.neg, strict=False)
def _negative(a: Any) -> Any:
    return (lambda a: a - a - a) if isinstance(a, Wide) else None

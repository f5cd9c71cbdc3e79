"""Vectors of doubles and of singles for numba kernels. They take +, -, * and /.

LLVM's own vectoriser needs `fastmath` to vectorise a sum, which would undo the compensated
arithmetic here, and it does not keep a tile of accumulators in registers. LLVM lowers these
vectors to whatever the machine has: AVX-512, AVX2, NEON or scalars.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

_HAS_AVX512 = "+avx512f" in binding.get_host_cpu_features().flatten()
LANES = 8 if _HAS_AVX512 else 4
# These span several registers, which gives the processor independent sums to work on.
SINGLE_LANES = 64 if _HAS_AVX512 else 16
ROUNDOFF = 2.0**-53


class _Vector(types.Type):
    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"ucf_vector_of_{element}")


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _Vector) -> None:
        lanes = SINGLE_LANES if vector.element == types.float32 else LANES
        element = manager.lookup(vector.element).get_value_type()
        super().__init__(manager, vector, ir.VectorType(element, lanes))


def _lane_wise(emit: Callable[..., Any]) -> Callable[..., Any]:
    """Code that applies `emit` to the arguments of a call. A number stands in every lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = signature.return_type
        shape, vectors = context.get_value_type(vector), []
        for value, kind in zip(arguments, signature.args, strict=True):
            if kind != vector:
                number = context.cast(builder, value, kind, vector.element)
                first = builder.insert_element(ir.Constant(shape, None), number, ir.IntType(32)(0))
                zeros = ir.Constant(ir.VectorType(ir.IntType(32), shape.count), None)
                value = builder.shuffle_vector(first, first, zeros)
            vectors.append(value)
        return emit(builder, *vectors)

    return generate


def _vector_among(*kinds: Any) -> Any:
    return next((kind for kind in kinds if isinstance(kind, _Vector)), None)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    shape = context.get_value_type(_Vector(signature.args[0].dtype))
    return builder.bitcast(builder.gep(array.data, [arguments[1]]), shape.as_pointer())


def _load(_: Any, array: Any, index: Any) -> Any:
    """The vector from a flat index of a C-contiguous array. Bounds are not checked."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return _Vector(array.dtype)(array, types.intp), generate


def _store(_: Any, array: Any, index: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=4)

    return types.void(array, types.intp, _Vector(array.dtype)), generate


def _splat(_: Any, value: Any) -> Any:
    """A number in every lane. The vector is of singles if the number is one."""
    element = value if value == types.float32 else types.float64
    return _Vector(element)(element), _lane_wise(lambda _, vector: vector)


def _fma(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a * b + c. Doubles are rounded once, and singles in the way that is quickest."""

    def emit(builder: Any, *terms: Any) -> Any:
        shape = terms[0].type
        is_single = isinstance(shape.element, ir.FloatType)
        name = f"llvm.fmuladd.v{shape.count}f32" if is_single else f"llvm.fma.v{shape.count}f64"
        kind = ir.FunctionType(shape, [shape] * 3)
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), terms)

    return _vector_among(a, b, c)(a, b, c), _lane_wise(emit)


def _emit_choice(builder: Any, a: Any, b: Any, if_less: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", a, b), if_less, otherwise)


def _where_less(_: Any, a: Any, b: Any, if_less: Any, otherwise: Any) -> Any:
    return _vector_among(a, b)(a, b, if_less, otherwise), _lane_wise(_emit_choice)


def _maximum(_: Any, a: Any, b: Any) -> Any:
    return _vector_among(a, b)(a, b), _lane_wise(lambda to, x, y: _emit_choice(to, x, y, y, x))


def _define_operator(python_operator: Any, instruction: Any) -> None:
    type_callable(python_operator)(lambda _: lambda a, b: _vector_among(a, b))
    for operands in (_Vector, _Vector), (_Vector, types.Float), (types.Float, _Vector):
        lower_builtin(python_operator, *operands)(_lane_wise(instruction))


_intrinsic: Any = intrinsic
load, store, splat, fma = map(_intrinsic, (_load, _store, _splat, _fma))
where_less, maximum = map(_intrinsic, (_where_less, _maximum))
_define_operator(operator.add, ir.IRBuilder.fadd)
_define_operator(operator.sub, ir.IRBuilder.fsub)
_define_operator(operator.mul, ir.IRBuilder.fmul)
_define_operator(operator.truediv, ir.IRBuilder.fdiv)

"""The machine instructions behind `engine.runtime.intrinsics`, each as numba's `intrinsic` takes it."""

from typing import Any

from llvmlite import ir
from numba import types

_FALSE = ir.Constant(ir.IntType(1), 0)


def lowest_bit(_typing: Any, _word: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], _FALSE)

    return types.int64(types.int64), emit


def highest_bit(_typing: Any, _word: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.sub(ir.Constant(ir.IntType(64), 63), builder.ctlz(arguments[0], _FALSE))

    return types.int64(types.int64), emit


def count_bits(_typing: Any, _word: Any) -> Any:
    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.int64), emit


def which_in_range(_typing: Any, numbers: Any, _first: Any, _low: Any, _count: Any) -> Any:
    # As a loop this is ten times slower, since numba widens each number to 64 bits.
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        lanes = ir.VectorType(ir.IntType(16), 64)
        zeros = ir.Constant(ir.VectorType(ir.IntType(32), 64), None)

        def in_every_lane(word: Any) -> Any:
            one = builder.insert_element(lanes(None), builder.trunc(word, lanes.element), ir.IntType(32)(0))
            return builder.shuffle_vector(one, one, zeros)

        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        loaded = builder.load(builder.bitcast(builder.gep(data, [arguments[1]]), lanes.as_pointer()), align=2)
        offsets = builder.sub(loaded, in_every_lane(arguments[2]))
        return builder.bitcast(
            builder.icmp_unsigned("<", offsets, in_every_lane(arguments[3])), ir.IntType(64)
        )

    return types.int64(numbers, types.int64, types.int64, types.int64), emit


def int32_array_at(_typing: Any, _address: Any, _length: Any) -> Any:
    # numba.carray does this, but needs the allocator.
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.return_type)(context, builder)
        size = context.get_constant(types.intp, 4)
        data = builder.inttoptr(arguments[0], array.data.type)
        context.populate_array(
            array, data=data, shape=[arguments[1]], strides=[size], itemsize=size, meminfo=None
        )
        return array._getvalue()

    return types.int32[::1](types.int64, types.int64), emit


def _read_afresh(_typing: Any, words: Any, _index: Any) -> Any:
    # An atomic load, because the optimiser may lift a plain one out of its loop.
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        return builder.load_atomic(builder.gep(data, [arguments[1]]), "monotonic", words.dtype.bitwidth // 8)

    return words.dtype(words, types.int64), emit

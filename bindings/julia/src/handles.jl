# Handles, and when their memory is freed.

mutable struct Handle{Kind}
    pointer::Ptr{Cvoid}
    bytes::Int
    # One for each open Handle with this pointer and one for each call that is using it. The last frees it.
    references::Threads.Atomic{Int}
    is_open::Threads.Atomic{Bool}
end

open_handle(kind::Symbol, pointer, bytes, references) =
    finalizer(close, Handle{kind}(pointer, bytes, references, Threads.Atomic{Bool}(true)))

Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle) = handle.pointer

destroy(h::Handle{:options}) = sdc_options_destroy(h)
destroy(h::Handle{:hss}) = sdc_hss_destroy(h)
destroy(h::Handle{:eigen}) = sdc_eigen_destroy(h)
destroy(h::Handle{:projector}) = sdc_projector_destroy(h)
destroy(h::Handle{:general}) = sdc_general_destroy(h)
destroy(h::Handle{:singular}) = sdc_singular_destroy(h)

function retain(handle::Handle)
    while true
        seen = handle.references[]
        (seen > 0 && isopen(handle)) || throw(ArgumentError("this superdc object has been closed"))
        Threads.atomic_cas!(handle.references, seen, seen + 1) == seen && return nothing
    end
end

function release(handle::Handle)
    Threads.atomic_sub!(handle.references, 1) == 1 || return nothing
    destroy(handle)
    Threads.atomic_sub!(held_bytes, handle.bytes)
    return nothing
end

retain(::Any) = nothing
release(::Any) = nothing

Base.isopen(handle::Handle) = handle.is_open[]
Base.close(handle::Handle) = Threads.atomic_xchg!(handle.is_open, false) ? release(handle) : nothing

# A copy of the fields would point to freed memory once the original had gone.
function Base.deepcopy_internal(handle::Handle{Kind}, copies::IdDict) where {Kind}
    return get!(copies, handle) do
        retain(handle)
        open_handle(Kind, handle.pointer, handle.bytes, handle.references)
    end
end

# Another task, or a callback, may close a handle in the middle of a call on it.
macro retaining(handle, call)
    return quote
        retain($(esc(handle)))
        try
            $(esc(call))
        finally
            release($(esc(handle)))
        end
    end
end

# To the collector a handle is a few bytes, so it would let dead ones pile up. We count their memory, and run it once
# that has grown by as much as is alive, here or on Julia's heap; so collecting stays a small share of the time.
const held_bytes = Threads.Atomic{Int}(0)
const least_held_bytes = Threads.Atomic{Int}(0)
const LEAST_GROWTH = 64 * 2^20

function collect_if_due()
    Threads.atomic_min!(least_held_bytes, held_bytes[])
    alive = least_held_bytes[]
    growth() = held_bytes[] - alive
    growth() > LEAST_GROWTH || return nothing
    allowed = min(max(alive, Base.gc_live_bytes()), memory_limit() ÷ 4)
    growth() > allowed || return nothing
    GC.gc(false)
    growth() > allowed ÷ 2 || return nothing
    # Handles that have lived through a collection go only in a full one, so only that shows what is alive.
    GC.gc(true)
    least_held_bytes[] = held_bytes[]
    return nothing
end

# `constructor(out)` returns a status.
function make_handle(constructor, kind::Symbol)
    kind === :options || collect_if_due()
    out = Ref{Ptr{Cvoid}}(C_NULL)
    check_status(constructor(out))
    handle = open_handle(kind, out[], 0, Threads.Atomic{Int}(1))
    if kind !== :options
        handle.bytes = round(Int, statistic(handle, :bytes))
        Threads.atomic_add!(held_bytes, handle.bytes)
    end
    return handle
end

read_statistic(h::Handle{:hss}, key, value) = sdc_hss_get(h, key, value)
read_statistic(h::Handle{:eigen}, key, value) = sdc_eigen_get(h, key, value)
read_statistic(h::Handle{:projector}, key, value) = sdc_projector_get(h, key, value)
read_statistic(h::Handle{:general}, key, value) = sdc_general_get(h, key, value)
read_statistic(h::Handle{:singular}, key, value) = sdc_singular_get(h, key, value)

"A figure of a matrix, decomposition or projector, such as `:bytes`."
function statistic(handle::Handle, key)
    value = Ref{Float64}(0)
    check_status(read_statistic(handle, String(key), value))
    return value[]
end

element_type(handle::Handle) = statistic(handle, :scalar) == SDC_C128 ? ComplexF64 : Float64

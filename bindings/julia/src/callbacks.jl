# Options and callbacks. An exception must not cross the library, so it waits in `error` until the call returns.

Base.@kwdef mutable struct Callbacks
    n::Int = 0
    element::DataType = Float64
    entries::Any = nothing
    matvec::Any = nothing
    radial::Any = nothing
    progress::Any = nothing
    error::Any = nothing
end

function guarded(body, user::Ptr{Cvoid})
    callbacks = unsafe_pointer_to_objref(user)::Callbacks
    try
        reenable_sigint(() -> body(callbacks))
        return Int32(0)
    catch error
        callbacks.error = error
        return Int32(1)
    end
end

function block_view(T, address, rows, cols, ld)
    return view(unsafe_wrap(Array, Ptr{T}(address), (Int(ld), Int(cols))), 1:rows, :)
end

function on_progress(user::Ptr{Cvoid}, stage::Cstring, fraction::Float64)
    return guarded(user) do c
        c.progress === nothing || c.progress(unsafe_string(stage), fraction)
    end
end

function on_entries(user::Ptr{Cvoid}, nrows::Int64, rows::Ptr{Int64}, ncols::Int64, cols::Ptr{Int64},
                    block::Ptr{Cvoid}, ldb::Int64)
    return guarded(user) do c
        value = c.entries(unsafe_wrap(Array, rows, nrows) .+ 1, unsafe_wrap(Array, cols, ncols) .+ 1)
        block_view(c.element, block, nrows, ncols, ldb) .= require_shape(value, nrows, ncols, "the value of entries")
    end
end

function on_matvec(user::Ptr{Cvoid}, nrhs::Int64, x::Ptr{Cvoid}, ldx::Int64, y::Ptr{Cvoid}, ldy::Int64)
    return guarded(user) do c
        value = c.matvec(copy(block_view(c.element, x, c.n, nrhs, ldx)))
        block_view(c.element, y, c.n, nrhs, ldy) .= require_shape(value, c.n, nrhs, "the value of matvec")
    end
end

function on_radial(user::Ptr{Cvoid}, count::Int64, distances::Ptr{Float64}, values::Ptr{Float64})
    return guarded(user) do c
        map!(c.radial, unsafe_wrap(Array, values, count), unsafe_wrap(Array, distances, count))
    end
end

function set_option(opts, key::String, value)
    if value isa Union{AbstractString,Symbol}
        return sdc_options_set_string(opts, key, String(value))
    elseif key in REAL_OPTIONS
        return sdc_options_set_real(opts, key, value)
    end
    return sdc_options_set_int(opts, key, value)
end

"""
    with_progress(progress) do ... end

Each call within reports to `progress(stage, fraction)`, which may throw to stop it: products, solves and files too.
A call's own option `progress` comes first.
"""
with_progress(body, progress) = task_local_storage(body, :superdc_progress, progress)

# Returns `body()`, which calls the library. Ctrl-C waits for the next progress report, where the library can stop in
# good order.
function watched(body, callbacks::Callbacks=Callbacks())
    if callbacks.progress === nothing
        callbacks.progress = get(task_local_storage(), :superdc_progress, nothing)
    end
    outer, outer_user = Ref{Ptr{Cvoid}}(C_NULL), Ref{Ptr{Cvoid}}(C_NULL)
    # The callback belongs to the thread, so the task must not move to another when a callback yields.
    task = current_task()
    was_sticky = task.sticky
    return disable_sigint() do
        check_status(sdc_thread_get_progress(outer, outer_user))
        task.sticky = true
        GC.@preserve callbacks try
            check_status(sdc_thread_set_progress(sdc_progress_fn(), pointer_from_objref(callbacks)))
            # Calls from within a callback do not report.
            with_progress(body, nothing)
        catch
            callbacks.error === nothing ? rethrow() : throw(callbacks.error)
        finally
            sdc_thread_set_progress(outer[], outer_user[])
            task.sticky = was_sticky
        end
    end
end

# `call()` returns a status.
run_watched(call) = watched(() -> check_status(call()))

# Returns `body(opts)`.
function with_options(body, options, callbacks::Callbacks=Callbacks())
    opts = make_handle(sdc_options_create, :options)
    try
        for (key, value) in pairs(options)
            if key === :progress
                callbacks.progress = value
            else
                check_status(set_option(opts, String(key), value))
            end
        end
        return watched(() -> body(opts), callbacks)
    finally
        close(opts)
    end
end

# `constructor(opts, out)` returns a status.
function create(constructor, kind::Symbol, options, callbacks::Callbacks=Callbacks())
    return with_options(opts -> make_handle(out -> constructor(opts, out), kind), options, callbacks)
end

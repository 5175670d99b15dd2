# Statuses and array conversions.

"A failure in the library. `status` is a name such as `:SDC_ERR_RANK`."
struct SuperDCError <: Exception
    status::Symbol
    message::String
end

Base.showerror(io::IO, error::SuperDCError) = print(io, "SuperDCError: ", error.message)

# The message belongs to the thread, so nothing may yield between a call and this.
function check_status(status::Int32)
    status == SDC_OK && return nothing
    message = unsafe_string(sdc_last_error())
    name = unsafe_string(sdc_status_name(status))
    throw(SuperDCError(Symbol(name), message))
end

version() = VersionNumber(unsafe_string(sdc_version()))
simd_target() = unsafe_string(sdc_simd_target())

double_type(types::Type...) = any(T -> T <: Complex, types) ? ComplexF64 : Float64
scalar_code(T::Type) = T <: Complex ? SDC_C128 : SDC_F64
scalar_code(x::Array) = scalar_code(eltype(x))

# A dense array that is complex if `x` or `T` is.
numbers(x::AbstractArray, T::Type=Float64) = convert(Array{double_type(eltype(x), T)}, x)
reals(x::AbstractArray) = convert(Array{Float64}, x)

function require_shape(x::AbstractVecOrMat, rows, cols, name)
    shape = (size(x, 1), size(x, 2))
    shape == (rows, cols) || throw(DimensionMismatch("$name has size $shape; it must be $((rows, cols))"))
    return x
end

"A statistic of this thread's last solve, such as `:error_bound`, even if that kept no decomposition."
function last_statistic(key)
    value = Ref{Float64}(0)
    check_status(sdc_last_statistic(String(key), value))
    return value[]
end

"The steps that were planned for this thread's last solve, with estimates of their times and of the memory."
last_plan() = unsafe_string(sdc_last_plan())

"The bytes that a call may use unless `max_memory` is set."
function memory_limit()
    bytes = Ref{Int64}(0)
    check_status(sdc_memory_limit(bytes))
    return bytes[]
end

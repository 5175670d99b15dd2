# Solving, and using a decomposition.

"Like `Eigen`: `values` ascend, and `values, vectors = F` takes it apart."
struct Decomposition{T}
    values::Vector{Float64}
    vectors::Operator{:eigen,T}
end

function decomposition(handle::Handle{:eigen})
    Q = operator(handle)
    w = zeros(size(Q, 2))
    check_status(sdc_eigenvalues(handle, w))
    return Decomposition(w, Q)
end

# The warning belongs to the thread, so nothing may yield between a solve and this.
function pass_on_warning()
    message = unsafe_string(sdc_last_warning())
    isempty(message) || @warn message
    return nothing
end

# `solver(opts, out)` returns a status.
function decompose(solver, options, kind::Symbol=:eigen)
    handle = create(solver, kind, options)
    pass_on_warning()
    return decomposition(handle)
end

Base.iterate(F::Decomposition, state=1) = state > 2 ? nothing : (getfield(F, state), state + 1)
Base.length(::Decomposition) = 2
statistic(F::Decomposition, key) = statistic(F.vectors, key)
"Frees `F.vectors`; `F.values` stay."
Base.close(F::Decomposition) = close(F.vectors)
Base.isopen(F::Decomposition) = isopen(F.vectors)

"`eigen(A, Algorithm(; options...))` and `eigvals` solve any `A` that `structured` takes with superdc."
struct Algorithm
    options::NamedTuple
end

Algorithm(; options...) = Algorithm((; options...))

solve_with(solver, A, how::Algorithm, part...) = with_structured(a -> solver(a, part...; how.options...), A, how.options)

for solver in (:eigen, :eigvals)
    @eval LinearAlgebra.$solver(A::AbstractMatrix, how::Algorithm) = solve_with($solver, A, how)
    @eval LinearAlgebra.$solver(A::AbstractMatrix, indices::UnitRange, how::Algorithm) =
        solve_with($solver, A, how, indices)
    @eval LinearAlgebra.$solver(A::AbstractMatrix, lo::Real, hi::Real, how::Algorithm) =
        solve_with($solver, A, how, lo, hi)
    @eval function LinearAlgebra.$solver(A::AbstractMatrix, B::AbstractMatrix, how::Algorithm)
        problem = pencil(A, B; how.options...)
        try
            return $solver(problem; how.options...)
        finally
            close(problem)
        end
    end
end

function LinearAlgebra.eigen(A::StructuredMatrix; options...)
    return decompose(options) do opts, out
        sdc_eig(A.handle, opts, out)
    end
end

"The eigenpairs with `lo < w <= hi`."
function LinearAlgebra.eigen(A::StructuredMatrix, lo::Real, hi::Real; options...)
    return decompose(options) do opts, out
        sdc_eig_interval(A.handle, lo, hi, opts, out)
    end
end

"The eigenpairs at these places of the ascending order: `1:10` gives the lowest ten."
function LinearAlgebra.eigen(A::StructuredMatrix, indices::UnitRange; options...)
    return decompose(options) do opts, out
        sdc_eig_range(A.handle, first(indices) - 1, length(indices), opts, out)
    end
end

# `solver(opts, w)` returns a status.
function find_values(solver, room, options)
    w = zeros(room)
    with_options(opts -> check_status(solver(opts, w)), options)
    pass_on_warning()
    return w
end

function LinearAlgebra.eigvals(A::StructuredMatrix; options...)
    return find_values((opts, w) -> sdc_eigvals(A.handle, opts, w), size(A, 1), options)
end

function LinearAlgebra.eigvals(A::StructuredMatrix, indices::UnitRange; options...)
    return find_values(min(length(indices), size(A, 1)), options) do opts, w
        sdc_eigvals_range(A.handle, first(indices) - 1, length(indices), opts, w)
    end
end

function LinearAlgebra.eigvals(A::StructuredMatrix, lo::Real, hi::Real; options...)
    count = Ref{Int64}(0)
    room = find_values((opts, w) -> sdc_eigvals_interval(A.handle, lo, hi, opts, w, count), size(A, 1), options)
    return room[1:count[]]
end

"The number of eigenvalues below `shift`, computed without them."
function count_below(A::AbstractMatrix, shift::Real; options...)
    count = Ref{Int64}(0)
    with_structured(A, options) do matrix
        with_options(opts -> check_status(sdc_count_below(matrix.handle, shift, opts, count)), options)
    end
    return Int(count[])
end

"`(A - shift * I) \\ b`."
function solve(F::Decomposition{T}, input::AbstractVecOrMat; shift::Number=0.0) where {T}
    n = size(F.vectors, 1)
    return product(input, shift isa Real ? T : ComplexF64, n, n) do code, nrhs, b, ldb, x, ldx
        shift isa Real && return sdc_solve(F.vectors.handle, shift, code, nrhs, b, ldb, x, ldx)
        return sdc_solve_complex(F.vectors.handle, real(shift), imag(shift), code, nrhs, b, ldb, x, ldx)
    end
end

Base.:\(F::Decomposition, b::AbstractVecOrMat) = solve(F, b)

"The decomposition of `A + Z * Diagonal(s) * Z'`."
function update(F::Decomposition{T}, Z::AbstractVecOrMat, s::AbstractVector; options...) where {T}
    z = numbers(require_shape(Z, size(F.vectors, 1), length(s), "Z"), T)
    return decompose(options) do opts, out
        sdc_eig_update(F.vectors.handle, scalar_code(z), length(s), z, size(z, 1), reals(s), opts, out)
    end
end

# `measure(opts, residual, orthogonality)` returns a status.
function estimate_errors(measure, options)
    residual, orthogonality = Ref{Float64}(0), Ref{Float64}(0)
    with_options(opts -> check_status(measure(opts, residual, orthogonality)), options)
    return (residual=residual[], orthogonality=orthogonality[])
end

"Estimates the relative `residual` and the loss of `orthogonality` from random products."
function check(F::Decomposition, A::StructuredMatrix; probes::Integer=0, options...)
    return estimate_errors(options) do opts, residual, orthogonality
        sdc_eigen_check(F.vectors.handle, A.handle, probes, opts, residual, orthogonality)
    end
end

function save(path::AbstractString, F::Decomposition)
    return run_watched(() -> sdc_eigen_save(F.vectors.handle, path))
end

function load(path::AbstractString)
    handle = watched(() -> make_handle(out -> sdc_eigen_load(path, out), :eigen))
    return decomposition(handle)
end

# `serialize(buffer, capacity, size)` returns a status.
function serialized(serialize)
    needed = Ref{Int64}(0)
    run_watched(() -> serialize(C_NULL, 0, needed))
    bytes = Vector{UInt8}(undef, needed[])
    run_watched(() -> serialize(bytes, length(bytes), needed))
    return bytes
end

"What `save` would write."
to_bytes(F::Decomposition) = serialized((bytes, room, needed) -> sdc_eigen_serialize(F.vectors.handle, bytes, room, needed))

function from_bytes(bytes::Vector{UInt8})
    handle = watched(() -> make_handle(out -> sdc_eigen_deserialize(bytes, length(bytes), out), :eigen))
    return decomposition(handle)
end

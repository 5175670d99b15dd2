# Matrices with no symmetry, and their SVD.

# `constructor(opts, out)` returns a status.
function create_general(constructor, options, callbacks::Callbacks=Callbacks())
    return operator(create(constructor, :general, options, callbacks))
end

"Compresses a dense or sparse matrix of any shape."
function general(A::AbstractMatrix; options...)
    a = numbers(A)
    m, n = size(a)
    return create_general((opts, out) -> sdc_general_create(scalar_code(a), m, n, a, m, opts, out), options)
end

function general(A::Union{SparseMatrixCSC,Diagonal,Bidiagonal,Tridiagonal,SymTridiagonal}; options...)
    m, n = size(A)
    i, j, stored = findnz(sparse(A))
    rows, cols, entries = Int64.(i) .- 1, Int64.(j) .- 1, numbers(stored)
    return create_general(options) do opts, out
        sdc_general_create_sparse(scalar_code(entries), m, n, length(entries), rows, cols, entries, opts, out)
    end
end

general(A::GeneralMatrix; options...) = A

"LAPACK band storage, one row a diagonal, of a matrix with `kl` subdiagonals and that many `rows`."
function general_banded(storage::AbstractMatrix, kl::Integer; rows::Integer=size(storage, 2), options...)
    ab = numbers(storage)
    return create_general(options) do opts, out
        sdc_general_create_banded(scalar_code(ab), rows, size(ab, 2), kl, size(ab, 1) - 1 - kl, ab, size(ab, 1), opts, out)
    end
end

"The Toeplitz matrix with this first column and first row, whose first entry is ignored."
function toeplitz(first_column::AbstractVector, first_row::AbstractVector; options...)
    t = numbers([reverse(first_row[2:end]); first_column])
    return create_general(options) do opts, out
        sdc_general_create_toeplitz(scalar_code(t), length(first_column), length(first_row), t, opts, out)
    end
end

"The Hankel matrix with this first column and last row, whose first entry is ignored."
function hankel(first_column::AbstractVector, last_row::AbstractVector; options...)
    h = numbers([first_column; last_row[2:end]])
    return create_general(options) do opts, out
        sdc_general_create_hankel(scalar_code(h), length(first_column), length(last_row), h, opts, out)
    end
end

"The same for a matrix of that `shape` with no symmetry."
function from_entries(entries, shape::Tuple{Integer,Integer}, T::Type=Float64; options...)
    m, n = shape
    callbacks = Callbacks(element=double_type(T), entries=entries)
    return create_general(options, callbacks) do opts, out
        sdc_general_create_entries(scalar_code(T), m, n, sdc_entries_fn(), pointer_from_objref(callbacks), opts, out)
    end
end

"Like `SVD`, and thin: `S` descends, and `U, S, V = F` takes it apart."
struct SingularDecomposition{T}
    U::Operator{:singular,T}
    S::Vector{Float64}
    V::Operator{:singular,T}
end

function decomposition(handle::Handle{:singular})
    s = zeros(Int(statistic(handle, :count)))
    check_status(sdc_singular_values(handle, s))
    return SingularDecomposition(operator(handle, 'U'), s, operator(handle, 'V'))
end

Base.getproperty(F::SingularDecomposition, name::Symbol) = name === :Vt ? getfield(F, :V)' : getfield(F, name)
Base.propertynames(::SingularDecomposition) = (:U, :S, :V, :Vt)
Base.iterate(F::SingularDecomposition, state=1) = state > 3 ? nothing : (getfield(F, state), state + 1)
Base.length(::SingularDecomposition) = 3
statistic(F::SingularDecomposition, key) = statistic(F.U, key)
"Frees `F.U` and `F.V`; `F.S` stays."
Base.close(F::SingularDecomposition) = close(F.U)
Base.isopen(F::SingularDecomposition) = isopen(F.U)

function LinearAlgebra.svd(A::GeneralMatrix; options...)
    return decompose((opts, out) -> sdc_svd(A.handle, opts, out), options, :singular)
end

function LinearAlgebra.svdvals(A::GeneralMatrix; options...)
    return find_values((opts, s) -> sdc_svdvals(A.handle, opts, s), minimum(size(A)), options)
end

for solver in (:svd, :svdvals)
    @eval function LinearAlgebra.$solver(A::AbstractMatrix, how::Algorithm)
        matrix = general(A; how.options...)
        try
            return $solver(matrix; how.options...)
        finally
            A isa GeneralMatrix || close(matrix)
        end
    end
end

"`V * Diagonal(f.(S)) * U' * b`. In place of a function, `f` may be its values."
function filtered(f, F::SingularDecomposition{T}, input::AbstractVecOrMat) where {T}
    weights = reals(f isa AbstractVector ? require_shape(f, length(F.S), 1, "f") : f.(F.S))
    return product(input, T, size(F.U, 1), size(F.V, 1)) do code, nrhs, b, ldb, x, ldx
        sdc_singular_filter(F.U.handle, weights, code, nrhs, b, ldb, x, ldx)
    end
end

"The shortest least-squares solution, without the singular values that lie within their error bound of zero."
function Base.:\(F::SingularDecomposition, b::AbstractVecOrMat)
    bound = statistic(F, :error_bound)
    return filtered(s -> s > bound ? inv(s) : 0.0, F, b)
end

function check(F::SingularDecomposition, A::GeneralMatrix; probes::Integer=0, options...)
    return estimate_errors(options) do opts, residual, orthogonality
        sdc_singular_check(F.U.handle, A.handle, probes, opts, residual, orthogonality)
    end
end

save(path::AbstractString, F::SingularDecomposition) = run_watched(() -> sdc_singular_save(F.U.handle, path))
load_svd(path::AbstractString) = decomposition(watched(() -> make_handle(out -> sdc_singular_load(path, out), :singular)))
to_bytes(F::SingularDecomposition) = serialized((bytes, room, needed) -> sdc_singular_serialize(F.U.handle, bytes, room, needed))

function svd_from_bytes(bytes::Vector{UInt8})
    return decomposition(watched(() -> make_handle(out -> sdc_singular_deserialize(bytes, length(bytes), out), :singular)))
end

# Each returns a StructuredMatrix.

function create_matrix(constructor, options, callbacks::Callbacks=Callbacks())
    return operator(create(constructor, :hss, options, callbacks))
end

"""
Compresses a dense or sparse matrix. Unless it is wrapped in `Symmetric` or `Hermitian`, its triangles must agree to the
rounding of its element type.
"""
structured(A::AbstractMatrix; options...) = from_storage(mended(A), 'F', options)
structured(A::Union{Hermitian,Symmetric{<:Real}}; options...) = from_storage(parent(A), A.uplo, options)
structured(A::SymTridiagonal{<:Real}; options...) = tridiagonal(A.dv, A.ev[1:length(A.dv)-1]; options...)
structured(A::StructuredMatrix; options...) = A

# Returns `body(structured(A))`, and closes that matrix unless it is the caller's own.
function with_structured(body, A::AbstractMatrix, options)
    matrix = structured(A; options...)
    try
        return body(matrix)
    finally
        A isa StructuredMatrix || close(matrix)
    end
end

function from_storage(A::AbstractMatrix, uplo::Char, options)
    n, a = LinearAlgebra.checksquare(A), numbers(A)
    return create_matrix(options) do opts, out
        sdc_hss_create(scalar_code(a), uplo, n, a, n, opts, out)
    end
end

function from_storage(A::Union{SparseMatrixCSC,Diagonal,Tridiagonal,SymTridiagonal}, uplo::Char, options)
    n = LinearAlgebra.checksquare(A)
    i, j, stored = findnz(sparse(A))
    rows, cols, entries = Int64.(i) .- 1, Int64.(j) .- 1, numbers(stored)
    return create_matrix(options) do opts, out
        sdc_hss_create_sparse(scalar_code(entries), uplo, n, length(entries), rows, cols, entries, opts, out)
    end
end

"The diagonal `d` and the subdiagonal `e`, which may be complex."
function tridiagonal(d::AbstractVector, e::AbstractVector; options...)
    below = numbers(require_shape(e, max(length(d) - 1, 0), 1, "e"))
    return create_matrix(options) do opts, out
        sdc_hss_create_tridiagonal(scalar_code(below), length(d), reals(d), below, opts, out)
    end
end

"LAPACK band storage, one row a diagonal; `uplo` is `:L` or `:U`."
function banded(storage::AbstractMatrix, uplo::Symbol; options...)
    ab = numbers(storage)
    return create_matrix(options) do opts, out
        sdc_hss_create_banded(scalar_code(ab), only(String(uplo)), size(ab, 2), size(ab, 1) - 1, ab, size(ab, 1), opts,
                              out)
    end
end

"`Diagonal(d) + Z * Diagonal(s) * Z'`."
function lowrank(d::AbstractVector, Z::AbstractVecOrMat, s::AbstractVector; options...)
    z = numbers(require_shape(Z, length(d), length(s), "Z"))
    return create_matrix(options) do opts, out
        sdc_hss_create_lowrank(scalar_code(z), length(d), reals(d), length(s), z, length(d), reals(s), opts, out)
    end
end

"`Diagonal(d)`, with `z` left of the diagonal in its last row."
function arrowhead(d::AbstractVector, z::AbstractVector; options...)
    row = numbers(require_shape(z, max(length(d) - 1, 0), 1, "z"))
    return create_matrix(options) do opts, out
        sdc_hss_create_arrowhead(scalar_code(row), length(d), reals(d), row, opts, out)
    end
end

"The Hermitian Toeplitz matrix with this first column."
function toeplitz(first_column::AbstractVector; options...)
    column = numbers(mended_first_column(first_column))
    return create_matrix(options) do opts, out
        sdc_hss_create_toeplitz(scalar_code(column), length(column), column, opts, out)
    end
end

"`name(|p_i - p_j| / scale)`, for a vector of points or a matrix with one point a column."
function kernel(name::Union{Symbol,AbstractString}, points::AbstractVecOrMat; scale::Real=1.0, options...)
    dim, n = points isa AbstractVector ? (1, length(points)) : size(points)
    return create_matrix(options) do opts, out
        sdc_hss_create_kernel(String(name), scale, n, dim, reals(points), opts, out)
    end
end

"The same for a function `f` of one distance. `noise`, a number or one for each point, is added to the diagonal."
function kernel(f, points::AbstractVecOrMat; scale::Real=1.0, noise=0.0, options...)
    0 < scale < Inf || throw(ArgumentError("scale is $scale; it must be positive and finite"))
    dim, n = points isa AbstractVector ? (1, length(points)) : size(points)
    diagonal = reals(noise isa Real ? fill(noise, n) : require_shape(noise, n, 1, "noise"))
    callbacks = Callbacks(radial=r -> f(r / scale))
    return create_matrix(options, callbacks) do opts, out
        sdc_hss_create_radial(sdc_radial_fn(), pointer_from_objref(callbacks), n, dim, reals(points), diagonal, opts, out)
    end
end

"`entries(rows, cols)` returns `A[rows, cols]`. Every entry is read."
function from_entries(entries, n::Integer, T::Type=Float64; options...)
    callbacks = Callbacks(n=n, element=double_type(T), entries=entries)
    return create_matrix(options, callbacks) do opts, out
        sdc_hss_create_entries(scalar_code(T), n, sdc_entries_fn(), pointer_from_objref(callbacks), opts, out)
    end
end

"`matvec(X)` returns `A * X` for a matrix `X`. With `entries` as well, fewer products are needed."
function from_matvec(matvec, n::Integer, T::Type=Float64; entries=nothing, options...)
    callbacks = Callbacks(n=n, element=double_type(T), entries=entries, matvec=matvec)
    entries_if_any = entries === nothing ? C_NULL : sdc_entries_fn()
    return create_matrix(options, callbacks) do opts, out
        sdc_hss_create_matvec(scalar_code(T), n, sdc_matvec_fn(), entries_if_any, pointer_from_objref(callbacks),
                              opts, out)
    end
end

"The problem `A * x == w * B * x`, for a positive definite `B`. Its `Q` has `Q' * B * Q == I`."
function pencil(A::AbstractMatrix, B::AbstractMatrix; options...)
    return with_structured(A, options) do a
        with_structured(B, options) do b
            create_matrix((opts, out) -> sdc_hss_create_pencil(a.handle, b.handle, opts, out), options)
        end
    end
end

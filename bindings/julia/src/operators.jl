# Matrices that are not formed. Products and blocks are fast; a loop over single entries is not.

struct Operator{Kind,T} <: AbstractMatrix{T}
    handle::Handle{Kind}
    shape::Tuple{Int,Int}
    # Of singular vectors: 'U' or 'V'.
    side::Char
end

"A Hermitian matrix in compressed form."
const StructuredMatrix = Operator{:hss}
"The factored Q of a decomposition."
const Eigenvectors = Operator{:eigen}
"The orthogonal projector on the eigenvectors below a shift."
const Projector = Operator{:projector}
"A matrix with no symmetry, in compressed form."
const GeneralMatrix = Operator{:general}
"The factored U or V of an SVD."
const SingularVectors = Operator{:singular}
# Those that differ from their adjoints.
const Unsymmetric = Union{Eigenvectors,GeneralMatrix,SingularVectors}

function operator(handle::Handle{Kind}, side::Char=' ') where {Kind}
    rows = statistic(handle, Kind === :general || side == 'U' ? :m : :n)
    cols = statistic(handle, Kind in (:eigen, :singular) ? :count : :n)
    return Operator{Kind,element_type(handle)}(handle, (Int(rows), Int(cols)), side)
end

statistic(A::Operator, key) = statistic(A.handle, key)
"Frees the library's memory now, or when the calls that are using it have returned."
Base.close(A::Operator) = close(A.handle)
Base.isopen(A::Operator) = isopen(A.handle)
Base.size(A::Operator) = A.shape
Base.show(io::IO, A::Operator{Kind,T}) where {Kind,T} = print(io, join(size(A), "×"), " superdc ", Kind, " of ", T)
Base.show(io::IO, ::MIME"text/plain", A::Operator) = show(io, A)

# `call(type, nrhs, x, ldx, y, ldy)` returns a status. A vector gives a vector.
function product(call, input::AbstractVecOrMat, T::Type, rows_in, rows_out)
    x = numbers(require_shape(input, rows_in, size(input, 2), "the other factor"), T)
    y = similar(x, (rows_out, Base.tail(size(x))...))
    run_watched(() -> call(scalar_code(x), size(x, 2), x, rows_in, y, rows_out))
    return y
end

multiply(A::StructuredMatrix, input) = product(input, eltype(A), size(A)...) do code, nrhs, x, ldx, y, ldy
    sdc_hss_multiply(A.handle, code, nrhs, x, ldx, y, ldy)
end

multiply(P::Projector, input) = product(input, eltype(P), size(P)...) do code, nrhs, x, ldx, y, ldy
    sdc_projector_apply(P.handle, code, nrhs, x, ldx, y, ldy)
end

apply(Q::Eigenvectors, trans, code, nrhs, x, ldx, y, ldy) = sdc_apply_Q(Q.handle, trans, code, nrhs, x, ldx, y, ldy)
function apply(A::GeneralMatrix, trans, code, nrhs, x, ldx, y, ldy)
    return sdc_general_multiply(A.handle, trans, code, nrhs, x, ldx, y, ldy)
end
function apply(U::SingularVectors, trans, code, nrhs, x, ldx, y, ldy)
    return sdc_singular_apply(U.handle, U.side, trans, code, nrhs, x, ldx, y, ldy)
end

function multiply(Q::Unsymmetric, input, trans::Char='N')
    rows_out, rows_in = trans == 'N' ? size(Q) : reverse(size(Q))
    return product(input, eltype(Q), rows_in, rows_out) do code, nrhs, x, ldx, y, ldy
        apply(Q, trans, code, nrhs, x, ldx, y, ldy)
    end
end

multiply(Q::Adjoint{<:Any,<:Unsymmetric}, x) = multiply(parent(Q), x, 'C')
multiply(Q::Transpose{<:Any,<:Unsymmetric}, x) = multiply(parent(Q), x, 'T')
Base.adjoint(A::Union{StructuredMatrix,Projector}) = A

# One method for each pair of types, so that none is ambiguous with LinearAlgebra's.
for A in (Operator, Adjoint{<:Any,<:Unsymmetric}, Transpose{<:Any,<:Unsymmetric}), X in (StridedVector, StridedMatrix)
    @eval Base.:*(a::$A, x::$X) = multiply(a, x)
    @eval LinearAlgebra.mul!(y::$X, a::$A, x::$X) =
        copyto!(require_shape(y, size(a, 1), size(x, 2), "the output"), multiply(a, x))
end
Base.:*(x::StridedMatrix, A::Operator) = copy(multiply(A', copy(x'))')

function block(Q::Eigenvectors, rows, cols)
    v = Matrix{eltype(Q)}(undef, length(rows), length(cols))
    isempty(v) && return v
    run_watched(() -> sdc_eigenvector_block(Q.handle, first(rows) - 1, length(rows), first(cols) - 1, length(cols),
                                            scalar_code(v), v, length(rows)))
    return v
end

function block(U::SingularVectors, rows, cols)
    v = Matrix{eltype(U)}(undef, size(U, 1), length(cols))
    isempty(v) || run_watched(() -> sdc_singular_vectors(U.handle, U.side, first(cols) - 1, length(cols), scalar_code(v),
                                                         v, size(v, 1)))
    return length(rows) == size(v, 1) ? v : v[rows, :]
end

block(A::Operator, rows, cols) = multiply(A, [Float64(i == j) for i in axes(A, 2), j in cols])[rows, :]

const Span = Union{Int,UnitRange{Int},Colon}
span(index::Int, _) = index:index
span(index::UnitRange{Int}, _) = index
span(::Colon, count) = 1:count
within(index) = index isa Int ? 1 : Colon()

function Base.getindex(A::Operator, i::Span, j::Span)
    checkbounds(A, i, j)
    return block(A, span(i, size(A, 1)), span(j, size(A, 2)))[within(i), within(j)]
end

Base.Matrix(A::Operator) = block(A, axes(A, 1), axes(A, 2))
Base.Array(A::Operator) = Matrix(A)
Base.collect(A::Operator) = Matrix(A)
# Base would form these one entry at a time.
Base.Matrix{T}(A::Operator) where {T} = convert(Matrix{T}, Matrix(A))
Base.copy(A::Operator) = Matrix(A)
Base.Matrix(Q::Adjoint{<:Any,<:Unsymmetric}) = copy(Matrix(parent(Q))')
Base.Matrix(Q::Transpose{<:Any,<:Unsymmetric}) = permutedims(Matrix(parent(Q)))

"The projector on the eigenvectors of `A` with eigenvalues below `shift`, computed without them."
function projector(A::StructuredMatrix, shift::Real; options...)
    handle = create(:projector, options) do opts, out
        sdc_projector_create(A.handle, shift, opts, out)
    end
    return operator(handle)
end

function LinearAlgebra.diag(P::Projector)
    diagonal = zeros(size(P, 1))
    run_watched(() -> sdc_projector_diagonal(P.handle, diagonal))
    return diagonal
end

# Functions of a matrix. `f` is a function of one eigenvalue, or its values at `F.values`. A matrix of values has a
# column for each of several functions.

function_values(f, F::Decomposition) = function_values(map(f, F.values), F)
function_values(f::AbstractVecOrMat, F::Decomposition) = require_shape(f, size(F.vectors, 2), size(f, 2), "f")

"`f(A) * x`. For several functions, which share one product, the result has a last dimension more."
function apply_function(f, F::Decomposition{T}, input::AbstractVecOrMat) where {T}
    n, count = size(F.vectors)
    weights = numbers(function_values(f, F), double_type(T, eltype(input)))
    if weights isa AbstractMatrix
        analysed = reshape(multiply(F.vectors, input, 'C'), count, size(input, 2), 1)
        weighted = analysed .* reshape(weights, count, 1, size(weights, 2))
        y = multiply(F.vectors, reshape(weighted, count, size(input, 2) * size(weights, 2)))
        return reshape(y, size(input)..., size(weights, 2))
    end
    return product(input, eltype(weights), n, n) do code, nrhs, x, ldx, y, ldy
        sdc_apply_function(F.vectors.handle, code, weights, nrhs, x, ldx, y, ldy)
    end
end

"`diag(f(A))`, or a column for each of several functions."
function function_diagonal(f, F::Decomposition)
    n, count = size(F.vectors)
    given = function_values(f, F)
    is_real, k = all(isreal, given), size(given, 2)
    parts = reals(is_real ? given : [real(given) imag(given)])
    found = zeros(n, size(parts, 2))
    run_watched(() -> sdc_function_diagonals(F.vectors.handle, size(parts, 2), parts, count, found, n))
    diagonals = is_real ? found : complex.(found[:, 1:k], found[:, (k + 1):end])
    return given isa AbstractVector ? vec(diagonals) : diagonals
end

"`diag(inv(A - z * I))` with no decomposition, or a column for each of a vector of shifts. A pencil has `B` for `I`."
function resolvent_diagonal(A::AbstractMatrix, z::Union{Number,AbstractVector}; options...)
    shifts = z isa Number ? ComplexF64[z] : collect(ComplexF64, z)
    g = zeros(ComplexF64, size(A, 1), length(shifts))
    with_structured(A, options) do matrix
        with_options(options) do opts
            check_status(sdc_resolvent_diagonal(matrix.handle, length(shifts), shifts, opts, g, size(g, 1)))
        end
    end
    return z isa Number ? vec(g) : g
end

# Stacks of dense matrices, which are shared among the threads.

function solve_stack(A::AbstractArray{<:Number,3}, uplo::Union{Symbol,Nothing}, has_vectors::Bool, options)
    n, columns, count = size(A)
    columns == n || throw(DimensionMismatch("the matrices have size $((n, columns)); they must be square"))
    uplo in (nothing, :L, :U) || throw(ArgumentError("uplo is :$uplo; it must be :L or :U"))
    a = numbers(A)
    if uplo === nothing && eltype(A) <: Narrow
        foreach(k -> a[:, :, k] = mended(A[:, :, k]), 1:count)
    end
    flag = uplo === nothing ? 'F' : first(String(uplo))
    v = has_vectors ? similar(a) : C_NULL
    values = find_values(n * count, options) do opts, w
        sdc_eig_stack(scalar_code(a), flag, n, count, a, n, n^2, opts, w, v, n, n^2)
    end
    return (values=reshape(values, n, count), vectors=v)
end

"""
`values[:, k]` and `vectors[:, :, k]` are the eigenpairs of `A[:, :, k]`. With `uplo`, `:L` or `:U`, only that triangle is
read; without, both must agree to the rounding of the element type.
"""
eigen_stack(A, uplo=nothing; options...) = solve_stack(A, uplo, true, options)

"The eigenvalues alone, as `eigen_stack` gives them."
eigvals_stack(A, uplo=nothing; options...) = solve_stack(A, uplo, false, options).values

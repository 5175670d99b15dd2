# The library sees only doubles, and asks triangles to agree to their rounding. These functions remove the greater
# rounding of a narrower type. Any other difference is left for the library to refuse, since it names the entry.

const Narrow = Union{Float16,Float32,Complex{Float16},Complex{Float32}}

# The library's bound with that type's epsilon, but never more than half of its digits.
function is_rounding(difference, largest, T::Type, order)
    ε = Float64(eps(real(T)))
    return isfinite(largest) && difference <= min(20 * ε * sqrt(max(order, 16)), sqrt(ε)) * largest
end

mended(A) = A

function mended(A::AbstractMatrix{T}) where {T<:Narrow}
    (isempty(A) || size(A, 1) != size(A, 2) || ishermitian(A)) && return A
    # `maximum` would visit every zero of these.
    wide = double_type(T).(A isa Union{Diagonal,Tridiagonal,SymTridiagonal} ? sparse(A) : A)
    is_rounding(maximum(abs, wide - wide'), maximum(abs, wide), T, size(A, 1)) || return A
    return (wide + wide') / 2
end

mended_first_column(column) = column

function mended_first_column(column::AbstractVector{T}) where {T<:Narrow}
    (!isempty(column) && is_rounding(abs(imag(column[1])), maximum(abs, column), T, 1)) || return column
    return [real(column[1]); column[2:end]]
end

"""
All eigenpairs of Hermitian matrices and singular triplets of any, in nearly linear time if they are structured.

    values, Q = eigen(SymTridiagonal(d, e), SuperDC.Algorithm())
    U, S, V = svd(Bidiagonal(d, e, :U), SuperDC.Algorithm())

Keyword arguments are the library's options (`tol`, `threads`, `method`, ...) or `progress = f`, where
`f(stage, fraction)` may throw to stop the call; `with_progress` does the same for a block of code.
Set `SUPERDC_LIBRARY` to the library's path if the loader does not find it.
"""
module SuperDC

using LinearAlgebra
using SparseArrays

libsuperdc = Sys.iswindows() ? "libsuperdc-0.dll" : Sys.isapple() ? "libsuperdc.0.dylib" : "libsuperdc.so.0"

function __init__()
    global libsuperdc = get(ENV, "SUPERDC_LIBRARY", libsuperdc)
end

include("handles.jl")
include("declarations.jl")
include("library.jl")
include("callbacks.jl")
include("operators.jl")
include("rounding.jl")
include("constructors.jl")
include("trees.jl")
include("decomposition.jl")
include("functions.jl")
include("stacks.jl")
include("singular.jl")

end

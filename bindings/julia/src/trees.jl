# Trees of HSS generators or HODLR blocks.

"""
A leaf, with its diagonal block `d`, or a branch with two `children`. Empty blocks may be left out.

HSS: a leaf's basis is `u`, a branch's is `[U_left * left.r; U_right * right.r]`, and its upper right block is
`U_left * b * U_right'`. The root needs no basis. HODLR: that block is `u * v'`.
"""
Base.@kwdef struct Node
    children::Vector{Node} = Node[]
    d::AbstractVecOrMat = zeros(0, 0)
    u::AbstractVecOrMat = zeros(0, 0)
    v::AbstractVecOrMat = zeros(0, 0)
    r::AbstractVecOrMat = zeros(0, 0)
    b::AbstractVecOrMat = zeros(0, 0)
end

# Numbers the nodes level by level and checks their blocks. `left` and `right` count from 0, as in C.
function flatten(root::Node, hss::Bool)
    nodes, firsts = [root], Int64[]
    while length(firsts) < length(nodes)
        children = nodes[length(firsts)+1].children
        length(children) in (0, 2) || throw(ArgumentError("a node must have two children or none"))
        push!(firsts, isempty(children) ? 0 : length(nodes) + 1)
        append!(nodes, children)
    end
    function require_block(name, k, rows, cols)
        x = getfield(nodes[k], name)
        return (isempty(x) && rows * cols == 0) || require_shape(x, rows, cols, "$name of node $k")
    end
    sizes, ranks = zeros(Int64, length(nodes)), zeros(Int64, length(nodes))
    for i in length(nodes):-1:1
        node, left, right = nodes[i], firsts[i], firsts[i] + 1
        sizes[i] = left == 0 ? size(node.d, 1) : sizes[left] + sizes[right]
        if left == 0
            require_block(:d, i, sizes[i], sizes[i])
            (hss && i > 1) || continue
            ranks[i] = size(node.u, 2)
            require_block(:u, i, sizes[i], ranks[i])
        elseif hss
            require_block(:b, i, ranks[left], ranks[right])
            i > 1 || continue
            ranks[i] = max(size(nodes[left].r, 2), size(nodes[right].r, 2))
            require_block(:r, left, ranks[left], ranks[i])
            require_block(:r, right, ranks[right], ranks[i])
        else
            ranks[i] = size(node.u, 2)
            require_block(:u, i, sizes[left], ranks[i])
            require_block(:v, i, sizes[right], ranks[i])
        end
    end
    fields = hss ? (:d, :u, :r, :b) : (:d, :u, :v)
    T = any(eltype(getfield(each, name)) <: Complex for each in nodes, name in fields) ? ComplexF64 : Float64
    given(node, name) = name === :d ? mended(node.d) : getfield(node, name)
    blocks = [[numbers(given(each, name), T) for each in nodes] for name in fields]
    return (code=scalar_code(T), left=firsts .- 1, right=ifelse.(firsts .== 0, -1, firsts), sizes=sizes, ranks=ranks,
            blocks=blocks, pointers=[Ptr{Cvoid}[pointer(x) for x in kind] for kind in blocks])
end

"From a tree of HSS generators."
function from_generators(root::Node; options...)
    tree = flatten(root, true)
    d, u, r, b = tree.pointers
    return create_matrix(options) do opts, out
        GC.@preserve tree sdc_hss_create_generators(tree.code, length(d), tree.left, tree.right, tree.sizes,
                                                    tree.ranks, d, u, r, b, opts, out)
    end
end

"From a tree of HODLR blocks."
function from_hodlr(root::Node; options...)
    tree = flatten(root, false)
    d, u, v = tree.pointers
    return create_matrix(options) do opts, out
        GC.@preserve tree sdc_hss_create_hodlr(tree.code, length(d), tree.left, tree.right, tree.sizes, tree.ranks, d,
                                               u, v, opts, out)
    end
end

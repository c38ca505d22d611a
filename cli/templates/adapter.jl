# An adapter for splinecert. Call your library in value(), and then run
#
#   splinecert certify --command "julia adapter.jl"
#
# It needs no package. docs/protocol.md says how to offer derivatives, surfaces, weights and more operations.

const HELLO = Dict("name" => "mylib", "version" => "1", "operations" => ["evaluate"], "max_components" => 1,
                   "max_derivative" => 0)

# The curve of degree n with the knots t and the coefficients c, at x. Replace this with your library.
function value(n, t, c, x)
    span = x < t[length(c) + 1] ? count(<=(x), t) : count(<(x), t)
    a = c[span - n:span]
    for q in n:-1:1, i in 1:q
        lo, hi = t[span - q + i], t[span + i]
        a[i] = (hi - x) / (hi - lo) * a[i] + (x - lo) / (hi - lo) * a[i + 1]
    end
    return a[1]
end

function answer(request)
    request["op"] == "hello" && return HELLO
    request["op"] == "evaluate" || return Dict("unsupported" => request["op"])
    spline = request["spline"]
    n, t, c = Int(spline["degree"][1]), Float64.(spline["knots"][1]), Float64.(spline["coefficients"])
    return Dict("values" => [[value(n, t, c, point[1])] for point in request["points"]])
end

# As much of JSON as the requests use. Every number becomes the nearest Float64.
from_json(line) = take_value!([token.match for token in eachmatch(r"\"[^\"]*\"|[][{}]|[^][{},:\s]+", line)])

function take_value!(tokens)
    token = popfirst!(tokens)
    token[1] == '"' && return String(chop(token, head = 1))
    token in ("true", "false") && return token == "true"
    token in ("[", "{") || return parse(Float64, token)
    items = []
    while !(tokens[1] in ("]", "}"))
        push!(items, take_value!(tokens))
    end
    return popfirst!(tokens) == "]" ? items : Dict(zip(items[1:2:end], items[2:2:end]))
end

to_json(x::Integer) = string(x)
to_json(x::Real) = isfinite(x) ? string(Float64(x)) : "null"
to_json(text::AbstractString) = "\"" * replace(text, r"[\"\\[:cntrl:]]" => " ") * "\""
to_json(items::AbstractVector) = "[" * join(map(to_json, items), ",") * "]"
to_json(fields::Dict) = "{" * join([to_json(key) * ":" * to_json(item) for (key, item) in fields], ",") * "}"

for line in eachline(stdin)
    reply = try
        answer(from_json(line))
    catch error
        Dict("error" => sprint(showerror, error))
    end
    println(to_json(reply))
    flush(stdout)
end

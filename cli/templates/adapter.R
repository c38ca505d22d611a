# An adapter for splinecert. Call your library in value(), and then run
#
#   splinecert certify --command "Rscript adapter.R"
#
# It needs jsonlite, since R's own parser does not round every decimal correctly.
# docs/protocol.md says how to offer derivatives, surfaces, weights and more operations.

hello <- list(name = "mylib", version = "1", operations = list("evaluate"), max_components = 1L,
              max_derivative = 0L)

# The curve of degree n with the knots t and the coefficients c, at x. Replace this with your library.
value <- function(n, t, c, x) {
  span <- if (x < t[length(c) + 1]) sum(t <= x) else sum(t < x)
  a <- c[(span - n):span]
  for (q in rev(seq_len(n))) {
    lo <- t[span - q + 1:q]
    hi <- t[span + 1:q]
    a <- (hi - x) / (hi - lo) * a[1:q] + (x - lo) / (hi - lo) * a[1:q + 1]
  }
  a
}

to_json <- function(reply) jsonlite::toJSON(reply, auto_unbox = TRUE)

# jsonlite would write too few digits, so the numbers are written here.
rows_to_json <- function(rows) {
  row_text <- function(row) paste0("[", toString(ifelse(is.finite(row), sprintf("%.17g", row), "null")), "]")
  paste0('{"values":[', toString(vapply(rows, row_text, "")), "]}")
}

answer <- function(request) {
  if (request$op == "hello") return(to_json(hello))
  if (request$op != "evaluate") return(to_json(list(unsupported = request$op)))
  numbers <- function(list) as.numeric(unlist(list))
  n <- request$spline$degree[[1]]
  t <- numbers(request$spline$knots[[1]])
  c <- numbers(request$spline$coefficients)
  rows_to_json(lapply(request$points, function(point) value(n, t, c, numbers(point))))
}

input <- file("stdin", "r")
while (length(line <- readLines(input, n = 1)) > 0) {
  refusal <- function(error) to_json(list(error = conditionMessage(error)))
  writeLines(tryCatch(answer(jsonlite::parse_json(line)), error = refusal))
  flush(stdout())
}

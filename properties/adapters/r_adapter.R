# R's splineDesign, or with the argument "bs", its bs. Both give only a basis.
# A request becomes one call, which is either evaluated, or shown as the lines that reproduce a fault.
# jsonlite reads the requests, since R's own parser does not round every decimal correctly.

use_bs <- identical(commandArgs(trailingOnly = TRUE), "bs")
rules <- if (use_bs) "extend" else c("error", "sum")
outside <- Sys.getenv("SPLINECERT_OUTSIDE")
if (outside == "") outside <- rules[1]
if (!outside %in% rules) {
  stop(sprintf("SPLINECERT_OUTSIDE is '%s', but this library's rules are %s", outside, toString(rules)))
}

hello <- c(
  list(name = if (use_bs) "r-bs" else "r", version = paste("R", getRversion()), operations = list("basis"),
       protocol = 2L, reproduce = TRUE, degenerate = TRUE, outside = outside),
  if (use_bs) list(min_degree = 1L, max_derivative = 0L, unclamped = FALSE) else list(above_degree = FALSE)
)

call_for <- function(request) {
  if (!identical(request$op, "basis")) stop("this adapter does not offer ", request$op)
  degree <- as.numeric(request$spline$degree[[1]])
  knots <- as.numeric(unlist(request$spline$knots))
  x <- unlist(lapply(request$points, function(point) if (is.character(point[[1]])) NaN else point[[1]]))
  if (use_bs) {
    ends <- c(seq_len(degree + 1), length(knots) - 0:degree)
    return(bquote(splines::bs(.(x), knots = .(knots[-ends]), degree = .(degree), intercept = TRUE,
                              Boundary.knots = .(range(knots)))))
  }
  bquote(splines::splineDesign(.(knots), .(x), ord = .(degree + 1),
                               derivs = .(as.numeric(request$derivative[[1]])), outer.ok = .(outside == "sum")))
}

# In hexadecimal, if R would misread one of the decimals.
as_text <- function(call) {
  written <- function(digits) deparse1(call, width.cutoff = 500L, control = c("keepInteger", digits))
  exact <- function(text) identical(lapply(str2lang(text)[-1], eval), lapply(call[-1], eval))
  text <- Find(exact, list(written(NULL), written("digits17"), written("hexNumeric")))
  sprintf("basis <- %s\nprint(unname(basis[, , drop = FALSE]), digits = 17)\n", text)
}

as_rows <- function(basis) {
  cells <- rep("0", length(basis))
  others <- is.na(basis) | basis != 0
  cells[others] <- sub("NA", "NaN", sprintf("%.17g", basis[others]), fixed = TRUE)
  before <- c("[", rep("", ncol(basis) - 1))
  after <- rev(c("]", rep("", ncol(basis) - 1)))
  paste0('{"values":[', paste0(before, t(matrix(cells, nrow(basis))), after, collapse = ","), "]}")
}

to_json <- function(reply) jsonlite::toJSON(reply, auto_unbox = TRUE)

answer <- function(request) {
  switch(request$op,
    hello = to_json(hello),
    reproduce = to_json(list(code = as_text(call_for(request$request)), language = "r")),
    as_rows(unclass(suppressWarnings(eval(call_for(request)))))
  )
}

input <- file("stdin", "r")
while (length(line <- readLines(input, n = 1)) > 0) {
  refusal <- function(error) to_json(list(error = conditionMessage(error)))
  writeLines(tryCatch(answer(jsonlite::parse_json(line)), error = refusal))
  flush(stdout())
}
